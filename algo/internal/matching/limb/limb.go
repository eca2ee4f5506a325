// Package limb finds a shape's limbs, and other ways to lay each on another shape: a beam search
// swings it about its root, one short segment after another. It works in space, and so crosses gaps
// and ignores whatever the limb is fused to.
package limb

import (
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/numeric/geodesic"
)

// finding tunes [Find]. Lengths are for shapes of unit area.
var finding = struct {
	// tips is how many of the outermost nodes are tried as tips.
	tips int
	// ring is the width of the rings round a tip whose spread is measured.
	ring float64
	// A limb ends where the spread of its rings grows by the factor flare within two rings, and
	// is at least thin; or where it reaches thick.
	flare, thin, thick float64
	// slender is the least length of a limb over its spread at the root. A mere bulge has about 1.
	slender float64
	// mostArea is the largest share of the shape that a limb can have.
	mostArea float64
	// segment is about the length of the pieces that stay rigid, and collar the width of the band
	// beyond the root that holds the limb.
	segment, collar float64
	// samples is the most nodes of a segment that are fitted.
	samples int
}{tips: 10, ring: 0.03, flare: 1.5, thin: 0.05, thick: 0.12, slender: 1.7, mostArea: 0.25, segment: 0.09, collar: 0.15, samples: 32}

// Limb is a chain of segments, from the root to the tip. Its nodes are of the middle level.
type Limb struct {
	segments []segment
	tip      geom.Vec
	// collar lists the nodes just beyond the root, and inside marks those of the limb itself.
	collar []int32
	inside []bool
}

type segment struct {
	nodes []int32
	// samples are spread evenly among the nodes.
	samples []int32
	// joint is the centre of the ring on the root's side.
	joint geom.Vec
}

// Find returns the limbs of a shape.
func Find(p *proxy.Proxy) (limbs []Limb) {
	search := geodesic.NewSearch(p.Table.Graph)
	for tip := range int32(min(finding.tips, p.Mid.Len())) {
		if slices.ContainsFunc(limbs, func(l Limb) bool { return l.inside[tip] }) {
			continue
		}
		distance := search.All(tip)
		length := lengthOf(p.Mid, distance, finding.mostArea*p.Surface.Area)
		_, spread, _ := ringAt(p.Mid, distance, length)
		if length >= max(finding.segment, finding.slender*spread) {
			limbs = append(limbs, newLimb(p.Mid, distance, length))
		}
	}
	return limbs
}

// between lists the nodes at a distance from near up to far.
func between(distance []float32, near, far float64) (nodes []int32) {
	for i, d := range distance {
		if float64(d) >= near && float64(d) < far {
			nodes = append(nodes, int32(i))
		}
	}
	return nodes
}

// ringAt returns the centre of the nodes at about a distance, their root mean square distance from it, and their area.
func ringAt(l *proxy.Level, distance []float32, at float64) (centre geom.Vec, spread, area float64) {
	nodes := between(distance, at-finding.ring/2, at+finding.ring/2)
	area = 1e-12
	for _, i := range nodes {
		centre, area = centre.AddScaled(l.Mass[i], l.Points[i]), area+l.Mass[i]
	}
	centre = centre.Scale(1 / area)
	for _, i := range nodes {
		spread += l.Mass[i] / area * l.Points[i].Dist2(centre)
	}
	return centre, math.Sqrt(spread), area
}

// lengthOf returns the distance from a tip at which its limb meets the trunk.
func lengthOf(l *proxy.Level, distance []float32, mostArea float64) float64 {
	total := 0.0
	for at := finding.ring; ; at += finding.ring {
		_, spread, area := ringAt(l, distance, at)
		_, ahead, areaAhead := ringAt(l, distance, at+2*finding.ring)
		total += area
		flares := at >= finding.segment && ahead > max(finding.thin, finding.flare*spread)
		if flares || spread > finding.thick || total > mostArea || areaAhead < 1e-9 {
			return at
		}
	}
}

func newLimb(l *proxy.Level, distance []float32, length float64) Limb {
	limb := Limb{collar: between(distance, length+finding.ring, length+finding.collar), inside: make([]bool, l.Len())}
	limb.tip, _, _ = ringAt(l, distance, 0)
	count := math.Round(length / finding.segment)
	for k := count; k > 0; k-- {
		s := segment{nodes: between(distance, (k-1)/count*length, k/count*length)}
		s.joint, _, _ = ringAt(l, distance, k/count*length)
		s.samples = s.nodes[:min(len(s.nodes), finding.samples)] // nodes are numbered by farthest points
		for _, i := range s.nodes {
			limb.inside[i] = true
		}
		limb.segments = append(limb.segments, s)
	}
	return limb
}
