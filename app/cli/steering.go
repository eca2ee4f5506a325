package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/meshio"
)

// steering is the files that guide the match of one pair.
type steering struct {
	landmarks     string
	landmarksBase meshio.Base
	init          string
	initFlags     mapFlags
	features      string
	ignore        [2]string
	ignoreBase    meshio.Base
}

// steeringReport says how they were read.
type steeringReport struct {
	Landmarks    *landmarksReport `json:"landmarks,omitempty"`
	Init         *mapFileReport   `json:"init,omitempty"`
	Features     *featuresReport  `json:"features,omitempty"`
	IgnoreSource *ignoreReport    `json:"ignore_source,omitempty"`
	IgnoreTarget *ignoreReport    `json:"ignore_target,omitempty"`
}

type ignoreReport struct {
	File        string `json:"file"`
	Base        int    `json:"base"`
	BaseAssumed bool   `json:"base_assumed"`
	Vertices    int    `json:"vertices"`
}

type featuresReport struct {
	Source  string `json:"source"`
	Target  string `json:"target"`
	Columns int    `json:"columns"`
}

type landmarksReport struct {
	*mapFileReport
	// Places is set if the landmarks were positions, for which the base says nothing.
	Places bool `json:"places"`
}

func (s *steering) addFlags(cmd *cobra.Command, options *algo.Options) {
	pathVar(cmd, &s.landmarks, "landmarks", "", "pairs that must correspond: two vertex numbers or two places on each line, or a file of places for each shape: `FILE|A,B`")
	choiceVar(cmd, &s.landmarksBase, "landmarks-base", "number of the first vertex in the landmarks; auto follows --base, or else is 0")
	pathVar(cmd, &s.init, "init", "", "start from this `MAP` instead of the seed")
	s.initFlags.add(cmd, "init-", "the --init map")
	pathVar(cmd, &s.features, "features", "", "descriptors from another tool, a row for each vertex of the source and of the target: `A.npy,B.npy`")
	for _, side := range session.Sides {
		pathVar(cmd, &s.ignore[side], "ignore-"+side.String(), "", "leave the "+side.String()+"'s vertices that this file lists out of the match")
	}
	choiceVar(cmd, &s.ignoreBase, "ignore-base", "number of the first vertex in those lists; auto follows --base, or else is 0")
	cmd.Flags().IntVar(&options.Hypothesis, "hypothesis", 0, "take the `N`th runner-up among the seeds; 0 is the best")
}

func (s *steering) check(options algo.Options) error {
	if err := options.Validate(); err != nil {
		return usageError{err}
	}
	if s.init != "" && options.Hypothesis != 0 {
		return usageErrorf("--init replaces the seed, so there is no --hypothesis to take")
	}
	if s.features != "" && len(s.featureFiles()) != 2 {
		return usageErrorf("--features %s: give the source's file and the target's, as A.npy,B.npy", s.features)
	}
	return nil
}

// files returns those that are read.
func (s *steering) files() []string {
	files := slices.Concat(cargo.PinFiles(s.landmarks), s.featureFiles(), s.ignore[:], []string{s.init})
	return slices.DeleteFunc(files, func(path string) bool { return path == "" })
}

// needsOneTarget reports whether any of the files is numbered after the target.
func (s *steering) needsOneTarget() bool {
	return cmp.Or(s.landmarks, s.init, s.features, s.ignore[session.Target]) != ""
}

// read puts the files' content into the options. Lists of vertices count from base unless they have their own.
func (s *steering) read(shapes pair, base meshio.Base, options *algo.Options, con *console) (r steeringReport, err error) {
	if s.landmarks != "" {
		r.Landmarks, err = s.readLandmarks(shapes, cmp.Or(s.landmarksBase, base), options, con)
		if err != nil {
			return r, err
		}
	}
	if s.features != "" {
		r.Features, err = s.readFeatures(shapes, options)
		if err != nil {
			return r, err
		}
	}
	options.IgnoreSource, r.IgnoreSource, err = s.readIgnored(session.Source, shapes.source, base, con)
	if err != nil {
		return r, err
	}
	options.IgnoreTarget, r.IgnoreTarget, err = s.readIgnored(session.Target, shapes.target, base, con)
	if err != nil {
		return r, err
	}
	if s.init != "" {
		var info meshio.MapInfo
		options.Init, info, err = s.initFlags.read(meshio.ReadMap, s.init, shapes, con)
		r.Init = reportMapFile(s.init, info)
	}
	return r, err
}

func (s *steering) readLandmarks(shapes pair, base meshio.Base, options *algo.Options, con *console) (*landmarksReport, error) {
	info := meshio.MapInfo{Base: cmp.Or(base, meshio.BaseZero), Direction: meshio.Forward}
	pins, err := cargo.ReadPins(s.landmarks, shapes.mapOptions(info.Base, info.Direction))
	if err != nil {
		return nil, err
	}
	info.BaseAssumed = pins.AreVertices && base == meshio.BaseAuto
	if pins.AreVertices && s.landmarksBase == meshio.BaseAuto {
		con.notef("%s: read as %s; change that with --landmarks-base", s.landmarks, info)
	}
	for _, note := range pins.Notes {
		con.notef("%s", note)
	}
	con.warnAll(pins.Warnings)
	options.Landmarks = pins.Pairs
	return &landmarksReport{reportMapFile(s.landmarks, info), !pins.AreVertices}, nil
}

func (s *steering) readIgnored(side session.Side, shape input, base meshio.Base, con *console) ([]int32, *ignoreReport, error) {
	path := s.ignore[side]
	if path == "" {
		return nil, nil, nil
	}
	base = cmp.Or(s.ignoreBase, base)
	vertices, err := meshio.ReadVertices(path, side.String(), len(shape.shape.Points), base)
	if err != nil {
		return nil, nil, err
	}
	if s.ignoreBase == meshio.BaseAuto {
		con.notef("%s: read as %d-based; change that with --ignore-base", path, firstVertex(base))
	}
	return vertices, &ignoreReport{path, firstVertex(base), base == meshio.BaseAuto, len(vertices)}, nil
}

// featureFiles splits at the comma that leaves two files, as names may hold commas too.
func (s *steering) featureFiles() []string {
	if files := meshio.TruthFiles(s.features); len(files) == 2 {
		return files
	}
	return strings.FieldsFunc(s.features, func(r rune) bool { return r == ',' })
}

func (s *steering) readFeatures(shapes pair, options *algo.Options) (*featuresReport, error) {
	files := s.featureFiles()
	source, sourceErr := meshio.ReadFeatures(files[0], len(shapes.source.shape.Points))
	target, targetErr := meshio.ReadFeatures(files[1], len(shapes.target.shape.Points))
	if err := errors.Join(sourceErr, targetErr); err != nil {
		return nil, err
	}
	if len(source[0]) != len(target[0]) {
		return nil, fmt.Errorf("%s has %d numbers in a row, but %s has %d: descriptors must be of one length", files[0], len(source[0]), files[1], len(target[0]))
	}
	options.SourceFeatures, options.TargetFeatures = source, target
	return &featuresReport{files[0], files[1], len(source[0])}, nil
}
