package meshio

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWriteKeepsPermissions(t *testing.T) {
	for _, mode := range []os.FileMode{0o600, 0o666, 0o750} {
		path := saved(t, "out.txt", "old")
		must(t, os.Chmod(path, mode))
		must(t, WriteFile(path, writing("new")))
		if info, err := os.Stat(path); err != nil || info.Mode() != mode {
			t.Errorf("mode %v became %v (%v)", mode, info, err)
		}
	}
}

func TestWriteFollowsLinks(t *testing.T) {
	links, target := t.TempDir(), filepath.Join(t.TempDir(), "out.txt")
	must(t, os.Symlink(target, filepath.Join(links, "near")))
	link := filepath.Join(links, "far")
	must(t, os.Symlink("near", link))
	for _, content := range []string{"through a dangling link", "over the file"} {
		must(t, WriteFile(link, writing(content)))
		checkOnlyFile(t, target, content)
	}
	if to, err := os.Readlink(link); to != "near" {
		t.Errorf("the link leads to %q (%v)", to, err)
	}
	loop := filepath.Join(links, "loop")
	must(t, os.Symlink("loop", loop))
	checkRefusal(t, WriteFile(loop, writing("new")), loop, "symbolic links")
}

func TestWriteToPipe(t *testing.T) {
	reader, writer, err := os.Pipe()
	must(t, err)
	must(t, WriteFile(fmt.Sprint("/dev/fd/", writer.Fd()), writing("new")))
	must(t, writer.Close())
	if got, err := io.ReadAll(reader); string(got) != "new" {
		t.Errorf("got %q (%v)", got, err)
	}
}

func TestWriteToRedirectedStandardOutput(t *testing.T) {
	path := saved(t, "log", "")
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	must(t, err)
	original := os.Stdout
	os.Stdout = file
	err = errors.Join(writing("before ")(file), WriteFile("/dev/stdout", writing("map")), writing(" after")(file), file.Close())
	os.Stdout = original
	must(t, err)
	checkOnlyFile(t, path, "before map after")
}

// A limit on the size of files fails a write midway, as a full disk does.
func TestWriteWithoutRoom(t *testing.T) {
	path := saved(t, "out.txt", "old")
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 4 << 20, Max: limit.Max}))
	err := WriteFile(path, writing(strings.Repeat("x", 5<<20)))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	if !errors.Is(err, syscall.EFBIG) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("got %v", err)
	}
	checkOnlyFile(t, path, "old")
}
