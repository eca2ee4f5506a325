package picture

import (
	"image"
	"image/color"
	"math"
	"testing"

	"kedge/algo"
	"kedge/algo/sample"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/render"
	"kedge/render/scene"
)

func TestParseSize(t *testing.T) {
	if size, err := ParseSize("1920 X 1080"); err != nil || size != image.Pt(1920, 1080) {
		t.Errorf("got %v, %v", size, err)
	}
	for _, text := range []string{"", "1920", "0x10", "-100x100", "100x100x3", "99999x100", "32768x32768"} {
		if _, err := ParseSize(text); err == nil {
			t.Errorf("took %q", text)
		}
	}
}

func TestQuantisingKeepsTheBackgroundAndStaysClose(t *testing.T) {
	picture, background := image.NewRGBA(image.Rect(0, 0, 256, 256)), color.RGBA{R: 238, G: 241, B: 246, A: 255}
	for i := range 256 * 256 {
		picture.SetRGBA(i%256, i/256, background)
		if i/256 > 9 {
			picture.SetRGBA(i%256, i/256, color.RGBA{R: uint8(i % 256), G: uint8(i / 256), B: 90, A: 255})
		}
	}
	frames := quantise([]*image.RGBA{picture, picture})
	total := 0.0
	for i, index := range frames[0].Pix {
		got, want := frames[0].Palette[index].(color.RGBA), picture.RGBAAt(i%256, i/256)
		if want == background && got != want || got.A != 255 {
			t.Fatalf("%v became %v", want, got)
		}
		total += math.Hypot(float64(got.R)-float64(want.R), float64(got.G)-float64(want.G))
	}
	// 254 colours on a square of 256 are about 16 apart.
	if mean := total / (256 * 256); mean > 9 {
		t.Errorf("colours moved by %g on average", mean)
	}
	for _, index := range changes(frames[0], frames[1]).Pix {
		if index != 0 {
			t.Fatal("an unchanged pixel is written again")
		}
	}
}

// BenchmarkOrbit draws and reads back frames of two large shapes at 1280 by 720, as in a drag and at rest.
func BenchmarkOrbit(b *testing.B) {
	renderer, err := render.New()
	if err != nil {
		b.Fatal(err)
	}
	defer renderer.Close()
	pair := sample.FigureOfSize(52565)
	v, err := view.Open(session.FromMatch(&session.Shape{Geometry: pair.Source}, &session.Shape{Geometry: pair.Target}, algo.Options{}, &algo.Result{Map: pair.Truth}))
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct {
		name   string
		pace   scene.Pace
		points bool
	}{{"meshes", scene.Moving, false}, {"clouds", scene.Moving, true}, {"still", scene.Still, false}} {
		b.Run(c.name, func(b *testing.B) {
			v.Session.Options.Points = c.points
			draw := func() {
				v.MoveCamera(session.Source, func(c scene.Camera) scene.Camera { return c.Orbit(0.05, 0) })
				frame := v.Frame(view.Layout{Size: image.Pt(1280, 720), Scale: 1})
				frame.Pace = c.pace
				if _, err := renderer.Draw(frame); err != nil {
					b.Fatal(err)
				}
			}
			draw() // which compiles the shaders
			for b.Loop() {
				draw()
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}
