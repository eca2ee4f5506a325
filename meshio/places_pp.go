package meshio

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// pickedPoints is the file of MeshLab's PickPoints tool.
type pickedPoints struct {
	XMLName xml.Name      `xml:"PickedPoints"`
	Points  []pickedPoint `xml:"point"`
}

type pickedPoint struct {
	X      string `xml:"x,attr"`
	Y      string `xml:"y,attr"`
	Z      string `xml:"z,attr"`
	Active string `xml:"active,attr"`
	Name   string `xml:"name,attr"`
}

func readPickedPoints(data []byte) (places Places, err error) {
	if err := checkLimit(bytes.Count(data, []byte("<")), "XML tags", 2*maxPlaces); err != nil {
		return places, err
	}
	var file pickedPoints
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil } // it is UTF-8 by now
	if err := decoder.Decode(&file); err != nil {
		return places, fmt.Errorf("the file is not MeshLab's picked points, or is cut off: %w", err)
	}
	for i, point := range file.Points {
		place := Place{Label: point.Name, At: nowhere()}
		if point.Active != "0" {
			var xyz [3]float64
			for axis, field := range []string{point.X, point.Y, point.Z} {
				value, isNumber := text.ParseFloat([]byte(field))
				if !isNumber {
					return places, fmt.Errorf("point %d: %s is not a number", i+1, text.Quote([]byte(field)))
				}
				xyz[axis] = value
			}
			place.At = geom.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}
		}
		places.List = append(places.List, place)
	}
	return places, nil
}

func writePickedPoints(w *bufio.Writer, places Places) {
	fmt.Fprintln(w, "<!DOCTYPE PickedPoints>\n<PickedPoints>")
	for _, place := range places.List {
		xyz, active := coordinateCells(place.At, "0"), 0
		if place.At.IsFinite() {
			active = 1
		}
		fmt.Fprintf(w, ` <point x="%s" y="%s" z="%s" active="%d" name="`, xyz[0], xyz[1], xyz[2], active)
		_ = xml.EscapeText(w, []byte(place.Label)) // the writer keeps its error for the flush
		fmt.Fprintln(w, `"/>`)
	}
	fmt.Fprintln(w, "</PickedPoints>")
}
