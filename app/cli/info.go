package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"kedge/algo"
)

func newInfoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Say what a shape file holds, and what needs repair",
		Long: `Read a shape and print its size. Vertices are counted as the file numbers them, and
triangles after splitting polygons and before any repair. The file is not changed.`,
		Example: `  kedge info scan.ply
  kedge info scan.ply --json`,
		Args: needArgs("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := interruptible(cmd.Context(), func() (input, error) { return readInput(args[0], algo.Options{}, true) })
			if err != nil {
				return err
			}
			con := newConsole(cmd.ErrOrStderr())
			in.warn(con)
			low, high := in.shape.Bounds()
			return printReport(cmd.OutOrStdout(), infoReport{
				shapeReport: in.report(),
				Diagonal:    number(in.shape.Diagonal()),
				Low:         [3]float64{low.X, low.Y, low.Z},
				High:        [3]float64{high.X, high.Y, high.Z},
				Colours:     len(in.shape.Colors) > 0,
				Texture:     in.shape.Texture != nil,
				Warnings:    con.warnings,
			}, asJSON)
		},
	}
	addJSONFlag(cmd, &asJSON)
	return cmd
}

type infoReport struct {
	shapeReport
	Diagonal number     `json:"diagonal"`
	Low      [3]float64 `json:"low"`
	High     [3]float64 `json:"high"`
	Colours  bool       `json:"colours"`
	Texture  bool       `json:"texture"`
	Warnings []string   `json:"warnings"`
}

func (r infoReport) writeText(w io.Writer) {
	kind := "mesh"
	if r.Triangles == 0 {
		kind = "point cloud"
	}
	if r.Texture {
		kind += " with a texture"
	} else if r.Colours {
		kind += " with colours"
	}
	fmt.Fprintf(w, "%s: %s\n", r.File, kind)
	fmt.Fprintf(w, "vertices   %d\n", r.Vertices)
	fmt.Fprintf(w, "triangles  %d\n", r.Triangles)
	fmt.Fprintf(w, "diagonal   %.6g\n", r.Diagonal)
	fmt.Fprintf(w, "box        %.6g to %.6g\n", r.Low, r.High)
	fmt.Fprintf(w, "repaired   %s\n", cmp.Or(r.Repairs.String(), "nothing"))
}
