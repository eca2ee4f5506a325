package align

import (
	"context"
	"math"
	"slices"
	"sync"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/numeric/arap"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

// Deformation is one shape's level on its way onto the other's.
type Deformation struct {
	Level *proxy.Level
	// Placed and Rotation are each node's position and rotation in the other shape's space.
	Placed   []geom.Vec
	Rotation []linalg.Mat3
	// Scale is how much larger the other shape is round each node. It varies slowly.
	Scale []float64
	// Match is the other shape's nearest node, and Offset leads from it, in its tangent plane, to
	// the nearest point.
	Match  []int32
	Offset []geom.Vec
	// Trust is 0 for a node that lies beyond the other shape's rim or inside its glue, and otherwise 1.
	Trust []float64
	// misfit is the squared distance to the match in the joint embedding.
	misfit []float32

	// isGlued says that the shape does not deform, and its nodes only lie on their matches.
	isGlued bool
	// held are those of the pins and hints that the global step's matrix has.
	pins, hints, held []pin

	*workspace
	// evidence is kept once the deformation has stopped.
	evidence *work.Cache[struct{}, []Evidence]
}

// workspace is what a deformation needs only while it moves.
type workspace struct {
	previous, goal       []geom.Vec
	moments              []linalg.Mat3
	pull, weight, shares []float64
	quads                []simd.Quad
	embedding            linalg.Rows
	// embedded is the leg whose weights the embedding has.
	embedded leg
	factor   *linalg.Cholesky
}

// spareWorkspaces serves the hundreds of alignments of a match.
var spareWorkspaces sync.Pool

func zeros[T any](room []T, n int) []T {
	room = slices.Grow(room[:0], n+1)[:n] // with the room of arap.Padded
	clear(room)
	return room
}

// newDeformation returns one that can move until it is released.
func newDeformation(level *proxy.Level) *Deformation {
	n, dim := level.Len(), embeddingSize+level.Descriptors.Dim
	w, ok := spareWorkspaces.Get().(*workspace)
	if !ok {
		w = &workspace{}
	}
	*w = workspace{
		previous: zeros(w.previous, n), goal: zeros(w.goal, n), moments: zeros(w.moments, n), quads: zeros(w.quads, n),
		pull: zeros(w.pull, n), weight: zeros(w.weight, n), shares: zeros(w.shares, n),
		embedding: linalg.Rows{Dim: dim, Data: zeros(w.embedding.Data, n*dim)},
	}
	return &Deformation{
		Level: level, Placed: arap.Padded[geom.Vec](n), Rotation: arap.Padded[linalg.Mat3](n), Scale: linalg.Filled(n, 1.0),
		Match: make([]int32, n), Offset: make([]geom.Vec, n), Trust: linalg.Filled(n, 1.0), misfit: make([]float32, n), workspace: w,
	}
}

func (d *Deformation) release() {
	d.factor = nil
	spareWorkspaces.Put(d.workspace)
	d.workspace, d.evidence = nil, new(work.Cache[struct{}, []Evidence])
}

// gatherGoals averages, for each node, where its own match and the other shape's matches want it.
func (d *Deformation) gatherGoals(other *Deformation) {
	for i, j := range d.Match {
		weight := d.Level.Mass[i] * d.Trust[i]
		d.goal[i], d.weight[i] = other.Level.Points[j].Add(d.Offset[i]).Scale(weight), weight
	}
	for j, i := range other.Match {
		weight := other.Level.Mass[j] * other.Trust[j]
		d.goal[i] = d.goal[i].AddScaled(weight, other.Level.Points[j].Sub(d.moved(i, other.Offset[j])))
		d.weight[i] += weight
	}
	for i, weight := range d.weight {
		// What a node lacks of two full pulls holds it where it is, so that the matrix can stay the same.
		idle := max(0, 2*d.Level.Mass[i]-weight)
		d.goal[i] = d.goal[i].AddScaled(idle, d.Placed[i]).Scale(1 / (weight + idle))
	}
}

// localStep is ARAP's local step. Each rotation also leans towards its neighbours', which resists
// creasing (Levi and Gotsman, 2015), and its normal towards facing, if that is not nil.
func (d *Deformation) localStep(smoothing float64, facing func(i int32) geom.Vec) {
	l := d.Level
	for i, mass := range l.Mass {
		d.shares[i] = smoothing * mass / float64(l.Graph.Start[i+1]-l.Graph.Start[i])
	}
	l.Rest.Moments(d.moments, d.Placed, d.Rotation, d.shares)
	for i := range d.moments {
		if facing != nil {
			d.moments[i].AddOuter(l.Mass[i], facing(int32(i)), l.Normals[i])
		}
		d.Rotation[i] = d.moments[i].RotationNear(&d.Rotation[i])
	}
}

// globalStep is ARAP's global step: the positions that best keep the rotated edges and meet the goals.
func (d *Deformation) globalStep() {
	d.Level.Rest.Forces(d.Placed, d.Rotation, d.Scale)
	for i, goal := range d.goal {
		d.Placed[i] = d.Placed[i].AddScaled(d.pull[i], goal)
	}
	for _, p := range d.held {
		d.Placed[p.node] = d.Placed[p.node].AddScaled(p.stiffness, p.goal.Sub(d.moved(p.node, p.offset)))
	}
	d.factor.SolveVecs(d.Placed, d.quads)
}

// strain returns how far the edges round a node are from moving rigidly, relative to their length.
func (d *Deformation) strain(i int32) float64 {
	l := d.Level
	change, size := 0.0, 1e-300
	for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
		j := l.Graph.Index[k]
		edge := l.Points[j].Sub(l.Points[i])
		change -= l.Stiffness.Off[k] * d.Rotation[i].Apply(edge).Dist2(d.Placed[j].Sub(d.Placed[i]))
		size -= l.Stiffness.Off[k] * edge.Dot(edge)
	}
	return change / size
}

