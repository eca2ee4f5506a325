package session

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image/color"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/render/scene"
)

// IsFile reports whether path is named like a session's file.
func IsFile(path string) bool { return strings.EqualFold(filepath.Ext(path), Extension) }

// Load reads a .kedge file and checks all of it: every length and vertex number
// in the session that it returns can be relied on.
func Load(path string) (*Session, error) {
	s, err := load(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func load(path string) (*Session, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return read(file, info.Size())
}

// decoder builds a session from its records.
type decoder struct {
	*archiveReader
	sources, targets int
	pictures         map[member]*geom.Picture
	pixels           int
	alignments       map[alignmentRecord]*algo.Alignment
	featureRows      map[featuresKey][][]float32
}

func read(file io.ReaderAt, size int64) (*Session, error) {
	archive, err := zip.NewReader(file, size)
	if _, isSystem := errors.AsType[*fs.PathError](err); isSystem {
		return nil, err
	}
	if err != nil {
		return nil, errors.New("not a Kedge session, or cut off")
	}
	d := &decoder{archiveReader: newArchiveReader(archive, size), pictures: map[member]*geom.Picture{}}
	d.alignments, d.featureRows = map[alignmentRecord]*algo.Alignment{}, map[featuresKey][][]float32{}
	text := d.bytes(manifestName, anySize)
	// An entry of a list takes two bytes, and its record a hundred times that. Real ones have arrays, or do not pack so well.
	const freeEntries, entriesPerByte = 20_000, 2
	if int64(bytes.Count(text, []byte(","))) > freeEntries+entriesPerByte*size {
		d.failf("%s has more entries than the limit for a file of this size", manifestName)
	}
	var m manifest
	if d.err == nil {
		// The header goes first, as a newer version may give the other keys other types.
		d.err = json.Unmarshal(text, &m.header)
	}
	if d.err == nil && (m.Format != formatName || m.Version < 1) {
		return nil, errors.New("not a Kedge session")
	}
	if m.Version > formatVersion {
		return nil, fmt.Errorf("saved by a newer Kedge in format version %d, and this one reads up to version %d: update Kedge to open it",
			m.Version, formatVersion)
	}
	if d.err == nil {
		d.err = json.Unmarshal(text, &m)
	}
	s := d.session(&m)
	if d.err != nil {
		return nil, fmt.Errorf("the session is damaged: %w", d.err)
	}
	return s, nil
}

func (d *decoder) session(m *manifest) *Session {
	s := &Session{Shapes: [2]*Shape{d.shape(m.Source), d.shape(m.Target)}}
	d.sources, d.targets = s.Size(Source), s.Size(Target)
	s.Options, s.Projection, s.Titles = d.options(m.Options, m.Landmarks), d.projection(m.Projection), m.Titles
	s.Cargo = d.cargo(m.Cargo)
	for _, run := range m.Runs {
		s.Runs = append(s.Runs, d.run(run))
	}
	if t := m.Truth; t != nil {
		s.Truth = &Truth{Name: t.Name, Map: d.requiredMap(t.Map), Origin: d.origin(t.Origin)}
	}
	s.View = d.view(m.View)
	for _, ref := range []StepRef{s.View.At, s.View.Against} {
		if s.Step(ref) == nil && ref != (StepRef{}) {
			d.failf("the view is at step %d of map %d, which is not there", ref.Step, ref.Run)
		}
	}
	if landing := s.View.Landing; d.err == nil && landing != nil && s.Run().Landing(*landing) == nil {
		d.failf("the view is at hypothesis %d, which is not there", *landing)
	}
	return s
}

func (d *decoder) check(err error) {
	if err != nil {
		d.failf("%w", err)
	}
}

func (d *decoder) inRange(what member, values []int32, least int32, count int) {
	for _, v := range values {
		if v < least || int(v) >= count {
			d.failf("%s holds the number %d, outside %d to %d", what, v, least, count-1)
			return
		}
	}
}

func (d *decoder) vecs(name member, rows int) []geom.Vec {
	return gather(get[float64](d.archiveReader, name, rows, 3), 3, func(p []float64) geom.Vec {
		return geom.Vec{X: p[0], Y: p[1], Z: p[2]}
	})
}

func (d *decoder) mapping(name member) []int32 {
	values := get[int32](d.archiveReader, name, d.sources, 1)
	d.inRange(name, values, algo.None, d.targets)
	return values
}

func (d *decoder) requiredMap(name member) []int32 {
	if name == "" || d.sources == 0 || d.targets == 0 {
		d.failf("a map, or one of its shapes, is missing")
	}
	return d.mapping(name)
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

func (d *decoder) shape(r *shapeRecord) *Shape {
	if r == nil {
		return nil
	}
	g := &geom.Shape{Points: d.vecs(r.Points, anyRows)}
	g.Triangles = gather(get[int32](d.archiveReader, r.Triangles, anyRows, 3), 3, func(t []int32) [3]int32 { return [3]int32(t) })
	g.Colors = gather(get[uint8](d.archiveReader, r.Colours, len(g.Points), 4), 4, func(c []uint8) color.NRGBA {
		return color.NRGBA{R: c[0], G: c[1], B: c[2], A: c[3]}
	})
	g.Texture, g.Space = d.texture(r.Texture, len(g.Triangles)), geom.Space(r.Space)
	if g.Space != "" && g.Space != geom.LPS && g.Space != geom.RAS {
		d.failf("a shape has the space %.20q", r.Space)
	}
	d.check(g.Validate())
	return &Shape{Name: r.Name, Path: r.Path, Geometry: g}
}

func (d *decoder) options(r optionsRecord, landmarks [][2]int32) algo.Options {
	o := algo.Options{
		Preset: algo.Preset(r.Preset), Partial: r.Partial, Points: r.Points,
		Hypothesis: r.Hypothesis, Init: d.mapping(r.Init),
		Mirror: algo.Mirror(r.Mirror), Scale: r.Scale, AutoScale: r.AutoScale,
		IgnoreSource: d.vertices(r.IgnoreSource, d.sources), IgnoreTarget: d.vertices(r.IgnoreTarget, d.targets),
		SourceFeatures: d.features(r.SourceFeatures, d.sources), TargetFeatures: d.features(r.TargetFeatures, d.targets),
	}
	d.check(o.Validate())
	for _, p := range Parameters {
		d.check(p.Set(&o, r.Parameters[p.Flag]))
	}
	for _, l := range landmarks {
		d.inRange("a landmark", l[:1], 0, d.sources)
		d.inRange("a landmark", l[1:], 0, d.targets)
		o.Landmarks = append(o.Landmarks, algo.Landmark{Source: l[0], Target: l[1]})
	}
	return o
}

func (d *decoder) vertices(name member, count int) []int32 {
	vertices := get[int32](d.archiveReader, name, anyRows, 1)
	d.inRange(name, vertices, 0, count)
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

type featuresKey struct {
	name     member
	vertices int
}

func (d *decoder) features(name member, vertices int) [][]float32 {
	key := featuresKey{name, vertices}
	if rows, known := d.featureRows[key]; known {
		return rows
	}
	values := get[float32](d.archiveReader, name, anyRows, 1)
	if len(values) == 0 {
		return nil
	}
	if vertices == 0 || len(values)%vertices != 0 {
		d.failf("%s has not a row for each of %d vertices", name, vertices)
		return nil
	}
	d.featureRows[key] = slices.Collect(slices.Chunk(values, len(values)/vertices))
	return d.featureRows[key]
}

func (d *decoder) origin(r *originRecord) *Origin {
	if r != nil && r.Base != 0 && r.Base != 1 {
		d.failf("a map has the index base %d", r.Base)
	}
	return (*Origin)(r)
}

func (d *decoder) run(r runRecord) *Run {
	run := &Run{Name: r.Name, Hypothesis: r.Hypothesis, Rescaled: r.Rescaled, Origin: d.origin(r.Origin)}
	if len(r.Steps) == 0 || r.Hypothesis < 0 {
		d.failf("the map %q has no steps, or a negative hypothesis", r.Name)
		return run
	}
	run.Positions = d.positions(r.positionsRecord)
	if r.Options != nil {
		run.Options = new(d.options(*r.Options, r.Landmarks))
	}
	for _, step := range r.Steps {
		run.Steps = append(run.Steps, d.step(step))
	}
	if r.Result != nil {
		run.Result = d.result(r.Result)
		run.Result.Map, run.Result.Steps = run.Steps[len(run.Steps)-1].Map, run.Steps
	}
	return run
}

func (d *decoder) step(r stepRecord) algo.Step {
	step := algo.Step{
		Name: r.Name, Stage: algo.Stage(r.Stage), Map: d.requiredMap(r.Map),
		Anchors:        get[bool](d.archiveReader, r.Anchors, d.sources, 1),
		Distortion:     get[float32](d.archiveReader, r.Distortion, d.sources, 1),
		Candidates:     d.candidates(r),
		MeanDistortion: orNaN(r.MeanDistortion), Elapsed: time.Duration(r.Nanoseconds),
		Summary: r.Summary, Alignment: d.alignment(r.Alignment), Fused: get[bool](d.archiveReader, r.Fused, d.sources, 1),
	}
	// A later Kedge may know more kinds. Its anchors are then of no stated kind.
	if kind := algo.AnchorKind(r.AnchorKind); kind == algo.AnchorsHeld || kind == algo.AnchorsTested {
		step.AnchorKind = kind
	}
	for _, anchor := range step.Anchors {
		if anchor {
			step.AnchorCount++
		}
	}
	return step
}

func (d *decoder) alignment(r *alignmentRecord) *algo.Alignment {
	if r == nil {
		return nil
	}
	if r.Offsets == "" {
		d.failf("an alignment has no offsets")
	}
	if d.alignments[*r] == nil {
		d.alignments[*r] = &algo.Alignment{
			Origin:  geom.Vec{X: r.Origin[0], Y: r.Origin[1], Z: r.Origin[2]},
			Offsets: gather(get[float32](d.archiveReader, r.Offsets, d.sources, 3), 3, func(row []float32) [3]float32 { return [3]float32(row) }),
		}
	}
	return d.alignments[*r]
}

func (d *decoder) candidates(r stepRecord) []algo.Candidate {
	weights := get[float32](d.archiveReader, r.CandidateWeights, anyRows, 1)
	candidates := gather(get[int32](d.archiveReader, r.CandidatePairs, len(weights), 2), 2, func(pair []int32) algo.Candidate {
		d.inRange(r.CandidatePairs, pair[:1], 0, d.sources)
		d.inRange(r.CandidatePairs, pair[1:], 0, d.targets)
		return algo.Candidate{Source: pair[0], Target: pair[1]}
	})
	for i := range candidates {
		candidates[i].Weight = weights[i]
	}
	if !slices.IsSortedFunc(candidates, func(a, b algo.Candidate) int { return int(a.Source - b.Source) }) {
		d.failf("%s is not sorted by source vertex", r.CandidatePairs)
	}
	return candidates
}

func (d *decoder) result(r *resultRecord) *algo.Result {
	result := &algo.Result{
		Positions:         d.positions(r.positionsRecord),
		Seams:             d.seams(r.Seams),
		Deformed:          d.vecs(r.Deformed, d.sources),
		Covered:           get[bool](d.archiveReader, r.Covered, d.targets, 1),
		Confidence:        get[float32](d.archiveReader, r.Confidence, d.sources, 1),
		OverallConfidence: orNaN(r.OverallConfidence), Doubtful: r.Doubtful, Warnings: r.Warnings,
		Mirrored: r.Mirrored, ColoursMayHelp: r.ColoursMayHelp,
	}
	// A later Kedge may know more causes. The map then stays doubtful, with its warning.
	if cause := algo.Cause(r.Cause); cause.Explanation() != "" {
		result.Cause = cause
	}
	if r.Scale != nil {
		result.Scale = *r.Scale
	}
	if result.Scale < 0 {
		d.failf("a map has the scale %g", result.Scale)
	}
	for _, h := range r.Hypotheses {
		hypothesis := algo.Hypothesis{Cost: orNaN(h.Cost), Map: d.mapping(h.Map), Reason: h.Reason}
		if h.Landing != nil {
			hypothesis.Landing = new(d.step(*h.Landing))
		}
		result.Hypotheses = append(result.Hypotheses, hypothesis)
	}
	for _, t := range r.Timings {
		result.Timings = append(result.Timings, algo.Timing{Stage: algo.Stage(t.Stage), Elapsed: time.Duration(t.Nanoseconds)})
	}
	if r.Reverse != nil {
		result.Reverse = d.reverse(*r.Reverse)
	}
	return result
}

func (d *decoder) reverse(r reverseRecord) *algo.Result {
	d.sources, d.targets = d.targets, d.sources
	defer func() { d.sources, d.targets = d.targets, d.sources }()
	r.Reverse, r.Hypotheses = nil, nil
	reverse := d.result(&r.resultRecord)
	reverse.Map = d.requiredMap(r.Map)
	return reverse
}

func (d *decoder) seams(name member) (seams [][]int32) {
	vertices := get[int32](d.archiveReader, name, anyRows, 1)
	d.inRange(name, vertices, algo.None, d.sources)
	for len(vertices) > 0 {
		end := slices.Index(vertices, algo.None)
		if end <= 0 {
			d.failf("%s has a seam with no vertex, or with no end", name)
			return nil
		}
		seams, vertices = append(seams, vertices[:end:end]), vertices[end+1:]
	}
	return seams
}

func (d *decoder) positions(r positionsRecord) []algo.SurfacePoint {
	points := gather(get[int32](d.archiveReader, r.PositionCorners, d.sources, 4), 4, func(row []int32) algo.SurfacePoint {
		d.inRange(r.PositionCorners, row[1:], algo.None, d.targets)
		return algo.SurfacePoint{Triangle: row[0], Vertices: [3]int32(row[1:])}
	})
	weights := get[float32](d.archiveReader, r.PositionWeights, len(points), 3)
	if len(weights) != 3*len(points) {
		d.failf("%s has no weights", r.PositionCorners)
		return nil
	}
	for i := range points {
		points[i].Weights = [3]float32(weights[3*i:])
	}
	return points
}

func (d *decoder) view(r viewRecord) View {
	v := View{
		Mode: Mode(r.Mode), At: StepRef{r.At[0], r.At[1]}, Against: StepRef{r.Against[0], r.Against[1]},
		Colormap: r.Colormap, Reversed: r.Reversed, Lines: r.Lines, Wireframe: r.Wireframe, Fade: r.Fade,
		Morph: r.Morph, Up: Axis(r.Up), Linked: r.Linked, FaceAlike: r.FaceAlike, Landing: r.Landing,
		Ups: r.Ups, PointSize: r.PointSize, Transparency: r.Transparency, Cut: r.Cut, CutFrom: r.CutFrom, Orthographic: r.Orthographic,
	}
	// Without the key, a comparison that was on show stays as it was.
	v.AgainstChosen = v.Mode == Difference
	if r.AgainstChosen != nil {
		v.AgainstChosen = *r.AgainstChosen
	}
	for mode, fixed := range r.Ranges {
		v.SetRange(Mode(mode), Range{fixed[0], fixed[1]})
	}
	for side, c := range r.Cameras {
		v.Cameras[side] = scene.Camera{Yaw: c.Yaw, Pitch: c.Pitch, Centre: c.Centre, Extent: c.Extent}
	}
	d.check(v.Validate())
	return v
}
