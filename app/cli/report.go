package cli

import (
	"encoding/json"
	"io"
	"math"

	"github.com/spf13/cobra"

	"kedge/algo"
	"kedge/meshio"
)

// A report is a command's result. Its exported fields are the keys of --json.
type report interface{ writeText(io.Writer) }

func addJSONFlag(cmd *cobra.Command, asJSON *bool) {
	cmd.Flags().BoolVar(asJSON, "json", false, "print the result as JSON")
}

func printReport(w io.Writer, r report, asJSON bool) error {
	if !asJSON {
		r.writeText(w)
		return nil
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// A number is null in JSON where it is not finite.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if x := float64(n); !math.IsNaN(x) && !math.IsInf(x, 0) {
		return json.Marshal(x)
	}
	return []byte("null"), nil
}

type shapeReport struct {
	File      string       `json:"file"`
	Vertices  int          `json:"vertices"`
	Triangles int          `json:"triangles"`
	Repairs   algo.Repairs `json:"repairs"`
}

func (in input) report() shapeReport {
	return shapeReport{File: in.path, Vertices: len(in.shape.Points), Triangles: len(in.shape.Triangles), Repairs: in.repairs}
}

// A mapFileReport says how a file of vertex numbers was read or written.
type mapFileReport struct {
	File             string `json:"file"`
	Base             int    `json:"base"`
	BaseAssumed      bool   `json:"base_assumed"`
	Direction        string `json:"direction"`
	DirectionAssumed bool   `json:"direction_assumed"`
}

func reportMapFile(path string, info meshio.MapInfo) *mapFileReport {
	return &mapFileReport{
		File: path, Base: firstVertex(info.Base), BaseAssumed: info.BaseAssumed,
		Direction: info.Direction.String(), DirectionAssumed: info.DirectionAssumed,
	}
}

func firstVertex(base meshio.Base) int {
	if base == meshio.BaseOne {
		return 1
	}
	return 0
}
