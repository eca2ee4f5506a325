package gui

import (
	"time"

	"kedge/app/session"
	"kedge/app/view"
)

// playerBench is what the player and the scrubber use of the workbench.
type playerBench interface {
	CanEase() bool
	Display() *session.View
	Measured() float64
	Run() *session.Run
	Seek(step int)
	SetTransition(share float32)
}

// player moves through the steps by itself.
type player struct {
	*loop
	bench playerBench
	// repeats starts again after the last step.
	repeats bool
	playing bool
	timer   *time.Timer
	// moving hears of each frame of a transition, and arrival is when the one under way began.
	moving  func()
	arrival time.Time
}

func (p *player) position() (shown, count int) {
	if run := p.bench.Run(); run != nil {
		return p.bench.Display().At.Step, len(run.Steps)
	}
	return 0, 0
}

// seek stops playing and goes to a step.
func (p *player) seek(step int) {
	p.setPlaying(false)
	p.bench.Seek(step)
	p.arrival = time.Time{}
	p.Changed()
}

// stepOn stops playing and goes to the next step, with a transition.
func (p *player) stepOn() {
	shown, count := p.position()
	p.seek(shown + 1)
	if shown+1 < count {
		p.ease(view.TransitionTime(time.Second))
	}
}

// ease moves the source from the last step's alignment to this one's, where the view shows that.
func (p *player) ease(length time.Duration) {
	const frame = 16 * time.Millisecond
	start := time.Now()
	p.arrival = start
	var move func()
	move = func() {
		if p.arrival != start {
			return
		}
		left := 0.0
		if p.bench.CanEase() {
			left = 1 - view.Eased(float64(time.Since(start))/float64(length))
		}
		p.bench.SetTransition(float32(left))
		p.Changed()
		if left > 0 {
			p.moving()
			p.after(frame, move)
		}
	}
	move()
}

func (p *player) setPlaying(on bool) {
	shown, count := p.position()
	p.playing = on && count > 1
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	if p.playing {
		if shown == count-1 || p.bench.Display().Landing != nil {
			p.bench.Seek(0)
		}
		p.schedule()
	}
}

func (p *player) schedule() {
	const rest = 2 * time.Second
	shown, count := p.position()
	delay := view.StepTime(p.bench.Run().Steps, shown)
	if shown == count-1 {
		delay += rest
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
		p.ease(view.TransitionTime(view.StepTime(p.bench.Run().Steps, shown)))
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
