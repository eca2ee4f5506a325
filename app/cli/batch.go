package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"kedge/algo"
	"kedge/app/batch"
	"kedge/app/picture"
	"kedge/meshio"
	"kedge/render"
)

var batchPictureSize = image.Pt(1000, 500)

type batchCommand struct {
	settings   batch.Settings
	truthFlags mapFlags
	base       meshio.Base
	methods    string

	folder, data, shard        string
	cacheMB                    uint32
	gather, noPictures, asJSON bool
}

func newBatchCommand() *cobra.Command {
	b := &batchCommand{settings: batch.Settings{MapFormat: batch.MapFormats[0]}}
	cmd := &cobra.Command{
		Use:   "batch PAIRS -o FOLDER",
		Short: "Match and score a list of pairs, and write a report",
		Long: `Match each pair of a list, score it where there is a truth, and write the maps,
results.csv, the cumulative error curves and report.html into a folder.

PAIRS has a line for each pair: SOURCE TARGET [TRUTH], with names relative to the
list. It may also be a folder of numbered poses (cat0.off, cat1.off, ...), in which
the first of each class is matched to each of the others.

A pair that fails is reported and passed over, and the exit status is then 1.
Run the same command again to resume: only what is missing or has changed is done.`,
		Example: `  kedge batch pairs.txt -o results
  kedge batch tosca -o paper --truth identity --methods paper     the paper's curves and times
  kedge batch pairs/smal.txt --data SMAL_r -o smal                a public set's figure
  kedge batch pairs.txt -o results --shard 3/8                    one of eight processes
  kedge batch pairs.txt -o results --gather                       then the report`,
		Args: needArgs("PAIRS"),
		RunE: b.run,
	}
	flags := cmd.Flags()
	pathVar(cmd, &b.folder, "output", "o", "the `FOLDER` for the results")
	must(cmd.MarkFlagDirname("output"))
	pathVar(cmd, &b.data, "data", "", "the `FOLDER` that the list's names start from, if not the list's own")
	must(cmd.MarkFlagDirname("data"))
	flags.StringVar(&b.shard, "shard", "", "do only every Nth pair, from the Ith, and write no report: `I/N`, from 1/N")
	flags.BoolVar(&b.gather, "gather", false, "match nothing: write the tables and the report from what the folder holds")
	flags.BoolVar(&b.noPictures, "no-pictures", false, "draw no pictures")
	flags.Uint32Var(&b.cacheMB, "cache", 1024, "`MB` of prepared shapes to keep for later pairs")
	addJSONFlag(cmd, &b.asJSON)
	choiceVar(cmd, wordValue[string]{&b.settings.Truth, []string{batch.IdentityTruth, batch.SampleTruth}}, "truth",
		"the truth of pairs that name none; vts takes each shape's .vts file, from beside it or from a corres folder")
	b.truthFlags.add(cmd, "truth-", "the truths")
	flags.StringVar(&b.methods, "methods", "", "compare a `LIST` of shot, uncompleted, mesh, cloud and auto; paper is the first four")
	choiceVar(cmd, wordValue[string]{&b.settings.MapFormat, batch.MapFormats}, "map-format", "the format of the maps")
	choiceVar(cmd, &b.base, "base", "number of the first vertex in the maps; auto is 1 in .mat and else 0")
	addMatchFlags(cmd, &b.settings.Options)
	cmd.MarkFlagsMutuallyExclusive("shard", "gather")
	cmd.MarkFlagsMutuallyExclusive("methods", "preset")
	return cmd
}

