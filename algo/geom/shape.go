// Package geom holds the shape type that the readers, the matcher and the
// renderer share.
package geom

import (
	"errors"
	"fmt"
	"image/color"
)

// Shape is a triangle mesh or, without triangles, a point cloud, exactly as its
// file numbers it. Nothing in Kedge changes a Shape that it is given.
type Shape struct {
	// Points are the vertices. They may be NaN, as scanners write for pixels with no return: such
	// a point keeps its number, is set aside with its triangles, and is matched to nothing.
	Points []Vec
	// Triangles hold 0-based vertex numbers.
	Triangles [][3]int32
	// Colors is empty, or has an entry for each point.
	Colors []color.NRGBA
	// Texture is nil unless the mesh has one. A match reads it, or Colors, only if it is asked to.
	Texture *Texture
	// Space is what the file says of its axes, as those of 3D Slicer do.
	Space Space
}

// IsCloud reports whether the shape has no triangles.
func (s *Shape) IsCloud() bool { return len(s.Triangles) == 0 }

// Bounds returns the corners of the box round the finite points.
func (s *Shape) Bounds() (low, high Vec) {
	first := true
	for _, p := range s.Points {
		if !p.IsFinite() {
			continue
		}
		if first {
			low, high, first = p, p, false
		}
		low = Vec{min(low.X, p.X), min(low.Y, p.Y), min(low.Z, p.Z)}
		high = Vec{max(high.X, p.X), max(high.Y, p.Y), max(high.Z, p.Z)}
	}
	return low, high
}

// Diagonal returns the length of the bounding box's diagonal.
func (s *Shape) Diagonal() float64 {
	low, high := s.Bounds()
	return low.Dist(high)
}

// Validate returns an error for what no repair can mend: no points, or a vertex
// number out of range.
func (s *Shape) Validate() error {
	if s == nil || len(s.Points) == 0 {
		return errors.New("the shape has no vertices")
	}
	if len(s.Colors) != 0 && len(s.Colors) != len(s.Points) {
		return fmt.Errorf("the shape has %d colours for %d vertices", len(s.Colors), len(s.Points))
	}
	for t, corners := range s.Triangles {
		for _, v := range corners {
			if v < 0 || int(v) >= len(s.Points) {
				return fmt.Errorf("triangle %d uses vertex %d, but the vertices are 0 to %d", t, v, len(s.Points)-1)
			}
		}
	}
	return nil
}
