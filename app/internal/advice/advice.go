// Package advice puts the matcher's doubts and refusals in the command line's terms, with the flags that help.
package advice

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"kedge/algo"
)

// Doubt is why a map is not to be trusted, and what to try.
type Doubt struct {
	Cause       algo.Cause `json:"cause"`
	Explanation string     `json:"explanation"`
	// Remedy is the flags to try.
	Remedy string `json:"remedy"`
}

// DoubtOf returns the doubt about the result of a match with these options, or nil.
func DoubtOf(result *algo.Result, options algo.Options) *Doubt {
	if !result.Doubtful && result.Cause == "" {
		return nil
	}
	cause := cmp.Or(result.Cause, algo.CauseDifferent) // older sessions name none
	return &Doubt{cause, cause.Explanation(), remedyFlags(result, options)}
}

// Remedy returns the options with which to match again. It reports false if no option is left to
// change, so that only landmarks can help.
func Remedy(result *algo.Result, options algo.Options) (_ algo.Options, found bool) {
	next, found := result.Remedy(options)
	if !found || next.Hypothesis > 0 && next.Hypothesis >= len(result.Hypotheses) {
		return options, false
	}
	return next, len(changedFlags(options, next)) > 0
}

func remedyFlags(result *algo.Result, options algo.Options) string {
	next, found := Remedy(result, options)
	switch {
	case found:
		return strings.Join(changedFlags(options, next), " ")
	case result.Cause == algo.CauseSymmetry:
		return "--landmarks"
	}
	return "--landmarks, or --ignore-source and --ignore-target"
}

// changedFlags returns the flags that lead from some options to their remedy.
func changedFlags(old, next algo.Options) (flags []string) {
	if next.Mirror != old.Mirror {
		flags = append(flags, "--mirror "+string(next.Mirror))
	}
	if next.Partial && !old.Partial {
		flags = append(flags, "--partial")
	}
	if next.AutoScale && !old.AutoScale {
		flags = append(flags, "--scale auto")
	}
	if next.Colours && !old.Colours {
		flags = append(flags, "--colours")
	}
	if next.Hypothesis != old.Hypothesis {
		flags = append(flags, fmt.Sprintf("--hypothesis %d", next.Hypothesis))
	}
	return flags
}

// Warnings returns a result's warnings, with the flags to try after that of its doubt.
func Warnings(result *algo.Result, options algo.Options) []string {
	doubt := DoubtOf(result, options)
	if doubt == nil {
		return result.Warnings
	}
	plain := doubt.Cause.Warning()
	others := slices.DeleteFunc(slices.Clone(result.Warnings), func(warning string) bool { return warning == plain })
	return append(others, plain+" Try "+doubt.Remedy+".")
}

// Explain adds to an error of the matcher the flag that helps, if there is one.
func Explain(err error) error {
	if errors.Is(err, algo.ErrUnits) {
		return fmt.Errorf("%w: try --scale auto, or give the factor with --scale X", err)
	}
	return err
}

// Partial returns a warning if the shapes seem to need --partial and lack it, or "".
func Partial(source, target *algo.Surface, options algo.Options) string {
	if options.Partial {
		return ""
	}
	reason := algo.SuggestPartial(source, target)
	if reason == "" {
		return ""
	}
	return reason + " Try --partial, with --scale auto if the shapes are not in the same units."
}

// LoosePieces returns a warning about a mesh that has fallen apart, or "".
func LoosePieces(name string, repairs algo.Repairs) string {
	if repairs.LoosePieces == 0 {
		return ""
	}
	return fmt.Sprintf("%s is in %d loose pieces, so its triangles are not used and it is matched as a point cloud.", name, repairs.LoosePieces)
}
