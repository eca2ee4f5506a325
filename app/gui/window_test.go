//go:build linux

package gui

import (
	"image"
	"image/color"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"kedge/algo"
	"kedge/algo/sample"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// Places in the window at 1280 by 720.
var (
	sourcePane  = image.Rect(controlsWidth+4, 110, 622, 565)
	targetPane  = image.Rect(630, 110, 1280-inspectorWidth-4, 565)
	matchButton = image.Pt(30, 318)
	mirrorOn    = image.Pt(188, 215)
	firstStep   = image.Pt(200, 666)
	lastStep    = image.Rect(1225, 655, 1255, 677)
)

const plenty = math.MaxInt

func colourful(c color.RGBA) bool { return max(c.R, c.G, c.B)-min(c.R, c.G, c.B) > 60 }

// grey is the neutral colour under the light; shadows are lighter.
func grey(c color.RGBA) bool { return c.G < 175 && c.B > c.R && c.B-c.R < 25 }

// ivory is what is not yet an anchor.
func ivory(c color.RGBA) bool { return !colourful(c) && c.G < 225 && c.R >= c.B }

// calm is the mint at the good end of the colour bar, under the light.
func calm(c color.RGBA) bool { return int(c.G) > int(c.R)+30 && c.B > c.R && c.G > c.B }

// troubled is the rest of that bar.
func troubled(c color.RGBA) bool { return colourful(c) && !calm(c) }

func exactly(want color.NRGBA) func(color.RGBA) bool {
	return func(c color.RGBA) bool { return c == color.RGBA(want) }
}

var smallFigure = sync.OnceValue(func() sample.Pair { return sample.FigureOfSize(2500) })

// withShapes returns a screen whose folder has a.off and b.off.
func withShapes(tb testing.TB, pair sample.Pair) *screen {
	tb.Helper()
	s := newScreen(tb)
	check(tb, meshio.WriteShape(s.path("a.off"), pair.Source))
	check(tb, meshio.WriteShape(s.path("b.off"), pair.Target))
	return s
}

// awaitTransfer waits for both shapes in full colour, and returns the middle of the source.
func (s *screen) awaitTransfer() image.Point {
	s.tb.Helper()
	s.awaitPixels("a coloured target", targetPane, colourful, 25000, plenty)
	return s.awaitPixels("a coloured source", sourcePane, colourful, 25000, plenty)
}

func (s *screen) session(name string) *session.Session {
	s.tb.Helper()
	loaded, err := session.Load(s.path(name))
	check(s.tb, err)
	return loaded
}

func (s *screen) awaitDialog(shown bool) {
	s.tb.Helper()
	s.await("a dialog to open or close", func() bool { return (s.look().RGBAAt(4, 600).R < 0xf0) == shown })
}

func TestLoadMatchAndScrub(t *testing.T) {
	s := withShapes(t, smallFigure())
	s.start()
	s.press("ctrl+1")
	s.answer("a.off")
	s.awaitTitle("a.off")
	s.press("ctrl+2")
	s.answer("b.off")
	s.awaitPixels("a coloured target", targetPane, colourful, 25000, plenty)
	s.awaitPixels("a grey source", sourcePane, grey, 15000, plenty)

	s.click(matchButton)
	s.awaitTitle("a.off to b.off (unsaved)")
	s.awaitPixels("the scrubber at its end", lastStep, exactly(view.Light.Accent), 20, plenty)
	s.awaitTransfer()
	s.click(firstStep)
	s.awaitPixels("the scrubber at its start", lastStep, exactly(view.Light.Accent), 0, 0)
	s.awaitPixels("a source that is not all coloured", sourcePane, func(c color.RGBA) bool { return grey(c) || ivory(c) }, 3000, plenty)
	s.press("space")
	s.awaitPixels("the scrubber to play to its end", lastStep, exactly(view.Light.Accent), 20, plenty)
	s.awaitTransfer()

	// The first step has nothing before it, so no anchor of it is kept.
	kept := func(c color.RGBA) bool { return int(c.B) > int(c.R)+90 }
	s.press("4", "Home")
	s.awaitPixels("no kept anchors", sourcePane, kept, 0, 0)
	s.press("End", "Left")
	s.awaitPixels("kept anchors", sourcePane, kept, 15000, plenty)
	s.press("Right", "5")
	s.awaitPixels("low distortion", sourcePane, calm, 15000, plenty)
	s.awaitPixels("no colour where all is well", sourcePane, troubled, 0, 3000)

	check(t, os.WriteFile(s.path("cut.off"), []byte("OFF\n9 9 0\n"), 0o600))
	s.press("1", "ctrl+1")
	s.answer("cut.off")
	// The dialog that refuses it has one button, in the accent's colour, in the middle of the screen.
	s.awaitPixels("the refusal", image.Rect(700, 360, 900, 460), exactly(view.Light.Accent), 1500, 3000)
	s.press("Return")
	s.awaitDialog(false)
	s.awaitTransfer()

	s.press("ctrl+m")
	s.answer("map.txt")
	n := len(smallFigure().Truth)
	s.await("the map's file", func() bool {
		_, _, err := meshio.ReadMap(s.path("map.txt"), meshio.MapOptions{SourceVertices: n, TargetVertices: n})
		return err == nil
	})
}

func TestPickLandmarkRematchSaveAndReopen(t *testing.T) {
	s := withShapes(t, smallFigure())
	s.start("a.off", "b.off", "--run")
	s.awaitTitle("a.off to b.off (unsaved)")
	chest := s.awaitTransfer().Add(image.Pt(0, 30))

	s.click(chest)
	s.moveTo(image.Pt(5, 600))
	picked := s.awaitPixels("the pick", sourcePane, exactly(view.PickColour), 20, 100)
	counterpart := s.awaitPixels("its counterpart", targetPane, exactly(view.PickColour), 20, 100)
	if off := picked.Sub(chest); math.Hypot(float64(off.X), float64(off.Y)) > 20 {
		t.Errorf("clicked at %v, but picked %v", chest, picked)
	}

	s.press("Escape", "l")
	s.click(picked)
	s.click(counterpart)
	s.moveTo(image.Pt(5, 600))
	landmark := exactly(view.LandmarkColour(0))
	s.awaitPixels("the landmark", targetPane, landmark, 20, 150)
	s.press("ctrl+z")
	s.awaitPixels("no landmark after undo", targetPane, landmark, 0, 10)
	s.press("ctrl+shift+z", "ctrl+s")
	s.answer("work")
	s.awaitTitle("work.kedge")
	s.press("ctrl+r")
	s.awaitTitle("work.kedge (unsaved)")

	s.moveTo(image.Pt(260, 540))
	s.xdotool("click", "5") // the wheel: a camera of the user's own
	s.press("ctrl+q")
	s.awaitDialog(true)
	s.press("Return") // Save
	s.expectExit()

	saved := s.session("work.kedge")
	if len(saved.Runs) != 2 || len(saved.Options.Landmarks) != 1 || saved.View.Cameras[session.Source].IsZero() {
		t.Fatalf("saved %d runs, landmarks %v, cameras %v", len(saved.Runs), saved.Options.Landmarks, saved.View.Cameras)
	}
	// The landmark was clicked on the pick's two marks, so it tells whether those were counterparts.
	pin, points := saved.Options.Landmarks[0], saved.Shapes[session.Target].Geometry.Points
	if lit := saved.Runs[0].Result.Map[pin.Source]; points[lit].Dist(points[pin.Target]) > 0.1 || saved.Runs[1].Result.Map[pin.Source] != pin.Target {
		t.Errorf("the landmark is %v; the first match sent it to %d and the second to %d", pin, lit, saved.Runs[1].Result.Map[pin.Source])
	}

	check(t, os.Remove(s.path("a.off")))
	s.start("work.kedge")
	s.awaitTitle("work.kedge")
	s.awaitPixels("the landmark again", targetPane, landmark, 20, 150)
	s.awaitPixels("the colours again", sourcePane, colourful, 15000, plenty)
	s.press("ctrl+q")
	s.expectExit()
}

// midRun starts a match that would take hours, and waits for its first step.
func midRun(t *testing.T, env ...string) *screen {
	t.Helper()
	s, slow := newScreen(t), session.New()
	s.env = append(s.env, env...)
	slow.Shapes = [2]*session.Shape{{Name: "a", Geometry: smallFigure().Source}, {Name: "b", Geometry: smallFigure().Target}}
	slow.Options = algo.Options{Preset: algo.Paper, Rounds: 100000, SolverSteps: 10000, LastTolerance: 0.01}
	check(t, slow.Save(s.path("slow.kedge")))
	s.start("slow.kedge", "--run")
	s.awaitTitle("slow.kedge (matching)")
	s.awaitPixels("a step on the scrubber", image.Rect(185, 655, 215, 677), exactly(view.Light.Accent), 20, plenty)
	return s
}

func TestCancel(t *testing.T) {
	s := midRun(t)
	s.click(matchButton)
	s.awaitTitle("slow.kedge (unsaved)")
	s.press("ctrl+s")
	s.awaitTitle("slow.kedge")
	if run := s.session("slow.kedge").Run(); run == nil || run.Result != nil || !strings.Contains(run.Name, "unfinished") {
		t.Errorf("the cancelled match was saved as %+v", run)
	}
}

func (s *screen) recoveryFiles() []string {
	files, err := filepath.Glob(s.path("config/kedge/recovery/*.kedge"))
	check(s.tb, err)
	return files
}

func TestQuitInMidRun(t *testing.T) {
	for _, context := range []string{"egl", "glfw"} {
		t.Run(context, func(t *testing.T) {
			s := midRun(t, "KEDGE_GL="+context)
			s.press("ctrl+q")
			s.awaitDialog(true)
			s.press("Escape")
			s.awaitDialog(false)
			s.awaitTitle("slow.kedge (matching)")
			s.press("ctrl+q")
			s.awaitDialog(true)
			s.press("d") // Don't save
			s.expectExit()
			if len(s.recoveryFiles()) > 0 || s.session("slow.kedge").Runs != nil {
				t.Error("discarded work was kept")
			}
		})
	}
}

func TestASignalInMidRunKeepsTheWork(t *testing.T) {
	s := midRun(t, "KEDGE_GL=glfw")
	check(t, s.kedge.Process.Signal(syscall.SIGTERM))
	s.expectExit()
	if len(s.recoveryFiles()) != 1 {
		t.Errorf("recovery files: %v", s.recoveryFiles())
	}
}

func TestWorkIsOfferedAgainAfterACrash(t *testing.T) {
	s := withShapes(t, smallFigure())
	s.start("a.off", "b.off", "--run")
	s.awaitTitle("a.off to b.off (unsaved)")
	s.await("the recovery file", func() bool { return len(s.recoveryFiles()) == 1 })
	check(t, s.kedge.Process.Kill())
	<-s.exited

	s.start()
	s.click(s.awaitPixels("the Restore button", image.Rect(640, 28, 1280, 62), exactly(view.Light.Accent), 1000, plenty))
	s.awaitTitle("a.off to b.off (unsaved)")
	s.awaitTransfer()
}

func TestWithoutADisplayTheWindowSaysWhatToDo(t *testing.T) {
	for _, display := range []string{"", filepath.Join(t.TempDir(), "absent")} {
		cmd := exec.Command(program, "demo")
		cmd.Env = append(os.Environ(), "DISPLAY="+display, "LANG=C.UTF-8", "LANGUAGE=")
		out, _ := cmd.CombinedOutput() // the status is checked next
		if cmd.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), "kedge match and kedge render") || strings.Contains(string(out), "Fyne") {
			t.Errorf("DISPLAY=%q: exit status %d:\n%s", display, cmd.ProcessState.ExitCode(), out)
		}
	}
}

func TestWithoutOpenGL33TheWindowSaysWhatToDo(t *testing.T) {
	s := newScreen(t)
	s.env = append(s.env, "MESA_GL_VERSION_OVERRIDE=2.1")
	s.launch("demo")
	s.click(s.awaitPixels("the message's button", image.Rect(700, 360, 900, 520), exactly(view.Light.Accent), 1500, 3000))
	s.await("the program's end", s.hasExited)
	if s.kedge.ProcessState.ExitCode() != 1 || !strings.Contains(s.log(), "libgl1-mesa-dri") {
		t.Errorf("exit status %d:\n%s", s.kedge.ProcessState.ExitCode(), s.log())
	}
}
