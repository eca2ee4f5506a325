package picture

import (
	"cmp"
	"image"
	"image/color"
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

// choosePalette cuts the pictures' colours into boxes, always the most varied next.
// Entry 0 is clear, and entry 1 is exactly the background.
func choosePalette(pictures []*image.RGBA, background color.RGBA) color.Palette {
	cells := make([]cell, cellCount)
	for _, picture := range pictures {
		for p := range slices.Chunk(picture.Pix, 4) {
			c := &cells[cellOf(p[0], p[1], p[2])]
			c.colour = [3]float64{c.colour[0] + float64(p[0]), c.colour[1] + float64(p[1]), c.colour[2] + float64(p[2])}
			c.weight++
		}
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

// bayer is an ordered dither. Unlike image/draw's error diffusion it gives a pixel that
// does not change the same entry in every frame, so nothing shimmers and the file stays small.
var bayer = [4][4]int{{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}

// quantise gives opaque pictures of one size a common palette.
func quantise(pictures []*image.RGBA) []*image.Paletted {
	background := pictures[0].RGBAAt(0, 0)
	palette := choosePalette(pictures, background)
	nearest := make([]uint8, cellCount)
	frames := make([]*image.Paletted, len(pictures))
	for i, picture := range pictures {
		frames[i] = image.NewPaletted(picture.Rect, palette)
		for at := range frames[i].Pix {
			x, y := at%picture.Rect.Dx(), at/picture.Rect.Dx()
			c := picture.RGBAAt(x, y)
			if c == background {
				frames[i].Pix[at] = 1
				continue
			}
			shake := func(channel uint8) uint8 { return uint8(min(max(int(channel)+(bayer[y%4][x%4]-8)*3/4, 0), 255))&^3 | 2 }
			c.R, c.G, c.B = shake(c.R), shake(c.G), shake(c.B)
			entry := &nearest[cellOf(c.R, c.G, c.B)]
			if *entry == 0 {
				*entry = uint8(1 + palette[1:].Index(c))
			}
			frames[i].Pix[at] = *entry
		}
	}
	return frames
}
