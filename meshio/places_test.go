package meshio

import (
	"path/filepath"
	"slices"
	"testing"

	"kedge/algo/geom"
)

var firstLandmark = geom.Vec{X: -5.80295, Y: 8.82319, Z: -3.32001}

func samePlace(a, b Place) bool {
	return a.Label == b.Label && (a.At == b.At || !a.At.IsFinite() && !b.At.IsFinite())
}

func TestPlacesAsToolsSaveThem(t *testing.T) {
	for name, label := range map[string]string{"lm.fcsv": "F-1", "lm.mrk.json": "F0", "lm.pp": "0"} {
		places, err := ReadPlaces(saved(t, "any", contentOf(t, "testdata/formats/"+name)))
		if err != nil || len(places.List) != 4 || places.List[0].At.Dist(firstLandmark) > 1e-4 || places.List[0].Label != label {
			t.Errorf("%s: got %v, %v", name, places, err)
		}
	}
	pairs, err := ReadPlacePairs("testdata/formats/lm-xyz-xyz.txt")
	if err != nil || len(pairs[1].List) != 4 || pairs[0].List[0].At != firstLandmark || pairs[1].List[0].At.X != -5.54454 {
		t.Errorf("got %v, %v", pairs, err)
	}
}

func placeFiles() map[string]Places {
	a, b := geom.Vec{X: 1.5, Y: 2, Z: 3}, geom.Vec{X: 4, Y: -5, Z: 6}
	return map[string]Places{
		"2\n1.5 2 3\n4 -5 6\n":                                                                                {List: []Place{{"", a}, {"", b}}},
		"left ear 1,5 2 3\n4 -5 6 tail\n":                                                                     {List: []Place{{"left ear", a}, {"tail", b}}},
		"1 1.5 2 3\nrib 2 4 -5 6\n":                                                                           {List: []Place{{"1", a}, {"rib 2", b}}},
		"Z;Y;X;Name\n3;2;1,5;nose\n;;;\n6;-5;4;7\n":                                                           {List: []Place{{"nose", a}, {"", nowhere()}, {"7", b}}},
		"# x y z name\n1.5,2,3,left ear\n4,-5,6,\n":                                                           {List: []Place{{"left ear", a}, {"", b}}},
		"id x y z point\n1 1.5 2 3 left ear\n2 4 -5 6\n":                                                      {List: []Place{{"left ear", a}, {"", b}}},
		"id,x,y,z,notes\n,mm,mm,mm,\n1,1.5,2,3,worn\n2,4,-5,6\n":                                              {List: []Place{{"1", a}, {"2", b}}},
		"label,r,a,s,defined\np,1.5,2,3,1\nq,0,0,0,0":                                                         {List: []Place{{"p", a}, {"q", nowhere()}}, Space: geom.RAS},
		"LM3=1\r\n3 4 6\r\nCURVES=1\r\nPOINTS=1\r\n8 -10 12\r\nID=7\r\nSCALE=0.5\r\n":                         {List: []Place{{"", a}, {"", b}}},
		"# Markups fiducial file version = 4.10\n# CoordinateSystem = 0\nn,1.5,2,3,0,0,0,1,1,1,0,\"a,b\",,\n": {List: []Place{{"a,b", a}}, Space: geom.RAS},
		`{"markups": [{"coordinateSystem": "RAS", "controlPoints": [{"position": [1.5, 2, 3]}, {"label": "q", "position": "", "positionStatus": "undefined"}]},
			{"controlPoints": [{"position": [-4, 5, 6]}]}]}`: {List: []Place{{"", a}, {"q", nowhere()}, {"", b}}, Space: geom.RAS},
	}
}

func TestLayoutsOfPlaces(t *testing.T) {
	for content, want := range placeFiles() {
		got, err := ReadPlaces(saved(t, "any", content))
		if err != nil || !slices.EqualFunc(got.List, want.List, samePlace) || got.Space != want.Space {
			t.Errorf("%q: got %v, %v", content, got, err)
		}
	}
	for content, cause := range map[string]string{
		"1 2 3\n4 5\n":                                      "line 2: a landmark needs three numbers",
		"1 O 3\n4 5 6\n":                                    "line 1: a landmark needs three numbers",
		"x,y,z\n#DIV/0!,2,3\n":                              `line 2: "#DIV/0!" is not a number`,
		"LM3=1\n1 2 3\nID=a\nLM3=1\n1 2 3\n":                "holds 2 specimens",
		"LM=2\n1 2\n3 4\n":                                  "needs x, y and z",
		"LM3=3\n1 2 3\n":                                    "cut off after 1 of its 3",
		`{"markups": [{"controlPoints": [`:                  "cut off",
		"<PickedPoints><point x='1' y='2'/></PickedPoints>": `point 1: "" is not a number`,
	} {
		path := saved(t, "any", content)
		_, err := ReadPlaces(path)
		checkRefusal(t, err, path, cause)
	}
}

func TestPlacesSurviveEachFormat(t *testing.T) {
	places := Places{Space: geom.RAS, Confidence: []float32{0.5, 0, 1}, List: []Place{
		{`=left "ear", <1>`, geom.Vec{X: 0.1, Y: -2e-9, Z: 3}}, {"#2", nowhere()}, {"17", geom.Vec{X: 4, Y: 5, Z: 6}},
	}}
	for _, extension := range PlaceExtensions() {
		path, want := filepath.Join(t.TempDir(), "a"+extension), slices.Clone(places.List)
		if err := WritePlaces(path, places); err != nil {
			t.Fatal(err)
		}
		for i := range want {
			if extension == ".tps" {
				want[i].Label = ""
			}
		}
		got, err := ReadPlaces(path)
		statesSpace := extension == ".json" || extension == ".fcsv"
		if err != nil || !slices.EqualFunc(got.List, want, samePlace) || (got.Space == geom.RAS) != statesSpace {
			t.Errorf("%s: got %v, %v from\n%s", extension, got, err, contentOf(t, path))
		}
	}
}
