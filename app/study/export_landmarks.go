package study

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"

	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/meshio"
)

// placesOn returns a specimen's landmarks on its own surface, in its space. Its file is read only if they have changed.
func (e *exporter) placesOn(k int) (meshio.Places, error) {
	s, marks := &e.Specimens[k], e.landmarks.On[k]
	var landed struct {
		Space geom.Space
		At    []geom.Vec
	}
	data, err := e.Cached("landed", k, fmt.Sprint(marks), func() ([]byte, error) {
		shape, err := s.Read()
		if err != nil {
			return nil, err
		}
		if landed.Space = shape.Space; len(marks) > 0 {
			landed.At = OnSurface(marks, atlas.OntoSurface(shape))
		}
		var buffer bytes.Buffer
		err = gob.NewEncoder(&buffer).Encode(landed)
		return buffer.Bytes(), err
	})
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(data)).Decode(&landed)
	}
	if err != nil {
		return meshio.Places{}, err
	}
	places := meshio.Places{Name: s.Name, Space: landed.Space, Mirrored: e.Atlas.Fits[k].Mirrored}
	for i, mark := range marks {
		places.List = append(places.List, meshio.Place{Label: e.landmarks.List[i].Label, At: landed.At[i]})
		places.Confidence = append(places.Confidence, float32(mark.Confidence))
	}
	return places, nil
}

// inferredSpace returns the convention that only the templates' landmarks have told, or "". Shapes from one source share theirs.
func (r *Results) inferredSpace() geom.Space {
	for _, s := range r.Specimens {
		if s.space != "" {
			return s.space
		}
	}
	return ""
}

// writeLandmarkTables writes those of all specimens. The TPS file leaves strangers out, as it has no room to mark them.
func (e *exporter) writeLandmarkTables(places []meshio.Places) error {
	if len(e.landmarks.List) == 0 {
		return nil
	}
	var files []string
	var kindred []meshio.Places
	for k, s := range e.Specimens {
		if files = append(files, s.Path); e.hasMesh(k) && e.Atlas.Fits[k].Status != atlas.Stranger {
			kindred = append(kindred, places[k])
		}
	}
	cells := func(k, i int) []string {
		mark, spread := e.landmarks.On[k][i], missing
		if mark.At.IsFinite() {
			spread = number(mark.Spread)
		}
		return []string{spread, string(mark.Origin), string(e.Atlas.Fits[k].Status)}
	}
	return errors.Join(
		e.write(LandmarksFile, func(path string) error {
			return meshio.WriteWidePlaceTable(path, files, places, []string{"spread", "origin", "shape"}, cells)
		}),
		e.write(tpsFile, func(path string) error { return meshio.WriteSpecimens(path, kindred) }),
		e.writeMeanLandmarks())
}

func (e *exporter) writeMeanLandmarks() error {
	if e.Model == nil {
		return nil
	}
	mean := e.Model.Mean
	places, onto := meshio.Places{Space: mean.Space}, atlas.OntoSurface(mean)
	for _, landmark := range e.landmarks.List {
		places.List = append(places.List, meshio.Place{Label: landmark.Label, At: onto(landmark.At(mean.Points))})
	}
	return e.write(meanMarksFile, func(path string) error { return meshio.WritePlaces(path, places) })
}
