package workbench

import (
	"image"
	"os"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/study"
	"kedge/app/study/exhibit"
	"kedge/app/view"
	"kedge/meshio"
)

var atlasLayout = view.Layout{Size: image.Pt(600, 600), Scale: 1}

// settleAtlas waits for the build and for all files.
func (h *harness) settleAtlas() *Atlas {
	h.t.Helper()
	h.until(func() bool { return h.failures != nil || h.Atlas() != nil && h.Atlas().State() == "" })
	if h.failures != nil {
		h.t.Fatal(h.failures)
	}
	return h.Atlas()
}

// withAtlas builds that of three heads. The first two have landmarks, and disagree about the last of those.
func withAtlas(t *testing.T) (*harness, []sample.Specimen) {
	t.Helper()
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("heads", 0o777))
	heads := sample.Collection(3)
	for k, head := range heads {
		check(t, meshio.WriteShape("heads/"+head.Name+".off", head.Shape))
		places := meshio.Places{List: []meshio.Place{{Label: "snout", At: head.Landmarks[0].At}, {Label: "disputed", At: head.Landmarks[2+k].At}}}
		check(t, meshio.WritePlaces([]string{"heads/head-01.pp", "heads/head-02.pp", "third.pp"}[k], places))
	}
	h := start(t)
	h.OpenDataSet("heads")
	h.until(func() bool { return h.Walk() != nil })
	offer := slices.IndexFunc(h.Notices(), func(n Notice) bool { return strings.Contains(n.Text, "An atlas brings all 3 shapes") })
	if offer < 0 {
		t.Fatalf("a folder offers no atlas: %v", h.Notices())
	}
	h.Notices()[offer].Actions[0].Do()
	h.settleAtlas()
	return h, heads
}

// exported checks that each file for the last head has a landmark at one place.
func exported(t *testing.T, landmark int, label string, want geom.Vec) {
	t.Helper()
	places, err := meshio.ReadPlaces("heads-atlas/landmarks/head-03.mrk.json")
	check(t, err)
	if got := places.List[landmark]; got.Label != label || got.At.Dist(want) > 1e-3 {
		t.Errorf("the export has %v, want %s at %v", got, label, want)
	}
}

func textOfFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return string(data)
}

func TestAnAtlasIsCorrectedUndoneAndOpenedAgain(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a whole atlas")
	}
	h, heads := withAtlas(t)
	a := h.Atlas()
	if a.GoToDoubtful(); a.Show != exhibit.Shape || a.Current != 2 || a.Selected != 1 {
		t.Fatalf("the doubtful landmark is number %d of shape %d", a.Selected, a.Current)
	}
	carried, tps := textOfFile(t, "heads-atlas/landmarks.csv"), textOfFile(t, "heads-atlas/landmarks.tps")
	var hit exhibit.Hit
	for _, x := range []float32{290, 300, 310} {
		hit, _ = a.HitAt(atlasLayout, x, 300)
		a.DragLandmark(1, hit)
	}
	a.EndDrag()
	h.settleAtlas()
	exported(t, 1, "disputed", hit.At)
	if !strings.Contains(textOfFile(t, "heads-atlas/landmarks.csv"), ",corrected,") || textOfFile(t, "heads-atlas/landmarks.tps") == tps || a.NextDoubtful() {
		t.Error("the correction has not reached the tables, or is still in doubt")
	}
	a.Undo()
	if h.settleAtlas(); a.CanUndo() || textOfFile(t, "heads-atlas/landmarks.csv") != carried {
		t.Error("one undo has not taken the whole drag back")
	}
	a.Redo()

	a.Show = exhibit.Mean
	onMean, _ := a.HitAt(atlasLayout, 300, 300)
	a.PlaceLandmark(onMean)
	if err := a.RenameLandmark("snout"); err == nil {
		t.Error("two landmarks have one name")
	}
	check(t, a.RenameLandmark("spot"))
	var rests []geom.Vec
	for k, head := range heads {
		at := a.Landmarks.On[k][2].At
		nearest := slices.MinFunc(head.Shape.Points, func(p, q geom.Vec) int { return int(1e3 * (p.Dist(at) - q.Dist(at))) })
		if rests = append(rests, head.Rest[slices.Index(head.Shape.Points, nearest)]); rests[k].Dist(rests[0]) > 0.06 {
			t.Errorf("the landmark from the mean is at %v on the heads at rest", rests)
		}
	}

	h.CloseAtlas()
	h.settle()
	h.Open([]string{"heads-atlas"}, false)
	a = h.settleAtlas()
	if exported(t, 1, "disputed", hit.At); a.Atlas.Matches != 0 || len(a.Landmarks.List) != 3 || a.Landmarks.List[2].Label != "spot" {
		t.Fatalf("opened again, it made %d matches and has %v", a.Atlas.Matches, a.Landmarks.List)
	}

	a.Current = 2
	a.LoadLandmarks("heads/head-01.pp")
	h.refused("head-01.pp", "belongs to another specimen")
	a.LoadLandmarks("third.pp")
	h.settleAtlas()
	if exported(t, 0, "snout", heads[2].Landmarks[0].At); a.Landmarks.On[2][0].Origin != study.FromUser {
		t.Error("the shape's own file was not taken")
	}
}
