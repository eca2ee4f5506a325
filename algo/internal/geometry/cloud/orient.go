package cloud

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// steepDoubt is the share of its weight that a vote loses along an edge that leaves the tangent plane.
const steepDoubt = 0.9

// vote is the evidence that two groups of points face the same way (positive) or not.
type vote struct {
	a, b   int32
	weight float32
}

// orient flips normals so that they agree and point outward. Groups of points merge, the
// surest first, on the sum of all votes between them; a spanning tree would let one bad
// edge turn a whole limb inside out. It reports whether the cloud is open.
func orient(ctx context.Context, points, normals []geom.Vec, fans [][][2]int32) (isOpen bool) {
	var votes []vote
	eachEdge(fans, func(i, j int32) {
		work.Tick(ctx, i)
		// Along a circular arc, a normal is its neighbour's mirrored in the plane between them.
		along := points[j].Sub(points[i]).Unit()
		riseI, riseJ := normals[i].Dot(along), normals[j].Dot(along)
		agreement := normals[i].Dot(normals[j]) - 2*riseI*riseJ
		votes = append(votes, vote{i, j, float32(agreement * math.Abs(agreement) * (1 - steepDoubt*max(riseI*riseI, riseJ*riseJ)))})
	})
	// What can be seen from one side only starts in one group, which no vote can turn. An open
	// cloud shows the inside of its dents.
	outside := int32(len(points))
	g := groups{linalg.Iota(len(points) + 1), linalg.Filled(len(points)+1, float32(1))}
	camera := newCamera(ctx, points, fans)
	sides, isOpen := camera.visibleSides(ctx, normals)
	for i, side := range sides {
		if side != 0 && !isOpen {
			g.parent[i], g.sign[i] = outside, side
		}
	}
	for votes = g.pool(ctx, votes); len(votes) > 0; votes = g.pool(ctx, votes) {
		work.Check(ctx)
		g.mergeSurest(votes)
	}
	seenRoot, seenSign := g.find(outside)
	for i := range normals {
		_, sign := g.find(int32(i))
		normals[i] = normals[i].Scale(float64(sign * seenSign))
	}
	// A group that was never seen from one side only is taken to be mostly convex.
	bulge := make([]float64, len(points)+1)
	eachEdge(fans, func(i, j int32) {
		root, _ := g.find(i)
		bulge[root] += normals[j].Sub(normals[i]).Dot(points[j].Sub(points[i]))
	})
	for i := range normals {
		if root, _ := g.find(int32(i)); root != seenRoot && bulge[root] < 0 {
			normals[i] = normals[i].Scale(-1)
		}
	}
	if isOpen {
		camera.faceScanner(normals)
	}
	return isOpen
}

func eachEdge(fans [][][2]int32, visit func(i, j int32)) {
	for i, fan := range fans {
		for _, pair := range fan {
			visit(int32(i), pair[0])
		}
	}
}

// groups is a union-find forest in which each point faces as its parent does, or the other way.
type groups struct {
	parent []int32
	sign   []float32
}

func (g groups) find(i int32) (root int32, sign float32) {
	sign = 1
	for g.parent[i] != i {
		up := g.parent[i]
		g.sign[i] *= g.sign[up]
		g.parent[i] = g.parent[up]
		sign, i = sign*g.sign[i], g.parent[i]
	}
	return i, sign
}

// pool sums the votes between each two groups.
func (g groups) pool(ctx context.Context, votes []vote) []vote {
	for k, v := range votes {
		a, signA := g.find(v.a)
		b, signB := g.find(v.b)
		votes[k] = vote{min(a, b), max(a, b), v.weight * signA * signB}
	}
	byFirst := linalg.Group(ctx, len(g.parent), func(add func(row, entry int32)) {
		for k, v := range votes {
			if v.a != v.b {
				add(v.a, int32(k))
			}
		}
	})
	var pooled []vote
	place := make([]int, len(g.parent))
	for _, k := range byFirst.Index {
		v := votes[k]
		if at := place[v.b]; at < len(pooled) && pooled[at].a == v.a && pooled[at].b == v.b {
			pooled[at].weight += v.weight
		} else {
			place[v.b], pooled = len(pooled), append(pooled, v)
		}
	}
	return pooled
}

// mergeSurest follows each group's strongest vote, if that is among the stronger half of all.
func (g groups) mergeSurest(votes []vote) {
	strength := func(v vote) float32 { return max(v.weight, -v.weight) }
	strongest := make([]float32, len(g.parent))
	var some []float32
	for k, v := range votes {
		strongest[v.a], strongest[v.b] = max(strongest[v.a], strength(v)), max(strongest[v.b], strength(v))
		if k%(len(votes)/1000+1) == 0 {
			some = append(some, strength(v))
		}
	}
	slices.Sort(some)
	for _, v := range votes {
		if strength(v) < max(some[len(some)/2], min(strongest[v.a], strongest[v.b])) {
			continue
		}
		a, signA := g.find(v.a)
		b, signB := g.find(v.b)
		if a != b {
			g.parent[b], g.sign[b] = a, signA*signB*float32(math.Copysign(1, float64(v.weight)))
		}
	}
}
