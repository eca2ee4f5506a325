package algo_test

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/testkit/shapetest"
	"kedge/algo/internal/testkit/trial"
	"kedge/algo/sample"
)

// tried returns a pair of the generator as the other tests have theirs.
func tried(p trial.Pair) sample.Pair {
	truth := linalg.Filled(len(p.Source.Points), algo.None)
	for k, v := range p.Source.Samples {
		if v >= 0 {
			truth[v] = p.Target.Samples[k]
		}
	}
	return sample.Pair{Source: p.Source.Shape, Target: p.Target.Shape, Truth: truth, Partial: p.Partial}
}

// straightError returns the mean distance in space from the answers to the truth, where there are both, in percent of the root of the area.
func straightError(t *testing.T, pair sample.Pair, mapping []int32) float64 {
	t.Helper()
	sum, count := 0.0, 0.0
	for v, image := range mapping {
		if image != algo.None && pair.Truth[v] != algo.None {
			sum, count = sum+pair.Target.Points[image].Dist(pair.Target.Points[pair.Truth[v]]), count+1
		}
	}
	return 100 * sum / count / math.Sqrt(newSurface(t, pair.Target).Area())
}

func TestALatticeIsNoSharedSampling(t *testing.T) {
	slow(t)
	for name, p := range map[string]trial.Pair{
		"depth frames": trial.Frames(shapetest.Random(7001)), "smooth surfaces": trial.OneLattice(shapetest.Random(7000), false),
		"voxels": trial.OneLattice(shapetest.Random(7001), true), "thick slices": trial.Slices(shapetest.Random(7000)),
	} {
		pair := tried(p)
		result := match(t, pair, algo.Options{KeepSteps: true})
		anchors := result.Steps[len(result.Steps)-1].AnchorCount
		if meanError := straightError(t, pair, result.Map); meanError > 1.2 || result.Doubtful || anchors > 0 {
			t.Errorf("%s: error %.2f at a confidence of %.2f, with %d anchors", name, meanError, result.OverallConfidence, anchors)
		}
	}
}

func TestALatticeHidesNoSymmetry(t *testing.T) {
	slow(t)
	lattice, corner := shapetest.Cubic(0.05), geom.Vec{X: 1.2, Y: 1.2, Z: 1.2}
	egg := func(radius float64) *geom.Shape {
		return lattice.Mesh(func(p geom.Vec) float64 { return geom.Vec{X: p.X, Y: 1.3 * p.Y, Z: 1.7 * p.Z}.Len() - radius }, corner.Scale(-1), corner)
	}
	wantCause(t, "two ellipsoids", match(t, sample.Pair{Source: egg(1.01), Target: egg(1.02)}, algo.Options{}), algo.CauseSymmetry)
}

func TestTheCapOfASawnBoneHasNoCounterpart(t *testing.T) {
	slow(t)
	pair := tried(trial.Sawn(shapetest.Random(7001)))
	result := match(t, pair, algo.Options{})
	if meanError := straightError(t, pair, result.Map); meanError > 1.5 {
		t.Errorf("error %.2f", meanError)
	}
	if len(result.Warnings) != 2 || !strings.Contains(result.Warnings[0], "source has a flat cap") || !strings.Contains(result.Warnings[1], "target has a flat cap") {
		t.Errorf("the warnings are %q", result.Warnings)
	}
	var lacking, invented int
	for v, image := range pair.Truth {
		if image == algo.None {
			lacking++
			if result.Map[v] != algo.None {
				invented++
			}
		}
	}
	if invented > lacking/2 {
		t.Errorf("%d of the %d vertices on the cap or beyond the other's have an answer", invented, lacking)
	}
	if kept := match(t, pair, algo.Options{KeepClutter: true}); slices.Contains(kept.Map, algo.None) {
		t.Error("with the clutter kept, some vertex has no answer")
	}
}

