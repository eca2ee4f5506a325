package picture

import (
	"errors"
	"math"
	"time"

	"kedge/app/view"
)

// Animation is what moves.
type Animation string

// The animations.
const (
	// Growth plays the steps of the run on show.
	Growth Animation = "growth"
	// Morph moves the source onto the target and back.
	Morph Animation = "morph"
	// Turntable takes the cameras once round the shapes.
	Turntable Animation = "turntable"
)

// Animations lists them.
var Animations = []Animation{Growth, Morph, Turntable}

// pose is what an animation shows for some frames.
type pose struct {
	step int
	// arriving is how much of the change from the step before is still to come, from 0 to 1.
	arriving float64
	morph    float64
	// turn is in radians.
	turn   float64
	frames int
}

const (
	morphTime     = 1600 * time.Millisecond
	turntableTime = 6 * time.Second
	// restTime is spent at each end of a morph, and twice that on the finished map.
	restTime = time.Second
)

// script returns the poses of an animation with some frames a second.
func script(v *view.Viewer, what Animation, rate int) (poses []pose, err error) {
	frames := func(d time.Duration) int { return max(int(math.Round(d.Seconds()*float64(rate))), 1) }
	now := pose{step: v.Session.View.At.Step, morph: v.Session.View.Morph, frames: 1}
	switch {
	case what == Turntable:
		for i := range frames(turntableTime) {
			now.turn = 2 * math.Pi * float64(i) / float64(frames(turntableTime))
			poses = append(poses, now)
		}
	case v.Step() == nil:
		return nil, errors.New("there is no map to animate")
	case what == Morph:
		count := frames(morphTime)
		for i := range 2 * count {
			now.morph = view.Eased(1 - math.Abs(float64(i-count))/float64(count))
			poses = append(poses, now)
		}
		poses[0].frames, poses[count].frames = frames(restTime), frames(restTime)
	case len(v.Session.Run().Steps) < 2:
		return nil, errors.New("this map has no steps to play: only a match made by Kedge has")
	default:
		steps := v.Session.Run().Steps
		for now.step = range steps {
			stay, changing := view.StepTime(steps, now.step), 0
			if now.step > 0 {
				changing = frames(view.TransitionTime(stay)) - 1
			}
			for i := range changing {
				poses = append(poses, pose{step: now.step, arriving: 1 - view.Eased(float64(i+1)/float64(changing+1)), morph: now.morph, frames: 1})
			}
			now.frames = max(frames(stay)-changing, 1)
			poses = append(poses, now)
		}
		poses[len(poses)-1].frames += frames(2 * restTime)
	}
	return poses, nil
}
