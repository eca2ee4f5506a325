package cli

import (
	"fmt"

	"kedge/algo"
	"kedge/app/internal/advice"
)

// A findingsReport says how a match took the source, and what speaks against its map.
type findingsReport struct {
	Mirrored bool `json:"mirrored"`
	// Scale is nil where there was no match.
	Scale *number       `json:"scale"`
	Doubt *advice.Doubt `json:"doubt,omitempty"`

	// remarks are sentences for the text, each after a space.
	remarks string
}

func reportFindings(options algo.Options, result *algo.Result) findingsReport {
	r := findingsReport{Mirrored: result.Mirrored, Scale: new(number(result.Scale)), Doubt: advice.DoubtOf(result, options)}
	if result.Mirrored {
		r.remarks += " The source was mirrored."
	}
	if options.AutoScale || options.Scale != 0 {
		r.remarks += fmt.Sprintf(" The source was scaled by %.4g.", result.Scale)
	}
	return r
}
