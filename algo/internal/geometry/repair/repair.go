// Package repair turns the triangles of a file into a clean, consistently wound mesh.
// It never moves or renumbers a vertex.
package repair

import (
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/numeric/work"
)

const (
	// weldShare is the distance, as a share of a typical edge, below which two vertices are one.
	weldShare = 1e-5
	// floatingShare is the share of the largest piece's area below which a piece is set aside.
	floatingShare = 0.02
)

// Report counts what was found and mended.
type Report struct {
	UnusedVertices, DuplicateVertices      int
	DegenerateTriangles, RepeatedTriangles int
	FlippedTriangles, NonManifoldEdges     int
	FloatingPieces, FilledHoles            int
	StrayPoints, TableVertices             int
	InnerVertices, LoosePieces             int
}

// Mesh is a repaired mesh on the file's vertex numbers.
type Mesh struct {
	Triangles [][3]int32
	// FileTriangle is each triangle's number in the file, or -1 if it fills a hole.
	FileTriangle []int32
	// Welded is the vertex that stands for each vertex: itself, unless it is a duplicate.
	Welded []int32
	// Floating marks the vertices of the small pieces that were set aside.
	Floating []bool
	// Rim holds the edges that have one triangle.
	Rim [][2]int32
	// Pieces is the number of connected pieces that were kept.
	Pieces int
	Report Report

	points []geom.Vec
	across []int32 // for half-edge 3t+k, from corner k to the next: the opposite one, open or shared
}

// Holes says what becomes of small holes.
type Holes bool

// The treatments of small holes.
const (
	FillHoles Holes = false
	KeepHoles Holes = true
)

// Repair mends a shape that passes Validate, without the triangles of the vertices that are marked as aside.
func Repair(ctx context.Context, shape *geom.Shape, aside []bool, holes Holes) *Mesh {
	m := &Mesh{
		Triangles:    append([][3]int32(nil), shape.Triangles...),
		FileTriangle: linalg.Iota(len(shape.Triangles)),
		Floating:     make([]bool, len(shape.Points)),
		points:       shape.Points,
	}
	m.keep(func(t int) bool {
		return !slices.ContainsFunc(m.Triangles[t][:], func(v int32) bool { return aside[v] || !m.points[v].IsFinite() })
	})
	m.dropInvalid(ctx)
	if m.weld(ctx, weldShare*m.typicalEdge()) {
		m.dropInvalid(ctx)
	}
	m.dropFins(ctx)
	m.dropFloating(ctx)
	m.orient(ctx)
	if holes == FillHoles {
		m.fillSmallHoles(ctx)
	}
	work.Check(ctx)
	m.countUnused(aside)
	m.points, m.across = nil, nil
	return m
}

