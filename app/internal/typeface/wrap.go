package typeface

import "strings"

// Wrap breaks text into lines that fit, within a word too if that is longer, as a path can be.
func Wrap(text string, fits func(line string) bool) (lines []string) {
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if joined := strings.TrimSpace(line + " " + word); fits(joined) {
				line = joined
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			line = ""
			for _, letter := range word {
				if line != "" && !fits(line+string(letter)) {
					lines, line = append(lines, line), ""
				}
				line += string(letter)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// WrapEvenly breaks text into as few lines as a width allows, of about one length, so that a centred caption ends in no lone word.
func WrapEvenly(text string, width float32, measure func(string) float32) []string {
	within := func(width float32) []string {
		return Wrap(text, func(line string) bool { return measure(line) <= width })
	}
	lines := within(width)
	for narrower := 1.1 * measure(text) / float32(len(lines)); len(lines) > 1 && narrower > 0 && narrower < width; narrower *= 1.1 {
		if even := within(narrower); len(even) == len(lines) {
			return even
		}
	}
	return lines
}
