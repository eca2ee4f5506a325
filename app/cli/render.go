package cli

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/app/cargo"
	"kedge/app/internal/advice"
	"kedge/app/picture"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
	"kedge/render"
)

type renderCommand struct {
	output, mapPath, compare, truth, project, inside string
	options                                          algo.Options
	mapFlags, truthFlags                             mapFlags
	view                                             viewFlags
	figure                                           figureFlags

	size                string
	animate             picture.Animation
	transparent, labels bool
}

func newRenderCommand() *cobra.Command {
	r := &renderCommand{}
	cmd := &cobra.Command{
		Use:   "render {SOURCE TARGET | SESSION} -o PICTURE",
		Short: "Make the window's pictures without a display",
		Long: `Draw a map as the window does. The output's name gives the format: .png for a picture,
.gif or .mp4 for an animation, .ply for both shapes with their colours, as
NAME-source.ply and NAME-target.ply. With --animate, a .png gives the animation's
frames as NAME-0001.png and so on. An .mp4 needs ffmpeg.

With --figure or --method the picture is the field's standard figure: the source, the
truth and each map side by side, from one camera and on one colour scale.

Two shapes are matched first, unless --map or --method gives a map. A session is drawn
as it was saved, cameras included, apart from what the flags change.`,
		Example: `  kedge render a.off b.off --map map.txt -o transfer.png
  kedge render a.off b.off --map map.txt --truth identity --show error -o error.png
  kedge render work.kedge --size 3840x2160 --transparent --labels=false -o figure.png
  kedge render work.kedge --truth identity --method Theirs=theirs.txt -o methods.png
  kedge render a.off b.off --animate morph -o morph.gif
  kedge render work.kedge --animate turntable --title "Two poses" -o turn.mp4`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 && session.IsFile(args[0]) {
				return needArgs("SESSION")(cmd, args)
			}
			return needArgs("SOURCE", "TARGET")(cmd, args)
		},
		RunE: r.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	pathVar(cmd, &r.output, "output", "o", "the .png, .gif, .mp4 or .ply to write")
	must(cmd.MarkFlagRequired("output"))
	pathVar(cmd, &r.mapPath, "map", "", "the map to draw, from Kedge or any other tool")
	pathVar(cmd, &r.truth, "truth", "", "the true map, for --show error: `identity|FILE|A.vts,B.vts`")
	pathVar(cmd, &r.compare, "compare", "", "a second map, for --show difference; without it, the finished match or, for that, its first step")
	pathVar(cmd, &r.project, "project", "", "cast this `PICTURE` on the source from the camera, and show it carried to the target")
	pathVar(cmd, &r.inside, "inside", "", "draw these landmarks or this mesh within the ghost of the source, and carried into the target")
	flags.StringVar(&r.size, "size", "", "the picture's `WIDTHxHEIGHT` (default 1920x1080, 960x540 for a GIF, and to fit a figure)")
	flags.BoolVar(&r.transparent, "transparent", false, "leave a PNG's background out")
	flags.BoolVar(&r.labels, "labels", true, "write the titles, the caption and the legend")
	r.animate = picture.Growth
	choiceVar(cmd, wordValue[picture.Animation]{&r.animate, picture.Animations}, "animate", "what moves in an animation")
	r.figure.add(cmd)
	r.view.add(cmd)
	addPairFlags(cmd, &r.options)
	addMirrorFlag(cmd, &r.options)
	r.mapFlags.add(cmd, "", "the map")
	r.truthFlags.add(cmd, "truth-", "the truth")
	return cmd
}

