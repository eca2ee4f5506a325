package surface

import (
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/cloud"
	"kedge/algo/internal/geometry/clutter"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/numeric/linalg"
)

const (
	// mostPieces is the number of pieces above which a mesh's triangles say too little about what is next to what.
	mostPieces = 50
	// mostScattered is the number of them that are worth a match even if they fill a volume.
	mostScattered = 5000
	// mostTables bounds the planes that are set aside: a floor and two walls.
	mostTables = 3
	// fewestLeft is the number of vertices below which what stands on a plane is not an object.
	fewestLeft = 50
)

// Settings say how to prepare a shape.
type Settings struct {
	// AsCloud ignores the triangles.
	AsCloud bool
	// KeepClutter leaves stray points, tables and inner walls in.
	KeepClutter bool
	Holes       repair.Holes
	Method      cloud.Method
}

// Sifted is a shape with its object told from the rest. A cloud's local meshes, which take far longer, are still to be built.
type Sifted struct {
	// Aside marks the file's vertices that are no part of the object: those ignored, and clutter.
	Aside  []bool
	Report repair.Report
	// IsDust says that it is a great many loose pieces on no surface, which would take long to mesh, and to no end.
	IsDust bool

	shape *geom.Shape
	// A mesh is complete. A cloud has its distinct points of the object, and the vertex that stands for each.
	mesh         *Surface
	kept, welded []int32
}

// Sift repairs a shape that passes Validate, without the ignored vertices, and sets its clutter aside.
// At least one other point must be finite. A mesh that has no area, or falls into many pieces, is taken as a cloud.
func Sift(ctx context.Context, shape *geom.Shape, ignored []int32, settings Settings) *Sifted {
	s := &Sifted{shape: shape, Aside: make([]bool, len(shape.Points))}
	for _, v := range ignored {
		s.Aside[v] = true
	}
	if !settings.AsCloud && !shape.IsCloud() {
		s.siftMesh(ctx, settings)
	}
	if s.mesh == nil {
		s.siftCloud(ctx, settings)
		s.IsDust = s.Report.LoosePieces > mostScattered && clutter.FillsVolume(ctx, linalg.Gather(shape.Points, s.kept))
	}
	return s
}

// FromMesh prepares a mesh with all its clutter.
func FromMesh(ctx context.Context, shape *geom.Shape, holes repair.Holes) *Surface {
	return Sift(ctx, shape, nil, Settings{KeepClutter: true, Holes: holes}).Surface(ctx, cloud.Robust)
}

// FromCloud prepares a shape's points with all their clutter.
func FromCloud(ctx context.Context, shape *geom.Shape, method cloud.Method) *Surface {
	return Sift(ctx, shape, nil, Settings{AsCloud: true, KeepClutter: true}).Surface(ctx, method)
}

// Surface returns the prepared shape.
func (s *Sifted) Surface(ctx context.Context, method cloud.Method) *Surface {
	if s.mesh != nil {
		return s.mesh
	}
	return fromCloud(ctx, s, method)
}

func (s *Sifted) siftMesh(ctx context.Context, settings Settings) {
	repaired := repair.Repair(ctx, s.shape, s.Aside, settings.Holes)
	if repaired.Pieces > mostPieces {
		s.Report.LoosePieces = repaired.Pieces + repaired.Report.FloatingPieces
		return
	}
	s.mesh = fromMesh(ctx, s.shape, repaired)
	if s.mesh == nil {
		return
	}
	// without prepares the mesh again, and returns how many vertices it has lost.
	without := func(clutter []int32) int {
		if len(clutter) == 0 {
			return 0
		}
		aside := slices.Clone(s.Aside)
		for _, v := range clutter {
			aside[v] = true
		}
		rest := fromMesh(ctx, s.shape, repair.Repair(ctx, s.shape, aside, settings.Holes))
		if rest == nil || rest.Len() < fewestLeft {
			return 0
		}
		s.mesh, s.Aside = rest, aside
		return len(clutter)
	}
	table, inner := 0, 0
	if !settings.KeepClutter {
		for range mostTables {
			lost := without(s.mesh.tableVertices(ctx, s))
			table += lost
			if lost == 0 {
				break
			}
		}
		inner = without(s.mesh.innerVertices(ctx, s))
	}
	s.Report = s.mesh.Report
	s.Report.TableVertices, s.Report.InnerVertices = table, inner
	s.mesh.Aside, s.mesh.Report = s.Aside, s.Report
}
