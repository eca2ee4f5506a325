// Package render draws a [scene.Frame] into an image with OpenGL 3.3, in a context of
// its own and so with or without a window. It is the only importer of go-gl/gl.
//
// Built without cgo it has no OpenGL, and [New] says so.
package render

import "errors"

// MaxSide is the most pixels along a side of a picture.
const MaxSide = 32768

// ErrClosed is what Draw returns after Close.
var ErrClosed = errors.New("the renderer is closed")