func (r *renderCommand) run(cmd *cobra.Command, args []string) error {
	format := strings.ToLower(filepath.Ext(r.output))
	options, err := r.check(cmd, format, args)
	if err != nil {
		return err
	}
	// OpenGL starts first, so that its absence is not learnt after a long match.
	var renderer *render.Renderer
	if format != ".ply" {
		if renderer, err = render.New(); err != nil {
			return err
		}
		defer renderer.Close()
	}
	con := newConsole(cmd.ErrOrStderr())
	defer con.endProgress()
	v, err := interruptible(cmd.Context(), func() (*view.Viewer, error) { return r.open(cmd.Context(), args, con) })
	if err != nil {
		return err
	}
	if err := r.view.apply(cmd, v); err != nil {
		return err
	}
	if r.project != "" {
		projected, err := meshio.ReadPicture(r.project)
		if err != nil {
			return err
		}
		v.Project(r.project, projected)
	}
	if r.inside != "" && v.Subjects[session.Source] != nil {
		load, err := cargo.ReadInside(r.inside, v.Session.Shapes[session.Source].Geometry)
		if err != nil {
			return err
		}
		con.warnAll(load.Warnings)
		v.Load(load)
	}
	con.progress("draw", 0)
	switch {
	case isAnimation(cmd, format):
		options.Progress = func(done float64) { con.progress("draw", done) }
		return picture.SaveAnimation(cmd.Context(), r.output, renderer, v, r.animate, options)
	case format == ".ply":
		if !v.Session.HasPair() {
			return fmt.Errorf("%s: the session holds only one shape", args[0])
		}
		return picture.SavePLY(r.output, v)
	}
	if r.figure.wanted() {
		return r.figure.save(r.output, renderer, v, options, !cmd.Flags().Changed("size"))
	}
	return picture.SavePNG(r.output, renderer, v, options)
}

func isAnimation(cmd *cobra.Command, format string) bool {
	return format == ".gif" || format == ".mp4" || format == ".png" && cmd.Flags().Changed("animate")
}

// check refuses a wrong call before any work is done.
func (r *renderCommand) check(cmd *cobra.Command, format string, args []string) (picture.Options, error) {
	options := picture.Options{Transparent: r.transparent, Labels: r.labels}
	size, outputs := "1920x1080", []output{{"-o", r.output}}
	switch format {
	case ".png":
		if isAnimation(cmd, format) {
			outputs = []output{{"-o", picture.FramePath(r.output, 1)}}
		}
	case ".mp4":
		if err := picture.CheckMP4(); err != nil {
			return options, fmt.Errorf("%s: %w", r.output, err)
		}
	case ".gif":
		size = "960x540"
	case ".ply":
		paths := picture.PLYPaths(r.output)
		outputs = []output{{"-o", paths[0]}, {"-o", paths[1]}}
	default:
		return options, usageErrorf("-o %s: the name must end in .mp4, .png, .gif or .ply", r.output)
	}
	switch {
	case r.transparent && format != ".png":
		return options, usageErrorf("--transparent needs a .png")
	case r.figure.wanted() && format != ".png":
		return options, usageErrorf("--figure and --method need a .png")
	case r.figure.wanted() && r.compare != "":
		return options, usageErrorf("--compare is for one picture: give the figure's maps with --method")
	case r.project != "" && (r.figure.wanted() || r.compare != "" || cmd.Flags().Changed("show")):
		return options, usageErrorf("--project is a view of its own: leave out --show, --compare, --figure and --method")
	case r.inside != "" && (format == ".ply" || r.figure.wanted()):
		return options, usageErrorf("--inside needs a picture or an animation, and no figure")
	case cmd.Flags().Changed("animate") && (format == ".ply" || r.figure.wanted()):
		return options, usageErrorf("--animate needs a .gif, an .mp4 or a .png, and no figure")
	case isAnimation(cmd, format) && r.mapPath != "" && r.animate == picture.Growth:
		return options, usageErrorf("a map's file has no growth to play: add --animate morph, or leave --map out to match the shapes")
	case len(args) == 1 && (r.options.Partial || r.options.Points):
		return options, usageErrorf("--partial and --points are for two shapes: a session has its own options")
	case cmd.Flags().Changed("size"):
		size = r.size
	}
	var err error
	if options.Size, err = picture.ParseSize(size); err != nil {
		return options, usageErrorf("--size: %w", err)
	}
	if err := r.view.validate(); err != nil {
		return options, usageErrorf("%w", err)
	}
	return options, checkOutputs(outputs, slices.Concat(meshio.TruthFiles(r.truth), []string{r.mapPath, r.compare, r.project, r.inside}, r.figure.methods.paths(), args)...)
}

