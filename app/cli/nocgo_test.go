//go:build !cgo && linux

package cli

import (
	"debug/elf"
	"os"
	"strings"
	"testing"
)

func TestWithoutCgoTheProgramNeedsNoLibrary(t *testing.T) {
	self, err := os.Executable()
	succeed(t, err)
	file, err := elf.Open(self)
	succeed(t, err)
	libraries, err := file.ImportedLibraries()
	succeed(t, err)
	succeed(t, file.Close())
	if len(libraries) > 0 {
		t.Errorf("the program links to %v", libraries)
	}
}

func TestWithoutCgoAWindowOrAPictureIsRefusedAtOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	// To read this would give another error.
	putText(t, "bad.off", "no shape")
	for line, lack := range map[string]string{
		"":                                "no window",
		"demo":                            "no window",
		"bad.off bad.off --run":           "no window",
		"render bad.off bad.off -o a.png": "no OpenGL",
		"render bad.off bad.off -o a.gif": "no OpenGL",
	} {
		cmd, _, stderr := program(t, line)
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != exitFailure {
			t.Errorf("kedge %s ended with %v", line, err)
		}
		mustContain(t, stderr.String(), "without cgo", lack)
	}
}

func TestWithoutCgoTheOtherCommandsWork(t *testing.T) {
	inFigureFolder(t)
	putText(t, "pairs.txt", "a.off b.off truth.txt\n")
	said := kedge(t, exitOK, "batch pairs.txt -o out").stderr
	if warned := strings.Index(said, "without cgo"); warned < 0 || warned > strings.Index(said, "[1/1]") {
		t.Errorf("the lack of pictures is not told before the match:\n%s", said)
	}
	mustContain(t, textOf(t, "out/report.html"), "a.off")

	kedge(t, exitOK, "match a.off b.off -o map.txt")
	scores := kedge(t, exitOK, "eval a.off b.off map.txt --truth truth.txt --json").stdout
	if mean := jsonAs[float64](t, scores, "error.by_sqrt_area.mean"); mean > 0.05 {
		t.Errorf("the mean error is %g", mean)
	}
	mustContain(t, kedge(t, exitOK, "info a.off").stdout, "a.off")
	kedge(t, exitOK, "transfer a.off b.off --map map.txt --carry truth.txt -o carried.txt")
	kedge(t, exitOK, "render a.off b.off --map map.txt -o coloured.ply")
	for _, path := range []string{"carried.txt", "coloured-target.ply"} {
		if textOf(t, path) == "" {
			t.Errorf("%s is empty", path)
		}
	}
}
