package meshio

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writing(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

// checkOnlyFile expects a folder to hold the one file, with the given content.
func checkOnlyFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %.40q (%v), want %q", got, err, want)
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v (%v)", entries, err)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path, failure := saved(t, "out.txt", "old"), errors.New("failure")
	err := WriteFile(path, func(w io.Writer) error {
		return errors.Join(writing(strings.Repeat("new", 1e5))(w), failure)
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	checkRefusal(t, WriteMap(path, []int32{0}, 2), path, "not 0 or 1")
	checkRefusal(t, WriteShape(path, tetrahedron()), path, "must end in")
	checkOnlyFile(t, path, "old")
}

func TestWriteReplaces(t *testing.T) {
	path := saved(t, strings.Repeat("n", 250), "the old, longer content")
	if err := WriteFile(path, writing("new")); err != nil {
		t.Fatal(err)
	}
	checkOnlyFile(t, path, "new")
}

func TestWriteNeedsAFolderAboveAndNoneInPlace(t *testing.T) {
	folder := t.TempDir()
	checkRefusal(t, WriteFile(folder, writing("new")), folder, "a folder")
	path := filepath.Join(folder, "absent", "out.txt")
	err := WriteFile(path, writing("new"))
	checkRefusal(t, err, path, "folder does not exist")
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v is not fs.ErrNotExist", err)
	}
}
