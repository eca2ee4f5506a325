//go:build linux

package gui

import (
	"image"
	"os"
	"strings"
	"testing"

	"kedge/algo/sample"
	"kedge/app/view"
	"kedge/meshio"
)

func TestAFolderBecomesAnAtlasWhoseLandmarksReachTheTable(t *testing.T) {
	s := newScreen(t)
	check(t, os.Mkdir(s.path("heads"), 0o700))
	for _, head := range sample.Collection(3) {
		check(t, meshio.WriteShape(s.path("heads/"+head.Name+".off"), head.Shape))
	}
	awaitTable := func(what string, passes func(table string) bool) {
		t.Helper()
		s.await(what, func() bool {
			text, _ := os.ReadFile(s.path("heads-atlas/landmarks.csv")) // it may not be there yet
			return passes(string(text))
		})
	}
	s.start()
	s.press("ctrl+shift+o")
	s.xdotool("type", "eads")
	s.press("Down", "Return", "Return")
	s.awaitPixels("the button that builds", image.Rect(777, 512, 860, 545), exactly(view.Light.Accent), 1500, plenty)
	s.press("Return")
	stage := image.Rect(controlsWidth, 70, 960, 560)
	middle := s.awaitPixels("the mean", stage, colourful, 40000, plenty)
	s.awaitTitle("heads-atlas")

	s.press("l")
	s.click(middle)
	awaitTable("a landmark on all shapes", func(table string) bool { return strings.Count(table, "landmark 1") == 3 })
	s.press("s", "Return")
	awaitTable("an accepted landmark", func(table string) bool { return strings.Count(table, ",corrected,") == 1 })
	s.press("ctrl+z")
	awaitTable("the undo", func(table string) bool { return strings.Count(table, ",consensus,") == 3 })
	s.press("g")
	s.awaitPixels("the selected landmark on three shapes", stage, exactly(view.PickColour), 60, 120)
	s.press("ctrl+q")
	s.expectExit()
}
