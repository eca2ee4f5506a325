package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"kedge/algo"
	"kedge/app/session"
	"kedge/meshio"
)

// addMatchFlags gives a command the flags that steer any match: the preset, the
// kind of pair and every tunable parameter. Their values are checked as they are parsed.
func addMatchFlags(cmd *cobra.Command, options *algo.Options) {
	flags := cmd.Flags()
	flags.SortFlags = false
	options.Preset = algo.Auto
	choiceVar(cmd, presetValue{options}, "preset", "auto needs no tuning; paper is the published algorithm")
	addPairFlags(cmd, options)
	addMirrorFlag(cmd, options)
	for _, p := range session.Parameters {
		if p.Bool != nil {
			flags.BoolVar(p.Bool(options), p.Flag, false, p.Help)
		} else {
			flags.Var(parameterValue{p, options}, p.Flag, p.Help+presetDefaults(p))
		}
	}
}

// addPairFlags gives a command the flags that say how to take the two shapes.
func addPairFlags(cmd *cobra.Command, options *algo.Options) {
	cmd.Flags().BoolVar(&options.Partial, "partial", false, "the shapes are in the same units, and either may lack parts of the other")
	cmd.Flags().Var(scaleValue{options}, "scale", "multiply the source's lengths by X, or find the factor: for a part in other units; implies --partial")
	cmd.Flags().BoolVar(&options.Points, "points", false, "ignore the triangles and take both shapes as point clouds")
}

func addMirrorFlag(cmd *cobra.Command, options *algo.Options) {
	choiceVar(cmd, mirrorValue{options}, "mirror", "reflect the source, as for a left bone and a right one; auto does if that fits clearly better")
}

type mirrorValue struct{ options *algo.Options }

func (v mirrorValue) String() string { return string(cmp.Or(v.options.Mirror, algo.MirrorNever)) }
func (mirrorValue) Type() string {
	return string(algo.MirrorNever + "|" + algo.MirrorAuto + "|" + algo.MirrorAlways)
}

func (v mirrorValue) Set(name string) error {
	switch mirror := algo.Mirror(name); mirror {
	case algo.MirrorNever: // as without the flag, so that a batch resumes either way
		v.options.Mirror = ""
	case algo.MirrorAuto, algo.MirrorAlways:
		v.options.Mirror = mirror
	default:
		return fmt.Errorf("use one of %s", v.Type())
	}
	return nil
}

type scaleValue struct{ options *algo.Options }

func (v scaleValue) String() string { return session.ScaleText(*v.options) }
func (scaleValue) Type() string     { return session.AutoScale + "|X" }

func (v scaleValue) Set(text string) error {
	if strings.TrimSpace(text) == "" {
		return errors.New("it is empty")
	}
	return session.SetScale(v.options, text)
}

func presetDefaults(p session.Parameter) string {
	auto, paper := p.Text(algo.Defaults(algo.Auto)), p.Text(algo.Defaults(algo.Paper))
	if auto == paper {
		return fmt.Sprintf(" (default %s)", auto)
	}
	return fmt.Sprintf(" (auto %s, paper %s)", auto, paper)
}

type presetValue struct{ options *algo.Options }

func (v presetValue) String() string { return string(v.options.Preset) }
func (presetValue) Type() string     { return string(algo.Auto + "|" + algo.Paper) }

func (v presetValue) Set(name string) error {
	v.options.Preset = algo.Preset(name)
	return v.options.Validate()
}

type parameterValue struct {
	parameter session.Parameter
	options   *algo.Options
}

func (v parameterValue) String() string { return v.parameter.Text(*v.options) }

func (v parameterValue) Type() string {
	switch {
	case v.parameter.Int != nil:
		return "N"
	case v.parameter.List != nil:
		return "LIST"
	}
	return "X"
}

func (v parameterValue) Set(text string) error {
	if strings.TrimSpace(text) == "" {
		return errors.New("it is empty; leave the flag out for the preset's value")
	}
	return v.parameter.Set(v.options, text)
}

// choiceVar adds a flag whose Type lists its values as "a|b", and completes them.
func choiceVar(cmd *cobra.Command, value pflag.Value, name, help string) {
	cmd.Flags().Var(value, name, help)
	must(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(strings.Split(value.Type(), "|"), cobra.ShellCompDirectiveNoFileComp)))
}

// pathVar adds a flag that names a file. It refuses an empty name, which is
// usually a shell variable that was not set.
func pathVar(cmd *cobra.Command, path *string, name, shorthand, help string) {
	cmd.Flags().VarP((*pathValue)(path), name, shorthand, help)
}

type pathValue string

func (v *pathValue) String() string { return string(*v) }
func (*pathValue) Type() string     { return "FILE" }

func (v *pathValue) Set(path string) error {
	if path == "" {
		return errors.New("the name is empty")
	}
	*v = pathValue(path)
	return nil
}

// mapFlags say how to read a map that another tool may have written.
type mapFlags struct {
	prefix    string
	base      meshio.Base
	direction meshio.Direction
}

// add gives a command the flags PREFIXbase and PREFIXdirection for the named file.
func (m *mapFlags) add(cmd *cobra.Command, prefix, file string) {
	m.prefix = prefix
	choiceVar(cmd, &m.base, prefix+"base", "number of the first vertex in "+file)
	choiceVar(cmd, &m.direction, prefix+"direction", "reverse if "+file+" runs from the target to the source")
}

type mapReader func(string, meshio.MapOptions) ([]int32, meshio.MapInfo, error)

// read reads a map between two shapes, and says what had to be assumed.
func (m *mapFlags) read(reader mapReader, path string, shapes pair, con *console) ([]int32, meshio.MapInfo, error) {
	mapping, info, err := reader(path, shapes.mapOptions(m.base, m.direction))
	if err != nil {
		return nil, info, err
	}
	var settle []string
	if info.BaseAssumed {
		settle = append(settle, "--"+m.prefix+"base")
	}
	if info.DirectionAssumed {
		settle = append(settle, "--"+m.prefix+"direction")
	}
	if len(settle) > 0 {
		con.notef("%s: read as %s; change that with %s", path, info, strings.Join(settle, " or "))
	}
	return mapping, info, nil
}

// readPlaces is read for a map that may have places between vertices, which the result then has. A
// shape's file stands for the source laid onto the target, and each vertex goes to its closest point there.
func (m *mapFlags) readPlaces(path string, shapes pair, con *console) (*algo.Result, meshio.MapInfo, error) {
	if isShapeName(path) {
		result, err := readLaid(path, shapes)
		return result, meshio.MapInfo{Base: meshio.BaseZero, Direction: meshio.Forward}, err
	}
	var between []meshio.Between
	mapping, info, err := m.read(func(path string, options meshio.MapOptions) (mapping []int32, info meshio.MapInfo, err error) {
		mapping, between, info, err = meshio.ReadMapBetween(path, options)
		return mapping, info, err
	}, path, shapes, con)
	return &algo.Result{Map: mapping, Positions: session.SurfacePoints(between)}, info, err
}

// must panics on a mistake in setting up flags, which any test then shows.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