func TestLargeTrianglesMatchAsTheirSurfaceDoes(t *testing.T) {
	slow(t)
	pair := tried(trial.Machined(shapetest.Random(7001)))
	result := match(t, pair, algo.Options{KeepSteps: true})
	if meanError := straightError(t, pair, result.Map); meanError > 1 || len(result.Map) != len(pair.Source.Points) {
		t.Errorf("error %.2f on %d vertices", meanError, len(result.Map))
	}
	// Both shapes are in one place, so each dense vertex must lie on the large triangle beneath it.
	mean := 0.0
	for v, position := range result.Reverse.Positions {
		var p geom.Vec
		for k, corner := range pair.Source.Triangles[position.Triangle] {
			p = p.AddScaled(float64(position.Weights[k]), pair.Source.Points[corner])
		}
		mean += p.Dist(pair.Target.Points[v]) / float64(len(pair.Target.Points))
	}
	if mean > 0.025 {
		t.Errorf("the positions on the large triangles are %.3f off", mean)
	}
}

func TestColoursOrientARoundThingUnderOtherLighting(t *testing.T) {
	slow(t)
	pair := tried(trial.Painted(shapetest.Random(7001)))
	plain := match(t, pair, algo.Options{})
	wantCause(t, "without its colours", plain, algo.CauseSymmetry)
	options, found := plain.Remedy(algo.Options{})
	if !found || !options.Colours {
		t.Fatalf("the remedy is %+v", options)
	}
	if result := match(t, pair, options); straightError(t, pair, result.Map) > 2 || result.Doubtful {
		t.Errorf("error %.2f at a confidence of %.2f", straightError(t, pair, result.Map), result.OverallConfidence)
	}
}

func TestATextureCountsAsColoursDo(t *testing.T) {
	slow(t)
	// The picture is laid on from above, so that the upper and the lower half differ only by their sense.
	paint := func(x, y float64) color.NRGBA {
		return color.NRGBA{uint8(128 + 100*math.Sin(3*x+1)), uint8(128 + 100*math.Sin(4*y+2*x*x)), uint8(128 + 100*x*y), 255}
	}
	const side = 64
	picture := image.NewNRGBA(image.Rect(0, 0, side, side))
	for k := range side * side {
		picture.SetNRGBA(k%side, k/side, paint(2*(float64(k%side)+0.5)/side-1, 1-2*(float64(k/side)+0.5)/side))
	}
	source, target := shapetest.Sphere(3), shapetest.Resampled(shapetest.Sphere(4))
	material := geom.Material{Picture: &geom.Picture{Pixels: picture}, Color: geom.White, Wrap: [2]geom.Wrap{geom.Clamp, geom.Clamp}}
	source.Texture = &geom.Texture{Materials: []geom.Material{material}, MaterialOf: make([]int32, len(source.Triangles))}
	for _, corners := range source.Triangles {
		var uvs [3]geom.UV
		for k, v := range corners {
			uvs[k] = geom.UV{float32(source.Points[v].X+1) / 2, float32(source.Points[v].Y+1) / 2}
		}
		source.Texture.UVs = append(source.Texture.UVs, uvs)
	}
	for _, p := range target.Points {
		target.Colors = append(target.Colors, paint(p.X, p.Y))
	}
	mean := 0.0
	for v, image := range match(t, sample.Pair{Source: source, Target: target}, algo.Options{Colours: true}).Map {
		mean += source.Points[v].Dist(target.Points[image]) / float64(len(source.Points))
	}
	if mean > 0.1 {
		t.Errorf("the answers are %.2f radii off", mean)
	}
}

func TestColoursNeedColoursOnBothShapes(t *testing.T) {
	painted, plain := shapetest.Sphere(2), shapetest.Sphere(2)
	for v := range painted.Points {
		painted.Colors, plain.Colors = append(painted.Colors, color.NRGBA{R: uint8(v)}), append(plain.Colors, geom.White)
	}
	_, err := algo.Match(t.Context(), painted, plain, algo.Options{Colours: true})
	if bad, ok := errors.AsType[*algo.ShapeError](err); !ok || bad.Role != "target" {
		t.Errorf("the error is %v", err)
	}
}
