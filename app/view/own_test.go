package view

import (
	"image"
	"image/color"
	"testing"

	"kedge/algo/geom"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/meshio"
)

func TestProjectedPictureIsCarriedInTheBackground(t *testing.T) {
	v, picture := staged(t, smallFigure()), &geom.Picture{Pixels: image.NewNRGBA(image.Rect(0, 0, 64, 64))}
	for i := range 64 * 64 {
		picture.Pixels.SetNRGBA(i%64, i/64, []color.NRGBA{{R: 255, A: 255}, {B: 255, A: 255}}[i/2048])
	}
	var queued []func()
	v.Background = func(work, done func()) { queued = append(queued, work, done) }
	v.Session.Truth = nil
	v.Project("flag.png", picture)
	v.Frame(window)
	if panes := v.Frame(window).Panes; panes[0].Skin == nil || panes[1].Skin != nil || len(queued) != 2 {
		t.Fatalf("before the work: skins %v and %v, %d calls", panes[0].Skin != nil, panes[1].Skin != nil, len(queued))
	}
	queued[0]()
	queued[1]()
	if frame := v.Frame(window); frame.Panes[1].Skin == nil || !frame.Same(v.Frame(window)) || len(queued) != 2 {
		t.Fatal("the target has no texture, or it is worked out again")
	}
	// The dragon stands along y, so its head is red and its feet are blue.
	for _, side := range session.Sides {
		shape, colours := v.Session.Shapes[side].Geometry, v.Colours(side)
		low, high := shape.Bounds()
		for i, p := range shape.Points {
			if p.Y == high.Y && colours[i].R < 200 || p.Y == low.Y && colours[i].B < 200 {
				t.Errorf("on the %s %v is %v", side, p, colours[i])
			}
		}
	}
}

func TestLabelsAreShownOnBothShapes(t *testing.T) {
	pair := smallFigure()
	v, table := staged(t, pair), &meshio.Values{Columns: 1}
	for _, p := range pair.Source.Points {
		table.Words = append(table.Words, map[bool]string{true: "head", false: "body"}[p.Y > 1.4])
	}
	v.Load(&cargo.Cargo{Kind: cargo.Labels, Table: table})
	swatches, target := v.Legend().Swatches, v.Colours(session.Target)
	if len(swatches) != 2 {
		t.Fatalf("the legend is %v", swatches)
	}
	for s, word := range table.Words {
		if want := swatches[map[string]int{"body": 0, "head": 1}[word]]; target[pair.Truth[s]] != want.Color || want.Label != word {
			t.Fatalf("vertex %d is %q, and its counterpart is %v", s, word, target[pair.Truth[s]])
		}
	}
}
