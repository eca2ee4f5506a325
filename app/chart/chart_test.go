package chart

import (
	"bytes"
	"image"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/session"
	"kedge/app/view"
)

// square matches a unit square to itself. The first step swaps two corners that are 1 apart.
func square(t *testing.T) *view.Viewer {
	t.Helper()
	shape := &session.Shape{Geometry: &geom.Shape{Points: []geom.Vec{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}, Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}}}}
	same := []int32{0, 1, 2, 3}
	s := session.FromMatch(shape, shape, algo.Options{}, &algo.Result{Steps: []algo.Step{
		{Name: "=Seed", Map: []int32{1, 0, 2, 3}, AnchorCount: 1, MeanDistortion: 0.5, Distortion: []float32{9, 0.12, 0, float32(math.NaN())}},
		{Name: "Refine", Map: same, AnchorCount: 4, Distortion: make([]float32, 4)},
	}})
	s.Truth = &session.Truth{Map: same}
	v, err := view.Open(s)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestPlotsFollowTheScrubber(t *testing.T) {
	v := square(t)
	for step, want := range []struct{ firstBin, lastBin, exact float64 }{{100.0 / 3, 100.0 / 3, 50}, {100, 0, 100}} {
		v.Seek(step)
		anchors, histogram, curve := Of(v, AnchorsByStep), Of(v, Histogram), Of(v, ErrorCurve)
		if !slices.Equal(anchors.Y, []float64{25, 100}) || anchors.Current != step {
			t.Errorf("step %d: anchors %+v", step, anchors)
		}
		if histogram.Y[0] != want.firstBin || histogram.Y[bins-1] != want.lastBin || curve.Y[0] != want.exact {
			t.Errorf("step %d: histogram %v, and the curve starts at %g", step, histogram.Y, curve.Y[0])
		}
	}
	v.Session.Truth = nil
	if Of(v, ErrorCurve) != nil {
		t.Error("an error curve without a truth")
	}
}

func TestEveryPlotIsDrawnAndExported(t *testing.T) {
	v := square(t)
	for _, kind := range append([]Kind{AllErrorCurves}, Kinds...) {
		c := Of(v, kind)
		picture, inked := c.Image(image.Pt(440, 220), 2, view.Dark), 0
		for i := range 440 * 220 {
			if r, _, b, _ := picture.At(i%440, i/440).RGBA(); b > r+0x8000 {
				inked++
			}
		}
		if picture.Bounds().Size() != image.Pt(440, 220) || inked < 100 {
			t.Errorf("%s: %v, with %d pixels of the accent", kind, picture.Bounds(), inked)
		}
		for extension, content := range map[string]string{".svg": kind.Title(), ".pdf": "%PDF", ".csv": "\n0,"} {
			path := filepath.Join(t.TempDir(), "plot"+extension)
			if err := c.Save(path); err != nil {
				t.Fatal(err)
			}
			if written, err := os.ReadFile(path); err != nil || !bytes.Contains(written, []byte(content)) {
				t.Errorf("%s as %s lacks %q: %v", kind, extension, content, err)
			}
		}
	}
}

func TestAStepsNameIsNoFormulaInCSV(t *testing.T) {
	var out bytes.Buffer
	if err := Of(square(t), DistortionByStep).writeCSV(&out); err != nil || out.String() != "step,mean distortion,name\n0,0.5,'=Seed\n1,0,Refine\n" {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestEachMapHasALabelledCurveAndEachStepItsError(t *testing.T) {
	v := square(t)
	if got := Of(v, ErrorByStep).Y; len(got) != 2 || math.Abs(got[0]-50) > 1e-9 || got[1] != 0 {
		t.Errorf("the errors by step are %v", got)
	}
	v.Session.AddRun(&session.Run{Name: "=他の<手法>", Steps: []algo.Step{{Map: []int32{1, 1, 2, 3}}}})
	c := Of(v, AllErrorCurves)
	if len(c.Curves) != 2 || c.Curves[0].Y[0] != 100 || c.Curves[1].Y[0] != 75 || c.Curves[0].Style == c.Curves[1].Style {
		t.Fatalf("the curves are %+v", c.Curves)
	}
	for extension, label := range map[string]string{".svg": "=他の&lt;手法&gt;", ".csv": ",Match 1,'=他の<手法>\n0,100,75\n"} {
		var out bytes.Buffer
		if err := c.Write(&out, extension); err != nil || !strings.Contains(out.String(), label) {
			t.Errorf("the %s lacks %q: %v", extension, label, err)
		}
	}
	// As boxes, the two labels would look the same.
	drawn := func() (inPrint string, inWindow image.Image) {
		var out bytes.Buffer
		if err := c.Write(&out, ".png"); err != nil {
			t.Fatal(err)
		}
		return out.String(), c.Image(image.Pt(300, 300), 1, view.Light)
	}
	printed, shown := drawn()
	c.Curves[1].Label = "=別な<方式>"
	if inPrint, inWindow := drawn(); inPrint == printed || !reflect.DeepEqual(inWindow, shown) {
		t.Error("a label's letters are not drawn, or the window's plot has a legend over its curves")
	}
}

func TestCellTextUndoesTextCell(t *testing.T) {
	for _, text := range []string{"", "plain", "=1+2,3;@4", "-x", "it's", "'quoted'"} {
		if got := CellText(TextCell(text)); got != text {
			t.Errorf("%q came back as %q", text, got)
		}
	}
}
