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

func TestQuantisingKeepsTheBackgroundAndLeavesNoBands(t *testing.T) {
	picture, background := image.NewRGBA(image.Rect(0, 0, 256, 256)), color.RGBA{R: 238, G: 241, B: 246, A: 255}
	for i := range 256 * 256 {
		picture.SetRGBA(i%256, i/256, background)
		if i/256 > 9 {
			picture.SetRGBA(i%256, i/256, color.RGBA{R: uint8(i % 256), G: uint8(i / 256), B: 90, A: 255})
		}
	}
	frame := quantise(picture, nil, background)
	if frame.At(5, 5) != background {
		t.Errorf("the background became %v", frame.At(5, 5))
	}
	// 254 colours on a square of 256 are about 16 apart, so in a band the mean of a column would be up to 8 off.
	for x := 24; x < 232; x++ {
		mean := 0.0
		for y := 96; y < 160; y++ {
			mean += float64(frame.At(x, y).(color.RGBA).R) / 64
		}
		if math.Abs(mean-float64(x)) > 3 {
			t.Fatalf("column %d has a mean red of %g", x, mean)
		}
	}
	changed := dissolved(picture, nil, 0)
	changed.SetRGBA(40, 50, color.RGBA{A: 255})
	if again := quantise(changed, picture, background); again.Rect != image.Rect(40, 50, 41, 51) || again.At(40, 50) != (color.RGBA{A: 255}) {
		t.Errorf("one changed pixel is written as %v", again.Rect)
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