// open gathers all that the picture needs.
func (r *renderCommand) open(ctx context.Context, args []string, con *console) (*view.Viewer, error) {
	var (
		v   *view.Viewer
		err error
	)
	if len(args) == 1 {
		v, err = view.OpenFile(args[0])
	} else {
		v, err = r.openPair(ctx, args, con)
	}
	if err != nil || r.mapPath+r.compare+r.truth == "" && len(r.figure.methods) == 0 {
		return v, err
	}
	s := v.Session
	if !s.HasPair() {
		return nil, fmt.Errorf("%s: the session holds only one shape", args[0])
	}
	shapes := pair{inputOf(v.Subjects[session.Source]), inputOf(v.Subjects[session.Target])}
	if r.truth != "" {
		mapping, info, err := r.truthFlags.read(meshio.ReadTruth, r.truth, shapes, con)
		if err != nil {
			return nil, err
		}
		s.Truth = session.NewTruth(r.truth, mapping, info)
	}
	if r.mapPath != "" {
		if err := r.addMap(s, r.mapPath, shapes, con); err != nil {
			return nil, err
		}
	}
	for _, method := range r.figure.methods {
		if err := r.addMap(s, method.path, shapes, con); err != nil {
			return nil, err
		}
		s.Run().Name = cmp.Or(method.caption, s.Run().Name)
	}
	if shown := s.View.At; r.compare != "" {
		if err := r.addMap(s, r.compare, shapes, con); err != nil {
			return nil, err
		}
		s.View.CompareWith(s.View.At)
		s.View.At, s.View.Mode = shown, session.Difference
	}
	return v, nil
}

func inputOf(subject *view.Subject) input {
	return input{path: subject.Shape.Name, shape: subject.Shape.Geometry, surface: subject.Surface}
}

func (r *renderCommand) addMap(s *session.Session, path string, shapes pair, con *console) error {
	given, info, err := r.mapFlags.readPlaces(path, shapes, con)
	if err != nil {
		return err
	}
	run := session.ImportedRun(path, given.Map, info)
	run.Positions = given.Positions
	if err := run.Measure(shapes.source.surface, shapes.target.surface, s.Options); err != nil {
		return shapes.nameFile(err)
	}
	s.AddRun(run)
	return nil
}

func (r *renderCommand) openPair(ctx context.Context, args []string, con *console) (*view.Viewer, error) {
	shapes, err := readPair(ctx, args[0], args[1], textures{source: true, target: true}, r.options, con)
	if err != nil {
		return nil, err
	}
	s := session.New()
	s.Options = r.options
	s.Shapes = [2]*session.Shape{session.NewShape(args[0], shapes.source.shape), session.NewShape(args[1], shapes.target.shape)}
	if r.mapPath == "" && len(r.figure.methods) == 0 {
		options := r.options
		options.KeepSteps = true
		options.OnProgress = func(stage algo.Stage, done float64) { con.progress(string(stage), done) }
		result, err := shapes.match(ctx, options)
		if err != nil {
			return nil, err
		}
		con.warnAll(advice.Warnings(result, options))
		s = session.FromMatch(s.Shapes[0], s.Shapes[1], options, result)
	}
	return view.New(s, [2]*view.Subject{view.SubjectOf(s.Shapes[0], shapes.source.surface), view.SubjectOf(s.Shapes[1], shapes.target.surface)}), nil
}
