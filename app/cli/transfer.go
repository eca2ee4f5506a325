package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/app/cargo"
	"kedge/app/internal/advice"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

type transferCommand struct {
	carry    string
	inside   bool
	as       cargo.Kind
	table    tableFlags
	from     session.Axis
	outputs  transferOutputs
	mapPath  string
	mapFlags mapFlags
	options  algo.Options
	steering steering
	asJSON   bool
}

func newTransferCommand() *cobra.Command {
	t := &transferCommand{as: cargo.Auto, from: session.AutoAxis}
	cmd := &cobra.Command{
		Use:   "transfer SOURCE TARGET... --carry WHAT -o OUT",
		Short: "Carry landmarks, values, labels, a texture or a second mesh to other shapes",
		Long: `Match the source to each target, unless --map gives the map, and carry something across.

WHAT is one of:
  a file of landmarks    .mrk.json, .fcsv, .pp, .tps, or rows of x y z
  a row for each vertex  values, which are interpolated, or labels, which are not
  texture                the source's own texture, or else its vertex colours
  a picture              projected through the source, from the side that --project-from gives
  a mesh, with --inside  such as an implant or a garment, in the source's coordinates

Landmarks go to their closest points of the surface. With --inside they keep their depth.

What lands on no counterpart is marked. The name of OUT gives its format. With several
targets OUT is a folder, and landmarks.csv in it has all landmarks with their confidence.`,
		Example: `  kedge transfer atlas.ply skull.ply --carry atlas.mrk.json -o skull.mrk.json
  kedge transfer atlas.ply skulls/*.ply --carry atlas.mrk.json -o placed
  kedge transfer femur.ply other.ply --carry stem.stl --inside -o stem.ply
  kedge transfer fox.glb scan.ply --carry texture -o scan.glb
  kedge transfer a.off b.off --map map.txt --carry parts.txt -o b-parts.txt`,
		Args: func(cmd *cobra.Command, args []string) error {
			return needArgs("SOURCE", "TARGET")(cmd, args[:min(len(args), 2)])
		},
		RunE: t.run,
	}
	pathVar(cmd, &t.carry, "carry", "", "`WHAT` to carry: a file of landmarks, values or labels, a picture, or the word texture")
	must(cmd.MarkFlagRequired("carry"))
	cmd.Flags().BoolVar(&t.inside, "inside", false, "carry landmarks or a mesh that lie within the source or round it, and keep their depth")
	t.outputs.addFlags(cmd)
	choiceVar(cmd, wordValue[cargo.Kind]{&t.as, cargo.FileKinds}, "as", "what the file holds; auto takes whole numbers and words for labels")
	t.table.add(cmd)
	choiceVar(cmd, wordValue[session.Axis]{&t.from, session.Axes}, "project-from", "the side from which a picture is projected; auto is the window's first view")
	pathVar(cmd, &t.mapPath, "map", "", "use this `MAP`, from Kedge or any other tool, and do not match")
	t.mapFlags.add(cmd, "", "the map")
	addJSONFlag(cmd, &t.asJSON)
	t.steering.addFlags(cmd, &t.options)
	addMatchFlags(cmd, &t.options)
	return cmd
}

func (t *transferCommand) isPicture() bool {
	return slices.Contains(meshio.PictureExtensions(), formatOf(t.carry))
}

func (t *transferCommand) check(targets []string) error {
	isSteered := len(t.steering.files()) > 0
	switch {
	case len(targets) > 1 && (t.steering.needsOneTarget() || t.mapPath != ""):
		return usageErrorf("--map, --landmarks, --init, --features and --ignore-target belong to one pair, but there are %d targets", len(targets))
	case t.mapPath != "" && (isSteered || t.options.Hypothesis != 0):
		return usageErrorf("with --map there is no match for --landmarks, --init, --features, --ignore-source, --ignore-target or --hypothesis to steer")
	case t.inside && (t.carry == string(cargo.Texture) || t.isPicture() || t.table.isSet() || t.as == cargo.Values || t.as == cargo.Labels):
		return usageErrorf("--inside is for landmarks or a mesh")
	case !t.inside && cargo.HoldsShape(t.carry):
		return usageErrorf("--carry %s: a second shape is carried with --inside", t.carry)
	case t.from != session.AutoAxis && !t.isPicture():
		return usageErrorf("--project-from is for a picture")
	case t.as != cargo.Auto && (t.carry == string(cargo.Texture) || t.isPicture()):
		return usageErrorf("--as is for a file of landmarks, values or labels")
	case t.table.isSet() && (t.carry == string(cargo.Texture) || t.isPicture() || t.as == cargo.Landmarks):
		return usageErrorf("--columns, --vertex-column, --vertex-base and --header-rows are for a table of values or labels")
	}
	return t.steering.check(t.options)
}

