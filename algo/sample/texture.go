package sample

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"

	"kedge/algo/geom"
)

// Textured returns [Figure] with a texture on the source in place of its vertex colours: a
// dragon with scales. The picture is an atlas of many charts, with seams as a real one has.
func Textured() Pair {
	rest := restShape(defaultVertices)
	pair, restOf := posedPairAtRest("Textured dragon", rest, rest.Triangles)
	pair.Source.Colors, pair.Source.Texture = nil, unwrap(restOf, pair.Source.Triangles)
	return pair
}

const (
	pictureSide = 1536
	// gutter is the pixels round each chart.
	gutter = 6
)

// chart is a connected piece of the surface that faces along one axis, and so lies flat when seen along it.
type chart struct {
	triangles []int32
	axis      int
	low, high geom.Vec
	corner    image.Point
}

func (c *chart) flatten(p geom.Vec) geom.Vec {
	return [3]geom.Vec{{X: p.Z, Y: p.Y}, {X: p.X, Y: p.Z}, {X: p.X, Y: p.Y}}[c.axis/2]
}

// facing returns twice the axis that a triangle faces most, plus one if it faces backwards.
func facing(p [3]geom.Vec) (side int) {
	n := p[1].Sub(p[0]).Cross(p[2].Sub(p[0]))
	along := [6]float64{n.X, -n.X, n.Y, -n.Y, n.Z, -n.Z}
	for i := range along {
		if along[i] > along[side] {
			side = i
		}
	}
	return side
}

func cornersOf(points []geom.Vec, t [3]int32) [3]geom.Vec {
	return [3]geom.Vec{points[t[0]], points[t[1]], points[t[2]]}
}

func findCharts(points []geom.Vec, triangles [][3]int32) (charts []*chart) {
	across := make(map[[2]int32]int32, 3*len(triangles))
	for t, c := range triangles {
		for k := range 3 {
			across[[2]int32{c[(k+1)%3], c[k]}] = int32(t)
		}
	}
	taken := make([]bool, len(triangles))
	for first := range triangles {
		if taken[first] {
			continue
		}
		taken[first] = true
		c := &chart{triangles: []int32{int32(first)}, axis: facing(cornersOf(points, triangles[first]))}
		var flat geom.Shape
		for i := 0; i < len(c.triangles); i++ {
			corners := triangles[c.triangles[i]]
			for k, v := range corners {
				flat.Points = append(flat.Points, c.flatten(points[v]))
				next := across[[2]int32{v, corners[(k+1)%3]}]
				if !taken[next] && facing(cornersOf(points, triangles[next])) == c.axis {
					taken[next], c.triangles = true, append(c.triangles, next)
				}
			}
		}
		c.low, c.high = flat.Bounds()
		charts = append(charts, c)
	}
	slices.SortStableFunc(charts, func(a, b *chart) int { return cmp.Compare(b.high.Y-b.low.Y, a.high.Y-a.low.Y) })
	return charts
}

// shelve lays the charts out in rows at some pixels to a unit, and reports whether they fit.
func shelve(charts []*chart, density float64) bool {
	var at image.Point
	shelf := 0
	for _, c := range charts {
		size := image.Pt(int(density*(c.high.X-c.low.X))+2*gutter, int(density*(c.high.Y-c.low.Y))+2*gutter)
		if at.X+size.X > pictureSide {
			at, shelf = image.Pt(0, at.Y+shelf), 0
		}
		c.corner, shelf = at, max(shelf, size.Y)
		at.X += size.X
	}
	return at.Y+shelf <= pictureSide
}

