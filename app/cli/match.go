package cli

import (
	"time"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/app/internal/advice"
)

type matchCommand struct {
	options algo.Options
	outputs matchOutputs
	asJSON  bool

	steering steering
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
  kedge match a.off b.off -o ab.txt --reverse ba.txt           both ways, from one run
  kedge match patch.ply whole.ply -o map.npy --partial
  kedge match left.ply right.ply -o map.txt --mirror auto      either may be a mirror image
  kedge match patch-mm.ply whole-m.ply -o map.txt --scale auto a part in other units
  kedge match a.obj b.obj -o map.txt --landmarks pairs.txt     settle a wrong symmetry
  kedge match a.obj b.obj -o map.txt --hypothesis 1            or take the runner-up
  kedge match a.off b.off --session ab.kedge                   keep every step, for the window`,
		Args: needArgs("SOURCE", "TARGET"),
		RunE: m.run,
	}
	m.outputs.addFlags(cmd)
	addJSONFlag(cmd, &m.asJSON)
	m.steering.addFlags(cmd, &m.options)
	addMatchFlags(cmd, &m.options)
	return cmd
}

func (m *matchCommand) run(cmd *cobra.Command, args []string) error {
	if err := m.steering.check(m.options); err != nil {
		return err
	}
	if err := m.outputs.check(m.asJSON, append(m.steering.files(), args...)...); err != nil {
		return err
	}
	con := newConsole(cmd.ErrOrStderr())
	defer con.endProgress()

	shapes, err := readPair(cmd.Context(), args[0], args[1], m.outputs.textures(), m.options, con)
	if err != nil {
		return err
	}
	r := &matchReport{Source: shapes.source.report(), Target: shapes.target.report()}
	r.steeringReport, err = m.steering.read(shapes, m.outputs.base, &m.options, con)
	if err != nil {
		return err
	}
	r.addStage("read", time.Since(con.started))

	m.options.KeepSteps = m.outputs.session != ""
	m.options.OnProgress = func(stage algo.Stage, done float64) { con.progress(string(stage), done) }
	result, err := shapes.match(cmd.Context(), m.options)
	if err != nil {
		return err
	}
	con.endProgress()
	con.warnAll(advice.Warnings(result, m.options))

	r.addResult(m.options, result)
	r.addSeams(shapes.source.shape, result.Seams)
	writing := time.Now()
	if r.Map, err = m.outputs.write(shapes, m.options, result, con); err != nil {
		return err
	}
	r.addStage("write", time.Since(writing))
	r.Seconds, r.Warnings = time.Since(con.started).Seconds(), con.warnings
	if m.outputs.useStandardOutput() {
		return printReport(cmd.ErrOrStderr(), r, false)
	}
	return printReport(cmd.OutOrStdout(), r, m.asJSON)
}
