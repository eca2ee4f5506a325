package sample

import (
	"fmt"
	"math/rand/v2"

	"kedge/algo/geom"
)

// Sequence returns frames in which the waving dragon of [Figure] turns into the leaping one. As in
// a capture, each is meshed on its own, with 3,000 to 4,000 vertices, and all stand in one place.
func Sequence(frames int) []Specimen {
	specimens := make([]Specimen, max(frames, 0))
	for k := range specimens {
		random := rand.New(rand.NewPCG(uint64(k), 4))
		now := waving.towards(leaping, float64(k)/float64(max(frames-1, 1)))
		s := &specimens[k]
		s.Name = fmt.Sprintf("frame-%02d", k+1)
		s.Shape, s.Rest = meshedAnew(dragonDistance, boundsLow, boundsHigh, random, func(p geom.Vec) geom.Vec { return now.move(skinAt(p)) })
	}
	return specimens
}

// towards returns the pose a share of the way to another.
func (o *pose) towards(other pose, share float64) pose {
	mix := func(a, b turn) turn { return a.AddScaled(share, b.Sub(a)) }
	between := pose{neck: mix(o.neck, other.neck), waist: mix(o.waist, other.waist), body: mix(o.body, other.body)}
	for side := range o.arms {
		for joint := range o.arms[side] {
			between.arms[side][joint] = mix(o.arms[side][joint], other.arms[side][joint])
			between.legs[side][joint] = mix(o.legs[side][joint], other.legs[side][joint])
		}
	}
	for joint := range o.tail {
		between.tail[joint] = mix(o.tail[joint], other.tail[joint])
	}
	return between
}
