package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/algo/metrics"
	"kedge/app/session"
	"kedge/meshio"
)

// curveIntervals gives the curve a point at every quarter of a percent.
const curveIntervals = 100

type evalCommand struct {
	options               algo.Options
	truth, curve, reverse string
	mapFlags, truthFlags  mapFlags
	asJSON                bool
}

func newEvalCommand() *cobra.Command {
	e := &evalCommand{}
	cmd := &cobra.Command{
		Use:   "eval SOURCE TARGET MAP",
		Short: "Score a map, from Kedge or any other tool",
		Long: `Print a map's local distortion and how much of the target it covers. With a truth,
add the geodesic error, its cumulative curve, and the overlap's precision and recall.

If MAP has places between vertices, add its folds and stretch. It may be the rows of
--positions, rows of a triangle and three weights, or the source laid onto the target.
With --reverse, add how far the way there and back ends from its start.

The error is the distance along the target's edges between the answer and the truth.
It is given twice: over the square root of the target's area, and over its geodesic
diameter. The text has it in percent, and JSON and CSV as a plain ratio.`,
		Example: `  kedge eval a.off b.off map.txt
  kedge eval a.off b.off map.txt --truth identity --json
  kedge eval a.off b.off map.mat --base 1 --truth a.vts,b.vts --curve curve.csv
  kedge eval a.off b.off positions.txt --reverse back.txt
  kedge eval patch.ply whole.ply map.txt --partial --truth truth.txt`,
		Args: needArgs("SOURCE", "TARGET", "MAP"),
		RunE: e.run,
	}
	cmd.Flags().SortFlags = false
	pathVar(cmd, &e.truth, "truth", "", "the true map: `identity|FILE|A.vts,B.vts`")
	pathVar(cmd, &e.curve, "curve", "", "write the cumulative error curves as CSV; needs --truth")
	pathVar(cmd, &e.reverse, "reverse", "", "the map from the target to the source, in any form that MAP may have and with its --base")
	addJSONFlag(cmd, &e.asJSON)
	addPairFlags(cmd, &e.options)
	e.mapFlags.add(cmd, "", "the map")
	e.truthFlags.add(cmd, "truth-", "the truth")
	return cmd
}

func (e *evalCommand) run(cmd *cobra.Command, args []string) error {
	if e.curve != "" && e.truth == "" {
		return usageErrorf("--curve needs --truth")
	}
	inputs := slices.Concat(meshio.TruthFiles(e.truth), args, []string{e.reverse})
	if err := errors.Join(checkTextName("--curve", e.curve), checkOutputs([]output{{"--curve", e.curve}}, inputs...)); err != nil {
		return err
	}
	con := newConsole(cmd.ErrOrStderr())
	defer con.endProgress()

	shapes, err := readPair(cmd.Context(), args[0], args[1], textures{}, e.options, con)
	if err != nil {
		return err
	}
	r, err := interruptible(cmd.Context(), func() (*evalReport, error) { return e.score(cmd.Context(), shapes, args[2], con) })
	if err != nil {
		return err
	}
	con.endProgress()
	if e.curve != "" {
		if err := r.Error.writeCurves(e.curve); err != nil {
			return err
		}
	}
	r.Warnings = con.warnings
	return printReport(cmd.OutOrStdout(), r, e.asJSON)
}

func (e *evalCommand) score(ctx context.Context, shapes pair, mapPath string, con *console) (*evalReport, error) {
	given, info, err := e.mapFlags.readPlaces(mapPath, shapes, con)
	if err != nil {
		return nil, err
	}
	mapping := given.Map
	r := &evalReport{
		Source: shapes.source.report(), Target: shapes.target.report(),
		Map: reportMapFile(mapPath, info), Matched: metrics.Matched(mapping),
	}
	if e.truth != "" {
		if err := e.scoreAgainstTruth(ctx, r, shapes, mapping, con); err != nil {
			return nil, err
		}
	}
	con.progress("distortion", 0)
	source, target := shapes.source.surface, shapes.target.surface
	distortion, err := algo.Distortion(source, target, mapping, session.ScaledFor(source, target, mapping, e.options))
	if err != nil {
		return nil, shapes.nameFile(err)
	}
	r.Distortion = metrics.SummariseDistortion(distortion)
	if r.Coverage, err = metrics.Coverage(shapes.target.surface, mapping); err != nil {
		return nil, err
	}
	if given.Positions != nil && !source.Shape().IsCloud() {
		laying, err := metrics.Lay(source, target, given.Positions, session.ScaleOf(source, target, mapping, e.options))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", mapPath, err)
		}
		if folds, stretch := laying.Summary(nil); folds.Measured > 0 {
			r.Folds, r.Stretch = &folds, &stretch
		}
	}
	if e.reverse != "" {
		err = e.scoreRoundTrip(r, shapes, given, con)
	}
	return r, err
}

func (e *evalCommand) scoreRoundTrip(r *evalReport, shapes pair, there *algo.Result, con *console) error {
	flags := mapFlags{base: e.mapFlags.base, direction: meshio.Forward}
	back, info, err := flags.readPlaces(e.reverse, pair{shapes.target, shapes.source}, con)
	if err != nil {
		return fmt.Errorf("%w (--reverse has the shapes' roles exchanged)", err)
	}
	placesOf := func(result *algo.Result) []algo.SurfacePoint {
		if result.Positions == nil {
			return metrics.AtVertices(result.Map)
		}
		return result.Positions
	}
	trips, err := metrics.RoundTrips(shapes.source.surface, shapes.target.surface, placesOf(there), placesOf(back))
	info.Direction = meshio.Reverse
	r.Reverse, r.RoundTrip = reportMapFile(e.reverse, info), new(metrics.SummariseTrips(trips))
	return err
}

func (e *evalCommand) scoreAgainstTruth(ctx context.Context, r *evalReport, shapes pair, mapping []int32, con *console) error {
	truth, info, err := e.truthFlags.read(meshio.ReadTruth, e.truth, shapes, con)
	if err != nil {
		return err
	}
	errs, err := metrics.CompareContext(ctx, shapes.target.surface, mapping, truth, func(done float64) { con.progress("error", done) })
	if err != nil {
		return fmt.Errorf("%s: %w", e.truth, err)
	}
	r.Truth, r.Error = reportMapFile(e.truth, info), reportErrors(errs)
	// The gaps in a list of samples, or in an inverted map, are not missing parts.
	if len(meshio.TruthFiles(e.truth)) == 2 || info.Direction == meshio.Reverse {
		return nil
	}
	overlap, err := metrics.MeasureOverlap(mapping, truth)
	r.Overlap = &overlap
	return err
}
