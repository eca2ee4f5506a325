package transfer

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/geometry/cloud"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/linalg"
)

// extending tunes the map's extension into space. A depth is a point's distance from the surface.
var extending = struct {
	// A point looks along rays, up to the length of reach depths. If fewer than fewestWalls of them meet a wall, it
	// tries eight times as many, up to mostRays.
	rays, fewestWalls, mostRays int
	reach                       float64
	// A wall counts less once the map takes it parting times as far from the nearest wall, and not at all at parted times.
	parting, parted float64
	// The fit is held rigid as by walls at this many depths: firmly outside, where there is no far wall to go by.
	rigidInside, rigidOutside float64
	// A point has a counterpart if the share leastMatched of its walls has one.
	leastMatched float64
	// A point sees two limbs if walls with the share twoLimbs of the weight part from the rest.
	twoLimbs float64
}{rays: 96, fewestWalls: 8, mostRays: 6144, reach: 4, parting: 2, parted: 3, rigidInside: 0.7, rigidOutside: 5, leastMatched: 0.25, twoLimbs: 0.02}

// space is a map extended from the source's surface to the points round it and within it. It works in the frame of
// the prepared source. Images are in the target's coordinates, over the scale.
type space struct {
	*surface.Surface
	walls *tree
	// images and ups are where each vertex lands, and the target's normal there. isWhole marks the triangles that stay so.
	images, ups []geom.Vec
	isWhole     []bool
	confidence  []float32
	scale       float64
	isMirrored  bool
}

func prepared(ctx context.Context, shape *geom.Shape) *surface.Surface {
	return surface.Sift(ctx, shape, nil, surface.Settings{Holes: repair.FillHoles, Method: cloud.Robust}).Surface(ctx, cloud.Robust)
}

// newSpace returns nil if the map keeps no triangle whole.
func newSpace(ctx context.Context, m *Map) *space {
	if !slices.ContainsFunc(m.landed, geom.Vec.IsFinite) {
		return nil
	}
	s, target := &space{Surface: prepared(ctx, m.source)}, prepared(ctx, m.target)
	s.images, s.ups = linalg.Gather(m.landed, s.FileVertex), make([]geom.Vec, s.Len())
	for v, own := range s.FileVertex {
		if image := m.result.Map[own]; image != algo.None && target.Inner[image] >= 0 {
			s.ups[v] = target.Frame.Axes.ApplyTransposed(target.Normals[target.Inner[image]])
		}
	}
	if len(m.result.Confidence) > 0 {
		s.confidence = linalg.Gather(m.result.Confidence, s.FileVertex)
	}
	// The signed area tells both the scale and a mirroring, and the jitter of a map to vertices cancels in it.
	before, after := 0.0, 0.0
	s.isWhole = make([]bool, len(s.Triangles))
	for t, c := range s.Triangles {
		a, b, d := s.FileVertex[c[0]], s.FileVertex[c[1]], s.FileVertex[c[2]]
		if s.isWhole[t] = m.holdsTogether(a, b) && m.holdsTogether(b, d) && m.holdsTogether(d, a); s.isWhole[t] {
			facing := func(points, normals []geom.Vec) float64 {
				p, n := cornersOf(points, c), cornersOf(normals, c)
				return p[1].Sub(p[0]).Cross(p[2].Sub(p[0])).Dot(n[0].Add(n[1]).Add(n[2]).Unit())
			}
			before, after = before+facing(s.Points, s.Normals), after+facing(s.images, s.ups)
		}
	}
	s.scale, s.isMirrored = math.Sqrt(math.Abs(after/before)), after < 0
	if !(s.scale > 0) || math.IsInf(s.scale, 0) {
		return nil
	}
	if s.isMirrored {
		s.Surface = s.Mirrored()
	}
	for v, image := range s.images {
		s.images[v] = image.Scale(1 / s.scale)
	}
	elements := make([]element, len(s.Triangles))
	for t := range elements {
		elements[t] = element{s.Corners(int32(t)), int32(t)}
	}
	s.walls = newTree(elements)
	return s
}

// wall is a point of the surface that a point in space sees.
type wall struct {
	triangle int32
	weights  [3]float64
	// distance is from that point.
	distance, weight float64
}

func (s *space) at(values []geom.Vec, w *wall) geom.Vec {
	return blend(cornersOf(values, s.Triangles[w.triangle]), w.weights)
}

// direction returns the kth of an even number of evenly spread directions. Each has its opposite.
func direction(k, n int) geom.Vec { return linalg.Spiral(k/2, n/2).Scale(float64(1 - 2*(k%2))) }

