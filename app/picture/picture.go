// Package picture exports what a viewer shows, with no window: pictures, animations and coloured PLY.
package picture

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
	"kedge/render"
)

// mostPixels bounds a picture's memory, at 2 GiB.
const mostPixels = 1 << 29

// Options say how to make a picture.
type Options struct {
	Size image.Point
	// Transparent leaves the background out. A GIF and an MP4 keep it.
	Transparent bool
	// Labels adds the titles, the step's sentence and figures, and the legend.
	Labels bool
	// Progress, if set, hears the share of an animation that has been drawn.
	Progress func(done float64)
}

// ParseSize reads a size such as "1920x1080".
func ParseSize(text string) (image.Point, error) {
	width, height, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(text), "x")
	x, errX := strconv.Atoi(width)
	y, errY := strconv.Atoi(height)
	const least = 16
	switch {
	case errX != nil || errY != nil:
		return image.Point{}, fmt.Errorf("%q is not a size such as 1920x1080", text)
	case min(x, y) < least || max(x, y) > render.MaxSide:
		return image.Point{}, fmt.Errorf("each side must be from %d to %d pixels", least, render.MaxSide)
	case x*y > mostPixels:
		return image.Point{}, fmt.Errorf("a picture may have at most %d million pixels", mostPixels/1_000_000)
	}
	return image.Pt(x, y), nil
}

// Still returns the picture of a viewer, which must make its measurements on the spot.
func Still(renderer *render.Renderer, v *view.Viewer, options Options) (*image.RGBA, error) {
	page := newPage(v, options)
	picture, err := drawShapes(renderer, v, page, options)
	if err == nil && options.Labels {
		page.label(picture, v)
	}
	return picture, err
}

func drawShapes(renderer *render.Renderer, v *view.Viewer, page page, options Options) (*image.RGBA, error) {
	frame := v.Frame(page.Layout)
	if options.Transparent {
		frame.Background = color.RGBA{}
	}
	return Draw(renderer, frame)
}

// Pair returns the colour transfer of a match at some size, as the window first shows it.
// Of the result only Map is needed.
func Pair(renderer *render.Renderer, source, target *algo.Surface, result *algo.Result, size image.Point) (*image.RGBA, error) {
	shapes := [2]*session.Shape{{Geometry: source.Shape()}, {Geometry: target.Shape()}}
	s := session.FromMatch(shapes[0], shapes[1], algo.Options{}, result)
	v := view.New(s, [2]*view.Subject{view.SubjectOf(shapes[0], source), view.SubjectOf(shapes[1], target)})
	return Still(renderer, v, Options{Size: size})
}

// SavePNG writes the viewer's picture.
func SavePNG(path string, renderer *render.Renderer, v *view.Viewer, options Options) error {
	picture, err := Still(renderer, v, options)
	if err != nil {
		return err
	}
	return writePNG(path, picture)
}

func writePNG(path string, picture image.Image) error {
	return meshio.WriteFile(path, func(w io.Writer) error { return png.Encode(w, picture) })
}

// PLYPaths returns the two files that SavePLY writes for a name: NAME-source.ply and NAME-target.ply.
func PLYPaths(path string) (paths [2]string) {
	for _, side := range session.Sides {
		paths[side] = strings.TrimSuffix(path, filepath.Ext(path)) + "-" + side.String() + ".ply"
	}
	return paths
}

// SavePLY writes both shapes, in their own coordinates and vertex order, with the colours on show.
func SavePLY(path string, v *view.Viewer) error {
	for side, path := range PLYPaths(path) {
		g := v.Session.Shapes[side].Geometry
		coloured := &geom.Shape{Points: g.Points, Triangles: g.Triangles, Colors: v.Colours(session.Side(side))}
		if err := meshio.WriteShape(path, coloured); err != nil {
			return err
		}
	}
	return nil
}