// Carry moves a point in a node's cell, blending the motions of the node and its neighbours.
func (d *Deformation) Carry(node int32, p geom.Vec) geom.Vec {
	if d.isGlued { // a neighbour may belong to another limb
		return d.Placed[node].Add(d.moved(node, p.Sub(d.Level.Points[node])))
	}
	var sum geom.Vec
	total := 0.0
	add := func(i int32) {
		offset := p.Sub(d.Level.Points[i])
		weight := 1 / (offset.Dot(offset) + tuning.blendSoftness*d.Level.Step*d.Level.Step)
		sum, total = sum.AddScaled(weight*weight, d.Placed[i].Add(d.moved(i, offset))), total+weight*weight
	}
	add(node)
	for _, i := range d.Level.Graph.Row(node) {
		add(i)
	}
	return sum.Scale(1 / total)
}

// addMomentum carries each node on by a share of its last move.
func (d *Deformation) addMomentum(share float64) {
	for i, p := range d.Placed {
		d.Placed[i], d.previous[i] = p.AddScaled(share, p.Sub(d.previous[i])), p
	}
}

// TrustedMatches returns Match with -1 for the nodes that are not trusted.
func (d *Deformation) TrustedMatches() []int32 {
	matches := linalg.Filled(len(d.Match), int32(-1))
	for i, j := range d.Match {
		if d.Trust[i] > 0 {
			matches[i] = j
		}
	}
	return matches
}

// moved returns an offset from a node as it lies in the other shape's space.
func (d *Deformation) moved(node int32, offset geom.Vec) geom.Vec {
	return d.Rotation[node].Apply(offset).Scale(d.Scale[node])
}

// fitScales fits each node's scale to its edges, smooths the scales, and keeps a share of their logarithms.
func (d *Deformation) fitScales(ctx context.Context, share float64) {
	l := d.Level
	logs := make([]float64, l.Len())
	for i := range int32(l.Len()) {
		placed, size := 0.0, 1e-300
		for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
			j := l.Graph.Index[k]
			edge := l.Points[j].Sub(l.Points[i])
			placed -= l.Stiffness.Off[k] * d.Placed[j].Dist2(d.Placed[i])
			size -= l.Stiffness.Off[k] * edge.Dot(edge)
		}
		logs[i] = math.Log(min(max(math.Sqrt(placed/size), 1/tuning.mostScale), tuning.mostScale))
	}
	for i, x := range l.Blurred(ctx, tuning.scaleBlur, logs) {
		d.Scale[i] = math.Exp(share * x)
	}
}

// IsNearlyRigid reports whether one rotation nearly serves the whole shape.
func (d *Deformation) IsNearlyRigid() bool {
	var mean linalg.Mat3
	area := 1e-300
	for i := range d.Rotation {
		mean.AddScaled(d.Trust[i]*d.Level.Mass[i], &d.Rotation[i])
		area += d.Trust[i] * d.Level.Mass[i]
	}
	nearest := mean.NearestRotation()
	return (nearest.Dot(&mean)/area-1)/2 > tuning.rigidCosine
}
