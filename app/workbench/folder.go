package workbench

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/app/session"
)

// Entry is a line of a file dialog.
type Entry struct {
	Name     string
	IsFolder bool
}

// HasExtension reports whether a name ends in one of some extensions, in any case and perhaps gzipped.
func HasExtension(name string, extensions []string) bool {
	return slices.Contains(extensions, filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")))
}

// WithExtension adds the first of some extensions to a path that has none of them.
func WithExtension(path string, extensions []string) string {
	if slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
		return path
	}
	return path + extensions[0]
}

// ListFolder returns the folders and then the files with one of some extensions, or all for nil.
func ListFolder(folder string, extensions []string) ([]Entry, error) {
	found, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var folders, files []Entry
	for _, entry := range found {
		name, isFolder := entry.Name(), entry.IsDir()
		if entry.Type()&os.ModeSymlink != 0 {
			info, err := os.Stat(filepath.Join(folder, name))
			isFolder = err == nil && info.IsDir()
		}
		switch {
		case extensions != nil && strings.HasPrefix(name, "."):
		case isFolder:
			folders = append(folders, Entry{name, true})
		case extensions == nil || HasExtension(name, extensions):
			files = append(files, Entry{name, false})
		}
	}
	byName := func(a, b Entry) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) }
	slices.SortStableFunc(folders, byName)
	slices.SortStableFunc(files, byName)
	return append(folders, files...), nil
}

// TypedPath resolves what was typed in a folder's dialog, with ~ for the home folder.
func TypedPath(folder, typed string) string {
	if home, err := os.UserHomeDir(); err == nil && (typed == "~" || strings.HasPrefix(typed, "~/")) {
		return filepath.Join(home, typed[1:])
	}
	if filepath.IsAbs(typed) {
		return filepath.Clean(typed)
	}
	return filepath.Join(folder, typed)
}

// StartFolder is where a file dialog opens: where the last one ended, or else where the source is or Kedge started.
func (w *Workbench) StartFolder() string {
	candidates := []string{w.Settings.Folder}
	if path := w.ShapePaths()[session.Source]; path != "" {
		candidates = append(candidates, filepath.Dir(path))
	}
	for _, folder := range append(candidates, ".") {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			if full, err := filepath.Abs(folder); err == nil {
				return full
			}
		}
	}
	return string(filepath.Separator)
}

// SuggestedName returns a name for a file about the open pair.
func (w *Workbench) SuggestedName(ending string) string {
	var stems []string
	for _, shape := range w.Session.Shapes {
		if shape != nil {
			stem, _, _ := strings.Cut(filepath.Base(shape.Name), ".")
			stems = append(stems, strings.ReplaceAll(stem, " ", "-"))
		}
	}
	return strings.Join(stems, "_") + ending
}

// Matches returns the entries whose names hold some text, in any case: first those that begin with it.
func Matches(entries []Entry, typed string) []Entry {
	var begin, hold []Entry
	for _, entry := range entries {
		switch at := strings.Index(strings.ToLower(entry.Name), strings.ToLower(typed)); {
		case at == 0:
			begin = append(begin, entry)
		case at > 0:
			hold = append(hold, entry)
		}
	}
	return append(begin, hold...)
}
