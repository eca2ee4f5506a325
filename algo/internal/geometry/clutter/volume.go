package clutter

import (
	"context"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/spatial"
)

// filling tunes [FillsVolume].
var filling = struct {
	// Of the neighbourhoods of probes points, each of neighbours, the share most must be thicker than the share thick of their length.
	probes, neighbours int
	most, thick        float64
}{probes: 200, neighbours: 60, most: 0.8, thick: 0.5}

// FillsVolume reports whether some points are scattered through space, and lie on no surface.
func FillsVolume(ctx context.Context, points []geom.Vec) bool {
	tree, isThick := spatial.NewTree(ctx, points), make([]bool, filling.probes)
	order := tree.Order()
	for k := range isThick {
		var near []geom.Vec
		for _, hit := range tree.Nearest(points[order[k*len(order)/len(isThick)]], filling.neighbours, nil) {
			near = append(near, points[hit.Index])
		}
		fit := fitPlane(near)
		isThick[k] = fit.thickness > filling.thick*fit.length
	}
	return shareOf(isThick) > filling.most
}
