package session

import (
	"archive/zip"
	"bytes"
	"image"
	"io"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
)

// membersOf returns the members of a session's file, in its order.
func membersOf(tb testing.TB, s *Session) (names []string, contents [][]byte) {
	tb.Helper()
	var file bytes.Buffer
	check(tb, s.write(&file))
	archive, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	check(tb, err)
	for _, member := range archive.File {
		data, err := unpack(member)
		check(tb, err)
		names, contents = append(names, member.Name), append(contents, data)
	}
	return names, contents
}

func zipped(tb testing.TB, method uint16, names []string, contents [][]byte) []byte {
	tb.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for i, name := range names {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		check(tb, err)
		_, err = w.Write(contents[i])
		check(tb, err)
	}
	check(tb, archive.Close())
	return file.Bytes()
}

func texturedExample() *Session {
	s, picture := example(), &geom.Picture{Pixels: image.NewNRGBA(image.Rect(0, 0, 2, 3))}
	for i := range picture.Pixels.Pix {
		picture.Pixels.Pix[i] = uint8(10 * i)
	}
	g := s.Shapes[Source].Geometry
	g.Space, g.Texture = geom.RAS, &geom.Texture{
		Materials:  []geom.Material{{Picture: picture, Color: geom.White, Wrap: [2]geom.Wrap{geom.Mirror, geom.Clamp}, Alpha: geom.Mask, Cutoff: 0.25}, {}},
		MaterialOf: make([]int32, len(g.Triangles)), UVs: slices.Repeat([][3]geom.UV{{{0, 1}, {0.5, 2}, {-1, 0.25}}}, len(g.Triangles)),
	}
	s.Projection = &Projection{Name: "flag.png", Picture: picture, Right: geom.Vec{X: 1}, Up: geom.Vec{Z: 1}}
	return s
}

func TestTexturesAreKept(t *testing.T) {
	s := texturedExample()
	loaded := reopened(t, s)
	loaded.Projection.Picture.Encoded = nil // which the texture shares
	if !reflect.DeepEqual(loaded, s) {
		t.Errorf("got %+v", loaded.Shapes[Source].Geometry.Texture)
	}
}

func TestPackedZerosAreRefusedInLittleMemory(t *testing.T) {
	zeros := make([]byte, 24*3<<20)
	for name, swollen := range map[string][]byte{
		"source/points.f64": zeros, "target/points.f64": zeros[:24<<20], "source/triangles.i32": zeros[:24<<20],
		"runs/0/steps/0/map.i32": zeros[:24<<20], "runs/0/steps/1/candidate_weights.f32": zeros[:24<<20], "pictures/0.png": zeros[:24<<20],
		manifestName: []byte(`{"format": "kedge", "version": 1, "runs": [{"steps": [{}` + strings.Repeat(",{}", 1<<19) + `]}]}`),
	} {
		names, contents := membersOf(t, texturedExample())
		contents[slices.Index(names, name)] = swollen
		file := zipped(t, zip.Deflate, names, contents)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(bytes.NewReader(file), int64(len(file)))
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 12<<20 {
			t.Errorf("%s: got %v after allocating %d bytes", name, err, used)
		}
	}
}

// A depth camera's frame with few returns, and steps that match nothing, pack as well as zeros do.
func TestSessionThatPacksWellStillOpens(t *testing.T) {
	const points = 500_000
	frame := &geom.Shape{Points: slices.Repeat([]geom.Vec{{X: math.NaN()}}, points)}
	frame.Points[0] = geom.Vec{}
	step := algo.Step{Map: slices.Repeat([]int32{algo.None}, points), Distortion: make([]float32, points)}
	s := FromMatch(&Shape{Geometry: frame}, &Shape{Geometry: frame}, algo.Options{}, &algo.Result{Steps: slices.Repeat([]algo.Step{step}, 12)})
	if loaded := reopened(t, s); loaded.Size(Source) != points || len(loaded.Runs[0].Steps) != 12 {
		t.Errorf("got %d points", loaded.Size(Source))
	}
}

// checkLoaded holds a session that opens to what Load promises, and saves it again.
func checkLoaded(t *testing.T, file []byte) {
	t.Helper()
	s, err := read(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return
	}
	for _, shape := range s.Shapes {
		if shape == nil {
			continue
		}
		check(t, shape.Geometry.Validate())
		if texture := shape.Geometry.Texture; texture != nil {
			check(t, texture.Validate(len(shape.Geometry.Triangles)))
		}
	}
	for _, run := range s.Runs {
		for _, step := range run.Steps {
			if len(step.Map) != s.Size(Source) || int(slices.Max(step.Map)) >= s.Size(Target) || s.Step(s.View.At) == nil {
				t.Fatalf("a map of %d for %d vertices, shown at %v", len(step.Map), s.Size(Source), s.View.At)
			}
		}
	}
	check(t, s.write(io.Discard))
}

// FuzzMember changes any one member and mends the checksum, behind which FuzzArchive seldom gets.
func FuzzMember(f *testing.F) {
	names, contents := membersOf(f, texturedExample())
	for i, content := range contents {
		f.Add(uint8(i), content)
	}
	f.Fuzz(func(t *testing.T, index uint8, content []byte) {
		changed := slices.Clone(contents)
		changed[int(index)%len(names)] = content
		checkLoaded(t, zipped(t, zip.Store, names, changed))
	})
}

func FuzzArchive(f *testing.F) {
	for _, s := range []*Session{New(), texturedExample()} {
		names, contents := membersOf(f, s)
		f.Add(zipped(f, zip.Store, names, contents))
		f.Add(zipped(f, zip.Deflate, names, contents))
	}
	f.Fuzz(checkLoaded)
}
