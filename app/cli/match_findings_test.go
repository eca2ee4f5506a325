package cli

import (
	"math"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/dataset"
	"kedge/app/session"
	"kedge/meshio"
)

// transformed returns a mesh stretched along the axes, with its faces still outward.
func transformed(shape *geom.Shape, by geom.Vec) *geom.Shape {
	changed := &geom.Shape{Triangles: slices.Clone(shape.Triangles)}
	for _, p := range shape.Points {
		changed.Points = append(changed.Points, geom.Vec{X: by.X * p.X, Y: by.Y * p.Y, Z: by.Z * p.Z})
	}
	if by.X*by.Y*by.Z < 0 {
		for i := range changed.Triangles {
			slices.Reverse(changed.Triangles[i][:])
		}
	}
	return changed
}

func volumeOf(shape *geom.Shape) (volume float64) {
	for _, t := range shape.Triangles {
		volume += shape.Points[t[0]].Dot(shape.Points[t[1]].Cross(shape.Points[t[2]])) / 6
	}
	return volume
}

func TestAMirroredMatchSaysSoAndFacesOutward(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, meshio.WriteShape("left.off", transformed(figure.Source, geom.Vec{X: -1, Y: 1, Z: 1})))
	o := kedge(t, exitOK, "match left.off b.off --mirror always --deformed laid.ply --session ab.kedge --json")
	laid, err := meshio.ReadShape("laid.ply")
	succeed(t, err)
	s, err := session.Load("ab.kedge")
	succeed(t, err)
	if ratio := volumeOf(laid) / volumeOf(figure.Target); math.Abs(ratio-1) > 0.1 {
		t.Errorf("the laid source has %.2f of the target's volume", ratio)
	}
	if !jsonAs[bool](t, o.stdout, "mirrored") || jsonAt(t, o.stdout, "doubt") != nil || !s.Run().Result.Mirrored || s.Options.Mirror != algo.MirrorAlways {
		t.Error(o.stdout)
	}

	putText(t, "pairs.txt", "left.off b.off truth.txt\n")
	mustContain(t, kedge(t, exitOK, "batch pairs.txt -o out --mirror always").stderr, ", mirrored")
	mustContain(t, textOf(t, "out/results.csv"), ",mirrored,scale,doubtful,cause\n", ",true,,false,\n")
	mustContain(t, textOf(t, "out/report.html"), "--mirror always", "<dd>mirrored</dd>")
	pairs, err := dataset.Read("out")
	succeed(t, err)
	opened, err := pairs[0].Open()
	succeed(t, err)
	if !opened.ShowsMirrorImage() {
		t.Error("the window would draw the batch's source unmirrored")
	}
}

func TestAPartInOtherUnits(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, meshio.WriteShape("mm.off", transformed(figure.Source, geom.Vec{X: 1000, Y: 1000, Z: 1000})))
	mustContain(t, kedge(t, exitFailure, "match mm.off b.off -o map.txt --partial").stderr, "--scale auto")
	o := kedge(t, exitOK, "match mm.off b.off -o map.txt --scale 0.001 --json")
	if !jsonAs[bool](t, o.stdout, "options.partial") || math.Abs(jsonAs[float64](t, o.stdout, "scale")-0.001) > 1e-9 {
		t.Error(o.stdout)
	}
	distortion := func(line string) float64 {
		return jsonAs[float64](t, kedge(t, exitOK, "eval "+line+" b.off truth.txt --json").stdout, "distortion.mean")
	}
	want := distortion("--partial a.off")
	for _, scale := range []string{"auto", "0.001"} {
		if got := distortion("--scale " + scale + " mm.off"); math.Abs(got-want) > 0.02 {
			t.Errorf("with --scale %s the truth's distortion is %.3f, want %.3f", scale, got, want)
		}
	}
	for _, flag := range []string{"--scale 0", "--scale big", "--scale=", "--mirror yes"} {
		mustContain(t, kedge(t, exitUsage, "match a.off b.off -o map.txt "+flag).stderr, flag[:7])
	}
}

func TestIgnoredVerticesHaveNoCounterpart(t *testing.T) {
	figure := inFigureFolder(t)
	putText(t, "source.txt", "11\n12\n")
	putText(t, "target.txt", "%d\n", figure.Truth[700]+1)
	o := kedge(t, exitOK, "match a.off b.off -o map.txt --ignore-source source.txt --ignore-target target.txt --ignore-base 1 --json")
	mapping, _, err := meshio.ReadMap("map.txt", meshio.MapOptions{Base: meshio.BaseZero, Direction: meshio.Forward}.Between(figure.Source, figure.Target))
	succeed(t, err)
	if mapping[10] != algo.None || mapping[11] != algo.None || mapping[12] == algo.None || slices.Contains(mapping, figure.Truth[700]) {
		t.Errorf("vertices 10 to 12 go to %v, and 700 to %d", mapping[10:13], mapping[700])
	}
	if jsonAs[int](t, o.stdout, "ignore_source.vertices") != 2 || jsonAt(t, o.stdout, "options.ignore_source") != nil {
		t.Error(o.stdout)
	}
	putText(t, "far.txt", "99999\n")
	mustContain(t, kedge(t, exitFailure, "match a.off b.off -o map.txt --ignore-target far.txt").stderr, "far.txt: line 1", "the target's vertices")
	mustContain(t, kedge(t, exitUsage, "match a.off b.off -o far.txt --ignore-source far.txt").stderr, "would overwrite")
	mustContain(t, kedge(t, exitUsage, "transfer a.off b.off b.off --carry texture -o out --ignore-target far.txt").stderr, "belong to one pair")
}

func TestInfoCountsLoosePieces(t *testing.T) {
	t.Chdir(t.TempDir())
	shards := &geom.Shape{}
	for i := range int32(3000) {
		at := geom.Vec{X: float64(i % 60), Y: float64(i / 60)}
		shards.Points = append(shards.Points, at, at.Add(geom.Vec{X: 0.5}), at.Add(geom.Vec{Y: 0.5}))
		shards.Triangles = append(shards.Triangles, [3]int32{3 * i, 3*i + 1, 3*i + 2})
	}
	succeed(t, meshio.WriteShape("shards.off", shards))
	o := kedge(t, exitOK, "info shards.off --json")
	if jsonAs[int](t, o.stdout, "repairs.loose_pieces") != 3000 || !strings.Contains(o.stderr, "warning: shards.off is in 3000 loose pieces") {
		t.Error(o.stdout, o.stderr)
	}
}
