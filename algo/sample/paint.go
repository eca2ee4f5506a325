package sample

import (
	"image/color"
	"math"
)

// paint returns the colour of the skin: a green body with a cream belly and an orange crest.
func (s skin) paint() color.NRGBA {
	p := s.rest
	p.X = math.Abs(p.X)
	body := min(trunk.distance(p), head.distance(p), tail.distance(p))
	within := func(part solid) float64 {
		return ramp(-0.008, 0.008, body-part.distance(p)) * (1 - s.arm) * (1 - s.leg)
	}

	c := vec(72, 178, 150)
	for _, coat := range []struct{ r, g, b, cover float64 }{
		{250, 228, 170, belly(p)},
		{244, 140, 72, within(crest)},
		{250, 228, 170, within(horn)},
		{250, 228, 170, earHollow(p)},
		{252, 252, 248, within(eye)},
		{28, 36, 52, pupil(p)},
		{252, 252, 248, ramp(0.024, 0.012, p.Dist(eyeCentre.Add(vec(0, 0.03, 0.085))))}, // a glint
		{30, 84, 84, max(mouth(p), nostril(p))},
	} {
		c = c.AddScaled(coat.cover, vec(coat.r, coat.g, coat.b).Sub(c))
	}
	return color.NRGBA{R: uint8(c.X), G: uint8(c.Y), B: uint8(c.Z), A: 255}
}
