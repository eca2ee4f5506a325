package batch

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestBareNamesAreFoundInTheUsualLayouts(t *testing.T) {
	for name, c := range map[string]struct {
		line  string
		files []string
		want  string
	}{
		"flat": {"a b identity", []string{"a.mat", "a.off", "b.off.gz"}, "set/a.mat|set/b.off.gz|identity|false"},
		"samples": {
			"a b a.vts b.vts", []string{"off/a.off", "off/b.off", "corres/a.vts", "corres/b.vts"},
			"set/off/a.off|set/off/b.off|set/corres/a.vts,set/corres/b.vts|false",
		},
		"maps": {
			"a b a_b --partial", []string{"shapes/a.ply", "shapes/b.ply", "maps/a_b.vts"},
			"set/shapes/a.ply|set/shapes/b.ply|set/maps/a_b.vts|true",
		},
		"a folder of the same name": {"a b", []string{"a/notes.txt", "a.obj", "b", "b.obj"}, "set/a.obj|set/b||false"},
		"missing":                   {"a b a_b", nil, "set/a|set/b|set/a_b|false"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			put(t, "lists/pairs.txt", c.line)
			for _, file := range c.files {
				put(t, "set/"+file, "")
			}
			pairs, err := ReadList("lists/pairs.txt", "set")
			if got := described(pairs); err != nil || !slices.Equal(got, []string{c.want}) {
				t.Errorf("got %q, %v", got, err)
			}
		})
	}
}

func TestTheProjectsListsHaveTruthsAndAreInTheManual(t *testing.T) {
	lists, err := filepath.Glob("../../pairs/*.txt")
	if err != nil || len(lists) == 0 {
		t.Fatalf("found %v, %v", lists, err)
	}
	manual := contentOf(t, "../../docs/public-sets.md")
	for _, list := range lists {
		pairs, err := ReadPairs(list)
		must(t, err)
		if slices.ContainsFunc(pairs, func(p Pair) bool { return len(p.Truth) == 0 }) {
			t.Errorf("%s has a pair without a truth", list)
		}
		if row := fmt.Sprintf("| `%s` | %d |", filepath.Base(list), len(pairs)); !strings.Contains(manual, row) {
			t.Errorf("docs/public-sets.md lacks %q", row)
		}
	}
}
