package refine

import (
	"context"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/untangle"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// interpolation tunes how exact anchors and a given map correct the vertices.
var interpolation = struct {
	// sweeps of Gauss–Seidel smoothing spread the corrections; more carry them farther.
	sweeps int
	// detour is how many times farther a free target may be than one that an anchor holds.
	detour float64
	// keptHint is the length within which a given match counts as confirmed.
	keptHint float64
	// normals is the length that a unit of difference between normals counts as, in the choice of a vertex.
	normals float64
}{normals: 0.014, keptHint: 0.02, sweeps: 30, detour: 3}

// Dense is a map of every source vertex, with its place in the target's space.
type Dense struct {
	Map    []int32
	Placed []geom.Vec
	// Places are the points of the target's surface that the vertices land on, if it is untangled; otherwise nil.
	Places []untangle.Place
	// Seams lists the vertices along each tear of an untangled map, the longest first.
	Seams [][]int32
}

// OnVertices places each vertex on its image. Those without one follow the rest rigidly.
func OnVertices(source, target *surface.Sheet, mapping []int32) Dense {
	var fit linalg.MotionFit
	fit.Add(1e-12, geom.Vec{}, geom.Vec{}) // decides if the map is empty
	for _, pair := range Pairs(mapping) {
		fit.Add(source.Mass[pair[0]], source.Points[pair[0]], target.Points[pair[1]])
	}
	motion, placed := fit.Rigid(), make([]geom.Vec, len(mapping))
	for v, image := range mapping {
		placed[v] = motion.Apply(source.Points[v])
		if image >= 0 {
			placed[v] = target.Points[image]
		}
	}
	return Dense{Map: mapping, Placed: placed}
}

// Interpolate carries every source vertex along with the aligned nodes, and finds the target
// vertex under it. anchors, if not nil, are exact matches: they stay, and correct their surroundings.
func Interpolate(ctx context.Context, a *align.Alignment, anchors []int32) Dense {
	source, target := a.Pair.Source.Surface, a.Pair.Target.Surface
	d := Dense{Map: make([]int32, source.Len()), Placed: make([]geom.Vec, source.Len())}
	overhang := a.Forward.Overhang(a.Backward)
	work.Each(ctx, source.Len(), 1024, func(v int) { d.Placed[v] = a.Forward.Carry(a.Forward.Level.Cell[v], source.Points[v]) })
	var holder []int32
	if anchors != nil {
		d.correct(ctx, &source.Sheet, &target.Sheet, anchors)
		holder = linalg.Invert(anchors, target.Len())
	}
	work.Each(ctx, source.Len(), 1024, func(v int) {
		if anchors != nil && anchors[v] >= 0 {
			d.Map[v] = anchors[v]
			return
		}
		node := a.Forward.Level.Cell[v]
		image := target.Descend(a.Backward.Level.Vertices[a.Forward.Match[node]], d.Placed[v])
		if holder != nil {
			image = preferUntaken(&target.Sheet, holder, image, d.Placed[v])
		} else {
			image = target.DescendFacing(image, d.Placed[v], a.Forward.Rotation[node].Apply(source.Normals[v]), interpolation.normals)
		}
		d.Map[v] = image
		if overhang[node] || a.Pair.TargetIsCut && holder != nil && holder[image] >= 0 && target.Rim[image] {
			d.Map[v] = -1
		}
	})
	// A given match that is as near as the finest nodes can tell is kept.
	for _, hint := range a.Pair.Hints {
		v, image := hint[0], hint[1]
		if (anchors == nil || anchors[v] < 0) && target.Points[image].Dist(d.Placed[v]) < interpolation.keptHint {
			d.Map[v], d.Placed[v] = image, target.Points[image]
		}
	}
	return d
}

// preferUntaken moves a match off an anchor's target to a free neighbour that is not much farther.
func preferUntaken(target *surface.Sheet, holder []int32, image int32, p geom.Vec) int32 {
	if holder[image] < 0 {
		return image
	}
	best, nearest := image, interpolation.detour*interpolation.detour*target.Points[image].Dist2(p)
	for _, w := range target.Graph.Row(image) {
		if d := target.Points[w].Dist2(p); holder[w] < 0 && d < nearest {
			best, nearest = w, d
		}
	}
	return best
}

// correct puts the anchors on their images, and spreads their corrections smoothly to the vertices between.
func (d Dense) correct(ctx context.Context, source, target *surface.Sheet, anchors []int32) {
	shift := make([]geom.Vec, len(anchors))
	var free []int32
	for v, image := range anchors {
		if image < 0 {
			free = append(free, int32(v))
		} else {
			shift[v] = target.Points[image].Sub(d.Placed[v])
		}
	}
	spread(ctx, source, shift, free)
	for v := range d.Placed {
		d.Placed[v] = d.Placed[v].Add(shift[v])
	}
}

// spread gives some vertices the shifts that follow smoothly from those of the others.
func spread(ctx context.Context, source *surface.Sheet, shift []geom.Vec, free []int32) {
	for range interpolation.sweeps {
		work.Check(ctx)
		for _, v := range free {
			var sum geom.Vec
			total := 0.0
			for k := source.Graph.Start[v]; k < source.Graph.Start[v+1]; k++ {
				weight := 1 / (float64(source.Graph.Length[k]*source.Graph.Length[k]) + 1e-20)
				sum, total = sum.AddScaled(weight, shift[source.Graph.Index[k]]), total+weight
			}
			shift[v] = sum.Scale(1 / total)
		}
	}
}

// Rough sends each vertex where an alignment sends its node.
func Rough(a *align.Alignment) []int32 {
	mapping := linalg.Gather(a.Forward.TrustedMatches(), a.Forward.Level.Cell)
	for v, node := range mapping {
		if node >= 0 {
			mapping[v] = a.Backward.Level.Vertices[node]
		}
	}
	return mapping
}

// ByPatches moves the vertices within a coarse step of some pairs rigidly with the nearest, each of which has a rotation.
func ByPatches(ctx context.Context, nodes align.Pair, pairs [][2]int32, rotations []linalg.Mat3) []int32 {
	source, target, level := nodes.Source.Surface, nodes.Target.Surface, nodes.Source.Coarse
	near := make([][]int, level.Len())
	for k, pair := range pairs {
		node := level.Cell[pair[0]]
		for _, i := range append([]int32{node}, level.Graph.Row(node)...) {
			near[i] = append(near[i], k)
		}
	}
	mapping := linalg.Filled(source.Len(), int32(-1))
	work.Each(ctx, len(mapping), 1024, func(v int) {
		nearest := level.Step
		for _, k := range near[level.Cell[v]] {
			if offset := source.Points[v].Sub(source.Points[pairs[k][0]]); offset.Len() < nearest {
				nearest, mapping[v] = offset.Len(), target.Descend(pairs[k][1], target.Points[pairs[k][1]].Add(rotations[k].Apply(offset)))
			}
		}
	})
	return mapping
}
