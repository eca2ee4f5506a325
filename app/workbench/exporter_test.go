package workbench

import (
	"os"
	"strings"
	"testing"

	"kedge/algo/sample"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/meshio"
)

func TestLandmarksAreCarriedAndSaved(t *testing.T) {
	t.Chdir(t.TempDir())
	pair := sample.FigureOfSize(600)
	check(t, meshio.WriteShape("a.obj", pair.Source))
	check(t, meshio.WriteShape("b.off", pair.Target))
	check(t, meshio.WriteMap("map.txt", pair.Truth, 0))
	check(t, meshio.WritePlaces("a.pp", meshio.Places{List: []meshio.Place{{Label: "chin", At: pair.Source.Points[7]}}}))
	plain, err := os.ReadFile("a.obj")
	check(t, err)
	check(t, os.WriteFile("a.obj", append([]byte("mtllib gone.mtl\n"), plain...), 0o600))

	h := start(t)
	h.Open([]string{"a.obj", "b.off"}, false)
	h.settle()
	if notices := h.Notices(); len(notices) != 1 || !strings.Contains(notices[0].Text, "gone.mtl") {
		t.Errorf("the notices are %v", notices)
	}
	h.ImportMap("map.txt")
	h.LoadCargo("a.pp", cargo.Auto)
	h.settle()
	h.SaveCarried("b.fcsv")
	h.LoadLandmarks("a.pp,b.fcsv")
	h.settle()
	h.SavePlaces(session.Target, "pins.csv")
	h.settle()
	for _, name := range []string{"b.fcsv", "pins.csv"} {
		places, err := meshio.ReadPlaces(name)
		if err != nil || places.List[0].At.Dist(pair.Target.Points[pair.Truth[7]]) > 1e-6 {
			t.Errorf("%s: got %v, %v; failures: %v", name, places, err, h.failures)
		}
	}
	h.OpenShape(session.Source, "b.off")
	h.settle()
	h.asked[0]()
	if h.Session.Cargo != nil {
		t.Error("the landmarks stayed on another source")
	}
}
