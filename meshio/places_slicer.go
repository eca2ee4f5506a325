package meshio

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// markupsSchema must stand in a file for Slicer to load it. It is a name, and is never fetched.
const markupsSchema = "https://raw.githubusercontent.com/slicer/slicer/master/Modules/Loadable/Markups/Resources/Schema/markups-schema-v1.0.3.json#"

type markupsFile struct {
	Schema  string   `json:"@schema"`
	Markups []markup `json:"markups"`
}

type markup struct {
	Type   string         `json:"type"`
	Space  geom.Space     `json:"coordinateSystem"`
	Points []controlPoint `json:"controlPoints"`
}

type controlPoint struct {
	ID          string `json:"id,omitempty"`
	Label       string `json:"label"`
	Description string `json:"description,omitempty"`
	// Position is three numbers. Slicer writes "" for a point that is not placed.
	Position json.RawMessage `json:"position,omitempty"`
	Status   string          `json:"positionStatus"`
}

// readMarkups joins the control points of all of a file's markups, in the first one's space.
func readMarkups(data []byte) (places Places, err error) {
	if err := checkLimit(bytes.Count(data, []byte("{")), "JSON objects", 2*maxPlaces); err != nil {
		return places, err
	}
	var file markupsFile
	if err := json.Unmarshal(quoteNonFinite(data), &file); err != nil {
		return places, fmt.Errorf("the markups' JSON is cut off or damaged: %w", err)
	}
	for _, m := range file.Markups {
		part := Places{Space: cmp.Or(m.Space, geom.LPS)}
		if part.Space != geom.LPS && part.Space != geom.RAS {
			return places, fmt.Errorf("the coordinate system %.20q is neither LPS nor RAS", m.Space)
		}
		for _, point := range m.Points {
			place := Place{Label: point.Label, At: nowhere()}
			isPlaced := point.Status == "defined" || point.Status == "" && point.Position != nil
			if isPlaced && !bytes.Contains(point.Position, []byte(`"NaN"`)) {
				var xyz []float64
				if json.Unmarshal(point.Position, &xyz) != nil || len(xyz) != 3 || bytes.Contains(point.Position, []byte("null")) {
					return places, fmt.Errorf("the position of control point %d is not three numbers", len(places.List)+len(part.List)+1)
				}
				place.At = geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}
			}
			part.List = append(part.List, place)
		}
		places.Space = cmp.Or(places.Space, part.Space)
		if part.Space != places.Space {
			part = part.Flipped()
		}
		places.List = append(places.List, part.List...)
	}
	return places, nil
}

// stringOrNonFinite matches a JSON string, within which nothing must change, or a number that JSON does not have.
var stringOrNonFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?(?:NaN|Infinity|Inf)\b`)

// quoteNonFinite makes JSON of the NaN and Infinity that Slicer writes for what it cannot measure.
func quoteNonFinite(data []byte) []byte {
	return stringOrNonFinite.ReplaceAllFunc(data, func(token []byte) []byte {
		if token[0] == '"' {
			return token
		}
		return []byte(`"NaN"`)
	})
}

// jsonPosition gives each number a point or an exponent, as older versions of Slicer refuse an integer.
func jsonPosition(at geom.Vec) json.RawMessage {
	cells := coordinateCells(at, "")
	for i, cell := range cells {
		if !strings.ContainsAny(cell, ".e") {
			cells[i] += ".0"
		}
	}
	return []byte("[" + strings.Join(cells, ",") + "]")
}

func writeMarkups(w *bufio.Writer, places Places) {
	m := markup{Type: "Fiducial", Space: cmp.Or(places.Space, geom.LPS)}
	for i, place := range places.List {
		point := controlPoint{ID: strconv.Itoa(i + 1), Label: place.Label, Description: places.remark(i), Status: "missing"}
		if place.At.IsFinite() {
			point.Status, point.Position = "defined", jsonPosition(place.At)
		}
		m.Points = append(m.Points, point)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(markupsFile{markupsSchema, []markup{m}}) // the writer keeps its error for the flush
}

const fcsvColumns = "id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID"

// readFCSV reads Slicer's table of fiducials. Its older files are in RAS, which they call 0 or do not state.
func readFCSV(data []byte) (Places, error) {
	places, columns := Places{Space: geom.RAS}, strings.Split(fcsvColumns, ",")
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)), "\n") {
		if comment, isComment := strings.CutPrefix(line, "#"); isComment {
			key, value, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(comment, " ", "")), "=")
			value = strings.TrimRight(value, ",") // which a spreadsheet adds
			switch key {
			case "columns":
				columns = strings.Split(value, ",")
			case "coordinatesystem":
				places.Space = map[string]geom.Space{"0": geom.RAS, "ras": geom.RAS, "1": geom.LPS, "lps": geom.LPS}[value]
				if places.Space == "" {
					return places, fmt.Errorf("line %d: the coordinate system %.20q is neither LPS nor RAS", i+1, value)
				}
			}
			continue
		}
		// Slicer keeps a line end that has crept into a node's name, and the rest of the row follows it.
		if strings.Trim(line, ", \t\x1a") == "" || line[0] == ',' && strings.Count(line, ",") < 3 {
			continue
		}
		place, err := fcsvPlace(line, columns)
		if err != nil {
			return places, fmt.Errorf("line %d: %w", i+1, err)
		}
		places.List = append(places.List, place)
	}
	return places, nil
}

func fcsvPlace(line string, columns []string) (Place, error) {
	reader := csv.NewReader(strings.NewReader(line))
	reader.LazyQuotes = true
	cells, _ := reader.Read() // with lazy quotes any line is a record
	cell := func(name string) (string, bool) {
		if i := slices.Index(columns, name); i >= 0 && i < len(cells) {
			return strings.TrimSpace(cells[i]), true
		}
		return "", false
	}
	label, _ := cell("label")
	place := Place{Label: fromCSVText(label), At: nowhere()}
	// Slicer 5 adds the position's status after the named columns; 2 is "defined".
	if len(cells) == len(columns)+2 && slices.Contains([]string{"0", "1", "3"}, cells[len(columns)]) {
		return place, nil
	}
	for axis, into := range []*float64{&place.At.X, &place.At.Y, &place.At.Z} {
		field, found := cell("xyz"[axis : axis+1])
		if !found {
			return place, fmt.Errorf("the row has no %c", "xyz"[axis])
		}
		value, isNumber := text.ParseFloat([]byte(field))
		if isNumber {
			*into = value
		} else if field != "" {
			return place, fmt.Errorf("%s is not a number", text.Quote([]byte(field)))
		}
	}
	return place, nil
}

// writeFCSV leaves labels as they are: Slicer would show the apostrophe that guards a spreadsheet.
func writeFCSV(w *bufio.Writer, places Places) {
	fmt.Fprintf(w, "# Markups fiducial file version = 5.0\n# CoordinateSystem = %s\n# columns = %s\n", cmp.Or(places.Space, geom.LPS), fcsvColumns)
	out := csv.NewWriter(w)
	for i, place := range places.List {
		visible, status := "1", "2"
		if !place.At.IsFinite() {
			visible, status = "0", "3"
		}
		_ = out.Write(slices.Concat([]string{strconv.Itoa(i + 1)}, coordinateCells(place.At, "nan"),
			[]string{"0", "0", "0", "1", visible, "1", "0", oneLine(place.Label), places.remark(i), "", status, "0"}))
	}
	out.Flush()
}
