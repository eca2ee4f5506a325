package batch

import (
	"encoding/csv"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"kedge/algo"
	"kedge/algo/sample"
	"kedge/meshio"
)

var smallFigure = sync.OnceValue(func() sample.Pair { return sample.FigureOfSize(1000) })

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

// inData moves to a new folder with a.off, b.off and truth.txt, the map between them.
func inData(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	must(t, meshio.WriteShape("a.off", smallFigure().Source))
	must(t, meshio.WriteShape("b.off", smallFigure().Target))
	must(t, meshio.WriteMap("truth.txt", smallFigure().Truth, 0))
}

// batchOf returns a batch into the folder "out" that matches by descriptors alone, which is quick.
func batchOf(t *testing.T, list string) *Batch {
	t.Helper()
	put(t, "pairs.txt", list)
	pairs, err := ReadPairs("pairs.txt")
	must(t, err)
	return &Batch{
		Pairs: pairs, Folder: "out", CacheBytes: 1 << 30,
		Settings: Settings{Build: "test", Options: SHOT.apply(algo.Options{}), MapFormat: "txt"},
	}
}

func drawBlank(_, _ *algo.Surface, _ []int32) (image.Image, error) {
	return image.NewRGBA(image.Rect(0, 0, 8, 4)), nil
}

// run runs a shard and checks which matches it tries.
func run(t *testing.T, b *Batch, shard Shard, want ...string) Tally {
	t.Helper()
	var tried []string
	b.OnOutcome = func(o Outcome) { tried = append(tried, o.Name) }
	tally, err := b.Run(t.Context(), shard)
	must(t, err)
	if !slices.Equal(tried, want) {
		t.Errorf("the run tried %q, want %q", tried, want)
	}
	return tally
}

func gather(t *testing.T, b *Batch) *Summary {
	t.Helper()
	summary, err := b.Gather(t.Context())
	must(t, err)
	return summary
}

// column returns the cells under a heading of a CSV file.
func column(t *testing.T, path, heading string) (cells []string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(contentOf(t, path))).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], heading)])
	}
	return cells
}

func checkColumn(t *testing.T, path, heading string, want ...string) {
	t.Helper()
	if got := column(t, path, heading); !slices.Equal(got, want) {
		t.Errorf("%s of %s: got %q, want %q", heading, path, got, want)
	}
}
