package picture

import (
	"cmp"
	"image"
	"image/color"
	"iter"
	"math"
	"slices"
)

// Colours are gathered in cells of 6 bits a channel.
const cellCount = 1 << 18

func cellOf(r, g, b uint8) int { return int(r>>2)<<12 | int(g>>2)<<6 | int(b>>2) }

// cell is the mean of the pixels that fell in it.
type cell struct {
	colour [3]float64
	weight float64
}

// box is a set of cells that shares a palette entry.
type box struct {
	cells []cell
	mean  [3]float64
	// spread is the weighted variance along axis, the channel with the most.
	spread float64
	axis   int
}

func newBox(cells []cell) box {
	b, total := box{cells: cells}, 0.0
	for _, c := range cells {
		total += c.weight
	}
	for k := range b.mean {
		spread := 0.0
		for _, c := range cells {
			b.mean[k] += c.colour[k] * c.weight / total
		}
		for _, c := range cells {
			spread += c.weight * (c.colour[k] - b.mean[k]) * (c.colour[k] - b.mean[k])
		}
		if spread > b.spread && len(cells) > 1 {
			b.spread, b.axis = spread, k
		}
	}
	return b
}

func (b box) split() (box, box) {
	slices.SortFunc(b.cells, func(x, y cell) int { return cmp.Compare(x.colour[b.axis], y.colour[b.axis]) })
	at := max(slices.IndexFunc(b.cells, func(c cell) bool { return c.colour[b.axis] > b.mean[b.axis] }), 1)
	return newBox(b.cells[:at]), newBox(b.cells[at:])
}

// choosePalette cuts some colours into boxes, always the most varied next.
// Entry 0 is clear, and entry 1 is exactly the background.
func choosePalette(colours iter.Seq[color.RGBA], background color.RGBA) color.Palette {
	cells := make([]cell, cellCount)
	for p := range colours {
		c := &cells[cellOf(p.R, p.G, p.B)]
		c.colour = [3]float64{c.colour[0] + float64(p.R), c.colour[1] + float64(p.G), c.colour[2] + float64(p.B)}
		c.weight++
	}
	cells = slices.DeleteFunc(cells, func(c cell) bool { return c.weight == 0 })
	for i, c := range cells {
		// The root keeps wide flat areas from taking every entry.
		cells[i] = cell{[3]float64{c.colour[0] / c.weight, c.colour[1] / c.weight, c.colour[2] / c.weight}, math.Sqrt(c.weight)}
	}
	palette := color.Palette{color.RGBA{}, background}
	boxes := []box{newBox(cells)}
	for len(palette)+len(boxes) < 256 {
		slices.SortFunc(boxes, func(a, b box) int { return cmp.Compare(b.spread, a.spread) })
		if boxes[0].spread == 0 {
			break
		}
		first, second := boxes[0].split()
		boxes[0] = first
		boxes = append(boxes, second)
	}
	for _, b := range boxes {
		palette = append(palette, color.RGBA{R: uint8(b.mean[0] + 0.5), G: uint8(b.mean[1] + 0.5), B: uint8(b.mean[2] + 0.5), A: 0xff})
	}
	return palette
}

// quantise returns the part of an opaque picture that differs from the one before, which may be nil, and leaves the rest clear.
// That part has a palette of its own, and Floyd and Steinberg's dither, so that soft shading has no bands. What
// does not change is not dithered again, and so does not shimmer.
func quantise(picture, before *image.RGBA, background color.RGBA) *image.Paletted {
	changes := func(x, y int) bool { return before == nil || picture.RGBAAt(x, y) != before.RGBAAt(x, y) }
	var bounds image.Rectangle
	palette := choosePalette(func(yield func(color.RGBA) bool) {
		for y := range picture.Rect.Dy() {
			for x := range picture.Rect.Dx() {
				if !changes(x, y) {
					continue
				}
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
				if !yield(picture.RGBAAt(x, y)) {
					return
				}
			}
		}
	}, background)
	if bounds.Empty() {
		bounds = image.Rect(0, 0, 1, 1)
	}
	frame, entries := image.NewPaletted(bounds, palette), newEntries(palette)
	// The errors that are owed to this row and the next, in sixteenths, with a spare at each end.
	row, next := make([][3]int, picture.Rect.Dx()+2), make([][3]int, picture.Rect.Dx()+2)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			switch c := picture.RGBAAt(x, y); {
			case !changes(x, y):
			case c == background:
				frame.SetColorIndex(x, y, 1)
			default:
				wanted := [3]int{int(c.R), int(c.G), int(c.B)}
				for k, owed := range row[x+1] {
					wanted[k] = min(max(wanted[k]+owed/16, 0), 255)
				}
				index := entries.nearest(wanted)
				frame.SetColorIndex(x, y, index)
				for k, given := range entries.colours[index] {
					off := min(max(wanted[k]-given, -mostError), mostError)
					row[x+2][k] += 7 * off
					next[x][k] += 3 * off
					next[x+1][k] += 5 * off
					next[x+2][k] += off
				}
			}
		}
		clear(row)
		row, next = next, row
	}
	return frame
}

// mostError keeps a colour that the palette lacks from smearing over its neighbours.
const mostError = 24

// entries finds a palette's nearest opaque colour, once for each cell.
type entries struct {
	colours [][3]int
	byCell  []uint8
}

func newEntries(palette color.Palette) *entries {
	e := &entries{byCell: make([]uint8, cellCount)}
	for _, entry := range palette {
		r, g, b, _ := entry.RGBA()
		e.colours = append(e.colours, [3]int{int(r >> 8), int(g >> 8), int(b >> 8)})
	}
	return e
}

func (e *entries) nearest(wanted [3]int) uint8 {
	found := &e.byCell[cellOf(uint8(wanted[0]), uint8(wanted[1]), uint8(wanted[2]))]
	if *found != 0 {
		return *found
	}
	least := math.MaxInt
	for i, c := range e.colours[1:] {
		r, g, b := c[0]-(wanted[0]&^3|2), c[1]-(wanted[1]&^3|2), c[2]-(wanted[2]&^3|2)
		if gap := r*r + g*g + b*b; gap < least {
			*found, least = uint8(i+1), gap
		}
	}
	return *found
}
