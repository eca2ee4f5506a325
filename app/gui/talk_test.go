//go:build linux

package gui

import (
	"bytes"
	"image"
	"image/gif"
	"os"
	"strings"
	"testing"

	"kedge/app/view"
	"kedge/app/workbench"
)

func TestPresentingLeavesTheWindowItsSizeAndTheTitlesAreSaved(t *testing.T) {
	s := withShapes(t, smallFigure())
	check(t, os.MkdirAll(s.path("config/kedge"), 0o700))
	check(t, os.WriteFile(s.path("config/kedge/settings.json"), []byte(`{"size": [1000, 600]}`), 0o600))
	s.launch("a.off", "b.off")
	s.awaitTitle("a.off to b.off")
	s.xdotool("search", "--onlyvisible", "--name", "Kedge$", "windowfocus", "--sync")
	awaitSize := func(want string) {
		s.await("a window of "+want, func() bool {
			geometry, err := s.tryXdotool("search", "--onlyvisible", "--name", "Kedge$", "getwindowgeometry")
			return err == nil && strings.Contains(geometry, "Geometry: "+want)
		})
	}
	s.press("ctrl+shift+t")
	s.answer("Two poses")
	s.awaitTitle("a.off to b.off (unsaved)")
	s.press("F11")
	awaitSize("1280x720")
	s.awaitPixels("the title", image.Rect(500, 8, 780, 56), exactly(view.Light.Text), 200, plenty)
	s.press("Escape")
	awaitSize("1000x600")
	s.xdotool("search", "--onlyvisible", "--name", "Kedge$", "windowfocus", "--sync")
	s.press("ctrl+q", "Return")
	s.answer("talk")
	s.expectExit()
	if size, titles := workbench.LoadSettings(s.path("config/kedge/settings.json")).Size, s.session("talk.kedge").Titles; size != [2]float32{1000, 600} || titles.Heading != "Two poses" {
		t.Errorf("the size was saved as %v, and the titles as %+v", size, titles)
	}
}

func TestAHypothesisIsSeenWithoutMatchingAndATermExplainsItself(t *testing.T) {
	s := withShapes(t, smallFigure())
	s.start("a.off", "b.off", "--run")
	s.awaitTitle("a.off to b.off (unsaved)")
	s.awaitTransfer()
	s.moveTo(image.Pt(1060, 86)) // the verdict's label
	s.awaitPixels("an explanation", image.Rect(900, 26, 1280, 200), exactly(view.Light.Text), 8000, plenty)
	s.click(image.Pt(100, 362))
	secondTile := image.Rect(120, 420, 205, 505)
	s.awaitPixels("the second hypothesis", secondTile, colourful, 500, plenty)
	s.click(secondTile.Min.Add(image.Pt(40, 40)))
	s.awaitPixels("a scrubber that is not on show", lastStep, exactly(view.Light.Accent), 0, 0)
	s.press("ctrl+s")
	s.answer("work")
	s.awaitTitle("work.kedge")
	if saved := s.session("work.kedge"); len(saved.Runs) != 1 || saved.Shown().Name != "Hypothesis 1" {
		t.Errorf("there are %d runs, and %s is on show", len(saved.Runs), saved.Shown().Name)
	}
	s.click(image.Pt(80, 396)) // Match from it
	s.awaitTitle("work.kedge (unsaved)")
	s.press("ctrl+q", "Return")
	s.expectExit()
	if run := s.session("work.kedge").Run(); run.Hypothesis != 1 {
		t.Errorf("the new match is %s", run.Name)
	}
}

func TestQuittingWaitsForAnAnimation(t *testing.T) {
	s := withShapes(t, smallFigure())
	s.start("a.off", "b.off")
	s.awaitPixels("a coloured target", targetPane, colourful, 25000, plenty)
	for _, item := range []image.Point{{25, 12}, {60, 489}, {400, 489}, {400, 624}} { // File, Export, and down to the turntable
		s.moveTo(item)
		if item != image.Pt(400, 489) {
			s.xdotool("click", "1")
		}
	}
	s.awaitDialog(true)
	s.xdotool("type", "turn.gif")
	s.click(image.Pt(490, 516))
	s.press("ctrl+a")
	s.answer("96x64")
	s.press("ctrl+q")
	s.expectExit()
	file, err := os.ReadFile(s.path("turn.gif"))
	check(t, err)
	if film, err := gif.DecodeAll(bytes.NewReader(file)); err != nil || len(film.Image) != 150 || film.Config.Width != 96 {
		t.Errorf("the animation is not whole: %v", err)
	}
}
