package meshio

import (
	"bufio"
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

var tpsStart = regexp.MustCompile(`(?m)^\s*lm3?\s*=`)

// readTPS reads the specimens of Rohlf's format: each one's landmarks and then the points of its curves, times its scale.
func readTPS(data []byte) (specimens []Places, err error) {
	data, err = text.Decode(data)
	if err != nil {
		return nil, err
	}
	var scales []float64
	total := 0
	for s := text.NewScanner(data, 0); s.Next(); {
		key, value, hasKey := strings.Cut(restOfLine(s), "=")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		if key == "lm" || key == "lm3" {
			specimens, scales = append(specimens, Places{}), append(scales, 1)
		}
		switch last := len(specimens) - 1; {
		case last < 0:
		case !hasKey && startsWithNumber(*s):
			return nil, s.Errorf("there are more landmarks than the count above them")
		case key == "lm" || key == "lm3" || key == "points":
			count, err := parseCount(value)
			total += max(count, 1)
			if err := cmp.Or(err, checkLimit(total, "landmarks", maxPlaces)); err != nil {
				return nil, s.Errorf("%w", err)
			}
			if err := readTPSRows(s, count, &specimens[last]); err != nil {
				return nil, err
			}
		case key == "id":
			specimens[last].Name = value
		case key == "scale":
			scales[last], _ = text.ParseFloat([]byte(value))
			if !(scales[last] > 0) {
				return nil, s.Errorf("%s is not a scale", text.Quote([]byte(value)))
			}
		}
	}
	for i, specimen := range specimens {
		for j := range specimen.List {
			specimen.List[j].At = specimen.List[j].At.Scale(scales[i])
		}
	}
	return specimens, nil
}

func readTPSRows(s *text.Scanner, count int, places *Places) error {
	for i := range count {
		if !s.Next() {
			return s.Errorf("the file is cut off after %d of its %d landmarks", i, count)
		}
		var xyz [3]float64
		if err := s.Floats(xyz[:]); err != nil {
			return fmt.Errorf("%w: a landmark needs x, y and z", err)
		}
		places.List = append(places.List, Place{At: geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}})
	}
	return nil
}

// WriteSpecimens writes the landmarks of several specimens atomically as one .tps file, each with its Name.
func WriteSpecimens(path string, specimens []Places) error {
	return writeEncoded(path, func(w *bufio.Writer) {
		for _, places := range specimens {
			writeTPS(w, places, places.Name)
		}
	})
}

// writeTPS writes no labels, as the format has none.
func writeTPS(w *bufio.Writer, places Places, name string) {
	fmt.Fprintf(w, "LM3=%d\n", len(places.List))
	for _, place := range places.List {
		fmt.Fprintln(w, strings.Join(coordinateCells(place.At, "NA"), " "))
	}
	fmt.Fprintf(w, "ID=%s\n", oneLine(name))
}
