package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"kedge/app/dataset"
	"kedge/app/session"
)

// A launch has the fields of gui.Launch, which a build without cgo cannot import.
type launch struct {
	Files                []string
	Run, Demo, DemoAtlas bool
}

// A windowOpener shows the window and returns when it closes.
type windowOpener func(launch) error

func (open windowOpener) show(start launch) error {
	releaseSignals()
	leaveOwnConsole()
	return open(start)
}

func newWindowCommand(open windowOpener) *cobra.Command {
	var start bool
	cmd := &cobra.Command{
		Use:   "kedge [SOURCE TARGET | SESSION | DATASET | ATLAS]",
		Short: "Find dense correspondences between 3D shapes",
		Long: `Kedge finds, for each vertex of one 3D shape, its counterpart on another: meshes,
parts of meshes or point clouds, in any pose.

Without a command it opens its window: empty, with two shapes, with a saved .kedge
session, with the results of an atlas, or with a data set: a folder of shapes, a
list of pairs or a batch's results. Apart from demo, the commands need no display.

Exit status: 0 for success, 1 for a failure, 2 for a wrong call.`,
		Example: `  kedge demo                               watch the built-in pair being matched
  kedge a.off b.off --run                  open two shapes and match them
  kedge faust                              go through the pairs of a folder
  kedge match a.off b.off -o map.txt       match without a window
  kedge eval a.off b.off map.txt           score a map`,
		SuggestionsMinimumDistance: 2,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkWindowFiles(cmd, files, start); err != nil {
				return err
			}
			return open.show(launch{Files: files, Run: start})
		},
		Args: cobra.ArbitraryArgs,
	}
	cmd.Flags().BoolVar(&start, "run", false, "start matching as soon as the shapes are open")
	// A mistyped command first shows as a flag that the window does not have.
	cmd.SetFlagErrorFunc(func(failed *cobra.Command, err error) error {
		if args := failed.Flags().Args(); failed == cmd && len(args) > 0 && isMistypedCommand(args[0]) {
			return unknownCommand(cmd, args[0])
		}
		return err
	})
	return cmd
}

func checkWindowFiles(cmd *cobra.Command, files []string, start bool) error {
	switch {
	case len(files) > 0 && isMistypedCommand(files[0]):
		return unknownCommand(cmd, files[0])
	case len(files) > 2, len(files) == 2 && (session.IsFile(files[0]) || session.IsFile(files[1])):
		return usageErrorf("the window opens two shapes or one session or data set")
	case start && (len(files) == 0 || len(files) == 1 && !session.IsFile(files[0]) && !dataset.Is(files[0])):
		return usageErrorf("--run needs two shapes or a session")
	}
	for _, file := range files {
		if _, err := os.Stat(file); err != nil {
			return fmt.Errorf("%s: %w", file, errors.Unwrap(err))
		}
	}
	return nil
}

// isMistypedCommand reports whether a word is neither a file nor spelt like one.
func isMistypedCommand(word string) bool {
	_, err := os.Stat(word)
	return errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(word, `./\`)
}

func unknownCommand(root *cobra.Command, word string) error {
	hint := ""
	if similar := root.SuggestionsFor(word); len(similar) > 0 {
		hint = fmt.Sprintf(": did you mean %q?", similar[0])
	}
	return usageErrorf("%q is neither a command nor a file%s", word, hint)
}
