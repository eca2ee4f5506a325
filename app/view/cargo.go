package view

import (
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"kedge/algo"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/render/scene"
)

// Load puts a file's landmarks, values or labels on the source, and shows them.
func (v *Viewer) Load(load *cargo.Cargo) {
	v.Session.PutOnSource(load, v.Session.Projection)
	if load.Table != nil {
		v.Session.View.Mode = session.OwnColours
	}
}

// hasTable reports whether values or labels take the place of the source's own colours.
func (v *Viewer) hasTable() bool { return v.Session.Cargo != nil && v.Session.Cargo.Table != nil }

// paintCargo colours the source by the table's first column, and the target by what lands on it.
func (v *Viewer) paintCargo(p *paint) {
	if v.Session.Cargo.Kind == cargo.Labels {
		v.paintLabels(p)
	} else {
		v.paintCargoValues(p)
	}
	v.push(p)
	v.noteUnmatched(p)
}

func (v *Viewer) paintLabels(p *paint) {
	const mostNamed = 8
	table, colours := v.Session.Cargo.Table, map[string]color.NRGBA{}
	for s := range p.colours[session.Source] {
		label := ""
		if table.Words != nil {
			label = table.Words[s]
		} else if number := table.Numbers[s*table.Columns]; !math.IsNaN(number) {
			label = strconv.FormatFloat(number, 'f', -1, 64)
		}
		if label == "" {
			continue
		}
		if _, known := colours[label]; !known {
			colours[label] = LandmarkColour(len(colours))
			p.legend.Swatches = append(p.legend.Swatches, Swatch{colours[label], label})
		}
		p.colours[session.Source][s] = colours[label]
	}
	if len(p.legend.Swatches) > mostNamed {
		p.legend.Swatches = []Swatch{{p.legend.Swatches[0].Color, "a colour for each of " + Count(len(colours)) + " labels"}}
	}
	slices.SortFunc(p.legend.Swatches, func(a, b Swatch) int { return strings.Compare(a.Label, b.Label) })
}

func (v *Viewer) paintCargoValues(p *paint) {
	table, span := v.Session.Cargo.Table, session.Range{Low: math.Inf(1), High: math.Inf(-1)}
	for row := range slices.Chunk(table.Numbers, table.Columns) {
		if row[0]*0 == 0 {
			span = session.Range{Low: min(span.Low, row[0]), High: max(span.High, row[0])}
		}
	}
	if span.Validate() != nil {
		span.High = span.Low + 1
	}
	rounded := session.Range{Low: twoDigits(float32(span.Low)), High: twoDigits(float32(span.High))}
	if math.Abs(rounded.High-span.High)+math.Abs(rounded.Low-span.Low) < 0.1*(span.High-span.Low) {
		span = rounded
	}
	bar := scene.ColormapNamed("viridis", false)
	for s := range p.colours[session.Source] {
		if share := (table.Numbers[s*table.Columns] - span.Low) / (span.High - span.Low); share*0 == 0 {
			p.colours[session.Source][s] = bar.At(float32(min(max(share, 0), 1)))
		}
	}
	if span.Validate() == nil {
		p.legend = Legend{Title: filepath.Base(v.Session.Cargo.Path), Bar: &bar, Range: span}
	}
}

// addCargoMarks marks carried landmarks at their nearest vertices, in a colour that no view has.
func (v *Viewer) addCargoMarks(frame *scene.Frame, scale float32) {
	if v.Session.Cargo == nil || v.Session.Cargo.Placed == nil || v.hasInside() {
		return
	}
	const radius = 5
	for _, vertex := range v.Session.Cargo.Placed.Vertices {
		if vertex == algo.None {
			continue
		}
		for side, end := range v.ends(Vertex{session.Source, vertex}) {
			if end == algo.None {
				continue
			}
			if spot, shown := frame.Panes[side].Above(end, 3*radius*scale); shown {
				frame.Marks = append(frame.Marks, scene.Mark{At: spot, Radius: radius * scale, Color: sampleColour})
			}
		}
	}
}
