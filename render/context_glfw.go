//go:build cgo

package render

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// hiddenWindow is the context of a window that is never shown.
type hiddenWindow struct{ window *glfw.Window }

// hasDisplay reports whether a window could be opened, as far as the environment tells.
func hasDisplay() bool {
	return runtime.GOOS == "darwin" || runtime.GOOS == "windows" || os.Getenv("DISPLAY") != ""
}

// newHiddenWindow shares GLFW with the toolkit if there is one, and so never terminates it.
func newHiddenWindow() (context glContext, err error) {
	if !hasDisplay() {
		return nil, errors.New("GLFW: there is no display")
	}
	// The binding only logs a display that will not open, and panics at the next call.
	defer func() {
		if problem := recover(); problem != nil {
			context, err = nil, fmt.Errorf("GLFW: the display does not open (%v)", problem)
		}
	}()
	if err := glfw.Init(); err != nil {
		return nil, fmt.Errorf("GLFW: %w", err)
	}
	// Hints are global, and the toolkit's windows need the defaults.
	glfw.DefaultWindowHints()
	defer glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True) // macOS has no core profile without it
	window, err := glfw.CreateWindow(1, 1, "renderer", nil, nil)
	if err != nil {
		return nil, fmt.Errorf("GLFW: %w", err)
	}
	if window == nil {
		return nil, errors.New("GLFW: the driver has no OpenGL 3.3 core profile")
	}
	return hiddenWindow{window}, nil
}

func (h hiddenWindow) bind() error {
	h.window.MakeContextCurrent()
	return nil
}

func (hiddenWindow) unbind() { glfw.DetachCurrentContext() }

func (h hiddenWindow) destroy() { h.window.Destroy() }

// procAddress needs the context to be current, as Windows does.
func (hiddenWindow) procAddress(name string) unsafe.Pointer { return glfw.GetProcAddress(name) }

// CheckDisplay returns an error that says what to do if no window with OpenGL can be
// opened. It must be called on the main goroutine, before the toolkit starts, which would panic.
func CheckDisplay() (err error) {
	const instead = "Run Kedge on a desktop or through ssh -X, or use kedge match and kedge render, which need no display"
	if !hasDisplay() {
		return errors.New("there is no display for the window: DISPLAY is not set. " + instead)
	}
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("the display %q does not open. %s", os.Getenv("DISPLAY"), instead)
		}
	}()
	if err := glfw.Init(); err != nil {
		return fmt.Errorf("the display does not open (%w). %s", err, instead)
	}
	glfw.WindowHint(glfw.Visible, glfw.False)
	defer glfw.DefaultWindowHints()
	window, err := glfw.CreateWindow(1, 1, "probe", nil, nil)
	if err != nil || window == nil {
		return errors.New("the window needs OpenGL, which this display does not offer: " + advice())
	}
	window.Destroy()
	return nil
}
