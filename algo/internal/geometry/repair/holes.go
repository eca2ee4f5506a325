package repair

import (
	"context"
	"slices"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// longestHole is the most edges that a hole may have to count as missing triangles.
const longestHole = 8

// fillSmallHoles closes short loops of the rim, shortest first, so that holes which
// meet at a vertex are told apart.
func (m *Mesh) fillSmallHoles(ctx context.Context) {
	if len(m.Rim) == 0 {
		return
	}
	h := holes{rim: m.Rim, closed: make([]bool, len(m.Rim))}
	h.leaving = linalg.Group(ctx, len(m.points), func(add func(row, entry int32)) {
		for e, edge := range m.Rim {
			add(edge[0], int32(e))
		}
	})
	around := linalg.Group(ctx, len(m.points), func(add func(row, entry int32)) {
		for t, corners := range m.Triangles {
			for _, v := range corners {
				add(v, int32(t))
			}
		}
	})
	for size := 3; size <= longestHole; size++ {
		for e := range int32(len(m.Rim)) {
			work.Tick(ctx, e)
			h.budget = 200
			h.loop = append(h.loop[:0], e)
			if h.closed[e] || !h.extend(size) {
				continue
			}
			corners := make([]int32, size)
			for k, edge := range h.loop {
				corners[size-1-k] = m.Rim[edge][0]
			}
			if m.isIsland(corners, &around) {
				continue
			}
			for _, edge := range h.loop {
				h.closed[edge] = true
			}
			m.fill(corners)
		}
	}
	var rim [][2]int32
	for e, edge := range m.Rim {
		if !h.closed[e] {
			rim = append(rim, edge)
		}
	}
	m.Rim = rim
}

type holes struct {
	rim     [][2]int32
	leaving linalg.Pattern // the rim edges that leave each vertex
	closed  []bool
	loop    []int32
	budget  int // bounds the search where very many rim edges meet
}

// extend continues the loop to a simple cycle of exactly size edges, if there is one.
func (h *holes) extend(size int) bool {
	at := h.rim[h.loop[len(h.loop)-1]][1]
	if len(h.loop) == size {
		return at == h.rim[h.loop[0]][0]
	}
	if slices.ContainsFunc(h.loop, func(e int32) bool { return h.rim[e][0] == at }) {
		return false
	}
	for _, e := range h.leaving.Row(at) {
		h.budget--
		if h.budget < 0 {
			break
		}
		if !h.closed[e] {
			h.loop = append(h.loop, e)
			if h.extend(size) {
				return true
			}
			h.loop = h.loop[:len(h.loop)-1]
		}
	}
	return false
}

// isIsland reports whether a loop runs round a scrap of surface, which a filling would
// only cover from behind: the triangles among its corners face the other way.
func (m *Mesh) isIsland(corners []int32, around *linalg.Pattern) bool {
	origin := m.points[corners[0]]
	facing, size := 0.0, 0.0
	for k := 2; k < len(corners); k++ {
		filling := m.points[corners[k-1]].Sub(origin).Cross(m.points[corners[k]].Sub(origin))
		size += filling.Dot(filling)
		for _, v := range corners {
			for _, t := range around.Row(v)[:min(len(around.Row(v)), 16)] {
				if c := m.Triangles[t]; c[0] == v && slices.Contains(corners, c[1]) && slices.Contains(corners, c[2]) {
					facing += m.areaVector(int(t)).Dot(filling)
				}
			}
		}
	}
	return facing < -0.8*size
}

// fill triangulates a polygon by cutting off the corner with the shortest diagonal.
func (m *Mesh) fill(corners []int32) {
	m.Report.FilledHoles++
	for n := len(corners); n >= 3; n-- {
		diagonal := func(k int) float64 { return m.points[corners[(k+n-1)%n]].Dist2(m.points[corners[(k+1)%n]]) }
		best := 0
		for k := range n {
			if diagonal(k) < diagonal(best) {
				best = k
			}
		}
		m.Triangles = append(m.Triangles, [3]int32{corners[(best+n-1)%n], corners[best], corners[(best+1)%n]})
		m.FileTriangle = append(m.FileTriangle, -1)
		corners = slices.Delete(corners, best, best+1)
	}
}
