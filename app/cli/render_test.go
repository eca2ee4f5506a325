package cli

import (
	"image"
	imagedraw "image/draw"
	"image/gif"
	"image/png"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"kedge/meshio"
)

func pngOf(t *testing.T, path string) image.Image {
	t.Helper()
	picture, err := png.Decode(strings.NewReader(textOf(t, path)))
	succeed(t, err)
	return picture
}

// colourfulShares returns the share of each half of a picture that is far from grey.
func colourfulShares(picture image.Image) (shares [2]float64) {
	size := picture.Bounds().Size()
	for i := range size.X * size.Y {
		if r, g, b, _ := picture.At(i%size.X, i/size.X).RGBA(); max(r, g, b)-min(r, g, b) > 0x4000 {
			shares[2*(i%size.X)/size.X] += 2 / float64(size.X*size.Y)
		}
	}
	return shares
}

func TestRenderDrawsAMapWithNoDisplay(t *testing.T) {
	inFigureFolder(t)
	t.Setenv("DISPLAY", "")
	const draw = "render a.off b.off --map truth.txt --size 400x200 --labels=false -o out.png "
	kedge(t, 0, draw+"--transparent")
	picture := pngOf(t, "out.png")
	_, _, _, corner := picture.At(0, 0).RGBA()
	if shares := colourfulShares(picture); picture.Bounds().Dx() != 400 || corner != 0 || min(shares[0], shares[1]) < 0.1 {
		t.Errorf("%v, corner alpha %d, colourful shares %v", picture.Bounds(), corner, shares)
	}

	seen := map[string]string{}
	for _, flags := range []string{
		"", "--dark", "--labels", "--show checker", "--show own", "--show coverage", "--show distortion", "--show distortion --range 0,0.1",
		"--show distortion --reversed", "--show distortion --colormap viridis", "--show error --truth truth.txt", "--compare truth.txt --labels",
		"--lines 20", "--wireframe", "--morph 0.5", "--up z", "--yaw 180", "--pitch 60", "--turn=false", "--points",
		"--source-up z", "--target-up x", "--opacity 0.5", "--cut 0.5", "--cut 0.5 --cut-from top", "--orthographic", "--points --point-size 2",
		"--show overlay", "--figure",
	} {
		kedge(t, 0, draw+flags)
		if earlier, same := seen[textOf(t, "out.png")]; same {
			t.Errorf("%q draws the same as %q", flags, earlier)
		}
		seen[textOf(t, "out.png")] = flags
	}
}

func TestRenderAnimatesASessionAndExportsItsShapes(t *testing.T) {
	figure := inFigureFolder(t)
	kedge(t, 0, "match a.off b.off -o map.txt --session work.kedge")
	for _, line := range []string{"work.kedge", "work.kedge --animate morph", "a.off b.off"} {
		kedge(t, 0, "render --size 160x90 -o out.gif "+line)
		animation, err := gif.DecodeAll(strings.NewReader(textOf(t, "out.gif")))
		succeed(t, err)
		changed := func(frame *image.Paletted) bool { return slices.Max(frame.Pix) > 0 }
		if len(animation.Image) < 3 || animation.Config.Width != 160 || !slices.ContainsFunc(animation.Image[1:], changed) {
			t.Errorf("%s: %d frames, or none that changes", line, len(animation.Image))
		}
	}

	kedge(t, 0, "render work.kedge --step seed --show anchors -o seed.ply")
	kedge(t, 0, "render work.kedge --map truth.txt -o out.ply")
	source, err := meshio.ReadShape("out-source.ply")
	succeed(t, err)
	target, err := meshio.ReadShape("out-target.ply")
	succeed(t, err)
	for s, image := range figure.Truth {
		if source.Colors[s] != target.Colors[image] || source.Points[s] != figure.Source.Points[s] {
			t.Fatalf("vertex %d moved, or differs in colour from its counterpart", s)
		}
	}
}

