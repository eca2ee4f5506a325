//go:build linux

package gui

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"kedge/algo"
	"kedge/algo/sample"
	"kedge/app/session"
)

// cpuSeconds returns the processor time that the program has used.
func (s *screen) cpuSeconds() (seconds float64) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.kedge.Process.Pid))
	check(s.tb, err)
	for _, field := range strings.Fields(string(stat))[13:15] {
		ticks, err := strconv.ParseFloat(field, 64)
		check(s.tb, err)
		seconds += ticks / 100
	}
	return seconds
}

// BenchmarkWindow measures the real program under Xvfb, with two matched shapes of 52,565 vertices.
func BenchmarkWindow(b *testing.B) {
	s, pair := newScreen(b), sample.FigureOfSize(52565)
	result, err := algo.Match(b.Context(), pair.Source, pair.Target, algo.Options{KeepSteps: true})
	check(b, err)
	shapes := [2]*session.Shape{{Name: "a", Geometry: pair.Source}, {Name: "b", Geometry: pair.Target}}
	check(b, session.FromMatch(shapes[0], shapes[1], algo.Options{}, result).Save(s.path("large.kedge")))
	s.start("large.kedge")
	s.awaitTransfer()

	// Frames are counted as they reach the screen, while the pointer moves a hundred times a second.
	b.Run("orbit", func(b *testing.B) {
		frames, before := 0, s.cpuSeconds()
		for b.Loop() {
			script := []string{"mousemove", "300", "400", "mousedown", "1"}
			for range 400 {
				script = append(script, "mousemove_relative", "1", "0", "sleep", "0.01")
			}
			drag := exec.Command("xdotool", append(script, "mouseup", "1")...)
			drag.Env = s.env
			done := make(chan error)
			go func() { done <- drag.Run() }()
			frames += s.countFrames(done)
		}
		b.ReportMetric(float64(frames)/b.Elapsed().Seconds(), "frames/s")
		b.ReportMetric(1000*(s.cpuSeconds()-before)/float64(frames), "cpu-ms/frame")
	})

	b.Run("idle", func(b *testing.B) {
		s.moveTo(image.Pt(5, 600))
		time.Sleep(3 * time.Second) // for the last still frame
		before := s.cpuSeconds()
		for b.Loop() {
			time.Sleep(10 * time.Second)
		}
		b.ReportMetric(100*(s.cpuSeconds()-before)/b.Elapsed().Seconds(), "%core")
	})
}

// countFrames counts the changes of one row of pixels through both shapes, until done reports.
func (s *screen) countFrames(done <-chan error) (frames int) {
	const y = 380
	row := s.pixels[4*(1280*y+sourcePane.Min.X) : 4*(1280*y+targetPane.Max.X)]
	last := bytes.Clone(row)
	for {
		select {
		case err := <-done:
			check(s.tb, err)
			return frames
		case <-time.After(4 * time.Millisecond):
			if !bytes.Equal(row, last) {
				frames, last = frames+1, bytes.Clone(row)
			}
		}
	}
}

// BenchmarkMatch compares a first match in the real window with the same on the command line, for 27,894 vertices.
func BenchmarkMatch(b *testing.B) {
	s := withShapes(b, sample.FigureOfSize(27894))
	var inWindow, onCommandLine time.Duration
	for b.Loop() {
		match, start := exec.Command(program, "match", "a.off", "b.off", "-o", "map.txt"), time.Now()
		match.Dir = s.folder
		check(b, match.Run())
		onCommandLine += time.Since(start)

		s.start("a.off", "b.off")
		s.awaitPixels("a coloured target", targetPane, colourful, 30000, plenty)
		time.Sleep(2 * time.Second) // for the still frame
		start = time.Now()
		s.press("ctrl+r")
		s.awaitTitle("a.off to b.off (unsaved)")
		inWindow += time.Since(start)
		check(b, s.kedge.Process.Kill())
		<-s.exited
		check(b, os.RemoveAll(s.path("config")))
	}
	b.ReportMetric(inWindow.Seconds()/float64(b.N), "window-s")
	b.ReportMetric(inWindow.Seconds()/onCommandLine.Seconds(), "window/cli")
}
