package session

import (
	"fmt"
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
