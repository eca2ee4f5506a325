package view

import (
	"image/color"
	"math"

	"kedge/render/scene"
)

// Look holds the colours round the shapes, for the window and for pictures alike.
type Look struct {
	Dark bool
	// Stage lies behind the shapes, and Panel behind controls and plots.
	Stage, Panel color.NRGBA
	Text, Muted  color.NRGBA
	// Rule is for hairlines.
	Rule, Accent color.NRGBA
}

// The two looks.
var (
	Light = Look{
		Stage: scene.Hex(0xeef1f6), Panel: scene.Hex(0xffffff), Text: scene.Hex(0x1b2230), Muted: scene.Hex(0x636d7e),
		Rule: scene.Hex(0xdce1e9), Accent: scene.Hex(0x1f6feb),
	}
	Dark = Look{
		Dark:  true,
		Stage: scene.Hex(0x232935), Panel: scene.Hex(0x171b23), Text: scene.Hex(0xe7ebf2), Muted: scene.Hex(0x97a1b2),
		Rule: scene.Hex(0x303746), Accent: scene.Hex(0x3d8bfd),
	}
)

// Neutral is the colour, on both shapes and in every view, of what is unmatched or has no value.
var Neutral = scene.Hex(0xa9afb9)

// PickColour marks what is picked: a vertex and its counterpart, or a step in a plot.
var PickColour = scene.Hex(0xff2d6f)

var (
	candidateColour = scene.Hex(0x16c8ff)
	sampleColour    = scene.Hex(0x1b2a4a)
	keptColour      = scene.Hex(0x3f8cf2)
	newColour       = scene.Hex(0xffc531)
	droppedColour   = scene.Hex(0xe5383b)
	fusedColour     = scene.Hex(0xb05cf0)
	// pale is what a colour fades to, and shaded what lies outside a region.
	pale   = scene.Hex(0xf4eee2)
	shaded = scene.Hex(0x3f4c70)
	// asideColour has no checker on it. brushedColour marks a region where there is no other colour to keep.
	asideColour   = color.NRGBA{R: 0x6f, G: 0x7c, B: 0x96}
	brushedColour = color.NRGBA{R: 0x2f, G: 0x86, B: 0xff}
)

// LandmarkColour returns the colour that marks both ends of a landmark.
func LandmarkColour(index int) color.NRGBA {
	const goldenAngle = 2.39996
	return oklch(0.68, 0.19, 1.1+goldenAngle*float64(index))
}

// oklch converts from Ottosson's Oklab in polar form, clipping to sRGB.
func oklch(lightness, chroma, hue float64) color.NRGBA {
	sin, cos := math.Sincos(hue)
	a, b := chroma*cos, chroma*sin
	cube := func(x float64) float64 { return x * x * x }
	l := cube(lightness + 0.3963378*a + 0.2158038*b)
	m := cube(lightness - 0.1055613*a - 0.0638542*b)
	s := cube(lightness - 0.0894842*a - 1.2914855*b)
	encode := func(linear float64) uint8 {
		x := min(max(linear, 0), 1)
		if x <= 0.0031308 {
			return uint8(255 * 12.92 * x)
		}
		return uint8(255*(1.055*math.Pow(x, 1/2.4)-0.055) + 0.5)
	}
	return color.NRGBA{
		R: encode(4.0767417*l - 3.3077116*m + 0.2309699*s),
		G: encode(-1.2684380*l + 2.6097574*m - 0.3413194*s),
		B: encode(-0.0041961*l - 0.7034186*m + 1.7076147*s),
		A: 0xff,
	}
}