// typicalEdge returns the median length of some edges, which a stray vertex does not change.
func (m *Mesh) typicalEdge() float64 {
	lengths := []float64{0}
	for t := 0; t < len(m.Triangles); t += len(m.Triangles)/1000 + 1 {
		c := m.Triangles[t]
		lengths = append(lengths, m.points[c[0]].Dist(m.points[c[1]]))
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}

// keep removes the triangles that are not wanted and returns how many they were.
func (m *Mesh) keep(wanted func(t int) bool) (dropped int) {
	kept := 0
	for t := range m.Triangles {
		if wanted(t) {
			m.Triangles[kept], m.FileTriangle[kept] = m.Triangles[t], m.FileTriangle[t]
			kept++
		}
	}
	dropped = len(m.Triangles) - kept
	m.Triangles, m.FileTriangle = m.Triangles[:kept], m.FileTriangle[:kept]
	return dropped
}

// dropInvalid removes triangles that name a vertex twice or repeat another, and links the rest.
func (m *Mesh) dropInvalid(ctx context.Context) {
	m.Report.DegenerateTriangles += m.keep(func(t int) bool {
		c := m.Triangles[t]
		return c[0] != c[1] && c[1] != c[2] && c[2] != c[0]
	})
	repeated := m.link(ctx)
	dropped := m.keep(func(t int) bool { return !repeated[t] })
	if dropped > 0 {
		m.Report.RepeatedTriangles += dropped
		m.link(ctx)
	}
}

// dropFins removes lone triangles that stand on an edge of an otherwise whole surface,
// and flat ones that join nothing.
func (m *Mesh) dropFins(ctx context.Context) {
	found := m.Report.NonManifoldEdges
	dropped := m.keep(func(t int) bool {
		a, b, c := m.across[3*t], m.across[3*t+1], m.across[3*t+2]
		if a >= 0 || b >= 0 || c >= 0 {
			return true
		}
		if m.areaVector(t).Len() == 0 {
			m.Report.DegenerateTriangles++
			return false
		}
		return a+b+c != 2*open+shared
	})
	if dropped > 0 {
		m.link(ctx)
		m.Report.NonManifoldEdges = found
	}
}

// weld joins coincident vertices along seams, as in a triangle soup, and the ends of edges
// of no length. Sheets that merely touch, such as closed lips, stay apart.
func (m *Mesh) weld(ctx context.Context, tolerance float64) (changed bool) {
	sets := geodesic.NewSets(len(m.points))
	onSeam := make([]bool, len(m.points))
	for h, other := range m.across {
		work.Tick(ctx, h)
		from, to := m.ends(int32(h))
		if other == open {
			onSeam[from], onSeam[to] = true, true
		}
		if m.points[from].Dist2(m.points[to]) <= tolerance*tolerance {
			sets.Join(from, to)
		}
	}
	var seam []int32
	for v, on := range onSeam {
		if on {
			seam = append(seam, int32(v))
		}
	}
	for i, first := range Coincident(ctx, linalg.Gather(m.points, seam), tolerance) {
		sets.Join(seam[i], seam[first])
	}
	m.Welded = sets
	for v := range int32(len(sets)) {
		m.Welded[v] = sets.Find(v)
		if m.Welded[v] != v {
			m.Report.DuplicateVertices++
		}
	}
	for t, c := range m.Triangles {
		work.Tick(ctx, t)
		m.Triangles[t] = [3]int32{m.Welded[c[0]], m.Welded[c[1]], m.Welded[c[2]]}
	}
	return m.Report.DuplicateVertices > 0
}

// Coincident returns for each point the first one that lies within tolerance of it.
func Coincident(ctx context.Context, points []geom.Vec, tolerance float64) []int32 {
	tree, first := spatial.NewTree(ctx, points), linalg.Filled(len(points), int32(-1))
	var hits []spatial.Hit
	for i, p := range points {
		work.Tick(ctx, i)
		if first[i] >= 0 {
			continue
		}
		hits = tree.Within(p, max(tolerance, 1e-150), hits)
		for _, hit := range hits {
			if first[hit.Index] < 0 {
				first[hit.Index] = int32(i)
			}
		}
	}
	return first
}

func (m *Mesh) dropFloating(ctx context.Context) {
	pieces := geodesic.NewSets(len(m.points))
	for _, c := range m.Triangles {
		pieces.Join(c[0], c[1])
		pieces.Join(c[0], c[2])
	}
	area, largest := make([]float64, len(m.points)), 0.0
	for t, c := range m.Triangles {
		work.Tick(ctx, t)
		piece := pieces.Find(c[0])
		area[piece] += m.areaVector(t).Len()
		largest = max(largest, area[piece])
	}
	for _, a := range area {
		if a > 0 && a >= floatingShare*largest {
			m.Pieces++
		}
	}
	dropped := m.keep(func(t int) bool {
		piece := pieces.Find(m.Triangles[t][0])
		if area[piece] >= floatingShare*largest {
			return true
		}
		if !m.Floating[piece] {
			m.Report.FloatingPieces++
		}
		m.Floating[piece] = true
		for _, v := range m.Triangles[t] {
			m.Floating[v] = true
		}
		return false
	})
	if dropped > 0 {
		found := m.Report.NonManifoldEdges
		m.link(ctx)
		m.Report.NonManifoldEdges = found
	}
}

func (m *Mesh) countUnused(aside []bool) {
	used := make([]bool, len(m.points))
	for _, c := range m.Triangles {
		used[c[0]], used[c[1]], used[c[2]] = true, true, true
	}
	for v, stands := range m.Welded {
		if !used[v] && !aside[v] && !m.Floating[v] && int(stands) == v {
			m.Report.UnusedVertices++
		}
	}
}

// areaVector is the normal of a triangle times twice its area.
func (m *Mesh) areaVector(t int) geom.Vec {
	c := m.Triangles[t]
	return m.points[c[1]].Sub(m.points[c[0]]).Cross(m.points[c[2]].Sub(m.points[c[0]]))
}
