package session

import (
	"encoding/json"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/meshio"
)

// Save writes the session to a .kedge file. On failure an existing file is untouched.
func (s *Session) Save(path string) error { return meshio.WriteFile(path, s.write) }

func (s *Session) write(w io.Writer) error {
	a := newArchiveWriter(w)
	m := manifest{
		header:     header{Format: formatName, Version: formatVersion},
		Source:     a.shape("source/", s.Shapes[Source]),
		Target:     a.shape("target/", s.Shapes[Target]),
		Options:    a.options("", s.Options),
		Landmarks:  recordLandmarks(s.Options.Landmarks),
		Cargo:      a.cargo(s.Cargo),
		Titles:     s.Titles,
		View:       recordView(&s.View),
		Projection: a.projection(s.Projection),
	}
	for i, run := range s.Runs {
		m.Runs = append(m.Runs, a.run(fmt.Sprintf("runs/%d/", i), run))
	}
	if t := s.Truth; t != nil {
		m.Truth = &truthRecord{Name: t.Name, Map: put(a, "truth.i32", t.Map), Origin: (*originRecord)(t.Origin)}
	}
	text, err := json.MarshalIndent(m, "", " ")
	if err != nil {
		return err
	}
	put(a, manifestName, text)
	if a.err != nil {
		return a.err
	}
	return a.zip.Close()
}

func flatVecs(points []geom.Vec) []float64 {
	return flatten(points, 3, func(p geom.Vec, row []float64) { row[0], row[1], row[2] = p.X, p.Y, p.Z })
}

// finite returns nil for a number that JSON cannot hold.
func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

func (a *archiveWriter) shape(folder string, shape *Shape) *shapeRecord {
	if shape == nil {
		return nil
	}
	g := shape.Geometry
	triangles := flatten(g.Triangles, 3, func(t [3]int32, row []int32) { copy(row, t[:]) })
	colours := flatten(g.Colors, 4, func(c color.NRGBA, row []uint8) { row[0], row[1], row[2], row[3] = c.R, c.G, c.B, c.A })
	return &shapeRecord{
		Name: shape.Name, Path: shape.Path,
		Points:    put(a, folder+"points.f64", flatVecs(g.Points)),
		Triangles: put(a, folder+"triangles.i32", triangles),
		Colours:   put(a, folder+"colours.u8", colours),
		Texture:   a.texture(folder, g.Texture),
		Space:     string(g.Space),
	}
}

func recordLandmarks(landmarks []algo.Landmark) (pairs [][2]int32) {
	for _, l := range landmarks {
		pairs = append(pairs, [2]int32{l.Source, l.Target})
	}
	return pairs
}

func (a *archiveWriter) featureRows(name string, rows [][]float32) member {
	if len(rows) == 0 {
		return ""
	}
	if a.features[&rows[0]] == "" {
		a.features[&rows[0]] = put(a, name, slices.Concat(rows...))
	}
	return a.features[&rows[0]]
}

func (a *archiveWriter) options(folder string, o algo.Options) optionsRecord {
	r := optionsRecord{
		Preset: string(o.Preset), Partial: o.Partial, Points: o.Points, Hypothesis: o.Hypothesis,
		Init: put(a, folder+"init.i32", o.Init), Parameters: map[string]string{},
		Mirror: string(o.Mirror), Scale: o.Scale, AutoScale: o.AutoScale,
		IgnoreSource:   put(a, folder+"source/ignored.i32", o.IgnoreSource),
		IgnoreTarget:   put(a, folder+"target/ignored.i32", o.IgnoreTarget),
		SourceFeatures: a.featureRows(folder+"source/features.f32", o.SourceFeatures),
		TargetFeatures: a.featureRows(folder+"target/features.f32", o.TargetFeatures),
	}
	for _, p := range Parameters {
		if text := p.Text(o); text != "" {
			r.Parameters[p.Flag] = text
		}
	}
	return r
}

func (a *archiveWriter) run(folder string, run *Run) runRecord {
	r := runRecord{Name: run.Name, Hypothesis: run.Hypothesis, Rescaled: run.Rescaled, Origin: (*originRecord)(run.Origin)}
	r.positionsRecord = a.positions(folder+"given_", run.Positions)
	if run.Options != nil {
		r.Options, r.Landmarks = new(a.options(folder, *run.Options)), recordLandmarks(run.Options.Landmarks)
	}
	for i, step := range run.Steps {
		r.Steps = append(r.Steps, a.step(fmt.Sprintf("%ssteps/%d/", folder, i), step))
	}
	if run.Result != nil {
		r.Result = a.result(folder, run.Result)
	}
	return r
}

