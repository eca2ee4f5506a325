//go:build linux

package gui

import (
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"strings"
	"testing"

	"kedge/algo/geom"
	"kedge/app/dataset"
	"kedge/meshio"
)

func TestWalkThroughAFolderMarkAndExport(t *testing.T) {
	s := newScreen(t)
	check(t, os.Mkdir(s.path("poses"), 0o700))
	for i, shape := range []*geom.Shape{smallFigure().Source, smallFigure().Target, smallFigure().Source} {
		check(t, meshio.WriteShape(s.path(fmt.Sprintf("poses/pose%d.off", i)), shape))
	}
	s.start()
	s.press("ctrl+d")
	s.xdotool("type", "ose") // which filters the list down to the folder
	s.press("Down", "Return", "Return")
	s.awaitTitle("pose0.off to pose1.off")
	firstTile := image.Rect(controlsWidth, 515, controlsWidth+140, 600)
	s.press("x", "ctrl+n")
	s.xdotool("type", "=tail")
	s.press("Next")
	s.awaitTitle("pose0.off to pose2.off")
	s.press("r")
	s.awaitPixels("the first pair's mark", firstTile, exactly(markColours[dataset.Wrong]), 100, 300)
	s.awaitPixels("the second pair's thumbnail", firstTile.Add(image.Pt(150, 0)), colourful, 1500, plenty)
	s.press("ctrl+q") // with no question
	s.expectExit()

	s.start("poses")
	s.awaitTitle("pose0.off to pose2.off")
	s.click(image.Pt(1185, 530))
	s.awaitDialog(true)
	s.answer("marks")
	s.await("the marks' file", func() bool {
		text, _ := os.ReadFile(s.path("marks.csv")) // it may not be there yet
		return strings.Contains(string(text), "pose1.off,,wrong,'=tail,") && strings.Contains(string(text), "pose2.off,,right,,")
	})
}

func TestTheBrushShowsAtOnceAndItsKeysWorkInAnyLayout(t *testing.T) {
	// X's codes for the keys that a US keyboard has B and ] on.
	const brush, larger = "56", "35"
	for _, layout := range []string{"us", "de", "ru"} {
		t.Run(layout, func(t *testing.T) {
			s := withShapes(t, smallFigure())
			setLayout := exec.Command("setxkbmap", layout)
			setLayout.Env = s.env
			check(t, setLayout.Run())
			s.start("a.off", "b.off")
			s.awaitPixels("a grey source", sourcePane, grey, 15000, plenty)
			s.moveTo(image.Pt(300, 170))
			round, isBlue := image.Rect(240, 110, 360, 230), func(c color.RGBA) bool { return int(c.B) > int(c.R)+100 }
			s.press(brush)
			s.awaitPixels("the brush's circle", round, isBlue, 100, 300)
			s.press(larger, larger, larger)
			s.awaitPixels("a larger circle", round, isBlue, 350, plenty)
		})
	}
}

func TestAtTwiceTheScaleTheWindowFitsTheScreen(t *testing.T) {
	s := newScreen(t)
	s.env = append(s.env, "FYNE_SCALE=2")
	s.launch()
	s.await("a window no larger than the screen", func() bool {
		geometry, err := s.tryXdotool("search", "--onlyvisible", "--name", "Kedge$", "getwindowgeometry")
		return err == nil && strings.Contains(geometry, "Geometry: 1280x680")
	})
}
