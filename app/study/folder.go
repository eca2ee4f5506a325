package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"kedge/meshio"
)

// The names in a folder of results.
const (
	ManifestFile    = "atlas.json"
	ReportFile      = "report.html"
	LandmarksFile   = "landmarks.csv"
	ScoresFile      = "scores.csv"
	editsFile       = "corrections.json"
	tpsFile         = "landmarks.tps"
	meanFile        = "mean.ply"
	meanMarksFile   = "mean.mrk.json"
	modesFile       = "modes.csv"
	verticesFile    = "vertices.csv"
	differencesFile = "differences.csv"
	shapesFolder    = "shapes"
	landmarksFolder = "landmarks"
	modesFolder     = "modes"
	workFolder      = "work"
)

// formatVersion is that of the manifest and of the corrections.
const formatVersion = 1

// manifest is all that it takes to open a folder of results again. Its paths start from that folder, so the two can move together.
type manifest struct {
	Version  int      `json:"kedge_atlas"`
	Source   string   `json:"source,omitempty"`
	Files    []string `json:"files"`
	Settings Settings `json:"settings"`
	// Template is a file's path if TemplateIsFile, and otherwise a name.
	TemplateIsFile bool `json:"template_is_file,omitempty"`
}

// Is reports whether a path is a folder of results, or the manifest in one.
func Is(path string) bool {
	var m manifest
	return readJSON(filepath.Join(folderOf(path), ManifestFile), &m) == nil && m.Version > 0
}

func folderOf(path string) string {
	if filepath.Base(path) == ManifestFile {
		return filepath.Dir(path)
	}
	return path
}

// Open returns the study whose results a folder holds. If its shapes came from a folder, it has those that are there now.
func Open(path string) (*Study, error) {
	folder := folderOf(path)
	m, err := readManifest(folder)
	if err != nil {
		return nil, err
	}
	s := &Study{Files: m.Files, Source: m.Source, Folder: folder, Settings: m.Settings}
	if s.Source == "" {
		return s, nil
	}
	if s.Files, err = listFolder(s.Source); err != nil {
		return nil, fmt.Errorf("%s: the atlas's shapes are no longer there: %w", folder, err)
	}
	return s, nil
}

// SavedSettings returns those of the last run into a folder.
func SavedSettings(folder string) (Settings, error) {
	m, err := readManifest(folder)
	return m.Settings, err
}

func readManifest(folder string) (m manifest, _ error) {
	path := filepath.Join(folder, ManifestFile)
	if err := readJSON(path, &m); err != nil {
		return m, err
	}
	base := resolved(folder)
	m.convert(func(path string) string {
		if path = filepath.FromSlash(path); filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(base, path)
	})
	return m, checkVersion(path, m.Version)
}

func checkVersion(path string, version int) error {
	switch {
	case version < 1:
		return fmt.Errorf("%s: there is no such file of an atlas", path)
	case version > formatVersion:
		return fmt.Errorf("%s: a later Kedge has written this file, in version %d of the format", path, version)
	}
	return nil
}

// convert changes each path that is not empty.
func (m *manifest) convert(change func(string) string) {
	paths := []*string{&m.Source, &m.Settings.Groups, &m.Settings.Landmarks}
	if m.TemplateIsFile {
		paths = append(paths, &m.Settings.Template)
	}
	for k := range m.Files {
		paths = append(paths, &m.Files[k])
	}
	for _, path := range paths {
		if *path != "" {
			*path = change(*path)
		}
	}
}

// resolved returns a folder's full path without links, from which ".." leads where it seems to.
func resolved(folder string) string {
	if target, err := filepath.EvalSymlinks(folder); err == nil {
		folder = target
	}
	if full, err := filepath.Abs(folder); err == nil {
		return full
	}
	return folder
}

func (s *Study) keepSettings() error {
	if err := os.MkdirAll(filepath.Join(s.Folder, workFolder), 0o777); err != nil {
		return fmt.Errorf("%s: the folder for the results cannot be made: %w", s.Folder, errors.Unwrap(err))
	}
	m := manifest{formatVersion, s.Source, slices.Clone(s.Files), s.Settings, isFile(s.Template)}
	base := resolved(s.Folder)
	m.convert(func(path string) string {
		path = filepath.Join(resolved(filepath.Dir(path)), filepath.Base(path))
		if relative, err := filepath.Rel(base, path); err == nil {
			path = relative
		}
		return filepath.ToSlash(path)
	})
	return writeJSON(filepath.Join(s.Folder, ManifestFile), m)
}

// readJSON leaves the value alone if there is no file.
func readJSON[T any](path string, value *T) error {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = json.Unmarshal(data, value)
	}
	if err != nil {
		return fmt.Errorf("%s: the file cannot be read: %w", path, err)
	}
	return nil
}

// writeJSON leaves a file alone that has the content already, so that a finished atlas opens where it cannot be written.
func writeJSON[T any](path string, value T) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	data = append(data, '\n')
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
		return nil
	}
	return writeBytes(path, data)
}

func writeBytes(path string, data []byte) error {
	return meshio.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// store is a folder with a file for each record of finished work.
type store string

// Load implements atlas.Store.
func (s store) Load(key string) []byte {
	data, _ := os.ReadFile(filepath.Join(string(s), key))
	return data
}

// Save implements atlas.Store.
func (s store) Save(key string, record []byte) error {
	return writeBytes(filepath.Join(string(s), key), record)
}
