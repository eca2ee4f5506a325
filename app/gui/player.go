package gui

import (
	"time"

	"kedge/app/workbench"
)

// player moves through the steps by itself.
type player struct {
	*loop
	bench *workbench.Workbench
	// repeats starts again after the last step.
	repeats bool
	playing bool
	timer   *time.Timer
}

func (p *player) position() (shown, count int) {
	s := p.bench.Session
	if run := s.Run(); run != nil {
		return s.View.At.Step, len(run.Steps)
	}
	return 0, 0
}

// seek stops playing and goes to a step.
func (p *player) seek(step int) {
	p.setPlaying(false)
	p.bench.Seek(step)
	p.Changed()
}

func (p *player) setPlaying(on bool) {
	shown, count := p.position()
	p.playing = on && count > 1
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	if p.playing {
		if shown == count-1 {
			p.bench.Seek(0)
		}
		p.schedule()
	}
}

func (p *player) schedule() {
	const whole, rest = 5 * time.Second, 2 * time.Second
	shown, count := p.position()
	delay := min(max(whole/time.Duration(max(count, 1)), 40*time.Millisecond), 700*time.Millisecond)
	if shown == count-1 {
		delay = rest
	}
	var timer *time.Timer
	timer = p.after(delay, func() {
		if p.timer == timer {
			p.advance()
		}
	})
	p.timer = timer
}

// advance waits for a step's first values.
func (p *player) advance() {
	shown, count := p.position()
	if p.bench.Measured() > 0 && count > 0 {
		shown = (shown + 1) % count
		p.bench.Seek(shown)
	}
	p.playing = count > 1 && (shown < count-1 || p.repeats)
	if p.playing {
		p.schedule()
	}
	p.Changed()
}

func (p *player) hasSteps() bool {
	_, count := p.position()
	return count > 1
}
