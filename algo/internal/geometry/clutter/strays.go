package clutter

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

const (
	// neighbourCount is the size of a point's neighbourhood, whose radius is its reach.
	neighbourCount = 8
	// fewestPoints is the smallest cloud in which strays can be told from the object.
	fewestPoints = 100
)

// straying tunes [Strays]. The usual reach is that which the share usual of the points stay below.
var straying = struct {
	usual float64
	// A point is adrift if its reach is more than sparse times the usual, unless it lies on a sheet:
	// its neighbourhood's thickness is below the share flat of the width, and so are most of its neighbours'.
	sparse, flat float64
	// A point hovers if it is more than the share hover of its neighbours' reach from their plane and from the nearest of them.
	hover float64
	// A clump has less than the share clump of the points, and is more than far standard deviations of the object's length from it.
	clump, far float64
}{usual: 0.85, sparse: 2.2, flat: 0.2, hover: 0.6, clump: 0.05, far: 2}

// neighbourhoods holds each point's nearest others, nearest first.
type neighbourhoods struct {
	points []geom.Vec
	near   [][neighbourCount]int32
	reach  []float64
}

// Strays marks those of some distinct points that lie on no surface, or in a small clump far from the rest.
func Strays(ctx context.Context, points []geom.Vec) []bool {
	stray := make([]bool, len(points))
	if len(points) < fewestPoints {
		return stray
	}
	n := newNeighbourhoods(ctx, points)
	usual := quantile(n.reach, straying.usual)
	work.Each(ctx, len(points), 1024, func(i int) {
		stray[i] = n.reach[i] > straying.sparse*usual && !n.isOnSheet(int32(i)) || n.hovers(int32(i))
	})
	n.markClumps(ctx, stray)
	return stray
}

func newNeighbourhoods(ctx context.Context, points []geom.Vec) *neighbourhoods {
	n := &neighbourhoods{points, make([][neighbourCount]int32, len(points)), make([]float64, len(points))}
	tree := spatial.NewTree(ctx, points)
	order := tree.Order() // neighbours in turn find the tree in the cache
	work.EachWith(ctx, len(points), 1024, func() func(int) {
		var hits []spatial.Hit
		return func(k int) {
			i := order[k]
			hits = tree.Nearest(points[i], neighbourCount+1, hits)
			for place, hit := range hits[1:] {
				n.near[i][place], n.reach[i] = hit.Index, math.Sqrt(hit.Dist2)
			}
		}
	})
	return n
}

func (n *neighbourhoods) around(i int32) (points [neighbourCount + 1]geom.Vec) {
	points[0] = n.points[i]
	for k, j := range &n.near[i] {
		points[k+1] = n.points[j]
	}
	return points
}

func (n *neighbourhoods) isFlat(i int32) bool {
	points := n.around(i)
	fit := fitPlane(points[:])
	return fit.thickness < straying.flat*fit.width
}

func (n *neighbourhoods) isOnSheet(i int32) bool {
	alike := 0
	for _, j := range &n.near[i] {
		if n.reach[i] < straying.sparse*n.reach[j] && n.isFlat(j) {
			alike++
		}
	}
	return 2*alike >= neighbourCount && n.isFlat(i)
}

func (n *neighbourhoods) hovers(i int32) bool {
	var reaches [neighbourCount]float64
	for k, j := range &n.near[i] {
		reaches[k] = n.reach[j]
	}
	slices.Sort(reaches[:])
	bound, points := straying.hover*reaches[neighbourCount/2], n.around(i)
	if points[0].Dist(points[2]) < bound { // the second nearest, as strays may come in pairs
		return false
	}
	fit := fitPlane(points[1:])
	return math.Abs(fit.height(points[0])) > bound+2*fit.thickness
}

// markClumps adds the small groups of points that lie far from all large ones.
func (n *neighbourhoods) markClumps(ctx context.Context, stray []bool) {
	sets := geodesic.NewSets(len(n.points))
	for i := range int32(len(stray)) {
		for _, j := range &n.near[i] {
			if !stray[i] && !stray[j] {
				sets.Join(i, j)
			}
		}
	}
	var object []geom.Vec
	var small [][]int32
	for _, group := range sets.Members() {
		if float64(len(group)) >= straying.clump*float64(len(stray)) {
			object = append(object, linalg.Gather(n.points, group)...)
		} else if !stray[group[0]] {
			small = append(small, group)
		}
	}
	if len(small) == 0 || 2*len(object) < len(stray) {
		return
	}
	tree, far := spatial.NewTree(ctx, object), straying.far*fitPlane(object).length
	for _, group := range small {
		isNear := func(i int32) bool {
			// Too few points to be a surface belong to the object only if they touch it.
			if len(group) <= neighbourCount {
				hit := tree.Nearest(n.points[i], neighbourCount, nil)
				return hit[0].Dist2 < 0.5*hit[neighbourCount-1].Dist2
			}
			return tree.Closest(n.points[i]).Dist2 < far*far
		}
		if !slices.ContainsFunc(group, isNear) {
			for _, i := range group {
				stray[i] = true
			}
		}
	}
}