func TestRenderRefusesWrongCallsAndLeavesTheOutput(t *testing.T) {
	inFigureFolder(t)
	putText(t, "out.png", "precious")
	putText(t, "short.txt", "1\n")
	for flags, want := range map[string]string{
		"-o out.jpg": ".png, .gif or .ply", "--size 10": "1920x1080", "--show x-ray": "colours|checker", "--show error": "no truth",
		"--show anchors": "only a match", "--step 4": "steps run from 0", "--range 2,1": "does not rise", "--range 0,1": "no colour bar",
		"--lines -1": "number of lines", "--morph 2": "outside 0 to 1", "--pitch 100": "-90 to 90", "-o out.ply --animate morph": "needs a .gif", "--animate growth": "no growth",
		"-o out.gif": "no growth", "-o out.gif --transparent": "needs a .png",
	} {
		mustContain(t, kedge(t, 2, "render a.off b.off --map truth.txt -o out.png "+flags).stderr, want)
	}
	mustContain(t, kedge(t, 1, "render a.off b.off --map short.txt -o out.png").stderr, "short.txt")
	mustContain(t, kedge(t, 1, "render missing.kedge -o out.png").stderr, "missing.kedge")
	t.Setenv("KEDGE_GL", "glfw")
	t.Setenv("DISPLAY", "")
	mustContain(t, kedge(t, 1, "render a.off b.off -o out.png").stderr, "OpenGL 3.3", "libegl1")
	if textOf(t, "out.png") != "precious" {
		t.Error("a refusal changed the output")
	}
}

func TestRenderLinesUpTheSourceTheTruthAndEachMethod(t *testing.T) {
	figure := inFigureFolder(t)
	succeed(t, meshio.WriteMap("a=b.txt", make([]int32, len(figure.Truth)), 0))
	const draw = "render a.off b.off --truth truth.txt --method Ours=truth.txt --method a=b.txt --base 0 -o out.png "
	kedge(t, 0, draw+"--size 800x200 --labels=false")
	picture := pngOf(t, "out.png").(*image.RGBA)
	var shares [4]float64
	for i := range shares {
		column := image.NewRGBA(image.Rect(0, 0, 200, 200))
		imagedraw.Draw(column, column.Rect, picture, image.Pt(200*i, 0), imagedraw.Src)
		halves := colourfulShares(column)
		shares[i] = halves[0] + halves[1]
	}
	// The collapsed map leaves the target grey.
	if shares[0] < 0.1 || shares[1] < 0.1 || math.Abs(shares[1]-shares[2]) > 0.005 || shares[3] > 0.02 {
		t.Errorf("the columns' colourful shares are %v", shares)
	}
	kedge(t, 0, draw+"--show error")
	if size := pngOf(t, "out.png").Bounds().Size(); size.X < 2*size.Y {
		t.Errorf("four columns get %v", size)
	}
	for flags, cause := range map[string]string{
		"--show coverage": "cannot show coverage", "-o out.gif": "need a .png", "--method X=": "name is missing", "--opacity 2": "opacity is 2",
	} {
		mustContain(t, kedge(t, exitUsage, draw+flags).stderr, cause)
	}
}

func TestRenderWritesAnAnimationAsFramesAndAsMP4(t *testing.T) {
	inFigureFolder(t)
	const draw = "render a.off b.off --map truth.txt --size 65x48 --labels=false --animate "
	kedge(t, 0, draw+"turntable -o turn.png")
	frames, err := filepath.Glob("turn-*.png")
	succeed(t, err)
	if len(frames) != 180 || textOf(t, "turn-0001.png") == textOf(t, "turn-0090.png") || colourfulShares(pngOf(t, "turn-0090.png"))[1] < 0.02 {
		t.Errorf("%d frames, which do not turn or show nothing", len(frames))
	}
	mustContain(t, kedge(t, 1, draw+"morph -o turn.png").stderr, "left from a longer animation")

	kedge(t, 0, draw+"morph -o morph.mp4")
	facts, err := exec.Command("ffprobe", "-v", "error", "-show_entries", "stream=width,pix_fmt,nb_frames", "-of", "csv", "morph.mp4").CombinedOutput()
	if err != nil || !strings.Contains(string(facts), "64,yuv420p,154") {
		t.Errorf("ffprobe says %s, %v", facts, err)
	}
	t.Setenv("PATH", "")
	mustContain(t, kedge(t, 1, draw+"morph -o other.mp4").stderr, "other.mp4", "needs ffmpeg")
}

func TestRenderWritesTitlesAndWrapsALongCaption(t *testing.T) {
	inFigureFolder(t)
	const draw = "render a.off b.off --map truth.txt --size 480x400 -o out.png "
	seen := map[string]bool{}
	for _, flags := range []string{"", "--title Poses", "--source-title Before", "--target-title After", "--caption " + strings.Repeat("long-", 40)} {
		kedge(t, 0, draw+flags)
		if seen[textOf(t, "out.png")] {
			t.Errorf("%s changes nothing", flags)
		}
		seen[textOf(t, "out.png")] = true
	}
	picture := pngOf(t, "out.png")
	for y := range 400 {
		if picture.At(2, y) != picture.At(0, 0) || picture.At(477, y) != picture.At(0, 0) {
			t.Fatalf("row %d reaches the picture's edge", y)
		}
	}
}