func (a *archiveWriter) step(folder string, step algo.Step) stepRecord {
	pairs := flatten(step.Candidates, 2, func(c algo.Candidate, row []int32) { row[0], row[1] = c.Source, c.Target })
	weights := flatten(step.Candidates, 1, func(c algo.Candidate, row []float32) { row[0] = c.Weight })
	return stepRecord{
		Name: step.Name, Stage: string(step.Stage),
		Map:              put(a, folder+"map.i32", step.Map),
		Anchors:          put(a, folder+"anchors.u8", step.Anchors),
		Distortion:       put(a, folder+"distortion.f32", step.Distortion),
		MeanDistortion:   finite(step.MeanDistortion),
		CandidatePairs:   put(a, folder+"candidate_pairs.i32", pairs),
		CandidateWeights: put(a, folder+"candidate_weights.f32", weights),
		Nanoseconds:      int64(step.Elapsed),
		Summary:          step.Summary,
		AnchorKind:       string(step.AnchorKind),
		Fused:            put(a, folder+"fused.u8", step.Fused),
		Alignment:        a.alignment(folder+"alignment.f32", step.Alignment),
	}
}

func (a *archiveWriter) alignment(name string, alignment *algo.Alignment) *alignmentRecord {
	if alignment != nil && a.alignments[alignment] == nil {
		origin, offsets := alignment.Origin, flatten(alignment.Offsets, 3, func(offset [3]float32, row []float32) { copy(row, offset[:]) })
		a.alignments[alignment] = &alignmentRecord{[3]float64{origin.X, origin.Y, origin.Z}, put(a, name, offsets)}
	}
	return a.alignments[alignment]
}

func (a *archiveWriter) positions(prefix string, positions []algo.SurfacePoint) positionsRecord {
	corners := flatten(positions, 4, func(p algo.SurfacePoint, row []int32) {
		row[0] = p.Triangle
		copy(row[1:], p.Vertices[:])
	})
	weights := flatten(positions, 3, func(p algo.SurfacePoint, row []float32) { copy(row, p.Weights[:]) })
	return positionsRecord{put(a, prefix+"position_corners.i32", corners), put(a, prefix+"position_weights.f32", weights)}
}

func (a *archiveWriter) result(folder string, result *algo.Result) *resultRecord {
	var seams []int32
	for _, seam := range result.Seams {
		seams = append(append(seams, seam...), algo.None)
	}
	r := &resultRecord{
		positionsRecord:   a.positions(folder, result.Positions),
		Seams:             put(a, folder+"seams.i32", seams),
		Deformed:          put(a, folder+"deformed.f64", flatVecs(result.Deformed)),
		Covered:           put(a, folder+"covered.u8", result.Covered),
		Confidence:        put(a, folder+"confidence.f32", result.Confidence),
		OverallConfidence: finite(result.OverallConfidence),
		Doubtful:          result.Doubtful,
		Cause:             string(result.Cause),
		ColoursMayHelp:    result.ColoursMayHelp,
		Mirrored:          result.Mirrored,
		Scale:             finite(result.Scale),
		Warnings:          result.Warnings,
	}
	if reverse := result.Reverse; reverse != nil {
		r.Reverse = &reverseRecord{put(a, folder+"reverse/map.i32", reverse.Map), *a.result(folder+"reverse/", reverse)}
	}
	for i, h := range result.Hypotheses {
		name := fmt.Sprintf("%shypotheses/%d", folder, i)
		record := hypothesisRecord{Cost: finite(h.Cost), Map: put(a, name+".i32", h.Map), Reason: h.Reason}
		if h.Landing != nil {
			record.Landing = new(a.step(name+"/", *h.Landing))
		}
		r.Hypotheses = append(r.Hypotheses, record)
	}
	for _, t := range result.Timings {
		r.Timings = append(r.Timings, timingRecord{Stage: string(t.Stage), Nanoseconds: int64(t.Elapsed)})
	}
	return r
}

func recordView(v *View) viewRecord {
	r := viewRecord{
		Mode: string(v.Mode), At: [2]int{v.At.Run, v.At.Step}, Against: [2]int{v.Against.Run, v.Against.Step},
		Colormap: v.Colormap, Reversed: v.Reversed, Ranges: map[string][2]float64{},
		Lines: v.Lines, Wireframe: v.Wireframe, Fade: v.Fade, Morph: v.Morph,
		Up: string(v.Up), Linked: v.Linked, FaceAlike: v.FaceAlike, AgainstChosen: &v.AgainstChosen, Landing: v.Landing,
		Ups: v.Ups, PointSize: v.PointSize, Transparency: v.Transparency, Cut: v.Cut, CutFrom: v.CutFrom, Orthographic: v.Orthographic,
	}
	for mode, fixed := range v.Ranges {
		r.Ranges[string(mode)] = [2]float64{fixed.Low, fixed.High}
	}
	for side, c := range v.Cameras {
		r.Cameras[side] = cameraRecord{Yaw: c.Yaw, Pitch: c.Pitch, Centre: c.Centre, Extent: c.Extent}
	}
	return r
}
