//go:build !cgo

package render

import (
	"errors"
	"image"

	"kedge/render/scene"
)

var errNoOpenGL = errors.New("this Kedge was built without cgo, so it has no OpenGL and draws no pictures: use a full build, which make gives")

// Renderer cannot be started in a build without cgo.
type Renderer struct{}

// New returns an error that says what this build lacks.
func New() (*Renderer, error) { return nil, errNoOpenGL }

// Draw returns the error of [New].
func (*Renderer) Draw(*scene.Frame) (*image.RGBA, error) { return nil, errNoOpenGL }

// Name is empty, as nothing draws.
func (*Renderer) Name() string { return "" }

// Close has nothing to free.
func (*Renderer) Close() {}
