//go:build unix

package cli

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// program returns kedge as a process of its own, with no display and the locale of a container.
func program(t *testing.T, line string) (cmd *exec.Cmd, stdout, stderr *strings.Builder) {
	t.Helper()
	self, err := os.Executable()
	succeed(t, err)
	cmd = exec.CommandContext(t.Context(), self, strings.Fields(line)...)
	cmd.Env = []string{asProgram + "=1", "LANG=C.UTF-8", "HOME=" + t.TempDir()}
	stdout, stderr = &strings.Builder{}, &strings.Builder{}
	cmd.Stdout, cmd.Stderr = stdout, stderr
	return cmd, stdout, stderr
}

func TestCommandsNeedNoDisplayAndPrintNothingStray(t *testing.T) {
	inFigureFolder(t)
	for _, line := range []string{"--version", "info a.off", "match a.off b.off -o map.txt", "eval a.off b.off truth.txt --direction forward"} {
		cmd, stdout, stderr := program(t, line)
		if err := cmd.Run(); err != nil || stdout.Len() == 0 || stderr.Len() > 0 {
			t.Errorf("kedge %s: %v, with %q and on standard error %q", line, err, stdout, stderr)
		}
	}
}

func TestMapOnStandardOutputStandsAlone(t *testing.T) {
	figure := inFigureFolder(t)
	cmd, stdout, stderr := program(t, "match a.off b.off -o -")
	succeed(t, cmd.Run())
	if got := len(strings.Fields(stdout.String())); got != len(figure.Truth) {
		t.Errorf("%d words for %d vertices", got, len(figure.Truth))
	}
	mustContain(t, stderr.String(), "Matched")
}

func TestMapIntoAPipe(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, syscall.Mkfifo("pipe", 0o600))
	cmd, _, _ := program(t, "match a.off b.off -o pipe")
	succeed(t, cmd.Start())
	if got := strings.Count(textOf(t, "pipe"), "\n"); got != len(figure.Truth) {
		t.Fatalf("%d lines for %d vertices", got, len(figure.Truth))
	}
	succeed(t, cmd.Wait())
}

func TestASignalEndsTheProcessAndKeepsTheOldMap(t *testing.T) {
	inSquareFolder(t)
	putText(t, "map.txt", "old")
	succeed(t, syscall.Mkfifo("slow.off", 0o600))
	cmd, _, stderr := program(t, "match slow.off square.off -o map.txt")
	succeed(t, cmd.Start())
	// This returns once the program is reading, which it then goes on doing.
	slow, err := os.OpenFile("slow.off", os.O_WRONLY, 0)
	succeed(t, err)
	_, err = io.WriteString(slow, "OFF\n")
	succeed(t, err)

	// SIGINT takes the same path, but a test that a script runs in the background inherits it as ignored.
	succeed(t, cmd.Process.Signal(syscall.SIGTERM))
	err = cmd.Wait()
	succeed(t, slow.Close())
	if status, ok := cmd.ProcessState.Sys().(syscall.WaitStatus); !ok || status.Signal() != syscall.SIGTERM {
		t.Errorf("the process ended with %v", err)
	}
	mustContain(t, stderr.String(), "interrupted")
	if files, _ := os.ReadDir("."); textOf(t, "map.txt") != "old" || len(files) != 3 {
		t.Errorf("the folder holds %v", files)
	}
}
