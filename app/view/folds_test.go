package view

import (
	"math"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/render/scene"
)

func TestFoldsAreCountedColouredAndMarked(t *testing.T) {
	pair := smallFigure()
	pair.Target, pair.Truth = pair.Source, make([]int32, len(pair.Truth))
	for s := range pair.Truth {
		pair.Truth[s] = int32(s)
	}
	v := staged(t, pair)
	if v.Unavailable(session.Folds) == "" {
		t.Error("a map to vertices shows folds")
	}
	// Two corners of a triangle change places, which turns it over.
	a, b, result := pair.Source.Triangles[0][0], pair.Source.Triangles[0][1], v.Result()
	result.Reverse = &algo.Result{Map: pair.Truth, Positions: metrics.AtVertices(pair.Truth)}
	result.Positions = metrics.AtVertices(pair.Truth)
	result.Positions[a], result.Positions[b] = result.Positions[b], result.Positions[a]
	far := int32(slices.IndexFunc(pair.Source.Points, func(p geom.Vec) bool { return p.Dist(pair.Source.Points[a]) > 1 }))
	result.Seams = [][]int32{{far}}
	v.Session.View.Mode = session.Folds

	colours, marks := v.Colours(session.Source), v.Frame(window).Marks
	if colours[a] != flawSwatches[faceDown].Color || colours[far] != flawSwatches[onSeam].Color || countOf(colours, flawSwatches[sound].Color) < len(colours)-20 || len(marks) < 2 {
		t.Errorf("the fold is %v and the seam %v, with %d marks", colours[a], colours[far], len(marks))
	}
	figures, picked := v.Figures(), v.Inspect(&Vertex{session.Source, a}).Figures
	if valueOf(figures, "Folds") == "0.00%" || valueOf(figures, "Median stretch factor") != "1.00" || valueOf(figures, "Seams") != "1" || valueOf(figures, tripLabel) != "0.00" {
		t.Errorf("%v", figures)
	}
	trip := 100 * pair.Source.Points[a].Dist(pair.Source.Points[b]) / v.Subjects[session.Source].unit()
	if valueOf(picked, "Fold") != "face down" || valueOf(picked, tripLabel) != decimal(trip) {
		t.Errorf("%v", picked)
	}
}

func TestHalfwayThroughAMorphEdgesHaveTheirLength(t *testing.T) {
	v := staged(t, smallFigure())
	v.Session.View.FaceAlike, v.Session.View.Morph = false, 0.5
	start, end, half := v.posed(session.Source), v.goal(), v.body(session.Source)
	change := func(body *scene.Body) (mean float64) {
		for _, c := range start.Triangles {
			length := func(b *scene.Body) float64 { return float64(b.Positions[c[0]].Sub(b.Positions[c[1]]).Len()) }
			mean += math.Abs(2*length(body)/(length(start)+length(end))-1) / float64(len(start.Triangles))
		}
		return mean
	}
	if turned, straight := change(half), change(&scene.Body{Positions: blend(start.Positions, end.Positions, 0.5)}); turned > straight/3 {
		t.Errorf("edges are off by %.3f, and by %.3f on straight paths", turned, straight)
	}
}

func TestAMorphOpensWhereTheMapTears(t *testing.T) {
	pair := smallFigure()
	pair.Truth = slices.Clone(pair.Truth)
	from := pair.Target.Points[pair.Truth[7]]
	pair.Truth[7] = int32(slices.IndexFunc(pair.Target.Points, func(p geom.Vec) bool { return p.Dist(from) > pair.Target.Diagonal()/3 }))
	v := staged(t, pair)
	v.Session.View.Morph = 0.5
	kept := v.body(session.Source).Triangles
	if len(kept) < len(pair.Source.Triangles)-12 || slices.ContainsFunc(kept, func(c [3]int32) bool { return slices.Contains(c[:], 7) }) {
		t.Errorf("%d of %d triangles are drawn", len(kept), len(pair.Source.Triangles))
	}
}

func TestWhatLiesInsideIsDrawnThroughBothGhosts(t *testing.T) {
	pair := smallFigure()
	v := staged(t, pair)
	v.Load(&cargo.Cargo{Kind: cargo.Shape, Inside: true, Path: "skin.ply", Body: pair.Source})
	for _, share := range []float64{0, 0.5} {
		v.Session.View.Morph = share
		for side, pane := range v.Frame(window).Panes {
			if pane.Inlay == nil || pane.Transparency == 0 {
				t.Fatalf("side %d has no ghost, or nothing in it", side)
			}
			// The source's own skin must lie on each shape.
			for s, p := range pane.Inlay.Body.Positions {
				if on := pane.Body.Positions[[2]int32{int32(s), pair.Truth[s]}[side]]; !(p.Sub(on).Len() < 1e-3) {
					t.Fatalf("morph %g, side %d: vertex %d is at %v, not %v", share, side, s, p, on)
				}
			}
		}
	}
}
