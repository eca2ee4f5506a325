package sample

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"kedge/algo/geom"
)

func landmarkNamed(s Specimen, name string) geom.Vec {
	return s.Landmarks[slices.IndexFunc(s.Landmarks, func(l Landmark) bool { return l.Name == name })].At
}

func TestHeadsAreMeshedOnTheirOwnAndCarryTheirLandmarks(t *testing.T) {
	heads := Collection(4)
	counts := map[int]bool{}
	for _, head := range heads {
		vertices := len(head.Shape.Points)
		counts[vertices] = true
		if vertices < 3000 || vertices > 4000 || len(head.Shape.Triangles) != 2*vertices-4 {
			t.Errorf("%s has %d vertices and %d triangles, which is no sphere of the promised size", head.Name, vertices, len(head.Shape.Triangles))
		}
		for _, l := range head.Landmarks {
			nearest := math.Inf(1)
			for _, p := range head.Shape.Points {
				nearest = min(nearest, p.Dist(l.At))
			}
			if nearest > 3 {
				t.Errorf("%s: %s lies %.1f from the nearest vertex", head.Name, l.Name, nearest)
			}
		}
	}
	if len(counts) < len(heads) {
		t.Errorf("some heads have equal counts of vertices: %v", counts)
	}
	if !reflect.DeepEqual(Head(2), heads[2]) {
		t.Error("a head depends on the size of its collection")
	}
	hornsOverSnout := func(s Specimen) float64 {
		return landmarkNamed(s, "left horn").Dist(landmarkNamed(s, "brow")) / landmarkNamed(s, "snout").Dist(landmarkNamed(s, "nape"))
	}
	for k := 0; k < len(heads); k += 2 {
		if high, low := heads[k], heads[k+1]; high.Group != Highland || low.Group != Lowland || hornsOverSnout(high) <= hornsOverSnout(low) {
			t.Errorf("%s and %s do not differ as their groups should", high.Name, low.Name)
		}
	}
}

func TestASequenceRunsFromOnePoseToTheOther(t *testing.T) {
	frames := Sequence(2)
	for k, pose := range []pose{waving, leaping} {
		for v, p := range frames[k].Shape.Points {
			if want := pose.move(skinAt(frames[k].Rest[v])); p.Dist(want) > 1e-9 {
				t.Fatalf("vertex %d of %s is at %v, not at %v", v, frames[k].Name, p, want)
			}
		}
	}
}
