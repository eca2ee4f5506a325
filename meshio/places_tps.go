package meshio

import (
	"bufio"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

var tpsStart = regexp.MustCompile(`(?m)^\s*lm3?\s*=`)

// readTPS reads one specimen of Rohlf's format: its landmarks and then the points of its curves, times its scale.
func readTPS(data []byte) (places Places, err error) {
	data, err = text.Decode(data)
	if err != nil {
		return places, err
	}
	scale, started := 1.0, false
	for s := text.NewScanner(data, 0); s.Next(); {
		key, value, hasKey := strings.Cut(restOfLine(s), "=")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		switch {
		case !hasKey && startsWithNumber(*s):
			return places, s.Errorf("there are more landmarks than the count above them")
		case (key == "lm" || key == "lm3") && started:
			return places, s.Errorf("a second specimen starts here: save the one that belongs to this shape in a file of its own")
		case key == "lm" || key == "lm3" || key == "points":
			started = true
			count, err := parseCount(value)
			if err != nil {
				return places, s.Errorf("%w", err)
			}
			if err := readTPSRows(s, count, &places); err != nil {
				return places, err
			}
		case key == "scale":
			scale, _ = text.ParseFloat([]byte(value))
			if !(scale > 0) {
				return places, s.Errorf("%s is not a scale", text.Quote([]byte(value)))
			}
		}
	}
	for i := range places.List {
		places.List[i].At = places.List[i].At.Scale(scale)
	}
	return places, nil
}

func readTPSRows(s *text.Scanner, count int, places *Places) error {
	for i := range count {
		if !s.Next() {
			return s.Errorf("the file is cut off after %d of its %d landmarks", i, count)
		}
		var xyz [3]float64
		if err := s.Floats(xyz[:]); err != nil {
			return errors.New(err.Error() + ": a landmark needs x, y and z")
		}
		places.List = append(places.List, Place{At: geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}})
	}
	return nil
}

// writeTPS names the specimen after the file. The format has no labels.
func writeTPS(w *bufio.Writer, places Places, path string) {
	fmt.Fprintf(w, "LM3=%d\n", len(places.List))
	for _, place := range places.List {
		fmt.Fprintln(w, strings.Join(coordinateCells(place.At, "NA"), " "))
	}
	fmt.Fprintf(w, "ID=%s\n", oneLine(filepath.Base(stemOf(path))))
}
