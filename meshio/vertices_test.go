package meshio

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestListsOfVertices(t *testing.T) {
	for _, content := range []string{"7\n2\n7\n", "2 7", "7,2,2\n", "# the table\r\n2\r\n\r\n7\r\n", "vertex\n2\n7\n"} {
		path := saved(t, "list.txt", content)
		for base, want := range map[Base][]int32{BaseAuto: {2, 7}, BaseOne: {1, 6}} {
			if got, err := ReadVertices(path, "target", 8, base); err != nil || !slices.Equal(got, want) {
				t.Errorf("%q from %v: got %v, %v", content, base, got, err)
			}
		}
	}
	for content, cause := range map[string]string{
		"1\n4\n":       "line 2: vertex 4 is out of range: the target's vertices are 0 to 3",
		"1\n-1\n":      "line 2: -1, NaN and blanks are not vertices",
		"1\n2.5\n":     "line 2",
		"1 2\n2 3\n":   "line 1: the row has two numbers",
		"0\n1\n1\n0\n": "a 0 or a 1 for each vertex",
	} {
		path := saved(t, "list.txt", content)
		_, err := ReadVertices(path, "target", 4, BaseAuto)
		checkRefusal(t, err, path, cause)
	}
}

func TestWrittenVerticesReadBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "list.txt")
	for _, want := range [][]int32{{5}, {0, 1}, {1, 2, 9}} {
		if err := WriteVertices(path, want); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadVertices(path, "source", 10, BaseAuto); err != nil || !slices.Equal(got, want) {
			t.Errorf("%v reads as %v, %v", want, got, err)
		}
	}
}
