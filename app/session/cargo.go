package session

import (
	"strings"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/cargo"
	"kedge/meshio"
)

func (a *archiveWriter) cargo(load *cargo.Cargo) *cargoRecord {
	if load == nil {
		return nil
	}
	r := &cargoRecord{Kind: string(load.Kind), Path: load.Path, Assumed: load.Assumed, Warnings: load.Warnings, Inside: load.Inside}
	if load.Body != nil {
		r.Shape = a.shape("carried/", &Shape{Geometry: load.Body})
	}
	var words []string
	if placed := load.Placed; placed != nil {
		var places []geom.Vec
		for _, place := range placed.List {
			places, words = append(places, place.At), append(words, place.Label)
		}
		r.Places, r.Vertices = put(a, "carried/places.f64", flatVecs(places)), put(a, "carried/vertices.i32", placed.Vertices)
		r.Space, r.SpaceInferred = string(placed.Space), placed.SpaceInferred
	}
	if table := load.Table; table != nil {
		r.Names, r.Columns, r.Numbers, words = table.Names, table.Columns, put(a, "carried/numbers.f64", table.Numbers), table.Words
	}
	var text []byte
	for _, word := range words {
		text = append(append(text, strings.ReplaceAll(word, "\x00", "")...), 0)
	}
	r.Words = put(a, "carried/words.u8", text)
	return r
}

func (d *decoder) cargo(r *cargoRecord) *cargo.Cargo {
	if r == nil {
		return nil
	}
	load := &cargo.Cargo{Kind: cargo.Kind(r.Kind), Path: r.Path, Assumed: r.Assumed, Warnings: r.Warnings}
	switch {
	case d.sources == 0:
		d.failf("something is carried, but the source is missing")
	case load.Kind == cargo.Landmarks:
		load.Placed, load.Inside = d.placed(r), r.Inside
	case load.Kind == cargo.Shape && r.Shape != nil:
		load.Body, load.Inside = d.shape(r.Shape).Geometry, true
	case load.Kind == cargo.Values || load.Kind == cargo.Labels:
		load.Table = d.table(r)
	default:
		d.failf("what is carried is of the unknown kind %.20q", r.Kind)
	}
	return load
}

func (d *decoder) placed(r *cargoRecord) *cargo.Placed {
	places := d.vecs(r.Places, anyRows)
	placed := &cargo.Placed{Path: r.Path, Space: geom.Space(r.Space), SpaceInferred: r.SpaceInferred, Warnings: r.Warnings}
	placed.Vertices = get[int32](d.archiveReader, r.Vertices, len(places), 1)
	d.inRange(r.Vertices, placed.Vertices, algo.None, d.sources)
	labels := d.words(r.Words, len(places))
	if len(placed.Vertices) != len(places) || len(labels) != len(places) {
		d.failf("the carried landmarks lack their vertices or their labels")
		return nil
	}
	for i, at := range places {
		placed.List = append(placed.List, meshio.Place{Label: labels[i], At: at})
	}
	return placed
}

func (d *decoder) table(r *cargoRecord) *meshio.Values {
	table := &meshio.Values{Names: r.Names, Columns: r.Columns, Words: d.words(r.Words, d.sources)}
	table.Numbers = get[float64](d.archiveReader, r.Numbers, anyRows, 1)
	hasNumbers := table.Words == nil && r.Columns > 0 && len(table.Numbers)%d.sources == 0 && len(table.Numbers)/d.sources == r.Columns
	hasWords := table.Words != nil && table.Numbers == nil && cargo.Kind(r.Kind) == cargo.Labels
	if !hasNumbers && !hasWords || len(r.Names) > 0 && len(r.Names) != r.Columns {
		d.failf("the carried table has not a row for each of %d vertices, or not a name for each column", d.sources)
	}
	return table
}

// words returns nil if name is "".
func (d *decoder) words(name member, count int) []string {
	text := string(d.bytes(name, anySize))
	if text == "" {
		return nil
	}
	if strings.Count(text, "\x00") != count {
		d.failf("%s has not %d words", name, count)
		return nil
	}
	return strings.Split(text, "\x00")[:count]
}
