package cli

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/app/batch"
	"kedge/app/picture"
	"kedge/app/study"
	page "kedge/app/study/report"
	"kedge/meshio"
	"kedge/render"
	"kedge/render/scene"
)

type atlasCommand struct {
	settings                         study.Settings
	folder, shard                    string
	gather, anew, noPictures, asJSON bool
}

func newAtlasCommand() *cobra.Command {
	a := &atlasCommand{}
	cmd := &cobra.Command{
		Use:   "atlas FOLDER|LIST|SHAPE... -o OUT",
		Short: "Lay one mesh on a whole collection, with its landmarks, mean shape and modes",
		Long: `Bring a collection of shapes into correspondence: those of a folder, those that a text
file lists, or those that are named. Left and right specimens may be mixed.

OUT gets one mesh laid on each shape, the mean shape with its modes and scores, and
report.html. A shape with a landmarks file of its own name (a.ply and a.mrk.json) is a
template for landmarks, and landmarks.csv has the templates' consensus on the others.

A fragment or a shape of another kind is reported, and kept out of the mean. So is a file
that cannot be read or matched, and the exit status is then 1.
Run the same command again to resume, or after adding a shape: only what is missing is done.`,
		Example: `  kedge atlas skulls -o skulls-atlas
  kedge atlas skulls -o skulls-atlas --groups species.csv     colour the plots, and compare the groups
  kedge atlas capture -o tracked --sequence --template rest.obj
  kedge atlas skulls -o skulls-atlas --shard 3/8              one of eight processes
  kedge atlas skulls -o skulls-atlas --gather                 then the results
  kedge skulls-atlas                                          explore it, and correct landmarks`,
		Args: func(cmd *cobra.Command, args []string) error {
			return needArgs("FOLDER")(cmd, args[:min(len(args), 1)])
		},
		RunE: a.run,
	}
	flags, settings := cmd.Flags(), &a.settings
	pathVar(cmd, &a.folder, "output", "o", "the folder for the results: `OUT`")
	must(cmd.MarkFlagRequired("output"))
	must(cmd.MarkFlagDirname("output"))
	pathVar(cmd, &settings.Template, "template", "", "lay this `SHAPE`'s mesh on all, and not that of a central one")
	flags.BoolVar(&settings.Sequence, "sequence", false, "the files are frames, in order")
	pathVar(cmd, &settings.Landmarks, "landmarks", "", "the `FOLDER` of the landmarks' files, if they are not beside the shapes")
	must(cmd.MarkFlagDirname("landmarks"))
	pathVar(cmd, &settings.Groups, "groups", "", "a table with each shape's name and its group")
	flags.BoolVar(&settings.KeepSize, "keep-size", false, "align the shapes without scaling them, so that size is part of the modes")
	flags.StringVar(&settings.Format, "format", "", "the `EXTENSION` of the laid meshes (default each shape's own)")
	flags.StringVar(&a.shard, "shard", "", "do only every Nth shape, from the Ith, and write no results: `I/N`, from 1/N")
	flags.BoolVar(&a.gather, "gather", false, "match nothing: write the results from what the folder holds")
	flags.BoolVar(&a.anew, "anew", false, "choose the template and the core again, as for a collection that has grown a lot")
	flags.BoolVar(&a.noPictures, "no-pictures", false, "draw no pictures")
	addJSONFlag(cmd, &a.asJSON)
	addMatchFlags(cmd, &settings.Options)
	mirror := flags.Lookup("mirror")
	mirror.Value, mirror.DefValue = wordValue[algo.Mirror]{&settings.Options.Mirror, []algo.Mirror{algo.MirrorNever, algo.MirrorAuto}}, ""
	mirror.Usage = "whether a shape may be of the other hand than the rest (default auto, and never for a sequence)"
	flags.Lookup("partial").Usage = "the shapes are in the same units, and any may lack parts of the others"
	flags.Lookup("scale").Usage = "with auto, any shape may lack parts and be in other units"
	cmd.MarkFlagsMutuallyExclusive("shard", "gather", "anew")
	return cmd
}

