package untangle

import (
	"context"
	"slices"
	"sync/atomic"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

// blockSize is the number of consecutive vertices, which lie close together, that one core moves.
const blockSize = 1024

// way is the map in one direction, while it moves.
type way struct {
	from, to *Mesh
	// back is the other direction, or nil.
	back *way

	// Each vertex has a place, with the point and the normal there, and the point at which it started.
	places       []Place
	at, up, home []geom.Vec
	// A vertex is drawn to its goal with the stiffness pull.
	goal    []geom.Vec
	pull    []float64
	isAwake []bool
	// The vertices that may move are in blocks, within which they have all their neighbours, or on the borders between.
	blocks  [][]int32
	borders []int32

	// live lists the triangles that have a corner that may move.
	live []int32
	// weight is what each triangle counts for. It is 0 for one that is broken: torn, or with a corner nowhere.
	weight              []float64
	isBroken, isCrushed []bool
	foldsBefore         int
}

func newWay(ctx context.Context, from, to *Mesh, start Start) *way {
	n, triangles := from.Len(), len(from.Triangles)
	w := &way{
		from: from, to: to, places: slices.Clone(start.Places), at: make([]geom.Vec, n), up: make([]geom.Vec, n),
		goal: make([]geom.Vec, n), pull: make([]float64, n), isAwake: make([]bool, n), blocks: make([][]int32, n/blockSize+1),
		weight: make([]float64, triangles), isBroken: make([]bool, triangles), isCrushed: make([]bool, triangles),
	}
	isFree := make([]bool, n)
	for v := range int32(n) {
		work.Tick(ctx, v)
		p := &w.places[v]
		if p.Triangle < 0 {
			continue
		}
		w.at[v], w.up[v] = to.blend(to.points, p), to.blend(to.normals, p)
		if start.IsHeld != nil && start.IsHeld[v] {
			continue
		}
		isFree[v] = true
		if row, block := from.Graph.Row(v), v/blockSize; row[0]/blockSize == block && row[len(row)-1]/blockSize == block {
			w.blocks[block] = append(w.blocks[block], v)
		} else {
			w.borders = append(w.borders, v)
		}
	}
	w.home = slices.Clone(w.at)
	for t, c := range from.Triangles {
		work.Tick(ctx, t)
		w.isBroken[t] = w.breaks(&c)
		if isFree[c[0]] || isFree[c[1]] || isFree[c[2]] {
			w.live = append(w.live, int32(t))
		}
	}
	w.foldsBefore = w.folds(ctx)
	return w
}

// eachFree visits the vertices that may move.
func (w *way) eachFree(ctx context.Context, visit func(v int32)) {
	for _, block := range append(slices.Clip(w.blocks), w.borders) {
		work.Check(ctx)
		for _, v := range block {
			visit(v)
		}
	}
}

// areaRatio returns that of a triangle, on the side to which the other surface faces at its corners.
func (w *way) areaRatio(t int32) float64 {
	c := &w.from.Triangles[t]
	normal := w.at[c[1]].Sub(w.at[c[0]]).Cross(w.at[c[2]].Sub(w.at[c[0]]))
	return normal.Dot(w.up[c[0]].Add(w.up[c[1]]).Add(w.up[c[2]]).Unit()) * w.from.rest[t].inverse
}

// weigh sets the weights, for a round, of the triangles at the vertices that are awake. It wakes all corners of those that are crushed.
func (w *way) weigh(ctx context.Context, softness float64) {
	work.Each(ctx, len(w.live), 4096, func(k int) {
		t := w.live[k]
		c, rest := &w.from.Triangles[t], &w.from.rest[t]
		if !w.isAwake[c[0]] && !w.isAwake[c[1]] && !w.isAwake[c[2]] {
			w.isCrushed[t] = false
			return
		}
		w.isBroken[t], w.isCrushed[t], w.weight[t] = w.breaks(c), false, 0
		if w.isBroken[t] || rest.weight == 0 {
			return
		}
		d := w.areaRatio(t)
		below, _ := barrier(d, softness)
		if d > 0 { // what is merely crushed can always spread
			below = max(below, tuning.crushed)
		}
		p, q, r := w.at[c[0]], w.at[c[1]], w.at[c[2]]
		energy := (rest.stiffness[0]*q.Dist2(r) + rest.stiffness[1]*r.Dist2(p) + rest.stiffness[2]*p.Dist2(q) + swelling(d)) / below
		w.isCrushed[t], w.weight[t] = d < tuning.crushed, rest.weight/(1+energy/tuning.stubborn)
	})
	for _, t := range w.live {
		if w.isCrushed[t] {
			c := &w.from.Triangles[t]
			w.isAwake[c[0]], w.isAwake[c[1]], w.isAwake[c[2]] = true, true, true
		}
	}
}

// gatherGoals sums, for each vertex, the pull of its start and those of the other shape's vertices whose way back
// leads through its triangles. Those draw the map over what it has left uncovered.
func (w *way) gatherGoals(ctx context.Context) {
	w.eachFree(ctx, func(v int32) {
		w.pull[v] = w.from.Mass[v] / (tuning.reach * tuning.reach)
		w.goal[v] = w.home[v].Sub(w.at[v]).Scale(w.pull[v])
	})
	if w.back != nil {
		w.back.eachFree(ctx, func(u int32) {
			p := &w.back.places[u]
			miss, returns := w.back.miss(u, p)
			if !returns {
				return
			}
			_, weight := tripCost(miss.Dot(miss))
			for k, v := range &w.from.Triangles[p.Triangle] {
				share := weight * w.to.Mass[u] * p.Weights[k]
				w.pull[v], w.goal[v] = w.pull[v]+share, w.goal[v].AddScaled(-share, miss)
			}
		})
	}
	w.eachFree(ctx, func(v int32) { w.goal[v] = w.at[v].AddScaled(1/w.pull[v], w.goal[v]) })
}

func (w *way) wakeAll() {
	for v := range w.isAwake {
		w.isAwake[v] = true
	}
}

// isAtRest reports whether no vertex that may move is awake.
func (w *way) isAtRest() bool {
	hasAwake := func(vertices []int32) bool {
		return slices.ContainsFunc(vertices, func(v int32) bool { return w.isAwake[v] })
	}
	return !hasAwake(w.borders) && !slices.ContainsFunc(w.blocks, hasAwake)
}

// sweep moves each vertex that is awake, and returns their number.
func (w *way) sweep(ctx context.Context, softness float64) int {
	var count atomic.Int64
	move := func(vertices []int32) {
		var room [16]wedge
		moves := 0
		for _, v := range vertices {
			if w.isAwake[v] {
				moves++
				work.Tick(ctx, moves)
				w.move(v, w.starOf(v, room[:0]), softness)
			}
		}
		count.Add(int64(moves))
	}
	work.Each(ctx, len(w.blocks), 1, func(k int) { move(w.blocks[k]) })
	move(w.borders)
	return int(count.Load())
}

// move improves a vertex's place, and wakes its neighbours if that takes it far.
func (w *way) move(v int32, s star, softness float64) {
	before := w.at[v]
	least := w.relax(v, s, softness)
	w.isAwake[v] = least < tuning.crushed
	if least < tuning.floor {
		w.jump(v, s, softness)
	}
	if before.Dist2(w.at[v]) > tuning.settled*tuning.settled*w.from.Mass[v] {
		w.isAwake[v] = true
		for _, u := range w.from.Graph.Row(v) {
			w.isAwake[u] = true
		}
	}
}
