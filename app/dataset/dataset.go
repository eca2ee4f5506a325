// Package dataset finds the pairs of a data set, with their truths, and keeps what a user
// makes of them: maps, marks and notes. It never writes among the data.
package dataset

import (
	"cmp"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/app/batch"
	"kedge/app/session"
	"kedge/meshio"
)

// Pair is two shapes' files, and what else is known of them beforehand.
type Pair struct {
	batch.Result
	// TruthOptions and MapOptions give the base and the direction of those files, where they are known.
	TruthOptions, MapOptions meshio.MapOptions
	// Unlisted is set if no list gave the pair, and so none said whether it is partial.
	Unlisted bool
	// Shared, if set, is the side whose shape is in other pairs too, and in more than the other side's.
	Shared *session.Side
}

// Name names the pair in a few words.
func (p *Pair) Name() string {
	name := batch.Stem(p.Source) + " to " + batch.Stem(p.Target)
	if p.Method != "" {
		name += " (" + p.Method + ")"
	}
	return name
}

// Labels returns the pairs' names without what they all share, as one shape often serves all.
func Labels(pairs []Pair) []string {
	varies := func(part func(*Pair) string) bool {
		return slices.ContainsFunc(pairs, func(p Pair) bool { return part(&p) != part(&pairs[0]) })
	}
	sources, targets := varies(func(p *Pair) string { return p.Source }), varies(func(p *Pair) string { return p.Target })
	methods := varies(func(p *Pair) string { return p.Method })
	labels := make([]string, len(pairs))
	for i, p := range pairs {
		switch source, target := batch.Stem(p.Source), batch.Stem(p.Target); {
		case sources == targets:
			labels[i] = source + " to " + target
		case sources:
			labels[i] = source
		default:
			labels[i] = target
		}
		if methods {
			labels[i] += " " + p.Method
		}
	}
	return labels
}

// IsFromBatch reports whether the pair is a row of a batch's results.
func (p *Pair) IsFromBatch() bool { return p.Method != "" }

// Is reports whether a path looks like a data set: a folder, a batch's results or a list of pairs.
func Is(path string) bool {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return false
	case info.IsDir(), resultsFolder(path) != "":
		return true
	}
	return info.Mode().IsRegular() && slices.Contains(ListExtensions, strings.ToLower(filepath.Ext(path))) && namesShapes(path)
}

// ListExtensions end the names of lists of pairs.
var ListExtensions = []string{".txt", ".csv", ".tsv", ".lst"}

// namesShapes tells a list from a table of points, by a shape's name outside its comments.
func namesShapes(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read
	start := make([]byte, 1<<14)
	n, _ := io.ReadFull(file, start) // a shorter file is fine
	// Without its zeros, UTF-16 reads well enough.
	for line := range strings.Lines(strings.ToLower(strings.ReplaceAll(string(start[:n]), "\x00", ""))) {
		names := 0
		for _, extension := range meshio.ShapeExtensions() {
			names += strings.Count(line, extension)
		}
		if names >= 2 && !strings.HasPrefix(strings.TrimSpace(line), "#") {
			return true
		}
	}
	return false
}

// resultsFolder returns the folder of a batch, given that or a file that sums it up, or else "".
func resultsFolder(path string) string {
	switch {
	case batch.IsResults(path):
		return path
	case slices.Contains(batch.SummaryFiles(), filepath.Base(path)) && batch.IsResults(filepath.Dir(path)):
		return filepath.Dir(path)
	}
	return ""
}

// Root returns the one full path that stands for a data set, however it was named.
func Root(path string) string {
	path = cmp.Or(resultsFolder(path), path)
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// Read returns the pairs of a folder of shapes, a list of pairs or a batch's results.
func Read(path string) ([]Pair, error) {
	pairs, err := readPairs(path)
	sources, targets := map[string]int{}, map[string]int{}
	for _, p := range pairs {
		sources[p.Source]++
		targets[p.Target]++
	}
	for i, p := range pairs {
		switch asSource, asTarget := sources[p.Source], targets[p.Target]; {
		case asSource > asTarget:
			pairs[i].Shared = new(session.Source)
		case asTarget > 1:
			pairs[i].Shared = new(session.Target)
		}
	}
	return pairs, err
}

func readPairs(path string) ([]Pair, error) {
	path = Root(path)
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case batch.IsResults(path):
		return readResults(path)
	case info.IsDir():
		return readFolder(path)
	}
	listed, err := batch.ReadPairs(path)
	pairs := make([]Pair, len(listed))
	for i, line := range listed {
		source, target, truth := line.Files()
		pairs[i] = newPair(source, target)
		pairs[i].Truth, pairs[i].Partial, pairs[i].Points = truth, line.Partial, line.Points
	}
	return pairs, err
}

func newPair(source, target string) Pair {
	return Pair{Result: batch.Result{Inputs: batch.Inputs{Source: source, Target: target}, Error: math.NaN(), Confidence: math.NaN()}}
}

func readResults(folder string) ([]Pair, error) {
	settings, err := batch.SavedSettings(folder)
	if err != nil {
		return nil, err
	}
	usual := Pair{
		TruthOptions: meshio.MapOptions{Base: settings.TruthBase, Direction: settings.TruthDirection},
		MapOptions:   meshio.MapOptions{Base: meshio.BaseZero, Direction: meshio.Forward},
	}
	if settings.MapBase == 1 {
		usual.MapOptions.Base = meshio.BaseOne
	}
	results, err := batch.ReadResults(folder)
	pairs := slices.Repeat([]Pair{usual}, len(results))
	for i, result := range results {
		pairs[i].Result = result
	}
	return pairs, err
}
