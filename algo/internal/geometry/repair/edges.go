package repair

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// What lies across a half-edge that has no single opposite.
const (
	open   = -1 // nothing: the edge is on the rim
	shared = -2 // two or more triangles
)

func (m *Mesh) ends(h int32) (from, to int32) {
	return m.Triangles[h/3][h%3], m.Triangles[h/3][(h+1)%3]
}

// link pairs the half-edges, and marks the triangles that repeat an earlier one.
func (m *Mesh) link(ctx context.Context) (repeated []bool) {
	byLowEnd := linalg.Group(ctx, len(m.points), func(add func(row, entry int32)) {
		for h := range int32(3 * len(m.Triangles)) {
			add(min(m.ends(h)), h)
		}
	})
	m.across, repeated = make([]int32, 3*len(m.Triangles)), make([]bool, len(m.Triangles))
	m.Report.NonManifoldEdges = 0
	type side struct {
		key  uint64 // the high end, then the opposite corner
		half int32
	}
	var sides []side
	for v := range int32(len(m.points)) {
		work.Tick(ctx, v)
		sides = sides[:0]
		for _, h := range byLowEnd.Row(v) {
			sides = append(sides, side{uint64(max(m.ends(h)))<<32 | uint64(m.Triangles[h/3][(h+2)%3]), h})
		}
		slices.SortStableFunc(sides, func(a, b side) int { return cmp.Compare(a.key, b.key) })
		for first, end := 0, 0; first < len(sides); first = end {
			for end++; end < len(sides) && sides[end].key>>32 == sides[first].key>>32; end++ {
				if sides[end].key == sides[end-1].key {
					repeated[sides[end].half/3] = true
				}
			}
			switch edge := sides[first:end]; len(edge) {
			case 1:
				m.across[edge[0].half] = open
			case 2:
				m.across[edge[0].half], m.across[edge[1].half] = edge[1].half, edge[0].half
			default:
				m.Report.NonManifoldEdges++
				for _, s := range edge {
					m.across[s.half] = shared
				}
			}
		}
	}
	return repeated
}
