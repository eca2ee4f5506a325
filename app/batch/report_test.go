package batch

import (
	"errors"
	"image"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
)

func TestReportPutsTheWorstFirstAndNeedsNoOtherFile(t *testing.T) {
	inData(t)
	b := batchOf(t, "b.off b.off\na.off a.off identity\nb.off a.off\na.off b.off truth.txt\na.off gone.off\n")
	b.Draw = drawBlank
	run(t, b, Shard{}, "b_b", "a_a", "b_a", "a_b", "a_gone")
	gather(t, b)
	page := contentOf(t, "out/"+ReportFile)
	var order []string
	for _, match := range regexp.MustCompile(`<bdi>(\w+)\.off</bdi> → <bdi>(\w+)`).FindAllStringSubmatch(page, -1) {
		order = append(order, match[1]+"_"+match[2])
	}
	if want := []string{"a_gone", "a_b", "a_a", "b_a", "b_b"}; !slices.Equal(order, want) {
		t.Errorf("the order is %q, want %q", order, want)
	}
	if references := regexp.MustCompile(`(src|href)=".....`).FindAllString(page, -1); !slices.Equal(references, slices.Repeat([]string{`src="data:`}, 4)) {
		t.Errorf("the page refers to %q", references)
	}
}

func TestGatheringAddsMissingPictures(t *testing.T) {
	inData(t)
	b := batchOf(t, "a.off b.off truth.txt\n")
	b.Settings.MapBase = 1
	var first, second []int32
	warnings := 0
	b.OnWarning = func(string) { warnings++ }
	b.Draw = func(_, _ *algo.Surface, mapping []int32) (image.Image, error) {
		first = mapping
		return nil, errors.New("no OpenGL")
	}
	if tally := run(t, b, Shard{}, "a_b"); tally.Done != 1 || warnings != 1 {
		t.Errorf("the tally is %+v, with %d warnings", tally, warnings)
	}
	b.Draw = nil
	gather(t, b)
	if page := contentOf(t, "out/"+ReportFile); strings.Contains(page, "<img") || !strings.Contains(page, "Pictures are missing") || !strings.Contains(page, "<polyline") {
		t.Error("without pictures the page should say so, and keep its curves")
	}
	b.Draw = func(source, target *algo.Surface, mapping []int32) (image.Image, error) {
		second = mapping
		return drawBlank(source, target, mapping)
	}
	gather(t, b)
	if !strings.Contains(contentOf(t, "out/"+ReportFile), "<img") || !slices.Equal(first, second) {
		t.Error("the picture is missing, or of another map")
	}
}

func TestNamesStayText(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such names")
	}
	inData(t)
	put(t, `<img src=x onerror="go()">.off`, contentOf(t, "a.off"))
	put(t, "=1+2,3;@4.off", contentOf(t, "b.off"))
	b := batchOf(t, "=1+2,3;@4.off\t<img src=x onerror=\"go()\">.off\n-<script>.off\t../../up.off\n")
	run(t, b, Shard{}, "_1_2_3__4__img_src_x_onerror__go____", "__script__up")
	gather(t, b)
	if page := contentOf(t, "out/"+ReportFile); strings.Contains(page, "<img") || strings.Contains(page, "<script") || !strings.Contains(page, "&lt;img src=x") {
		t.Error("a name became markup, or is missing")
	}
	checkColumn(t, results, "status", "done", "failed")
	checkColumn(t, results, "source", "'=1+2,3;'@4.off", "'-<script>.off")
	checkColumn(t, "out/times.csv", "class", "'=1+2,3;'@")
	if message := column(t, results, "message")[1]; !strings.HasPrefix(message, "'-") {
		t.Errorf("the message is %q", message)
	}
}

func TestCurvesOfAnEarlierRunAreRemoved(t *testing.T) {
	inData(t)
	for _, list := range []string{"a.off b.off truth.txt\n", "a.off b.off\n"} {
		b := batchOf(t, list)
		run(t, b, Shard{}, "a_b")
		gather(t, b)
		for _, name := range curveFiles() {
			if want := strings.Contains(list, "truth") || strings.Contains(name, "distortion"); exists("out/"+name) != want {
				t.Errorf("%s: exists is not %v", name, want)
			}
		}
	}
}
