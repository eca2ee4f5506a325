package session

import (
	"archive/zip"
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const version1 = "testdata/version1.kedge"

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// The file is never to be written again: it stands for those on users' disks.
func TestVersion1OpensForEver(t *testing.T) {
	s, err := Load(version1)
	check(t, err)
	if !reflect.DeepEqual(s, example()) {
		t.Errorf("got %+v", s)
	}
}

func reopened(t *testing.T, s *Session) *Session {
	t.Helper()
	path := filepath.Join(t.TempDir(), "work.kedge")
	check(t, s.Save(path))
	loaded, err := Load(path)
	check(t, err)
	return loaded
}

func TestSessionsComeBackAsTheyWereSaved(t *testing.T) {
	oneShape := New()
	oneShape.SetShape(Target, example().Shapes[Target])
	for _, s := range []*Session{example(), New(), oneShape} {
		if loaded := reopened(t, s); !reflect.DeepEqual(loaded, s) {
			t.Errorf("got %+v\nwant %+v", loaded, s)
		}
	}
}

func TestMissingValuesAreKept(t *testing.T) {
	s := example()
	s.Shapes[Target].Geometry.Points[0].Y = math.NaN()
	s.Runs[0].Steps[0].MeanDistortion = math.NaN()
	s.Runs[0].Result.Hypotheses[1].Cost = math.Inf(1)
	loaded := reopened(t, s)
	if !math.IsNaN(loaded.Shapes[Target].Geometry.Points[0].Y) || !math.IsNaN(loaded.Runs[0].Steps[0].MeanDistortion) {
		t.Error("a NaN became a number")
	}
}

func TestAFailedSaveLeavesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "work.kedge")
	check(t, example().Save(path))
	unwritable := example()
	unwritable.View.Morph = math.NaN() // which JSON refuses, after the arrays are written
	if unwritable.Save(path) == nil {
		t.Fatal("no error")
	}
	if loaded, err := Load(path); err != nil || !reflect.DeepEqual(loaded, example()) {
		t.Errorf("the file changed: %v", err)
	}
}

// edited returns the version 1 file with one member changed, or left out for nil.
func edited(tb testing.TB, name string, edit func([]byte) []byte) []byte {
	tb.Helper()
	archive, err := zip.OpenReader(version1)
	check(tb, err)
	defer func() { check(tb, archive.Close()) }()
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, file := range archive.File {
		r, err := file.Open()
		check(tb, err)
		data, err := io.ReadAll(r)
		check(tb, err)
		if file.Name == name {
			data = edit(data)
		}
		if data != nil {
			w, err := writer.CreateHeader(&zip.FileHeader{Name: file.Name})
			check(tb, err)
			_, err = w.Write(data)
			check(tb, err)
		}
	}
	check(tb, writer.Close())
	return out.Bytes()
}

func TestDamagedAndNewerFilesAreRefusedClearly(t *testing.T) {
	whole, err := os.ReadFile(version1)
	check(t, err)
	manifestWith := func(old, replacement string) []byte {
		return edited(t, manifestName, func(text []byte) []byte { return bytes.Replace(text, []byte(old), []byte(replacement), 1) })
	}
	firstIs99 := func(data []byte) []byte { return append([]byte{99}, data[1:]...) }
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"empty":          {nil, "not a Kedge session"},
		"cut off":        {whole[:len(whole)/2], "cut off"},
		"another format": {manifestWith(`"kedge"`, `"other"`), "not a Kedge session"},
		"newer":          {manifestWith(`"version": 1`, `"version": 2, "runs": 7`), "newer Kedge in format version 2"},
		"no manifest":    {edited(t, manifestName, func([]byte) []byte { return nil }), "session.json is missing"},
		"no array":       {edited(t, "truth.i32", func([]byte) []byte { return nil }), "truth.i32 is missing"},
		"short array":    {edited(t, "runs/0/steps/1/map.i32", func(b []byte) []byte { return b[4:] }), "has 12 bytes, not 16"},
		"bad vertex":     {edited(t, "runs/0/steps/0/map.i32", firstIs99), "the number 99, outside -1 to 4"},
		"bad triangle":   {edited(t, "source/triangles.i32", firstIs99), "uses vertex 99"},
		"bad candidate":  {edited(t, "runs/0/steps/1/candidate_pairs.i32", firstIs99), "the number 99"},
		"bad position":   {manifestWith(`"position_weights"`, `"other"`), "has no weights"},
		"bad option":     {manifestWith(`"rounds": "7"`, `"rounds": "-7"`), "number of rounds"},
		"bad view":       {manifestWith(`"mode": "error"`, `"mode": "x-ray"`), "unknown view"},
		"no target":      {manifestWith(`"target": {`, `"other": {`), "damaged"},
		"flipped bit":    {bytes.Replace(edited(t, "", nil), []byte("Doubtful."), []byte("Doubtful!"), 1), "checksum"},
	} {
		path := filepath.Join(t.TempDir(), "bad.kedge")
		check(t, os.WriteFile(path, c.file, 0o600))
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("%s: got %v, want the file's name and %q", name, err, c.want)
		}
	}
}
