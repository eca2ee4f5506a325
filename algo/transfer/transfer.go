// Package transfer carries things from one shape to another along a map: landmarks,
// values, labels, colours and textures.
//
// A map says where each source vertex lands, which is all that a landmark needs. The rest
// need to know where each point of the target comes from. A match's reverse says that. Without
// one the source is laid onto the target, and the closest point of the laid source is taken. What
// has no counterpart is marked, and never filled in from its surroundings. [Map.Inside] carries
// what is not on the surface.
package transfer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

// Map is a map between two shapes, made ready for carrying. It is safe for concurrent use.
type Map struct {
	source, target *geom.Shape
	result         *algo.Result
	// landed is where each source vertex lies on the target; it is not finite for one that is unmatched.
	landed []geom.Vec
	// scale takes the source's lengths to the target's, and size is the target's diagonal.
	scale, size float64
	// targetEdges is the longest edge at each target vertex.
	targetEdges []float64

	onSource, onTarget func() *Locator
	inverse            func() *inverse
	space              work.Cache[struct{}, *space]
}

// New prepares a map. Of the result only Map is needed, so any tool's will do. Positions,
// Covered, Confidence and the Positions of Reverse are used if they are there.
func New(source, target *geom.Shape, result *algo.Result) (*Map, error) {
	if err := errors.Join(source.Validate(), target.Validate()); err != nil {
		return nil, err
	}
	if err := check(result, len(source.Points), len(target.Points)); err != nil {
		return nil, err
	}
	if result.Reverse != nil {
		if err := check(result.Reverse, len(target.Points), len(source.Points)); err != nil {
			return nil, fmt.Errorf("its reverse: %w", err)
		}
	}
	m := &Map{source: source, target: target, result: result, size: target.Diagonal(), landed: make([]geom.Vec, len(source.Points))}
	for s, t := range result.Map {
		switch {
		case t == algo.None || !source.Points[s].IsFinite():
			m.landed[s] = geom.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()}
		case len(result.Positions) > 0 && NearestVertex(result.Positions[s]) != algo.None:
			m.landed[s] = positionOf(result.Positions[s], target.Points)
		default:
			m.landed[s] = target.Points[t]
		}
	}
	m.scale, m.targetEdges = 1, make([]float64, len(target.Points))
	if before := m.spread(source.Points); before > 0 {
		m.scale = m.spread(m.landed) / before
	}
	for _, t := range target.Triangles {
		length := longestEdge(cornersOf(target.Points, t))
		for _, v := range t {
			if length > m.targetEdges[v] {
				m.targetEdges[v] = length
			}
		}
	}
	m.onSource = sync.OnceValue(func() *Locator { return NewLocator(source) })
	m.onTarget = sync.OnceValue(func() *Locator { return NewLocator(target) })
	m.inverse = sync.OnceValue(func() *inverse { return newInverse(m) })
	return m, nil
}

func check(result *algo.Result, sources, targets int) error {
	fits := func(length, want int) bool { return length == 0 || length == want }
	if len(result.Map) != sources || !fits(len(result.Positions), sources) || !fits(len(result.Confidence), sources) || !fits(len(result.Covered), targets) {
		return fmt.Errorf("the map is not one between shapes of %d and %d vertices", sources, targets)
	}
	isOutside := func(v int32) bool { return v < algo.None || int(v) >= targets }
	if slices.ContainsFunc(result.Map, isOutside) ||
		slices.ContainsFunc(result.Positions, func(p algo.SurfacePoint) bool { return slices.ContainsFunc(p.Vertices[:], isOutside) }) {
		return fmt.Errorf("the map uses a vertex outside the target's 0 to %d", targets-1)
	}
	return nil
}

// spread returns the root of the summed squared distances of the matched vertices, at some positions, from their mean.
func (m *Map) spread(points []geom.Vec) float64 {
	var mean geom.Vec
	count, squares := 0.0, 0.0
	for s, p := range points {
		if m.landed[s].IsFinite() {
			count++
			step := p.Sub(mean)
			mean = mean.AddScaled(1/count, step)
			squares += step.Dot(p.Sub(mean))
		}
	}
	return math.Sqrt(squares)
}

// An edge is torn if its image is longer than mostStretch times its own length, plus the share slack of the target's size.
const mostStretch, slack = 4, 0.03

// holdsTogether reports whether two source vertices are matched, and land about as far apart as they were.
func (m *Map) holdsTogether(a, b int32) bool {
	if !m.landed[a].IsFinite() || !m.landed[b].IsFinite() {
		return false
	}
	// A map to whole vertices is off by an edge at each end.
	rounding := m.targetEdges[m.result.Map[a]] + m.targetEdges[m.result.Map[b]]
	return m.landed[a].Dist(m.landed[b]) <= mostStretch*m.scale*m.source.Points[a].Dist(m.source.Points[b])+slack*m.size+rounding
}

// Landing is where a place on the source lies on the target.
type Landing struct {
	// Found is false if the place has no counterpart. At is then not finite.
	Found bool
	At    geom.Vec
	// From and To are the points of the two surfaces.
	From, To algo.SurfacePoint
	// Confidence is 0 with no counterpart, and NaN if the map has none.
	Confidence float32
}

// Place carries the point of the source that is closest to a place.
func (m *Map) Place(place geom.Vec) Landing {
	from, _ := m.onSource().Closest(place)
	nearest := NearestVertex(from)
	if nearest == algo.None || !m.landed[nearest].IsFinite() {
		return Landing{At: geom.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()}, From: from, To: nowhere}
	}
	// Where the map tears, halfway between the corners' images is nowhere near either.
	var sum geom.Vec
	total, confidence := 0.0, 0.0
	for k, v := range from.Vertices {
		if !m.holdsTogether(nearest, v) {
			continue
		}
		weight := float64(from.Weights[k])
		sum, total = sum.AddScaled(weight, m.landed[v]), total+weight
		if len(m.result.Confidence) == 0 {
			confidence = math.NaN()
		} else {
			confidence += weight * float64(m.result.Confidence[v])
		}
	}
	to, _ := m.onTarget().Closest(sum.Scale(1 / total))
	if NearestVertex(to) == algo.None { // no triangle of the target is finite
		to = atVertex(m.result.Map[nearest])
	}
	return Landing{Found: true, At: positionOf(to, m.target.Points), From: from, To: to, Confidence: float32(confidence / total)}
}
