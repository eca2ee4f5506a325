package cli

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	"kedge/app/session"
)

func TestWrongCallsExitWith2AndWriteNothing(t *testing.T) {
	inSquareFolder(t)
	const match = "match square.off square.off "
	for line, want := range map[string]string{
		"mtach":                                        `did you mean "match"?`,
		"mtach a.off b.off -o map.txt":                 `did you mean "match"?`,
		"--colour":                                     "unknown flag",
		"a.off b.off c.off":                            "two shapes or one session",
		"a.kedge b.off":                                "two shapes or one session",
		"square.off --run":                             "--run needs",
		"demo now":                                     `unexpected argument "now"`,
		"completion tcsh":                              "tcsh",
		"info":                                         "missing FILE",
		"eval square.off":                              "missing TARGET and MAP",
		"eval a b c --curve c.csv":                     "--curve needs --truth",
		"eval a b c --direction up":                    "use auto, forward or reverse",
		match:                                          "missing -o MAP",
		match + "--output=":                            "the name is empty",
		match + "-o m.txt --preset best":               `unknown preset "best"`,
		match + "-o m.txt --rounds 0":                  "above 0",
		match + "-o m.txt --rounds 2.5":                "whole number",
		match + "-o m.txt --shot-radius 7":             "outside 0 to 0.5",
		match + "-o m.txt --mass-weight NaN":           "mass weight",
		match + "-o m.txt --hypothesis -1":             "hypothesis",
		match + "-o m --init i --hypothesis 1":         "--init replaces the seed",
		match + "-o m.txt --base 2":                    "use auto, 0 or 1",
		match + "-o - --json":                          "standard output",
		match + "-o other.OBJ":                         "named like a shape",
		match + "-o m.txt --deformed d.fbx":            "must end in",
		match + "-o m.txt --session s.zip":             "must end in .kedge",
		match + "-o m.txt --confidence c.npy":          "plain text",
		match + "-o m.txt --positions ./m.txt":         "name the same file",
		match + "--deformed square.off":                "would overwrite the input",
		match + "-o m.txt --landmarks m.txt":           "would overwrite the input",
		"eval a b c --truth x.vts,y.vts --curve y.vts": "would overwrite the input",
	} {
		got := kedge(t, exitUsage, line)
		mustContain(t, got.stderr, want, "--help")
		if files, _ := os.ReadDir("."); got.stdout != "" || got.launch != nil || len(files) != 1 {
			t.Errorf("kedge %s printed %q, opened %v and left %v", line, got.stdout, got.launch, files)
		}
	}
}

func TestWindowCommands(t *testing.T) {
	inSquareFolder(t)
	putText(t, "work.kedge", "")
	for line, want := range map[string]launch{
		"":                            {Files: []string{}},
		"demo":                        {Demo: true, Run: true},
		"square.off":                  {Files: []string{"square.off"}},
		"square.off square.off --run": {Files: []string{"square.off", "square.off"}, Run: true},
		"--run work.kedge":            {Files: []string{"work.kedge"}, Run: true},
	} {
		if got := kedge(t, exitOK, line).launch; got == nil || !reflect.DeepEqual(*got, want) {
			t.Errorf("kedge %s opened %+v, want %+v", line, got, want)
		}
	}
	mustContain(t, kedge(t, exitFailure, "square.off gone.off").stderr, "gone.off: no such file")
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	mustContain(t, kedge(t, exitOK, "--help").stdout, "Examples:", "match", "completion")
	for _, cmd := range newRootCommand(nil).Commands() {
		mustContain(t, kedge(t, exitOK, cmd.Name()+" --help").stdout, "Examples:\n  kedge "+cmd.Name())
	}
}

func TestEveryParameterIsAFlagAndInTheManual(t *testing.T) {
	help, manual := kedge(t, exitOK, "match --help").stdout, textOf(t, "../../docs/cli.md")
	for _, p := range session.Parameters {
		mustContain(t, help, "--"+p.Flag+" ")
		if !strings.Contains(manual, "`--"+p.Flag) {
			t.Errorf("docs/cli.md lacks --%s", p.Flag)
		}
	}
}

func TestCompletion(t *testing.T) {
	mustContain(t, kedge(t, exitOK, "completion bash").stdout, "__start_kedge")
	mustContain(t, kedge(t, exitOK, "__complete match --preset=").stdout, "auto\npaper\n")
	mustContain(t, kedge(t, exitOK, "__complete ev").stdout, "eval\t")
}

func TestVersionIsThePackages(t *testing.T) {
	mustContain(t, kedge(t, exitOK, "--version").stdout, "kedge "+version+" (")
	mustContain(t, textOf(t, "../../FyneApp.toml"), `Version = "`+version+`"`)
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestALostResultIsAFailure(t *testing.T) {
	inSquareFolder(t)
	var stderr strings.Builder
	if status := run(t.Context(), newRootCommand(nil), []string{"info", "square.off"}, fullDisk{}, &stderr); status != exitFailure {
		t.Errorf("exit status %d", status)
	}
	mustContain(t, stderr.String(), "no space left")
}
