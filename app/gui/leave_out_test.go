//go:build linux

package gui

import (
	"image"
	"testing"

	"kedge/algo"
	"kedge/app/session"
)

func TestLeaveARegionOutAndMatchTheMirrorImage(t *testing.T) {
	s := withShapes(t, smallFigure())
	s.start("a.off", "b.off")
	middle := s.awaitPixels("a coloured target", targetPane, colourful, 25000, plenty)
	belly := image.Rectangle{middle, middle}.Inset(-6)
	s.press("b", "plus", "plus", "plus", "plus", "plus")
	s.click(middle)
	s.press("e", "v")
	s.awaitPixels("a ghosted belly", belly, colourful, 0, 0)
	s.press("ctrl+z")
	s.awaitPixels("the belly in colour", belly, colourful, 100, plenty)
	s.press("ctrl+shift+z")
	s.awaitPixels("the ghost again", belly, colourful, 0, 0)

	s.click(mirrorOn)
	s.click(matchButton)
	s.awaitPixels("a coloured source", sourcePane, colourful, 10000, plenty)
	s.awaitTitle("a.off to b.off (unsaved)")
	s.press("ctrl+s")
	s.answer("work")
	s.awaitTitle("work.kedge")
	saved := s.session("work.kedge")
	ignored, result := saved.Ignored(session.Target), saved.Run().Result
	if len(ignored) == 0 || result.Covered[ignored[0]] || !result.Mirrored || saved.Options.Mirror != algo.MirrorAlways {
		t.Errorf("%d vertices are left out; mirrored: %v", len(ignored), result.Mirrored)
	}
}