func (b *batchCommand) run(cmd *cobra.Command, args []string) error {
	shard, err := b.check(cmd, args[0])
	if err != nil {
		return err
	}
	con := newConsole(cmd.ErrOrStderr())
	defer con.endProgress()
	work := &batch.Batch{
		Folder: b.folder, Settings: b.settings, CacheBytes: uint64(b.cacheMB) << 20,
		OnProgress: con.progress, OnWarning: con.warn, OnOutcome: func(o batch.Outcome) { noteOutcome(o, con) },
	}
	list, err := b.readList(args[0])
	if err != nil {
		return err
	}
	if work.Pairs = list.Pairs; list.Reading != nil {
		con.notef("%s: %s", args[0], list.Reading)
	}
	if b.gather && !changesSettings(cmd) {
		if work.Settings, err = batch.SavedSettings(b.folder); err != nil {
			return err
		}
	}
	if !b.noPictures {
		defer attachRenderer(work, con)()
	}

	r := &batchReport{Summary: &batch.Summary{}}
	if !b.gather {
		if r.Tally, err = work.Run(cmd.Context(), shard); err != nil {
			return err
		}
	}
	if b.shard == "" {
		kept := r.Kept
		if r.Summary, err = work.Gather(cmd.Context()); err != nil {
			return err
		}
		r.Report = filepath.Join(b.folder, batch.ReportFile)
		if !b.gather {
			r.Kept = kept
		}
	}
	con.endProgress()
	return cmp.Or(printReport(cmd.OutOrStdout(), r, b.asJSON), r.shortfall())
}

func (b *batchCommand) readList(list string) (batch.List, error) {
	if b.data == "" {
		return batch.OpenList(list, filepath.Dir(list))
	}
	if info, err := os.Stat(list); err == nil && info.IsDir() {
		return batch.List{}, usageErrorf("--data is for a list, but %s is a folder", list)
	}
	switch info, err := os.Stat(b.data); {
	case err != nil:
		return batch.List{}, fmt.Errorf("--data %s: %w", b.data, errors.Unwrap(err))
	case !info.IsDir():
		return batch.List{}, fmt.Errorf("--data %s: not a folder", b.data)
	}
	return batch.OpenList(list, b.data)
}

// check refuses a wrong call, and completes the settings.
func (b *batchCommand) check(cmd *cobra.Command, list string) (shard batch.Shard, err error) {
	if b.folder == "" {
		return shard, usageErrorf("missing -o FOLDER")
	}
	if cmd.Flags().Changed("shard") {
		if shard, err = batch.ParseShard(b.shard); err != nil {
			return shard, usageErrorf("--shard: %w", err)
		}
	}
	if cmd.Flags().Changed("methods") {
		if b.settings.Methods, err = batch.ParseMethods(b.methods); err != nil {
			return shard, usageErrorf("--methods: %w", err)
		}
	}
	if err := b.settings.Options.Validate(); err != nil {
		return shard, usageError{err}
	}
	for _, name := range batch.SummaryFiles() {
		if sameFile(filepath.Join(b.folder, name), list) {
			return shard, usageErrorf("-o %s would overwrite the list %s", b.folder, list)
		}
	}
	// Without the platform, so that different machines can share a folder.
	build, _, _ := strings.Cut(fullVersion(), runtime.Version())
	b.settings.Build = strings.NewReplacer("(", "", ",", "").Replace(strings.TrimRight(build, " (,"))
	b.settings.TruthBase, b.settings.TruthDirection = b.truthFlags.base, b.truthFlags.direction
	if b.base == meshio.BaseOne || b.base == meshio.BaseAuto && b.settings.MapFormat == "mat" {
		b.settings.MapBase = 1
	}
	return shard, nil
}

// changesSettings reports whether any flag was given that bears on the results.
func changesSettings(cmd *cobra.Command) (changed bool) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		changed = changed || !slices.Contains([]string{"output", "data", "gather", "no-pictures", "cache", "json"}, flag.Name)
	})
	return changed
}

// attachRenderer lets a batch draw, if there is OpenGL, and returns what frees the renderer.
func attachRenderer(work *batch.Batch, con *console) (release func()) {
	renderer, err := render.New()
	if err != nil {
		con.warn(fmt.Sprintf("No pictures can be drawn here; --gather adds them where there is OpenGL. The cause: %v", err))
		return func() {}
	}
	work.Draw = func(source, target *algo.Surface, mapping []int32) (image.Image, error) {
		return picture.Pair(renderer, source, target, &algo.Result{Map: mapping}, batchPictureSize)
	}
	return renderer.Close
}

func noteOutcome(o batch.Outcome, con *console) {
	line := o.Figures
	if o.Failure != "" {
		line = "failed: " + o.Failure
	}
	con.notef("[%d/%d] %s: %s", o.Number, o.Total, o.Name, strings.Join(append([]string{line}, o.Notes...), "\n    "))
}
