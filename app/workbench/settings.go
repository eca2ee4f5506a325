package workbench

import (
	"encoding/json"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"

	"kedge/algo"
	"kedge/app/session"
	"kedge/meshio"
)

// Theme chooses the window's look.
type Theme string

// The themes.
const (
	SystemTheme Theme = "system"
	LightTheme  Theme = "light"
	DarkTheme   Theme = "dark"
)

const (
	mostRecent      = 8
	settingsVersion = 1
)

// Settings are what the window remembers from one start to the next.
type Settings struct {
	// Version is 0 in the files of the first release.
	Version   int        `json:"version"`
	Theme     Theme      `json:"theme"`
	Size      [2]float32 `json:"size"`
	Controls  bool       `json:"controls"`
	Inspector bool       `json:"inspector"`
	// Folder is where the last file was chosen.
	Folder string `json:"folder"`
	// Recent holds sessions, data sets and pairs of shapes, newest first.
	Recent [][]string `json:"recent"`

	// Preset, Up and FaceAlike are read and written back, but not applied: they belong to one pair or to one shape.
	Preset    algo.Preset  `json:"preset"`
	Up        session.Axis `json:"up"`
	FaceAlike bool         `json:"face_alike"`

	Colormap string `json:"colormap"`
	Linked   bool   `json:"linked"`

	path string
}

// LoadSettings reads the settings from a file, where Save puts them back. A missing or
// damaged file gives the defaults, and an empty path settings that are never saved.
func LoadSettings(path string) *Settings {
	defaults := Settings{Version: settingsVersion, Preset: algo.Auto, Up: session.AutoAxis, Theme: SystemTheme, Size: [2]float32{1280, 720}, Controls: true, Inspector: true, path: path}
	usual := session.DefaultView()
	defaults.Colormap, defaults.Linked, defaults.FaceAlike = usual.Colormap, usual.Linked, usual.FaceAlike
	loaded := defaults
	loaded.Version = 0
	text, err := os.ReadFile(path)
	if err != nil || json.Unmarshal(text, &loaded) != nil || !loaded.valid() {
		return &defaults
	}
	// The first release wrote its default colour map as if it had been chosen.
	if loaded.Version == 0 && loaded.Colormap == "magma" {
		loaded.Colormap = defaults.Colormap
	}
	loaded.Version = settingsVersion
	return &loaded
}

func (s *Settings) valid() bool {
	trial := session.New()
	s.applyTo(trial)
	trial.Options.Preset, trial.View.Up = s.Preset, s.Up
	return trial.View.Validate() == nil && trial.Options.Validate() == nil &&
		min(s.Size[0], s.Size[1]) >= 100 && max(s.Size[0], s.Size[1]) <= 16384
}

// dataSetFolder returns where the work on data sets is kept, or "" if settings are not.
func (s *Settings) dataSetFolder() string {
	if s.path == "" {
		return ""
	}
	return filepath.Join(filepath.Dir(s.path), "datasets")
}

// Save writes the settings.
func (s *Settings) Save() error {
	if s.path == "" {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(s.path), 0o700); err != nil {
		return err
	}
	return meshio.WriteFile(s.path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(s)
	})
}

// applyTo starts a new pair from the user's own choices, whatever the last pair or its file had.
func (s *Settings) applyTo(to *session.Session) {
	if to.View.Colormap != s.Colormap {
		to.View.Reversed = false
	}
	to.View.Colormap, to.View.Linked, to.View.FaceAlike = s.Colormap, s.Linked, true
}

// ChooseColormap shows a colour map, and starts later pairs with it.
func (w *Workbench) ChooseColormap(name string) {
	w.Session.View.Colormap, w.Settings.Colormap = name, name
}

// SetLinked links or frees the cameras, and starts later pairs so.
func (w *Workbench) SetLinked(linked bool) {
	w.Viewer.SetLinked(linked)
	w.Settings.Linked = linked
}

// remember saves at once, as the window may not live to be closed.
func (s *Settings) remember(paths ...string) {
	paths = slices.Clone(paths)
	for i, path := range paths {
		if full, err := filepath.Abs(path); err == nil {
			paths[i] = full
		}
	}
	older := slices.DeleteFunc(slices.Clone(s.Recent), func(entry []string) bool { return slices.Equal(entry, paths) })
	s.Recent = append([][]string{paths}, older[:min(len(older), mostRecent-1)]...)
	if err := s.Save(); err != nil {
		log.Printf("the recent files were not saved: %v", err)
	}
}