func (t *transferCommand) run(cmd *cobra.Command, args []string) error {
	ctx, targets := cmd.Context(), args[1:]
	if err := t.check(targets); err != nil {
		return err
	}
	con := newConsole(cmd.ErrOrStderr())
	defer con.endProgress()
	source, err := t.read(ctx, args[0], t.carry == string(cargo.Texture), con)
	if err != nil {
		return err
	}
	load, err := interruptible(ctx, func() (*cargo.Cargo, error) { return t.readCargo(source, con) })
	if err != nil {
		return err
	}
	if err := t.outputs.plan(load, targets, slices.Concat(args, t.steering.files(), []string{t.carry, t.mapPath})); err != nil {
		return err
	}

	r := &transferReport{Version: version, Source: source.report(), Carry: t.carry, Kind: load.Kind, Columns: load.Reading}
	var failures []error
	for i, target := range targets {
		entry := targetReport{File: target}
		// One bad specimen must not cost the others.
		if err := t.deliver(ctx, source, load, t.outputs.paths[i], &entry, con); err != nil {
			if ctx.Err() != nil || !t.outputs.isFolder {
				return err
			}
			entry.Error, failures = err.Error(), append(failures, err)
		}
		r.Targets = append(r.Targets, entry)
	}
	con.endProgress()
	r.Table, err = t.outputs.writeTable(r.Targets)
	r.Warnings = con.warnings
	return errors.Join(append(failures, err, printReport(cmd.OutOrStdout(), r, t.asJSON))...)
}

func (t *transferCommand) read(ctx context.Context, path string, withTexture bool, con *console) (input, error) {
	con.progress("read", 0)
	in, err := interruptible(ctx, func() (input, error) { return readInput(path, t.options, withTexture) })
	if err == nil {
		in.announce(con)
	}
	return in, err
}

func (t *transferCommand) readCargo(source input, con *console) (*cargo.Cargo, error) {
	painted := source.shape
	if t.isPicture() {
		picture, err := meshio.ReadPicture(t.carry)
		if err != nil {
			return nil, err
		}
		painted = project(picture, source, t.from)
	}
	if t.isPicture() || t.carry == string(cargo.Texture) {
		load := cargo.OfTexture(painted)
		if load == nil {
			return nil, fmt.Errorf("%s: the shape has neither a texture nor vertex colours to carry", source.path)
		}
		return load, nil
	}
	load, err := t.readFile(source.shape)
	if err != nil {
		return nil, err
	}
	if load.Reading != nil {
		con.notef("%s: %s", t.carry, load.Reading)
	}
	if load.Assumed {
		con.notef("%s: whole numbers, so read as labels and not interpolated; change that with --as values", t.carry)
	}
	con.warnAll(load.Warnings)
	return load, nil
}

func (t *transferCommand) readFile(source *geom.Shape) (*cargo.Cargo, error) {
	if t.inside {
		return cargo.ReadInside(t.carry, source)
	}
	return cargo.ReadWith(t.carry, t.as, source, t.table.options)
}

// project casts a picture on a shape. Its top is towards y, or towards z if it comes along y.
func project(picture *geom.Picture, onto input, from session.Axis) *geom.Shape {
	back, isAxis := map[session.Axis]geom.Vec{"x": {X: 1}, "y": {Y: 1}, "z": {Z: 1}, "-x": {X: -1}, "-y": {Y: -1}, "-z": {Z: -1}}[from]
	if isAxis {
		up := geom.Vec{Y: 1}
		if back.Y != 0 {
			up = geom.Vec{Z: 1}
		}
		return transfer.Project(onto.shape, picture, up.Cross(back), up)
	}
	s := session.New()
	s.Shapes[session.Source] = session.NewShape(onto.path, onto.shape)
	v := view.New(s, [2]*view.Subject{view.SubjectOf(s.Shapes[session.Source], onto.surface)})
	v.Project("", picture)
	return v.Painted()
}

func (t *transferCommand) deliver(ctx context.Context, source input, load *cargo.Cargo, path string, entry *targetReport, con *console) error {
	target, err := t.read(ctx, entry.File, false, con)
	if err != nil {
		return err
	}
	result, err := t.mapping(ctx, pair{source, target}, entry, con)
	if err != nil {
		return err
	}
	con.progress("carry", 0)
	delivery, err := interruptible(ctx, func() (*cargo.Delivery, error) {
		along, err := transfer.New(source.shape, target.shape, result)
		if err != nil {
			return nil, err
		}
		return load.Deliver(ctx, along, target.shape, path)
	})
	if err != nil {
		return err
	}
	delivery.Original = target.path
	if err := t.outputs.write(delivery); err != nil {
		return err
	}
	con.warnAll(delivery.Warnings)
	delivery.Places.Mirrored = result.Mirrored
	entry.addDelivery(delivery)
	return nil
}

func (t *transferCommand) mapping(ctx context.Context, shapes pair, entry *targetReport, con *console) (*algo.Result, error) {
	if t.mapPath != "" {
		given, info, err := t.mapFlags.readPlaces(t.mapPath, shapes, con)
		entry.Map = reportMapFile(t.mapPath, info)
		return given, err
	}
	options := t.options
	shapes.suggestPartial(options, con)
	steered, err := t.steering.read(shapes, t.mapFlags.base, &options, con)
	if err != nil {
		return nil, err
	}
	options.OnProgress = func(stage algo.Stage, done float64) { con.progress(string(stage), done) }
	result, err := shapes.match(ctx, options)
	if err != nil {
		return nil, err
	}
	for _, warning := range advice.Warnings(result, options) {
		con.warn(shapes.target.path + ": " + warning)
	}
	entry.steeringReport, entry.Confidence, entry.Doubtful = steered, new(number(result.OverallConfidence)), result.Doubtful
	entry.findingsReport = reportFindings(options, result)
	return result, nil
}
