package transfer

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Carried is a shape that has gone along with the source. Its slices run over that shape's points.
type Carried struct {
	// Points are in the target's coordinates. One with no counterpart follows its neighbours on a mesh, and
	// is not finite if it has none to follow.
	Points []geom.Vec
	// Found marks those that have a counterpart.
	Found []bool
	// Confidence is that of the surface round each point: 0 with no counterpart, and NaN if the map has none.
	Confidence []float32
	// Mirrored says that the map reflects, so that the shape's triangles now face inward.
	Mirrored bool
}

// Inside carries points or a mesh that lie within the source or round it, in its coordinates. Each point moves
// as the walls that it sees do, so it keeps its depth and follows its own limb. On the surface that is the map itself.
func (m *Map) Inside(ctx context.Context, shape *geom.Shape) (carried *Carried, err error) {
	defer work.Catch(&err)
	if !shape.IsCloud() {
		if err := shape.Validate(); err != nil {
			return nil, err
		}
	}
	n, lost := len(shape.Points), geom.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()}
	carried = &Carried{Points: linalg.Filled(n, lost), Found: make([]bool, n), Confidence: make([]float32, n)}
	s := m.space.Get(struct{}{}, func() *space { return newSpace(ctx, m) })
	if s == nil {
		return carried, nil
	}
	points, passages, number := make([]geom.Vec, n), make([]passage, n), welded(shape.Points)
	work.Each(ctx, n, 64, func(v int) {
		if points[v] = s.Frame.FromFile(shape.Points[v]); int(number[v]) == v {
			passages[v] = s.passageOf(points[v])
		}
	})
	moves := make([]bool, n)
	for v := range moves {
		moves[v] = passages[v].isFound
	}
	if !shape.IsCloud() {
		links := linalg.Symmetric(ctx, n, func(add func(i, j int32)) {
			for _, c := range shape.Triangles {
				for k := range 3 {
					if a, b := number[c[k]], number[c[(k+1)%3]]; points[a].IsFinite() && points[b].IsFinite() {
						add(a, b)
					}
				}
			}
		})
		follow(ctx, &links, points, passages, sure(&links, points, passages), moves)
	}
	carried.Mirrored = s.isMirrored
	for v, first := range number {
		p := &passages[first]
		if moves[first] {
			carried.Points[v] = p.Apply(points[v]).Scale(s.scale)
		}
		carried.Found[v], carried.Confidence[v] = p.isFound, p.confidence
		if p.isFound && s.confidence == nil {
			carried.Confidence[v] = float32(math.NaN())
		}
	}
	return carried, nil
}

// sure marks the vertices of a mesh whose own walls tell how they move. Where a sleeve lies against the
// trunk they do not: the vertices there see two limbs, or form a small island that has gone with the wrong one.
func sure(links *linalg.Pattern, points []geom.Vec, passages []passage) []bool {
	const smallIsland = 0.25 // of the largest on its piece
	isSure := make([]bool, len(points))
	for v := range int32(len(points)) {
		parts := func(w int32) bool {
			return passages[w].isFound && passages[v].Apply(points[v]).Dist(passages[w].Apply(points[w])) > 2*extending.parted*points[v].Dist(points[w])
		}
		isSure[v] = passages[v].isFound && !passages[v].seesTwoLimbs && !slices.ContainsFunc(links.Row(v), parts)
	}
	pieces, islands := geodesic.NewSets(len(points)), geodesic.NewSets(len(points))
	for v := range int32(len(points)) {
		for _, w := range links.Row(v) {
			pieces.Join(v, w)
			if isSure[v] && isSure[w] {
				islands.Join(v, w)
			}
		}
	}
	sizes, largest := make([]int, len(points)), make([]int, len(points))
	for v := range int32(len(points)) {
		island, piece := islands.Find(v), pieces.Find(v)
		sizes[island]++
		largest[piece] = max(largest[piece], sizes[island])
	}
	for v := range int32(len(points)) {
		isSure[v] = isSure[v] && float64(sizes[islands.Find(v)]) >= smallIsland*float64(largest[pieces.Find(v)])
	}
	return isSure
}

// follow gives the other vertices motions that vary smoothly between those of the sure ones, and marks that they move.
// A piece with no sure vertex stays as it is.
func follow(ctx context.Context, links *linalg.Pattern, points []geom.Vec, passages []passage, isSure, moves []bool) {
	const sweeps = 50
	isSet := slices.Clone(isSure)
	var front, followers []int32
	for v := range int32(len(points)) {
		if isSure[v] {
			front = append(front, v)
		}
	}
	for ; len(front) > 0; front = front[1:] {
		for _, w := range links.Row(front[0]) {
			if !isSet[w] {
				passages[w].Motion, isSet[w], moves[w] = passages[front[0]].Motion, true, true
				front, followers = append(front, w), append(followers, w)
			}
		}
	}
	for range sweeps {
		work.Check(ctx)
		for _, v := range followers {
			mean, share := linalg.Motion{From: points[v]}, 1/float64(len(links.Row(v)))
			for _, w := range links.Row(v) {
				mean.Linear.AddScaled(share, &passages[w].Linear)
				mean.To = mean.To.AddScaled(share, passages[w].Apply(points[v]))
			}
			passages[v].Motion = mean
		}
	}
}
