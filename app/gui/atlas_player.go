package gui

import (
	"time"

	"kedge/app/study/exhibit"
)

// atlasPlayer shows one shape after another. It skips none, so a slow renderer makes it slower.
type atlasPlayer struct {
	stage *atlasStage
	// timer is nil unless it plays. wasLaid is what the user had chosen before.
	timer   *time.Timer
	wasLaid bool
}

func (p *atlasPlayer) isPlaying() bool { return p.timer != nil }

// setPlaying shows the laid mesh while it plays, as that needs no file to be read.
func (p *atlasPlayer) setPlaying(on bool) {
	switch a := p.stage.atlas; {
	case on && !p.isPlaying():
		p.wasLaid, a.Laid, a.Show = a.Laid, true, exhibit.Shape
		p.schedule()
	case !on && p.isPlaying():
		p.timer.Stop()
		p.timer, a.Laid = nil, p.wasLaid
	}
}

func (p *atlasPlayer) schedule() {
	const frameTime, shapeTime = time.Second / 12, time.Second / 2
	delay := shapeTime
	if p.stage.atlas.Settings.Sequence {
		delay = frameTime
	}
	var timer *time.Timer
	timer = p.stage.after(delay, func() {
		if p.timer == timer {
			p.advance()
		}
	})
	p.timer = timer
}

func (p *atlasPlayer) advance() {
	s := p.stage
	defer s.Changed()
	if s.atlas.Show != exhibit.Shape || s.isDragging() && s.pointer.gesture == movingLandmark {
		p.setPlaying(false)
		return
	}
	if !s.drawing {
		s.atlas.Step(1)
		s.sliding()
	}
	p.schedule()
}
