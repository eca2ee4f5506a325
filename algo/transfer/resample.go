package transfer

import (
	"cmp"
	"context"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

const (
	// margin is the pixels round a cell's triangle. With cells aligned to twice that, three levels of mipmaps mix no two cells.
	margin = 4
	// The bounds of a cell's side, and of the pixels of all cells. The smallest side wins.
	smallestCell, largestCell = 4 * margin, 512
	mostPixels                = 4096 * 4096
	// oversampling keeps resampling from blurring.
	oversampling = 1.5
)

// Bare is the grey of what has no colour.
var Bare = color.NRGBA{R: 169, G: 175, B: 185, A: 255}

// cell is a square of a picture whose top left half holds a target triangle.
type cell struct {
	triangle int32
	side     int
	at       image.Point
	// shade is about its colour. Cells are sorted by it, so that coarser mipmaps mix like with like.
	shade int
}

// resample draws the triangles that straddle seams. If the source has one picture that does not repeat,
// they go under a copy of it, since many programs show only one. Otherwise they get a picture of their own.
func (c *textureCarrier) resample(ctx context.Context, cells []cell, carried *geom.Texture) {
	aligned := func(length int) int { return (length + 2*margin - 1) / (2 * margin) * 2 * margin }
	var above image.Point
	original := soleMaterial(carried)
	if original != nil {
		above = original.Picture.Pixels.Rect.Size().Add(image.Pt(3*margin, 3*margin))
	}
	area := c.sizeCells(cells)
	size := pack(cells, max(aligned(above.X), aligned(int(math.Sqrt(float64(area)))), cells[0].side), aligned(above.Y))
	page := image.NewNRGBA(image.Rectangle{Max: size})
	draw.Draw(page, page.Rect, image.NewUniform(Bare), image.Point{}, draw.Src)
	material := geom.Material{Picture: &geom.Picture{Pixels: page}, Color: geom.White, Wrap: [2]geom.Wrap{geom.Clamp, geom.Clamp}}
	for _, m := range carried.Materials {
		if m.Alpha > material.Alpha {
			material.Alpha, material.Cutoff = m.Alpha, m.Cutoff
		}
	}
	if original != nil {
		copyOriginal(page, original, carried)
		carried.Materials = nil
	}
	carried.Materials = append(carried.Materials, material)
	work.Each(ctx, len(cells), 16, func(i int) {
		cell := cells[i]
		c.draw(page, cell)
		at := func(x, y int) geom.UV {
			return geom.UV{float32(cell.at.X+x) / float32(size.X), 1 - float32(cell.at.Y+y)/float32(size.Y)}
		}
		carried.MaterialOf[cell.triangle] = int32(len(carried.Materials) - 1)
		carried.UVs[cell.triangle] = [3]geom.UV{at(margin, margin), at(cell.side-margin, margin), at(margin, cell.side-margin)}
	})
}

// soleMaterial returns a texture's only material if that is a picture as it stands, and no coordinate leaves it.
func soleMaterial(texture *geom.Texture) *geom.Material {
	if len(texture.Materials) != 1 || texture.Materials[0].Picture == nil || texture.Materials[0].Color != geom.White {
		return nil
	}
	// A copy of a larger picture would double its gigabyte, and outgrow what graphics cards take.
	const longestSide, rounding = 8192, 1e-5
	if size := texture.Materials[0].Picture.Pixels.Rect.Size(); max(size.X, size.Y) > longestSide {
		return nil
	}
	for t, uvs := range texture.UVs {
		for _, uv := range uvs {
			if texture.MaterialOf[t] != geom.NoMaterial && (min(uv[0], uv[1]) < -rounding || max(uv[0], uv[1]) > 1+rounding) {
				return nil
			}
		}
	}
	return &texture.Materials[0]
}

// copyOriginal puts a picture at the page's top left and moves the coordinates along. Its edges
// go on into a margin, as not every format can say that a picture does not repeat.
func copyOriginal(page *image.NRGBA, original *geom.Material, carried *geom.Texture) {
	const inset = 2 * margin
	pixels := original.Picture.Pixels
	size := pixels.Rect.Size()
	for y := range inset + size.Y + margin {
		from := pixels.Pix[min(max(y-inset, 0), size.Y-1)*pixels.Stride:]
		for x := range inset + size.X + margin {
			copy(page.Pix[page.PixOffset(x, y):][:4], from[4*min(max(x-inset, 0), size.X-1):])
		}
	}
	width, height := float32(page.Rect.Dx()), float32(page.Rect.Dy())
	for t := range carried.UVs {
		for k, uv := range carried.UVs[t] {
			carried.UVs[t][k] = geom.UV{(inset + uv[0]*float32(size.X)) / width, 1 - (inset+(1-uv[1])*float32(size.Y))/height}
		}
	}
}

// sizeCells gives the cells their sides, sorts them from large to small, and returns their area.
func (c *textureCarrier) sizeCells(cells []cell) (area int) {
	const shrinking = 0.8
	for density := oversampling * c.density; ; density *= shrinking {
		area = 0
		largest := smallestCell
		for i := range cells {
			side := smallestCell
			if wanted := density*longestEdge(cornersOf(c.target.Points, c.target.Triangles[cells[i].triangle])) + 2*margin; wanted > smallestCell {
				side = 2 * margin * int(math.Ceil(min(wanted, largestCell)/(2*margin)))
			}
			cells[i].side, area, largest = side, area+side*side, max(largest, side)
		}
		if area <= mostPixels || largest == smallestCell || math.IsInf(density, 0) {
			break
		}
	}
	for i := range cells {
		shade := colorAt(c.origins[c.target.Triangles[cells[i].triangle][0]], c.texture, c.source.Colors)
		cells[i].shade = int(shade.G>>5)<<16 | int(shade.R>>5)<<8 | int(shade.B)
	}
	slices.SortStableFunc(cells, func(a, b cell) int { return cmp.Or(b.side-a.side, a.shade-b.shade) })
	return area
}

// pack lays sorted cells out in shelves of some width, from a row on, and returns the page's size.
func pack(cells []cell, width, top int) image.Point {
	at, shelf := image.Pt(0, top), cells[0].side
	for i := range cells {
		if at.X+cells[i].side > width {
			at, shelf = image.Pt(0, at.Y+shelf), cells[i].side
		}
		cells[i].at = at
		at.X += cells[i].side
	}
	return image.Pt(width, at.Y+shelf)
}

// draw fills a cell. Outside its triangle the colours of the outline go on.
func (c *textureCarrier) draw(page *image.NRGBA, cell cell) {
	vertices, length := c.target.Triangles[cell.triangle], cell.side-2*margin
	for y := range cell.side {
		var pixel color.NRGBA
		for x := range cell.side {
			if isNew := x == 0 || x >= margin-1 && x+y <= cell.side+1; isNew {
				a, b := max(float64(x-margin)+0.5, 0)/float64(length), max(float64(y-margin)+0.5, 0)/float64(length)
				beyond := max(a+b, 1)
				origin := c.originWithin(vertices, [3]float64{1 - (a+b)/beyond, a / beyond, b / beyond})
				pixel = c.pixelAt(origin)
			}
			page.SetNRGBA(cell.at.X+x, cell.at.Y+y, pixel)
		}
	}
}

// pixelAt returns the colour at a point of the source, with the opacity that its material gives it.
func (c *textureCarrier) pixelAt(p algo.SurfacePoint) color.NRGBA {
	if p.Triangle != algo.None {
		if pixel, painted := c.texture.ColorAt(p.Triangle, p.Weights); painted {
			pixel.A = c.texture.Materials[c.texture.MaterialOf[p.Triangle]].Opacity(pixel)
			return pixel
		}
	}
	return cmp.Or(colorAt(p, nil, c.source.Colors), Bare)
}
