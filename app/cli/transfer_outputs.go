package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"kedge/app/batch"
	"kedge/app/cargo"
	"kedge/meshio"
)

// landmarksTable is the name, in a folder of results, of the table of all landmarks.
const landmarksTable = "landmarks.csv"

// transferOutputs is where transfer writes: one file, or a folder with one for each target.
type transferOutputs struct {
	out, format string

	isFolder bool
	// paths has an entry for each target. table is empty unless landmarks go into a folder.
	paths  []string
	table  string
	inputs []string
}

func (o *transferOutputs) addFlags(cmd *cobra.Command) {
	pathVar(cmd, &o.out, "output", "o", "the file to write or, for several targets, the folder: `OUT`")
	must(cmd.MarkFlagRequired("output"))
	cmd.Flags().StringVar(&o.format, "format", "", "the `EXTENSION` of the files in a folder (default that of the carried file, and glb for a texture)")
}

// plan names the files, and refuses before any match those that cannot be written.
func (o *transferOutputs) plan(load *cargo.Cargo, targets, inputs []string) error {
	info, err := os.Stat(o.out)
	o.inputs, o.isFolder = inputs, len(targets) > 1 || err == nil && info.IsDir() || os.IsPathSeparator(o.out[len(o.out)-1])
	switch {
	case !o.isFolder && o.format != "":
		return usageErrorf("--format is for a folder: the name %s gives the format", o.out)
	case !o.isFolder:
		o.paths = []string{o.out}
	case err == nil && !info.IsDir() || err != nil && load.CheckName(o.out) == nil && !os.IsPathSeparator(o.out[len(o.out)-1]):
		return usageErrorf("-o %s: with several targets it must name a folder", o.out)
	default:
		o.nameFiles(load, targets)
	}
	if err := load.CheckName(o.paths[0]); err != nil {
		return usageError{err}
	}
	if o.isFolder {
		if err := os.MkdirAll(o.out, 0o777); err != nil {
			return err
		}
	}
	return o.check(append([]string{o.table}, o.paths...))
}

// nameFiles names each file after its target, with a number where two would be alike.
func (o *transferOutputs) nameFiles(load *cargo.Cargo, targets []string) {
	ending, taken := load.Extensions()[0], map[string]bool{}
	if o.format != "" {
		ending = "." + strings.TrimPrefix(o.format, ".")
	}
	if load.Kind == cargo.Landmarks {
		o.table, taken[landmarksTable] = filepath.Join(o.out, landmarksTable), true
	}
	key := func(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), "_")) }
	for _, target := range targets {
		name := batch.Stem(target) + ending
		for n := 2; taken[key(name)]; n++ {
			name = fmt.Sprintf("%s-%d%s", batch.Stem(target), n, ending)
		}
		taken[key(name)], o.paths = true, append(o.paths, filepath.Join(o.out, name))
	}
}

func (o *transferOutputs) check(paths []string) error {
	// One at a time: their names differ, and a folder may hold thousands.
	for _, path := range paths {
		if err := checkOutputs([]output{{"-o", path}}, o.inputs...); err != nil {
			return err
		}
	}
	return nil
}

func (o *transferOutputs) write(delivery *cargo.Delivery) error {
	if err := o.check(delivery.Files()[1:]); err != nil {
		return err
	}
	return delivery.Write()
}

// writeTable returns the table's path, or "" if there is none to write.
func (o *transferOutputs) writeTable(targets []targetReport) (string, error) {
	var (
		names  []string
		places []meshio.Places
	)
	for _, target := range targets {
		if target.Error == "" {
			names, places = append(names, target.File), append(places, target.places)
		}
	}
	if o.table == "" || len(names) == 0 {
		return "", nil
	}
	return o.table, meshio.WritePlaceTable(o.table, names, places)
}