// unwrap paints the dragon at rest into an atlas.
func unwrap(points []geom.Vec, triangles [][3]int32) *geom.Texture {
	charts, density := findCharts(points, triangles), 400.0
	for !shelve(charts, density) {
		density *= 0.95
	}
	pixels := image.NewNRGBA(image.Rect(0, 0, pictureSide, pictureSide))
	texture := &geom.Texture{
		Materials:  []geom.Material{{Picture: &geom.Picture{Pixels: pixels}, Color: geom.White}},
		MaterialOf: make([]int32, len(triangles)), UVs: make([][3]geom.UV, len(triangles)),
	}
	skins := make([]skin, len(points))
	for v, p := range points {
		skins[v] = skinAt(p)
	}
	for _, c := range charts {
		for _, t := range c.triangles {
			var at [3]geom.Vec
			for k, v := range triangles[t] {
				at[k] = c.flatten(points[v]).Sub(c.low).Scale(density).Add(vec(float64(c.corner.X+gutter), float64(c.corner.Y+gutter), 0))
				texture.UVs[t][k] = geom.UV{float32(at[k].X / pictureSide), float32(1 - at[k].Y/pictureSide)}
			}
			corners := triangles[t]
			paintTriangle(pixels, at, [3]skin{skins[corners[0]], skins[corners[1]], skins[corners[2]]})
		}
	}
	fillGutters(pixels)
	return texture
}

func paintTriangle(pixels *image.NRGBA, at [3]geom.Vec, skins [3]skin) {
	low, high := (&geom.Shape{Points: at[:]}).Bounds()
	area := at[1].Sub(at[0]).Cross(at[2].Sub(at[0])).Z
	for y := int(low.Y); y <= int(high.Y); y++ {
		for x := int(low.X); x <= int(high.X); x++ {
			p, inside := vec(float64(x)+0.5, float64(y)+0.5, 0), true
			var s skin
			for k, corner := range skins {
				weight := at[(k+1)%3].Sub(p).Cross(at[(k+2)%3].Sub(p)).Z / area
				inside = inside && weight >= 0
				s.rest, s.arm, s.leg = s.rest.AddScaled(weight, corner.rest), s.arm+weight*corner.arm, s.leg+weight*corner.leg
			}
			if inside {
				pixels.SetNRGBA(x, y, scaly(s.paint(), s.rest))
			}
		}
	}
}

// scaly draws scales on the green of a colour: the cells round the points of a body-centred lattice.
func scaly(c color.NRGBA, p geom.Vec) color.NRGBA {
	const spacing = 0.095
	p = vec(math.Abs(p.X), p.Y, p.Z).Scale(1 / spacing)
	distanceTo := func(shift float64) float64 {
		return p.Dist(vec(math.Round(p.X-shift)+shift, math.Round(p.Y-shift)+shift, math.Round(p.Z-shift)+shift))
	}
	a, b := distanceTo(0), distanceTo(0.5)
	green := ramp(60, 100, float64(c.G)-float64(c.R))
	light := 1 + green*(0.22-0.42*min(a, b)-0.3*ramp(0.09, 0.02, math.Abs(a-b)))
	lit := func(channel uint8) uint8 { return uint8(min(float64(channel)*light, 255)) }
	return color.NRGBA{lit(c.R), lit(c.G), lit(c.B), 255}
}

// fillGutters spreads the charts' colours outwards, so that filtering finds no black at a seam.
func fillGutters(pixels *image.NRGBA) {
	var front, next []image.Point
	for i := range pictureSide * pictureSide {
		if pixels.Pix[4*i+3] != 0 {
			front = append(front, image.Pt(i%pictureSide, i/pictureSide))
		}
	}
	for ; len(front) > 0; front, next = next, front[:0] {
		for _, p := range front {
			for _, q := range [4]image.Point{{p.X + 1, p.Y}, {p.X - 1, p.Y}, {p.X, p.Y + 1}, {p.X, p.Y - 1}} {
				if q.In(pixels.Rect) && pixels.NRGBAAt(q.X, q.Y).A == 0 {
					pixels.SetNRGBA(q.X, q.Y, pixels.NRGBAAt(p.X, p.Y))
					next = append(next, q)
				}
			}
		}
	}
}