// isEnclosed reports whether most rays from a point leave the surface more often than they enter it.
func (s *space) isEnclosed(p geom.Vec) bool {
	const rays = 6
	votes := 0
	for k := range rays {
		winding := 0.0
		s.walls.cast(ray{p, direction(k, rays), math.Inf(1)}, func(c crossing) float64 {
			winding += math.Copysign(float64(s.Share[c.id]), c.cosine)
			return math.Inf(1)
		})
		if winding > 0.5 {
			votes++
		}
	}
	return 2*votes > rays
}

// look returns the first walls that rays from a point meet from one side, within a length. Those that
// they meet from the other side belong to a limb that passes through the point's own.
func (s *space) look(p geom.Vec, isInside bool, rays int, length float64) (walls []wall) {
	for k := range rays {
		first := crossing{id: -1, distance: length}
		s.walls.cast(ray{p, direction(k, rays), length}, func(c crossing) float64 {
			if c.cosine > 0 == isInside {
				first = c
			}
			return first.distance
		})
		if first.id >= 0 {
			walls = append(walls, wall{first.id, first.weights, first.distance, math.Abs(first.cosine)})
		}
	}
	return walls
}

// wallsOf returns the walls round a point, the nearest first. Their weights fall with their distance, to nothing at the reach.
func (s *space) wallsOf(p geom.Vec) (walls []wall, isInside bool) {
	const leastDepth = 1e-9
	foot := s.walls.closest(p)
	nearest := wall{foot.id, foot.weights, max(math.Sqrt(foot.dist2), leastDepth), 1e-3}
	isInside = p.Sub(s.at(s.Points, &nearest)).Dot(s.at(s.Normals, &nearest)) < 0
	if !isInside && nearest.distance > leastDepth && s.isEnclosed(p) {
		if around := s.look(p, true, extending.rays, math.Inf(1)); len(around) > 0 {
			isInside, nearest = true, slices.MinFunc(around, byDistance)
		}
	}
	reach := extending.reach * nearest.distance
	for rays := extending.rays; len(walls) < extending.fewestWalls && rays <= extending.mostRays && nearest.distance > leastDepth; rays *= 8 {
		walls = s.look(p, isInside, rays, reach)
	}
	walls = slices.Insert(walls, 0, nearest)
	for k := range walls {
		walls[k].weight *= math.Pow(reach/max(walls[k].distance, nearest.distance)-1, 2)
	}
	return walls, isInside
}

func byDistance(a, b wall) int { return cmp.Compare(a.distance, b.distance) }

// passage is how the space round a point moves.
type passage struct {
	linalg.Motion
	// isFound says that the point has a counterpart, and seesTwoLimbs that walls near it part ways.
	isFound, seesTwoLimbs bool
	confidence            float32
}

// passageOf fits an affine motion to the walls that a point sees (Schaefer, McPhail and Warren, 2006).
func (s *space) passageOf(p geom.Vec) passage {
	if !p.IsFinite() {
		return passage{}
	}
	walls, isInside := s.wallsOf(p)
	depth, all := walls[0].distance, 0.0
	for _, w := range walls {
		all += w.weight
	}
	walls = slices.DeleteFunc(walls, func(w wall) bool { return !s.isWhole[w.triangle] })
	if len(walls) == 0 {
		return passage{}
	}
	// The fit is made round the nearest wall, so that its sums lose no digits.
	nearest := slices.MinFunc(walls, byDistance)
	origin, image := s.at(s.Points, &nearest), s.at(s.images, &nearest)
	var fit linalg.AffineFit
	matched, kept, confidence := 0.0, 0.0, 0.0
	for _, w := range walls {
		from, to := s.at(s.Points, &w).Sub(origin), s.at(s.images, &w).Sub(image)
		growth := to.Len() / (from.Len() + depth + s.Spacing(s.Triangles[w.triangle][0]))
		weight := w.weight * min(max((extending.parted-growth)/(extending.parted-extending.parting), 0), 1)
		fit.Add(weight, from, to)
		fit.AddDirection(weight*depth*depth/4, s.at(s.Normals, &w), s.at(s.ups, &w))
		matched, kept = matched+w.weight, kept+weight
		for k, v := range s.Triangles[w.triangle] {
			if s.confidence != nil {
				confidence += weight * w.weights[k] * float64(s.confidence[v])
			}
		}
	}
	if matched < extending.leastMatched*all || kept == 0 {
		return passage{}
	}
	rigid := extending.rigidOutside * depth
	if isInside {
		rigid = extending.rigidInside * depth
	}
	motion, _ := fit.Affine(rigid * rigid)
	motion.From, motion.To = motion.From.Add(origin), motion.To.Add(image)
	return passage{motion, motion.Apply(p).IsFinite(), kept < (1-extending.twoLimbs)*matched, float32(confidence / kept)}
}
