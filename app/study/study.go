// Package study makes the atlas of some shape files, and keeps it in a folder: the laid meshes, the landmarks, the
// statistics and the user's corrections. The command line and the window share it.
//
// Each piece of finished work is a file of its own, named by a digest of all that it depends on. So a run can stop anywhere and
// resume, a further shape costs only its own matches, and shards can share a folder without locks.
package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/app/batch"
	"kedge/meshio"
)

// Study is a collection of shapes with the folder for its results.
type Study struct {
	// Files are the shapes. Source is the folder that they were listed from, if there is one.
	Files  []string
	Source string
	Folder string
	Settings

	// Shard leaves other shards' shapes pending, and Gather all that the folder lacks. Anew chooses the template and the core again.
	Shard        batch.Shard
	Gather, Anew bool
	// Matcher, if it is not nil, stands in for the matcher.
	Matcher atlas.Matcher
	// OnProgress and OnFit may be nil. The second hears of each shape that a run has just finished.
	OnProgress func(stage atlas.Stage, done float64)
	OnFit      func(name string, fit atlas.Fit)
}

// Settings bear on the results. Their paths may be empty.
type Settings struct {
	Options algo.Options `json:"options"`
	// Template is the name or the file of one of the shapes, or the file of a further one.
	Template string `json:"template,omitempty"`
	Sequence bool   `json:"sequence,omitempty"`
	KeepSize bool   `json:"keep_size,omitempty"`
	// Groups is a table of names and groups. Landmarks is the folder of the landmarks' files, if they are not beside the shapes.
	Groups    string `json:"groups,omitempty"`
	Landmarks string `json:"landmarks,omitempty"`
	// Format is the extension of the laid meshes, if not each shape's own.
	Format string `json:"format,omitempty"`
}

// The stages that follow those of [atlas.Build], and the one before them.
const (
	Checking  atlas.Stage = "check"
	Analysing atlas.Stage = "analyse"
	Writing   atlas.Stage = "write"
)

// Run makes what the folder lacks of the atlas. It writes only that work and the settings: see [Results.Export].
// A shape that fails does not stop it. The results of a shard have only the atlas and the specimens.
func (s *Study) Run(ctx context.Context) (*Results, error) {
	r := &Results{Folder: s.Folder, Settings: s.Settings, store: store(filepath.Join(s.Folder, workFolder)), locators: map[int]*transfer.Locator{}}
	template, err := s.prepare(r)
	if err != nil {
		return nil, err
	}
	specimens := make([]atlas.Specimen, len(r.Specimens))
	for k := range r.Specimens {
		if s.progress(Checking, float64(k)/float64(len(specimens))); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		specimen := &r.Specimens[k]
		specimen.Digest = digestOf(specimen.Path)
		specimens[k] = atlas.Specimen{Name: specimen.Name, Key: specimen.Digest, Load: func() (*geom.Shape, error) { return s.load(specimen.Path) }}
	}
	r.Atlas, err = atlas.Build(ctx, specimens, atlas.Options{
		Match: s.Options, Template: template, Sequence: s.Sequence, Store: r.store, Anew: s.Anew,
		Shard: s.Shard.Index, Shards: s.Shard.Count, Gather: s.Gather, Matcher: s.Matcher, OnProgress: s.progress,
		OnFit: func(k int, fit atlas.Fit) {
			if s.OnFit != nil {
				s.OnFit(r.Specimens[k].Name, fit)
			}
		},
	})
	if err != nil {
		return nil, err
	}
	if s.Shard.Count > 0 {
		return r, nil
	}
	s.progress(Analysing, 0)
	if err := r.analyse(ctx); err != nil {
		return nil, err
	}
	return r, r.readTemplates(ctx)
}

// prepare names the specimens, and refuses what is wrong before any match is made. It returns the template's index, or nil.
func (s *Study) prepare(r *Results) (template *int, err error) {
	if s.Format != "" && !slices.Contains(meshio.BareExtensions(), s.Format) {
		return nil, fmt.Errorf("the format %s is not one of %s", s.Format, strings.Join(meshio.BareExtensions(), " "))
	}
	if info, err := os.Stat(s.Landmarks); s.Landmarks != "" && (err != nil || !info.IsDir()) {
		return nil, fmt.Errorf("%s: there is no such folder of landmarks", s.Landmarks)
	}
	files := s.Files
	if s.Template != "" {
		if files, template, err = withTemplate(files, s.Template); err != nil {
			return nil, err
		}
	}
	r.Specimens = named(files)
	if err := s.checkFolder(files); err != nil {
		return nil, err
	}
	if s.Groups != "" {
		if err := r.readGroups(s.Groups); err != nil {
			return nil, err
		}
	}
	if r.Edits, err = readEdits(s.Folder); err != nil {
		return nil, err
	}
	return template, s.keepSettings()
}

// withTemplate finds a template among some files, and adds it at their end if it is a further one.
func withTemplate(files []string, template string) ([]string, *int, error) {
	k := slices.IndexFunc(files, func(file string) bool { return isSameFile(file, template) })
	if k < 0 {
		k = slices.IndexFunc(named(files), func(s Specimen) bool { return s.Name == template || filepath.Base(s.Path) == template })
	}
	if k >= 0 {
		return files, &k, nil
	}
	if !isFile(template) {
		return nil, nil, fmt.Errorf("%s: the template is neither a file nor the name of one of the shapes", template)
	}
	return append(slices.Clone(files), template), new(len(files)), nil
}

// checkFolder refuses a folder in which the results would replace an input, or be taken for one by the next run.
func (s *Study) checkFolder(files []string) error {
	if s.Folder == "" {
		return errors.New("there is no folder for the results")
	}
	inputs := []string{s.Landmarks}
	for _, file := range files {
		inputs = append(inputs, filepath.Dir(file))
	}
	for _, input := range slices.Compact(inputs) {
		for _, output := range []string{"", shapesFolder, landmarksFolder, modesFolder, workFolder} {
			if isSameFile(input, filepath.Join(s.Folder, output)) {
				return fmt.Errorf("%s: the results would be written among the inputs in %s: choose another folder", s.Folder, input)
			}
		}
	}
	for _, table := range []string{ScoresFile, modesFile, verticesFile, differencesFile, LandmarksFile} {
		if isSameFile(s.Groups, filepath.Join(s.Folder, table)) {
			return fmt.Errorf("%s: the results would replace this file of groups: copy it elsewhere", s.Groups)
		}
	}
	return nil
}

func (s *Study) load(path string) (*geom.Shape, error) {
	if s.Options.Colours {
		shape, _, err := meshio.ReadTextured(path)
		return shape, err
	}
	shape, err := meshio.ReadShape(path)
	if err == nil && s.Options.Points {
		shape.Triangles = nil
	}
	return shape, err
}

func (s *Study) progress(stage atlas.Stage, done float64) {
	if s.OnProgress != nil {
		s.OnProgress(stage, done)
	}
}
