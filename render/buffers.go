//go:build cgo

package render

import (
	"image"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// buffers owns the GPU's copies of a scene's slices. A slice is known by its address,
// which cannot be reused while the key holds it.
type buffers struct {
	held  map[sliceKey]*buffer
	frame int
}

type sliceKey struct {
	data  unsafe.Pointer
	bytes int
}

type buffer struct {
	id       uint32
	lastUsed int
}

// keptFrames lets a buffer outlast a few frames that do not use it.
const keptFrames = 3

// bind binds the copy of a slice, which must not be empty, uploading it if it is new.
func bind[T any](b *buffers, target uint32, values []T) {
	key := sliceKey{unsafe.Pointer(&values[0]), len(values) * int(unsafe.Sizeof(values[0]))}
	held, known := b.held[key]
	if !known {
		held = &buffer{}
		gl.GenBuffers(1, &held.id)
		b.held[key] = held
	}
	held.lastUsed = b.frame
	gl.BindBuffer(target, held.id)
	if !known {
		gl.BufferData(target, key.bytes, key.data, gl.STATIC_DRAW)
	}
}

// attribute feeds a shader's input from a slice, or switches it off for an empty one.
func attribute[T any](b *buffers, location uint32, size int32, kind uint32, values []T) {
	if len(values) == 0 {
		gl.DisableVertexAttribArray(location)
		return
	}
	bind(b, gl.ARRAY_BUFFER, values)
	gl.EnableVertexAttribArray(location)
	gl.VertexAttribPointerWithOffset(location, size, kind, kind == gl.UNSIGNED_BYTE, 0, 0)
}

// endFrame frees what has gone out of use.
func (b *buffers) endFrame() {
	for key, held := range b.held {
		if b.frame-held.lastUsed >= keptFrames {
			gl.DeleteBuffers(1, &held.id)
			delete(b.held, key)
		}
	}
	b.frame++
}

// target is a framebuffer with colour and depth.
type target struct {
	framebuffer   uint32
	renderbuffers [2]uint32
	size          image.Point
	samples       int32
}

// use binds the target for drawing and reading, at a size.
func (t *target) use(size image.Point) {
	if t.framebuffer == 0 {
		gl.GenFramebuffers(1, &t.framebuffer)
		gl.GenRenderbuffers(2, &t.renderbuffers[0])
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, t.framebuffer)
	if size == t.size {
		return
	}
	t.size = size
	for i, part := range [2]struct{ format, attachment uint32 }{
		{gl.RGBA8, gl.COLOR_ATTACHMENT0}, {gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT},
	} {
		gl.BindRenderbuffer(gl.RENDERBUFFER, t.renderbuffers[i])
		gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, t.samples, part.format, int32(size.X), int32(size.Y))
		gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, part.attachment, gl.RENDERBUFFER, t.renderbuffers[i])
	}
}
