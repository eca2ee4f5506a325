package gui

import (
	"math"
	"time"

	"kedge/app/session"
	"kedge/render/scene"
)

// turntableBench is what the turntable uses of the workbench.
type turntableBench interface {
	Display() *session.View
	HasShape() bool
	TurntableCameras() [2]scene.Camera
}

// turntable takes the cameras slowly round the shapes, until it is stopped.
type turntable struct {
	*loop
	bench turntableBench
	// moved hears of each move.
	moved func()
	timer *time.Timer
}

func (t *turntable) isTurning() bool { return t.timer != nil }

func (t *turntable) toggle() {
	if t.isTurning() {
		t.timer.Stop()
		t.timer = nil
		return
	}
	t.turn(time.Now())
}

// turn goes by the clock, so that a slow renderer skips frames and keeps the speed.
func (t *turntable) turn(last time.Time) {
	const frame, round = 25 * time.Millisecond, 12 * time.Second
	if !t.bench.HasShape() {
		t.timer = nil
		return
	}
	now, cameras := time.Now(), &t.bench.Display().Cameras
	if cameras[session.Source].IsZero() || cameras[session.Target].IsZero() {
		*cameras = t.bench.TurntableCameras()
	}
	for side, camera := range cameras {
		cameras[side] = camera.Orbit(2*math.Pi*float32(now.Sub(last))/float32(round), 0)
	}
	t.moved()
	var timer *time.Timer
	timer = t.after(frame, func() {
		if t.timer == timer {
			t.turn(now)
		}
	})
	t.timer = timer
}
