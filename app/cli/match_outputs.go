package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/algo/transfer"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/meshio"
)

// matchOutputs are the files that match is asked for; a path is empty where it is not.
type matchOutputs struct {
	mapping, positions, confidence, deformed, session string
	reverse, reversePositions, seams                  string
	base                                              meshio.Base
}

func (o *matchOutputs) addFlags(cmd *cobra.Command) {
	pathVar(cmd, &o.mapping, "output", "o", "write the `MAP` here: text, .npy, .mat, .csv or .pairs; - is standard output")
	choiceVar(cmd, &o.base, "base", "number of the first vertex in what is written; auto is 1 for a .mat map and 0 otherwise")
	pathVar(cmd, &o.positions, "positions", "", "write sub-vertex targets as text: a triangle, its 3 vertices and their 3 weights")
	pathVar(cmd, &o.reverse, "reverse", "", "write the map from the target to the source, as -o writes the other")
	pathVar(cmd, &o.reversePositions, "reverse-positions", "", "write that map as --positions does")
	pathVar(cmd, &o.seams, "seams", "", "write where the map tears, as text: a line of source vertices for each seam")
	pathVar(cmd, &o.confidence, "confidence", "", "write each source vertex's confidence, from 0 to 1, as text")
	pathVar(cmd, &o.deformed, "deformed", "", "write the source laid onto the target: .off, .obj, .ply, .xyz, .glb or .gltf; in the source's own format all else of the file is kept")
	pathVar(cmd, &o.session, "session", "", "write a .kedge session with every step, for the window")
}

func (o *matchOutputs) list() []output {
	return []output{
		{"-o", o.mapping}, {"--positions", o.positions}, {"--confidence", o.confidence},
		{"--deformed", o.deformed}, {"--session", o.session},
		{"--reverse", o.reverse}, {"--reverse-positions", o.reversePositions}, {"--seams", o.seams},
	}
}

// textures says whose textures end up in an output.
func (o *matchOutputs) textures() textures {
	return textures{source: o.session != "" || o.deformed != "", target: o.session != ""}
}

func (o *matchOutputs) useStandardOutput() bool {
	return slices.ContainsFunc(o.list(), func(out output) bool { return isStandardOutput(out.path) })
}

func (o *matchOutputs) check(asJSON bool, inputs ...string) error {
	for _, path := range []*string{&o.mapping, &o.positions, &o.confidence, &o.reverse, &o.reversePositions, &o.seams} {
		if *path == "-" {
			*path = standardOutput
		}
	}
	switch {
	case !slices.ContainsFunc(o.list(), func(out output) bool { return out.path != "" }):
		return usageErrorf("missing -o MAP: say where to write the map")
	case asJSON && o.useStandardOutput():
		return usageErrorf("--json and a file cannot both go to standard output")
	case o.deformed != "" && !slices.Contains(meshio.WrittenExtensions(), formatOf(o.deformed)):
		return usageErrorf("--deformed %s: the name must end in .off, .obj, .ply, .xyz, .glb or .gltf", o.deformed)
	case o.session != "" && !session.IsFile(o.session):
		return usageErrorf("--session %s: the name must end in %s", o.session, session.Extension)
	case isShapeName(o.mapping):
		return usageErrorf("-o %s: a map must not be named like a shape; --deformed writes a shape", o.mapping)
	case isShapeName(o.reverse):
		return usageErrorf("--reverse %s: a map must not be named like a shape", o.reverse)
	}
	return errors.Join(checkTextName("--positions", o.positions), checkTextName("--confidence", o.confidence),
		checkTextName("--reverse-positions", o.reversePositions), checkTextName("--seams", o.seams), checkOutputs(o.list(), inputs...))
}

// write carries on past a file that fails, so that as little as possible of the work is lost.
func (o *matchOutputs) write(shapes pair, options algo.Options, result *algo.Result, con *console) (*mapFileReport, error) {
	base := o.baseOf(o.mapping)
	var (
		written *mapFileReport
		errs    []error
	)
	if o.mapping != "" {
		written = reportMapFile(o.mapping, meshio.MapInfo{Base: base, Direction: meshio.Forward})
		errs = append(errs, meshio.WriteMap(o.mapping, result.Map, firstVertex(base)))
	}
	if o.positions != "" {
		errs = append(errs, writePositions(o.positions, result.Positions, base))
	}
	if o.reverse != "" || o.reversePositions != "" {
		errs = append(errs, o.writeReverse(shapes, result, base))
	}
	if o.seams != "" {
		errs = append(errs, writeSeams(o.seams, result.Seams, base))
	}
	if o.confidence != "" {
		errs = append(errs, writeLines(o.confidence, len(result.Confidence), func(v int) string { return fmt.Sprintf("%.4f", result.Confidence[v]) }))
	}
	source, target := shapes.source, shapes.target
	if o.deformed != "" {
		warning, err := cargo.WriteWrapped(o.deformed, source.path, cargo.InSpaceOf(source.shape, target.shape), result)
		if warning != "" {
			con.warn(warning)
		}
		errs = append(errs, err)
	}
	if o.session != "" {
		s := session.FromMatch(session.NewShape(source.path, source.shape), session.NewShape(target.path, target.shape), options, result)
		errs = append(errs, s.Save(o.session))
	}
	return written, errors.Join(errs...)
}

func (o *matchOutputs) baseOf(path string) meshio.Base {
	if formatOf(path) == ".mat" {
		return cmp.Or(o.base, meshio.BaseOne)
	}
	return cmp.Or(o.base, meshio.BaseZero)
}

// writeReverse writes the way back. A preset that has none gives the inverse of its map.
func (o *matchOutputs) writeReverse(shapes pair, result *algo.Result, base meshio.Base) error {
	reverse := result.Reverse
	if reverse == nil {
		along, err := transfer.New(shapes.source.shape, shapes.target.shape, result)
		if err != nil {
			return err
		}
		reverse = &algo.Result{Positions: along.Origins()}
		for _, origin := range reverse.Positions {
			reverse.Map = append(reverse.Map, transfer.NearestVertex(origin))
		}
	}
	var errs []error
	if o.reverse != "" {
		errs = append(errs, meshio.WriteMap(o.reverse, reverse.Map, firstVertex(o.baseOf(o.reverse))))
	}
	if o.reversePositions != "" {
		errs = append(errs, writePositions(o.reversePositions, reverse.Positions, base))
	}
	return errors.Join(errs...)
}

func writePositions(path string, positions []algo.SurfacePoint, base meshio.Base) error {
	places := make([]meshio.Between, len(positions))
	for v, p := range positions {
		places[v] = meshio.Between(p)
	}
	return meshio.WritePositions(path, places, firstVertex(base))
}

func writeSeams(path string, seams [][]int32, base meshio.Base) error {
	return writeLines(path, len(seams), func(k int) string {
		numbers := make([]string, len(seams[k]))
		for i, v := range seams[k] {
			numbers[i] = strconv.Itoa(int(v) + firstVertex(base))
		}
		return strings.Join(numbers, " ")
	})
}
