package cli

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/meshio"
)

type matchCommand struct {
	options algo.Options
	outputs matchOutputs
	asJSON  bool

	landmarks     string
	landmarksBase meshio.Base
	init          string
	initFlags     mapFlags
}

func newMatchCommand() *cobra.Command {
	m := &matchCommand{}
	cmd := &cobra.Command{
		Use:   "match SOURCE TARGET -o MAP",
		Short: "Match two shapes and write the map",
		Long: `Find the target vertex that corresponds to each source vertex. The shapes may be
meshes or point clouds in any pose. Without --partial they may differ in units too.

A text map has a line for each source vertex: its target vertex, counted from 0,
or -1 for none. A name that ends in .npy or .mat gives that format instead, and one
that ends in .csv or .pairs gives a row for each matched pair.`,
		Example: `  kedge match a.off b.off -o map.txt
  kedge match patch.ply whole.ply -o map.npy --partial
  kedge match a.obj b.obj -o map.txt --landmarks pairs.txt     settle a wrong symmetry
  kedge match a.obj b.obj -o map.txt --hypothesis 1            or take the runner-up
  kedge match a.off b.off --session ab.kedge                   keep every step, for the window`,
		Args: needArgs("SOURCE", "TARGET"),
		RunE: m.run,
	}
	m.outputs.addFlags(cmd)
	addJSONFlag(cmd, &m.asJSON)
	pathVar(cmd, &m.landmarks, "landmarks", "", "pairs that must correspond: a source and a target vertex on each line")
	choiceVar(cmd, &m.landmarksBase, "landmarks-base", "number of the first vertex in the landmarks; auto follows --base, or else is 0")
	pathVar(cmd, &m.init, "init", "", "start from this `MAP` instead of the seed")
	m.initFlags.add(cmd, "init-", "the --init map")
	cmd.Flags().IntVar(&m.options.Hypothesis, "hypothesis", 0, "take the `N`th runner-up among the seeds; 0 is the best")
	addMatchFlags(cmd, &m.options)
	return cmd
}

func (m *matchCommand) run(cmd *cobra.Command, args []string) error {
	if err := m.options.Validate(); err != nil {
		return usageError{err}
	}
	if m.init != "" && m.options.Hypothesis != 0 {
		return usageErrorf("--init replaces the seed, so there is no --hypothesis to take")
	}
	if err := m.outputs.check(m.asJSON, args[0], args[1], m.landmarks, m.init); err != nil {
		return err
	}
	con := newConsole(cmd.ErrOrStderr())
	defer con.endProgress()

	shapes, err := readPair(cmd.Context(), args[0], args[1], m.options, con)
	if err != nil {
		return err
	}
	r := &matchReport{Source: shapes.source.report(), Target: shapes.target.report()}
	if r.Landmarks, err = m.readLandmarks(shapes, con); err != nil {
		return err
	}
	if r.Init, err = m.readInit(shapes, con); err != nil {
		return err
	}
	r.addStage("read", time.Since(con.started))

	m.options.KeepSteps = m.outputs.session != ""
	m.options.OnProgress = func(stage algo.Stage, done float64) { con.progress(string(stage), done) }
	result, err := algo.MatchSurfaces(cmd.Context(), shapes.source.surface, shapes.target.surface, m.options)
	if err != nil {
		return shapes.nameFile(err)
	}
	con.endProgress()
	warnAbout(result, con)

	r.addResult(m.options, result)
	writing := time.Now()
	if r.Map, err = m.outputs.write(shapes, m.options, result); err != nil {
		return err
	}
	r.addStage("write", time.Since(writing))
	r.Seconds, r.Warnings = time.Since(con.started).Seconds(), con.warnings
	if m.outputs.useStandardOutput() {
		return printReport(cmd.ErrOrStderr(), r, false)
	}
	return printReport(cmd.OutOrStdout(), r, m.asJSON)
}

func (m *matchCommand) readLandmarks(shapes pair, con *console) (*mapFileReport, error) {
	if m.landmarks == "" {
		return nil, nil
	}
	given := cmp.Or(m.landmarksBase, m.outputs.base)
	info := meshio.MapInfo{Base: cmp.Or(given, meshio.BaseZero), BaseAssumed: given == meshio.BaseAuto, Direction: meshio.Forward}
	pairs, err := meshio.ReadLandmarks(m.landmarks, shapes.mapOptions(info.Base, info.Direction))
	if err != nil {
		return nil, err
	}
	if m.landmarksBase == meshio.BaseAuto {
		con.notef("%s: read as %s; change that with --landmarks-base", m.landmarks, info)
	}
	for _, p := range pairs {
		m.options.Landmarks = append(m.options.Landmarks, algo.Landmark{Source: p[0], Target: p[1]})
	}
	return reportMapFile(m.landmarks, info), nil
}

func (m *matchCommand) readInit(shapes pair, con *console) (*mapFileReport, error) {
	if m.init == "" {
		return nil, nil
	}
	mapping, info, err := m.initFlags.read(meshio.ReadMap, m.init, shapes, con)
	m.options.Init = mapping
	return reportMapFile(m.init, info), err
}

// warnAbout prints the matcher's warnings, which cannot name the flags that would help.
func warnAbout(result *algo.Result, con *console) {
	for _, warning := range result.Warnings {
		con.warn(warning)
	}
	if !result.Doubtful {
		return
	}
	remedy := "--landmarks"
	if len(result.Hypotheses) > 1 {
		remedy += " or another --hypothesis"
	}
	con.notef("If the shapes do correspond, try %s.", remedy)
}
