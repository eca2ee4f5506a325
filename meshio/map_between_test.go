package meshio

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/algo/geom"
)

func betweenSquares() MapOptions {
	square := &geom.Shape{Points: []geom.Vec{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}, {X: 2}}, Triangles: [][3]int32{{0, 1, 2}, {1, 3, 2}}}
	return MapOptions{}.Between(&geom.Shape{Points: square.Points[:3]}, square)
}

func TestPlacesBetweenVerticesComeBackInEitherBase(t *testing.T) {
	path := filepath.Join(t.TempDir(), "places.txt")
	want := []Between{{1, [3]int32{1, 3, 2}, [3]float32{0.25, 0.5, 0.25}}, noPlace, {none, [3]int32{2, 2, 2}, [3]float32{1, 0, 0}}}
	for base := range 2 {
		if err := WritePositions(path, want, base); err != nil {
			t.Fatal(err)
		}
		mapping, got, info, err := ReadMapBetween(path, betweenSquares())
		if err != nil || !slices.Equal(got, want) || !slices.Equal(mapping, []int32{3, none, 2}) || info != (MapInfo{Base: BaseZero + Base(base), Direction: Forward}) {
			t.Errorf("base %d: %v and %v, read as %v: %v", base, mapping, got, info, err)
		}
	}
}

func TestOtherRowsGivePlacesOrAClearError(t *testing.T) {
	const good = "0 0 1 2 1 0 0\n"
	for content, want := range map[string]string{
		"2 0.2 0.3 0.5\n0 0 0 0\n1 1 0 0\n":       "",
		good + good:                               "wrong length",
		good + good + "0 0 1 9 1 0 0\n":           "line 3: vertex 9 is out of range",
		good + "0 0 1 2 0.5 0.1 0.1\n" + good:     "line 2: a row of 7 numbers",
		good + "0 0 -1 2 1 0 0\n" + good:          "line 2: a row of 7 numbers",
		good + "0 0 1 2 nan 0 0\n" + good:         "line 2: a row of 7 numbers",
		good + "0 0 1.5 2 1 0 0\n" + good:         "line 2",
		good + "0 0 99999999999 2 1 0 0\n" + good: "line 2",
	} {
		path := filepath.Join(t.TempDir(), "places.txt")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, got, _, err := ReadMapBetween(path, betweenSquares())
		if want == "" && (err != nil || got[0] != Between{1, [3]int32{1, 3, 2}, [3]float32{0.2, 0.3, 0.5}} || got[1] != noPlace) ||
			want != "" && (err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path)) {
			t.Errorf("%q: %v, %v", content, got, err)
		}
	}
}
