//go:build cgo && !linux

package render

import "errors"

func newHeadlessContext() (glContext, error) { return nil, errors.New("EGL: used only on Linux") }
