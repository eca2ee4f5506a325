package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/meshio"
)

// asProgram in the environment makes the test binary act as kedge itself.
const asProgram = "KEDGE_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(Main())
	}
	os.Exit(m.Run())
}

// An outcome is what a command line did.
type outcome struct {
	status         int
	stdout, stderr string
	// launch is nil unless the window was opened.
	launch *launch
}

// kedge runs a command line, split at spaces, and checks its exit status.
func kedge(t *testing.T, wantStatus int, line string) outcome {
	t.Helper()
	var (
		o              outcome
		stdout, stderr strings.Builder
	)
	root := newRootCommand(func(start launch) error {
		o.launch = &start
		return nil
	})
	o.status = run(t.Context(), root, strings.Fields(line), &stdout, &stderr)
	o.stdout, o.stderr = stdout.String(), stderr.String()
	if o.status != wantStatus {
		t.Fatalf("kedge %s: exit status %d, want %d\n%s%s", line, o.status, wantStatus, o.stdout, o.stderr)
	}
	return o
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

// jsonAt returns the value at a path of keys such as "error.by_sqrt_area.mean", or "" if there is none.
func jsonAt(t *testing.T, text, path string) json.RawMessage {
	t.Helper()
	value := json.RawMessage(text)
	for key := range strings.SplitSeq(path, ".") {
		var object map[string]json.RawMessage
		if err := json.Unmarshal(value, &object); err != nil {
			t.Fatalf("%s: %v in:\n%s", path, err, text)
		}
		value = object[key]
	}
	return value
}

func jsonAs[T any](t *testing.T, text, path string) (value T) {
	t.Helper()
	if err := json.Unmarshal(jsonAt(t, text, path), &value); err != nil {
		t.Fatalf("%s: %v in:\n%s", path, err, text)
	}
	return value
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func putText(t *testing.T, path, format string, args ...any) {
	t.Helper()
	succeed(t, os.WriteFile(path, fmt.Appendf(nil, format, args...), 0o666))
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	succeed(t, err)
	return string(data)
}

var smallFigure = sync.OnceValue(func() sample.Pair { return sample.FigureOfSize(1500) })

// inFigureFolder moves to a new folder with a.off, b.off and their truth.txt.
func inFigureFolder(t *testing.T) sample.Pair {
	t.Helper()
	t.Chdir(t.TempDir())
	figure := smallFigure()
	succeed(t, meshio.WriteShape("a.off", figure.Source))
	succeed(t, meshio.WriteShape("b.off", figure.Target))
	succeed(t, meshio.WriteMap("truth.txt", figure.Truth, 0))
	return figure
}

// inSquareFolder moves to a new folder with square.off: 10 by 10 units, with vertex
// x + 11y at (x, y). Along its edges, two of the corners are 20 apart.
func inSquareFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	square := &geom.Shape{}
	for v := range int32(121) {
		square.Points = append(square.Points, geom.Vec{X: float64(v % 11), Y: float64(v / 11)})
		if v%11 < 10 && v/11 < 10 {
			square.Triangles = append(square.Triangles, [3]int32{v, v + 1, v + 12}, [3]int32{v, v + 12, v + 11})
		}
	}
	succeed(t, meshio.WriteShape("square.off", square))
}