func (a *atlasCommand) run(cmd *cobra.Command, args []string) error {
	work, err := a.study(cmd, args)
	if err != nil {
		return err
	}
	con := newConsole(cmd.ErrOrStderr())
	defer con.endProgress()
	work.OnProgress = func(stage atlas.Stage, done float64) { con.progress(string(stage), done) }
	work.OnFit = func(name string, fit atlas.Fit) { con.notef("%s: %s", name, describeFit(fit)) }
	results, err := work.Run(cmd.Context())
	if err != nil {
		return err
	}
	r := newAtlasReport(results, a.shard != "")
	if a.shard == "" {
		if err := a.write(cmd.Context(), results, r, con); err != nil {
			return err
		}
	}
	con.endProgress()
	r.Warnings = con.warnings
	return cmp.Or(printReport(cmd.OutOrStdout(), r, a.asJSON), r.shortfall())
}

// study refuses a wrong call.
func (a *atlasCommand) study(cmd *cobra.Command, args []string) (*study.Study, error) {
	settings := a.settings
	if settings.Format != "" {
		settings.Format = "." + strings.ToLower(strings.TrimPrefix(settings.Format, "."))
		if !slices.Contains(meshio.BareExtensions(), settings.Format) {
			return nil, usageErrorf("--format %s: use one of %s", a.settings.Format, strings.Join(meshio.BareExtensions(), " "))
		}
	}
	if settings.Options.Scale != 0 {
		return nil, usageErrorf("--scale %g: one factor cannot serve all pairs of an atlas; use --scale auto", settings.Options.Scale)
	}
	if err := settings.Options.Validate(); err != nil {
		return nil, usageError{err}
	}
	var shard batch.Shard
	if cmd.Flags().Changed("shard") {
		var err error
		if shard, err = batch.ParseShard(a.shard); err != nil {
			return nil, usageErrorf("--shard: %w", err)
		}
	}
	if saved, err := study.SavedSettings(a.folder); a.gather && err == nil {
		settings = a.overSaved(cmd, settings, saved)
	}
	work, err := study.Collect(args...)
	if err != nil {
		return nil, err
	}
	work.Folder, work.Settings, work.Shard, work.Gather, work.Anew = a.folder, settings, shard, a.gather, a.anew
	return work, nil
}

// overSaved returns the settings for gathering. They are the shards' unless a flag says that the matches are others.
func (*atlasCommand) overSaved(cmd *cobra.Command, given, saved study.Settings) study.Settings {
	afterMatching := []string{"output", "gather", "no-pictures", "json", "groups", "landmarks", "keep-size", "format"}
	matchesOtherwise := false
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		matchesOtherwise = matchesOtherwise || !slices.Contains(afterMatching, flag.Name)
	})
	if matchesOtherwise {
		return given
	}
	saved.Groups, saved.Landmarks, saved.Format = cmp.Or(given.Groups, saved.Groups), cmp.Or(given.Landmarks, saved.Landmarks), cmp.Or(given.Format, saved.Format)
	if cmd.Flags().Changed("keep-size") {
		saved.KeepSize = given.KeepSize
	}
	return saved
}

func (a *atlasCommand) write(ctx context.Context, results *study.Results, r *atlasReport, con *console) error {
	landmarks := results.Landmarks(results.Edits)
	con.warnAll(slices.Concat(results.Warnings, landmarks.Warnings))
	warnings, err := results.Export(ctx, landmarks, func(done float64) { con.progress(string(study.Writing), done) })
	if con.warnAll(warnings); err != nil {
		return err
	}
	options := page.Options{Build: version, OnProgress: func(done float64) { con.progress("draw", done) }}
	if !a.noPictures {
		if renderer, err := render.New(); err != nil {
			con.warn(fmt.Sprintf("No pictures can be drawn here; --gather adds them where there is OpenGL. The cause: %v", err))
		} else {
			defer renderer.Close()
			options.Draw = func(frame *scene.Frame) (*image.RGBA, error) { return picture.Draw(renderer, frame) }
		}
	}
	r.addResults(results, landmarks)
	return page.Write(ctx, results, landmarks, options)
}

func describeFit(fit atlas.Fit) string {
	if fit.Status != atlas.Whole {
		return fmt.Sprintf("%s. %s", fit.Status, fit.Reason)
	}
	words := fmt.Sprintf("confidence %.2f, scatter %.2f%%", fit.MeanConfidence, 100*fit.MeanScatter)
	if fit.Mirrored {
		words += ", mirrored"
	}
	if rejected := len(slices.DeleteFunc(slices.Clone(fit.Ways), func(w atlas.Way) bool { return !w.IsRejected })); rejected > 0 {
		words += fmt.Sprintf(", %d of %d ways outvoted", rejected, len(fit.Ways))
	}
	return words
}
