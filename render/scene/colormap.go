package scene

import "image/color"

// Colormap takes the numbers from 0 to 1 to colours.
type Colormap struct {
	Name     string
	stops    []uint32
	reversed bool
}

// Colormaps lists the choices, whose lightness rises, the default first. Its light end is a long stretch of pale mint,
// so that only trouble is vivid, and what is good does not pass for the grey of what is unmatched.
// The others are sampled from the maps of
// Smith, van der Walt and Firing; magma stops short of black, which would hide the shading.
var Colormaps = []Colormap{
	{Name: "alert", stops: []uint32{
		0x5e1591, 0x8c1490, 0xb91580, 0xdf1f60, 0xf5412f, 0xff6f14, 0xff9a0a, 0xffc20e, 0xffe130,
		0xeaee80, 0xb4f8d6, 0xb0f9dc, 0xb0fae0, 0xb2fbe4,
	}},
	{Name: "magma", stops: []uint32{
		0x331067, 0x471078, 0x5c167f, 0x701f81, 0x842681, 0x992d80, 0xad347c, 0xc23b75, 0xd6456c,
		0xe85362, 0xf4675c, 0xfa7d5e, 0xfd9668, 0xfeae77, 0xfec68a, 0xfddea0, 0xfcf4b6,
	}},
	{Name: "viridis", stops: []uint32{
		0x440154, 0x48186a, 0x472d7b, 0x424086, 0x3b528b, 0x33638d, 0x2c728e, 0x26828e, 0x21918c,
		0x1fa088, 0x28ae80, 0x3fbc73, 0x5ec962, 0x84d44b, 0xaddc30, 0xd8e219, 0xfde725,
	}},
	{Name: "plasma", stops: []uint32{
		0x0d0887, 0x310597, 0x4c02a1, 0x6600a7, 0x7e03a8, 0x9511a1, 0xaa2395, 0xbc3587, 0xcc4778,
		0xda5a6a, 0xe66c5c, 0xf0804e, 0xf89540, 0xfdac33, 0xfdc527, 0xf8df25, 0xf0f921,
	}},
	{Name: "inferno", stops: []uint32{
		0x000004, 0x0b0724, 0x210c4a, 0x3d0965, 0x57106e, 0x71196e, 0x8a226a, 0xa32c61, 0xbc3754,
		0xd24644, 0xe45a31, 0xf1731d, 0xf98e09, 0xfcac11, 0xf9cb35, 0xf2ea69, 0xfcffa4,
	}},
}

// Diverging is for numbers of either sign: blue below the middle, red above it, and nearly white at it.
var Diverging = Colormap{Name: "diverging", stops: []uint32{0x1a4fa0, 0x3a86d4, 0x93c6ee, 0xf7f5f0, 0xf9b28c, 0xe8603f, 0xad1828}}

// ColormapNames returns the names of Colormaps.
func ColormapNames() []string {
	names := make([]string, len(Colormaps))
	for i, m := range Colormaps {
		names[i] = m.Name
	}
	return names
}

// ColormapNamed returns a colour map, or the default for an unknown name.
func ColormapNamed(name string, reversed bool) Colormap {
	found := Colormaps[0]
	for _, m := range Colormaps {
		if m.Name == name {
			found = m
		}
	}
	found.reversed = reversed
	return found
}

// At returns the colour of t, which is clamped to 0 to 1 and must not be NaN.
func (m Colormap) At(t float32) color.NRGBA {
	t = min(max(t, 0), 1)
	if m.reversed {
		t = 1 - t
	}
	t *= float32(len(m.stops) - 1)
	i := min(int(t), len(m.stops)-2)
	return Mix(Hex(m.stops[i]), Hex(m.stops[i+1]), t-float32(i))
}

// Hex returns the opaque colour 0xRRGGBB.
func Hex(rgb uint32) color.NRGBA {
	return color.NRGBA{R: uint8(rgb >> 16 & 0xff), G: uint8(rgb >> 8 & 0xff), B: uint8(rgb & 0xff), A: 0xff}
}

// Mix returns the colour a share t of the way from a to b.
func Mix(a, b color.NRGBA, t float32) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(float32(x) + t*(float32(y)-float32(x)) + 0.5) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: mix(a.A, b.A)}
}
