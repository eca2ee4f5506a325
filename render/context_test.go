//go:build cgo && linux

package render

import (
	"errors"
	"image"
	"math"
	"slices"
	"testing"
)

func TestTheDevicePlatformDraws(t *testing.T) {
	t.Setenv("KEDGE_GL", "device")
	r, err := startBest(headlessContexts, start)
	if r == nil {
		t.Fatalf("no device started: %v", err)
	}
	defer r.Close()
	if got := cover(draw(t, r, squareFrame(image.Pt(200, 200)))); math.Abs(got-100*100) > 200 || r.Name() == "" {
		t.Errorf("%q covered %.0f pixels", r.Name(), got)
	}
}

func TestACardIsPreferredAndTheOtherRenderersAreClosed(t *testing.T) {
	const broken, software, card = "broken", "software", "card"
	errBroken := errors.New(broken)
	for _, c := range []struct {
		offers []string
		// chosen is -1 for none.
		chosen, tried int
	}{
		{[]string{card, card}, 0, 1},
		{[]string{software, broken, card, card}, 2, 3},
		{[]string{broken, software, software}, 1, 3},
		{[]string{broken}, -1, 1},
	} {
		var started []*Renderer
		got, err := startBest(slices.Values(make([]contextMaker, len(c.offers))), func(contextMaker) (*Renderer, error) {
			offer := c.offers[len(started)]
			if offer == broken {
				started = append(started, nil)
				return nil, errBroken
			}
			r := newRenderer(t)
			r.software = offer == software
			started = append(started, r)
			return r, nil
		})
		if len(started) != c.tried || errors.Is(err, errBroken) != (c.chosen < 0) || c.chosen >= 0 && got != started[c.chosen] {
			t.Fatalf("%v: chose %d after %d tries, with %v", c.offers, slices.Index(started, got), len(started), err)
		}
		for i, r := range started {
			if r == nil {
				continue
			}
			if _, err := r.Draw(squareFrame(image.Pt(8, 8))); errors.Is(err, ErrClosed) == (i == c.chosen) {
				t.Errorf("%v: renderer %d answers %v", c.offers, i, err)
			}
		}
	}
}
