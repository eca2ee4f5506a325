package cli

import (
	"fmt"
	"io"

	"kedge/app/cargo"
	"kedge/meshio"
	"kedge/meshio/table"
)

type transferReport struct {
	Version  string         `json:"version"`
	Source   shapeReport    `json:"source"`
	Carry    string         `json:"carry"`
	Kind     cargo.Kind     `json:"kind"`
	Columns  table.Reading  `json:"columns,omitempty"`
	Targets  []targetReport `json:"targets"`
	Table    string         `json:"table,omitempty"`
	Warnings []string       `json:"warnings"`
}

type targetReport struct {
	File string `json:"file"`
	steeringReport
	Map *mapFileReport `json:"map,omitempty"`
	// Confidence is nil for a map that was given.
	Confidence *number `json:"confidence"`
	Doubtful   bool    `json:"doubtful"`
	findingsReport
	Carried int      `json:"carried"`
	Total   int      `json:"total"`
	Written []string `json:"written"`
	Error   string   `json:"error,omitempty"`

	summary string
	places  meshio.Places
}

func (r *targetReport) addDelivery(d *cargo.Delivery) {
	r.Carried, r.Total, r.Written, r.summary, r.places = d.Carried, d.Total, d.Files(), d.Summary(), d.Places
}

func (r *transferReport) writeText(w io.Writer) {
	for _, target := range r.Targets {
		switch {
		case target.Error != "":
		case target.Confidence == nil:
			fmt.Fprintf(w, "%s: %s.\n", target.Written[0], target.summary)
		default:
			fmt.Fprintf(w, "%s: %s. The match has a confidence of %.2f.%s\n", target.Written[0], target.summary, *target.Confidence, target.remarks)
		}
	}
	if r.Table != "" {
		fmt.Fprintf(w, "%s: all landmarks in one table.\n", r.Table)
	}
}
