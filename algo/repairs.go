package algo

import (
	"fmt"
	"strings"
)

// Repairs counts what was mended, or worked round, in the matcher's own copy of a shape.
// The shape itself, and its vertex numbers, stay as they are.
type Repairs struct {
	// UnusedVertices belong to no triangle, or are not finite and take their triangles with them.
	UnusedVertices int `json:"unused_vertices"`
	// DuplicateVertices were welded to another at the same place.
	DuplicateVertices int `json:"duplicate_vertices"`
	// DegenerateTriangles and RepeatedTriangles were dropped.
	DegenerateTriangles int `json:"degenerate_triangles"`
	RepeatedTriangles   int `json:"repeated_triangles"`
	// FlippedTriangles were turned to face outward.
	FlippedTriangles int `json:"flipped_triangles"`
	// NonManifoldEdges have more than two triangles.
	NonManifoldEdges int `json:"non_manifold_edges"`
	// FloatingPieces are small components, which follow the surface next to them.
	FloatingPieces int `json:"floating_pieces"`
	// FilledHoles had at most eight edges.
	FilledHoles int `json:"filled_holes"`
	// StrayPoints of a cloud lie off its surface, TableVertices on a plane that the object stands on, and
	// InnerVertices on a wall inside it. All are set aside, and have no counterpart,
	// but for a stray point that is close to the surface.
	StrayPoints   int `json:"stray_points,omitempty"`
	TableVertices int `json:"table_vertices,omitempty"`
	InnerVertices int `json:"inner_vertices,omitempty"`
	// LoosePieces counts the pieces of a mesh that has so many that it is matched as a cloud.
	LoosePieces int `json:"loose_pieces,omitempty"`
}

// Repairs returns what was mended.
func (s *Surface) Repairs() Repairs { return Repairs(s.ownSifted().Report) }

// String lists the repairs on one line; it is empty if there were none.
func (r Repairs) String() string {
	var parts []string
	add := func(count int, verb, one, many string) {
		if count == 1 {
			parts = append(parts, fmt.Sprintf("%s 1 %s", verb, one))
		} else if count > 1 {
			parts = append(parts, fmt.Sprintf("%s %d %s", verb, count, many))
		}
	}
	add(r.UnusedVertices, "set aside", "unused vertex", "unused vertices")
	add(r.DuplicateVertices, "welded", "duplicate vertex", "duplicate vertices")
	add(r.DegenerateTriangles, "dropped", "degenerate triangle", "degenerate triangles")
	add(r.RepeatedTriangles, "dropped", "repeated triangle", "repeated triangles")
	add(r.FlippedTriangles, "turned", "inward triangle", "inward triangles")
	add(r.NonManifoldEdges, "worked round", "non-manifold edge", "non-manifold edges")
	add(r.FloatingPieces, "set aside", "floating piece", "floating pieces")
	add(r.FilledHoles, "filled", "small hole", "small holes")
	add(r.StrayPoints, "set aside", "stray point", "stray points")
	add(r.TableVertices, "set aside", "vertex of a table", "vertices of a table")
	add(r.InnerVertices, "set aside", "vertex of an inner wall", "vertices of an inner wall")
	add(r.LoosePieces, "took as points", "loose piece", "loose pieces")
	return strings.Join(parts, ", ")
}
