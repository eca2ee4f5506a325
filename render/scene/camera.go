package scene

import (
	"errors"
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// Camera circles a point like a turntable, with Y up. It holds the region to show
// and not a distance, so that one camera frames a pane of any size and shape.
type Camera struct {
	// Yaw and Pitch are in radians; at 0 the camera looks along -Z.
	Yaw, Pitch float32
	Centre     mgl32.Vec3
	// Extent is half the width and height, at Centre, that a pane must show.
	Extent mgl32.Vec2
}

const (
	// eyeDistance is fixed, for bodies of radius 1: zooming narrows the lens, and so
	// never carries the eye into a shape.
	eyeDistance = 6
	nearPlane   = 1
	farPlane    = 12

	leastExtent = 1e-3
	mostExtent  = 20
	// mostOffset keeps a body between the clipping planes however far it is panned.
	mostOffset = 3
	// frameMargin leaves air round a framed body.
	frameMargin = 1.1
)

// IsZero reports whether the camera has not been placed.
func (c Camera) IsZero() bool { return c == Camera{} }

// Validate returns an error for a placed camera that could show nothing.
func (c Camera) Validate() error {
	sum := float64(c.Yaw + c.Pitch + c.Centre.Len() + c.Extent.Len())
	if !c.IsZero() && (math.IsNaN(sum) || math.IsInf(sum, 0) || min(c.Extent[0], c.Extent[1]) <= 0) {
		return errors.New("a camera is not finite, or shows nothing")
	}
	return nil
}

// rotation takes the world's directions to the eye's.
func (c Camera) rotation() mgl32.Mat3 { return mgl32.Rotate3DX(c.Pitch).Mul3(mgl32.Rotate3DY(-c.Yaw)) }

// Eye returns where the camera is.
func (c Camera) Eye() mgl32.Vec3 { return c.Centre.Add(c.Back().Mul(eyeDistance)) }

// View returns the matrix from the world to the eye's frame.
func (c Camera) View() mgl32.Mat4 {
	eye := c.Eye()
	return c.rotation().Mat4().Mul4(mgl32.Translate3D(-eye[0], -eye[1], -eye[2]))
}

// UnitsPerPixel returns the length at Centre that a pixel of a pane spans.
func (c Camera) UnitsPerPixel(width, height float32) float32 {
	return 2 * max(c.Extent[0]/max(width, 1), c.Extent[1]/max(height, 1))
}

// Orbit turns the camera. Past a pole it is upside down.
func (c Camera) Orbit(yaw, pitch float32) Camera {
	c.Yaw = float32(math.Remainder(float64(c.Yaw+yaw), 2*math.Pi))
	c.Pitch = float32(math.Remainder(float64(c.Pitch+pitch), 2*math.Pi))
	return c
}

// IsUpsideDown reports whether the camera has passed a pole.
func (c Camera) IsUpsideDown() bool { return math.Cos(float64(c.Pitch)) < -1e-6 }

// Back returns the unit direction from Centre to the eye.
func (c Camera) Back() mgl32.Vec3 { return c.rotation().Row(2) }

// Pan moves what is seen to the right and up, by lengths at Centre.
func (c Camera) Pan(right, up float32) Camera {
	r := c.rotation()
	c.Centre = c.Centre.Sub(r.Row(0).Mul(right)).Sub(r.Row(1).Mul(up))
	if offset := c.Centre.Len(); offset > mostOffset {
		c.Centre = c.Centre.Mul(mostOffset / offset)
	}
	return c
}

// Zoom magnifies by a factor, within limits.
func (c Camera) Zoom(factor float32) Camera {
	size := max(c.Extent[0], c.Extent[1])
	c.Extent = c.Extent.Mul(mgl32.Clamp(size/factor, leastExtent, mostExtent) / size)
	return c
}

// Framing returns the camera that looks the same way and just shows all the points.
func (c Camera) Framing(points []mgl32.Vec3) Camera {
	r := c.rotation()
	low, high := Bounds(points, r)
	middle := low.Add(high).Mul(0.5)
	c.Centre, c.Extent = r.Transpose().Mul3x1(middle), mgl32.Vec2{leastExtent, leastExtent}
	for _, p := range points {
		if q := r.Mul3x1(p).Sub(middle); IsFinite(q) {
			perspective := frameMargin * eyeDistance / (eyeDistance - q[2])
			c.Extent[0] = max(c.Extent[0], mgl32.Abs(q[0])*perspective)
			c.Extent[1] = max(c.Extent[1], mgl32.Abs(q[1])*perspective)
		}
	}
	return c
}

// IsFinite reports whether no coordinate is NaN or infinite.
func IsFinite(p mgl32.Vec3) bool { return p[0]*0+p[1]*0+p[2]*0 == 0 }

// Bounds returns the corners of the box round the finite points after a rotation.
func Bounds(points []mgl32.Vec3, rotation mgl32.Mat3) (low, high mgl32.Vec3) {
	first := true
	for _, p := range points {
		if !IsFinite(p) {
			continue
		}
		q := rotation.Mul3x1(p)
		if first {
			low, high, first = q, q, false
		}
		for k := range q {
			low[k], high[k] = min(low[k], q[k]), max(high[k], q[k])
		}
	}
	return low, high
}
