package batch

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"kedge/app/chart"
	"kedge/meshio"
)

// inputsFile says where the files of each row of the results were, which the list's own spelling does not.
const inputsFile = "records/inputs.json"

// Inputs are the files of a match, and how it read them.
type Inputs struct {
	Source string `json:"source"`
	Target string `json:"target"`
	// Truth is empty, or as [meshio.ReadTruth] takes it.
	Truth   string `json:"truth,omitempty"`
	Partial bool   `json:"partial,omitempty"`
	Points  bool   `json:"points,omitempty"`
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// withTruthFiles returns a truth with each of its files changed.
func withTruthFiles(truth string, change func(string) string) string {
	files := meshio.TruthFiles(truth)
	if truth == "" || len(files) == 0 {
		return truth
	}
	for i, file := range files {
		files[i] = change(file)
	}
	return strings.Join(files, ",")
}

func (b *Batch) writeInputs(entries []entry) error {
	inputs := make([]Inputs, len(entries))
	for i, e := range entries {
		inputs[i] = Inputs{absolute(e.sourcePath), absolute(e.targetPath), withTruthFiles(e.truth, absolute), e.options.Partial, e.options.Points}
	}
	return writeJSON(b.inFolder(inputsFile), inputs)
}

// Result is a row of a folder's results.
type Result struct {
	Inputs
	Method string
	// Map is the map's file. Without one, Failure says why.
	Map, Failure string
	// Error is the mean over the square root of the area. It and Confidence are NaN where there is none.
	Error, Confidence float64
	// Mirrored and Scale say how the match took the source. Scale is 0 if it had none.
	Mirrored bool
	Scale    float64
}

// IsResults reports whether a batch has been run into a folder.
func IsResults(folder string) bool { return exists(filepath.Join(folder, settingsFile)) }

// ReadResults returns the rows of a folder's results as they were last gathered. Files
// that are not where the folder says, if it does, are looked for round it.
func ReadResults(folder string) ([]Result, error) {
	settings, err := SavedSettings(folder)
	if err != nil {
		return nil, err
	}
	rows, err := readRows(filepath.Join(folder, resultsFile))
	if err != nil {
		return nil, err
	}
	var inputs []Inputs
	if readJSON(filepath.Join(folder, inputsFile), &inputs) != nil || len(inputs) != len(rows) {
		inputs = nil
	}
	near := newSearch(folder)
	results := make([]Result, len(rows))
	for i, row := range rows {
		r := Result{Method: row["method"], Error: numberIn(row["mean_error_by_sqrt_area"]), Confidence: numberIn(row["confidence"])}
		r.Partial, r.Points = settings.Options.Partial, settings.Options.Points || row["method"] == string(Cloud)
		r.Mirrored = row["mirrored"] == "true"
		if scale := numberIn(row["scale"]); scale > 0 {
			r.Scale = scale
		}
		if inputs != nil {
			r.Inputs = inputs[i]
		}
		if !exists(r.Source) || !exists(r.Target) {
			r.Source, r.Target = near.findShape(row["source"]), near.findShape(row["target"])
			r.Truth = withTruthFiles(row["truth"], func(name string) string { return Pair{}.truthPath(near.find(name), r.Source) })
			if row["truth"] == SampleTruth {
				r.Truth = (&job{sourcePath: r.Source, targetPath: r.Target}).truthSpec(SampleTruth)
			}
		}
		if Status(row["status"]) == Done {
			r.Map = filepath.Join(folder, filepath.FromSlash(row["map"]))
		} else {
			r.Failure = cmp.Or(row["message"], "the batch has not matched this pair yet")
		}
		results[i] = r
	}
	return results, nil
}

// readRows returns each row's cells by their headings.
func readRows(path string) ([]map[string]string, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is missing: run kedge batch with --gather first", path)
	} else if err != nil {
		return nil, err
	}
	table, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(table) < 2 || !slices.Contains(table[0], "source") || !slices.Contains(table[0], "map") {
		return nil, fmt.Errorf("%s: not the results of a batch", path)
	}
	var rows []map[string]string
	for _, cells := range table[1:] {
		row := map[string]string{}
		for i, heading := range table[0] {
			row[heading] = chart.CellText(cells[i])
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func numberIn(cell string) float64 {
	if number, err := strconv.ParseFloat(cell, 64); err == nil {
		return number
	}
	return math.NaN()
}

// A search holds the folders where a batch's list is likely to have been.
type search []string

func newSearch(folder string) search {
	parent := filepath.Dir(absolute(folder))
	s := search{parent, absolute(folder), absolute(".")}
	siblings, _ := os.ReadDir(parent) // without them the search is only shorter
	for _, sibling := range siblings {
		if sibling.IsDir() {
			s = append(s, filepath.Join(parent, sibling.Name()))
		}
	}
	return s
}

// find returns the name itself if no folder has the file.
func (s search) find(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	for _, folder := range s {
		if path := filepath.Join(folder, name); exists(path) {
			return path
		}
	}
	return name
}

// findShape is find for a name that may lack its extension.
func (s search) findShape(name string) string {
	path := s.find(name)
	for _, folder := range s {
		if isFile(path) {
			break
		}
		path = cmp.Or(findShape(folder, name), path)
	}
	return path
}
