package region

import (
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// fitting tunes the rigid fit of a patch. Lengths are for shapes of unit area.
var fitting = struct {
	// A patch has up to points middle nodes within radius coarse steps. Larger ones tell places
	// apart better, and follow a joint worse.
	radius float64
	points int
	// firstIterations settle a start. Every later patch gets one, so that it cannot slide far.
	firstIterations int
	// lean, normals and tilt are the lengths that a unit of difference between normals counts as: in
	// finding the nearest node, in the fit, and in the misfit.
	lean, normals, tilt float64
	// snap is the share of the way from the tangent plane to the node itself that a point is pulled.
	snap float64
	// beyondRim is how many steps past a node of the rim the surface ends.
	beyondRim float64
	// Two neighbours' predictions are blended if they are within this many coarse steps.
	agreeing float64
}{radius: 1.8, points: 14, firstIterations: 5, lean: 0.03, normals: 0.1, tilt: 0.055, snap: 0.2, beyondRim: 0.75, agreeing: 1.4}

// Placement is where a coarse node of the source lies on the target.
type Placement struct {
	// Motion carries the node's patch, and starts from the node.
	Motion linalg.Motion
	// Image is the target's nearest middle node, or -1 if the node has not been placed.
	Image int32
	// misfit is the patch's mean distance from the target, normals included.
	misfit float64
}

// place fits a node's patch from a guess. It reports false if the node lies beyond the target's rim.
func (g *Grower) place(node int32, guess Placement, iterations int) (_ Placement, onTarget bool) {
	from, to := g.source.Mid, g.target.Mid
	p := guess
	p.Image = to.DescendFacing(p.Image, p.Motion.To, p.Motion.Linear.Apply(from.Normals[node]), fitting.lean)
	if isBeyondRim(to, p.Image, p.Motion.To) {
		return p, false
	}
	for range iterations {
		var fit linalg.MotionFit
		sum, count := 0.0, 0.0
		for _, i := range g.patches.Row(node) {
			q, normal := p.Motion.Apply(from.Points[i]), p.Motion.Linear.Apply(from.Normals[i])
			j := to.DescendFacing(p.Image, q, normal, fitting.lean)
			if i != node && isBeyondRim(to, j, q) {
				continue
			}
			foot := onPlane(to, j, q)
			aside := max(0, foot.Dist2(to.Points[j])-0.5*to.Step*to.Step)
			sum += math.Sqrt(foot.Dist2(q) + aside + fitting.tilt*fitting.tilt*normal.Dist2(to.Normals[j]))
			count++
			fit.Add(1, from.Points[i], foot.AddScaled(fitting.snap, to.Points[j].Sub(foot)))
			fit.AddDirection(fitting.normals*fitting.normals, from.Normals[i], to.Normals[j])
		}
		motion := fit.Rigid()
		p.Motion = linalg.Motion{Linear: motion.Linear, From: from.Points[node], To: motion.Apply(from.Points[node])}
		p.Image, p.misfit = to.Descend(p.Image, p.Motion.To), sum/count
	}
	return p, true
}

// predict blends the motions of a node's placed neighbours, of which it has at least one. The one
// that fits best decides which others count.
func (g *Grower) predict(placed []Placement, node int32) Placement {
	const exact = 1e-5 // a squared misfit that keeps the weights finite
	from := g.source.Coarse
	var best *Placement
	for _, j := range from.Graph.Row(node) {
		if placed[j].Image >= 0 && (best == nil || placed[j].misfit < best.misfit) {
			best = &placed[j]
		}
	}
	p := from.Points[node]
	lead, total := best.Motion.Apply(p), 0.0
	var rotations linalg.Mat3
	var sum geom.Vec
	for _, j := range from.Graph.Row(node) {
		if placed[j].Image < 0 {
			continue
		}
		q := placed[j].Motion.Apply(p)
		if q.Dist(lead) <= fitting.agreeing*from.Step {
			weight := 1 / (placed[j].misfit*placed[j].misfit + exact)
			rotations.AddScaled(weight, &placed[j].Motion.Linear)
			sum, total = sum.AddScaled(weight, q), total+weight
		}
	}
	return Placement{Motion: linalg.Motion{Linear: rotations.NearestRotation(), From: p, To: sum.Scale(1 / total)}, Image: best.Image}
}
