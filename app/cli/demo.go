package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"kedge/algo/geom"
	"kedge/algo/sample"
	"kedge/app/internal/demo"
	"kedge/meshio"
)

func newDemoCommand(open windowOpener) *cobra.Command {
	var folder string
	var atlas bool
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Open the window and match the built-in pair",
		Example: `  kedge demo
  kedge demo --atlas               explore a small collection
  kedge demo --export samples      write the built-in shapes, to try the other commands on`,
		Args:              needArgs(),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if folder != "" {
				return exportSamples(folder, cmd.OutOrStdout())
			}
			return open.show(launch{Demo: true, DemoAtlas: atlas, Run: true})
		},
	}
	pathVar(cmd, &folder, "export", "", "open no window, but write the built-in shapes, their true maps and two small collections into `FOLDER`")
	cmd.Flags().BoolVar(&atlas, "atlas", false, "build the atlas of the built-in collection instead")
	must(cmd.MarkFlagDirname("export"))
	return cmd
}

func exportSamples(folder string, stdout io.Writer) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	figure, patch := sample.Figure(), sample.Patch()
	for _, file := range []struct {
		name  string
		shape *geom.Shape
		truth []int32
	}{
		{name: "dragon-a.ply", shape: figure.Source},
		{name: "dragon-b.ply", shape: figure.Target},
		{name: "dragon-a.xyz", shape: figure.Source},
		{name: "dragon-b.xyz", shape: figure.Target},
		{name: "dragon-textured.glb", shape: sample.Textured().Source},
		{name: "dragon-truth.txt", truth: figure.Truth},
		{name: "dragon-patch.ply", shape: patch.Source},
		{name: "dragon-patch-truth.txt", truth: patch.Truth},
	} {
		path := filepath.Join(folder, file.name)
		var err error
		if file.shape != nil {
			shape := *file.shape
			if formatOf(path) == ".ply" {
				shape.Points = meshio.AsFloats(shape.Points)
			}
			err = meshio.WriteShape(path, &shape)
		} else {
			err = meshio.WriteMap(path, file.truth, 0)
		}
		if err != nil {
			return err
		}
		fmt.Fprintln(stdout, path)
	}
	for _, collection := range []struct {
		name  string
		write func(folder string) error
	}{{demo.Heads, demo.WriteHeads}, {demo.Frames, demo.WriteFrames}} {
		path := filepath.Join(folder, collection.name)
		if err := collection.write(path); err != nil {
			return err
		}
		fmt.Fprintln(stdout, path)
	}
	return nil
}
