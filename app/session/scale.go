package session

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"kedge/algo"
)

// AutoScale is what is typed to have the scale found.
const AutoScale = "auto"

// ScaleText returns the scale as it is typed: "auto", a number, or "" for none.
func ScaleText(options algo.Options) string {
	switch {
	case options.AutoScale:
		return AutoScale
	case options.Scale != 0:
		return strconv.FormatFloat(options.Scale, 'g', -1, 64)
	}
	return ""
}

// SetScale is the inverse of ScaleText. A scale makes the match partial, as no other needs one.
// It leaves options alone if the text is not a valid value.
func SetScale(options *algo.Options, text string) error {
	changed := *options
	changed.Scale, changed.AutoScale = 0, false
	switch text = strings.TrimSpace(text); text {
	case "":
	case AutoScale:
		changed.AutoScale, changed.Partial = true, true
	default:
		scale, err := strconv.ParseFloat(text, 64)
		if err != nil || !(scale > 0) {
			return fmt.Errorf("the scale %q is neither auto nor a number above 0", text)
		}
		changed.Scale, changed.Partial = scale, true
	}
	if err := changed.Validate(); err != nil {
		return err
	}
	*options = changed
	return nil
}

// ScaledFor returns the options with which to measure a map. If they leave the scale to be
// found, it is the one that the map shows: the median ratio of distances along the shapes.
func ScaledFor(source, target *algo.Surface, mapping []int32, options algo.Options) algo.Options {
	const origins = 5
	if !options.AutoScale {
		return options
	}
	var matched []int32
	for s, t := range mapping {
		if t != algo.None {
			matched = append(matched, int32(s))
		}
	}
	var ratios []float64
	for k := range min(origins, len(matched)) {
		origin := matched[k*len(matched)/origins]
		before, after := source.Distances(origin), target.Distances(mapping[origin])
		for _, s := range matched {
			if ratio := after[mapping[s]] / before[s]; ratio > 0 && !math.IsInf(ratio, 0) {
				ratios = append(ratios, ratio)
			}
		}
	}
	options.Scale, options.AutoScale = 0, false
	if len(ratios) > 0 {
		slices.Sort(ratios)
		options.Scale = ratios[len(ratios)/2]
	}
	return options
}

// ScaleOf returns the factor from the source's lengths to the target's with which to measure a map, or 0 between whole shapes.
func ScaleOf(source, target *algo.Surface, mapping []int32, options algo.Options) float64 {
	if !options.Partial {
		return 0
	}
	return cmp.Or(ScaledFor(source, target, mapping, options).Scale, 1)
}
