//go:build cgo

package render

import (
	"errors"
	"fmt"
	"image"
	"iter"
	"os"
	"runtime"
	"sync"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"kedge/render/scene"
)

// glContext is an OpenGL 3.3 core context.
type glContext interface {
	// bind and unbind are called on the renderer's thread, destroy on the creator's.
	bind() error
	unbind()
	destroy()
	procAddress(name string) unsafe.Pointer
}

type contextMaker func() (glContext, error)

// Renderer owns an OpenGL context and the thread that it is bound to. Draw is safe for concurrent use.
type Renderer struct {
	context glContext
	jobs    chan func(*painter)
	stop    chan struct{}
	stopped chan struct{}
	closing sync.Once

	name     string
	software bool
}

// New starts a renderer. On Linux it uses EGL, which needs no display; elsewhere, and
// if that fails or KEDGE_GL is "glfw", a hidden window, for which New and Close must
// be called on the main goroutine.
func New() (*Renderer, error) {
	var headlessErr error
	if os.Getenv("KEDGE_GL") != "glfw" {
		var r *Renderer
		if r, headlessErr = startBest(headlessContexts, start); r != nil {
			return r, nil
		}
	}
	r, err := start(newHiddenWindow)
	if err != nil {
		return nil, fmt.Errorf("drawing needs OpenGL 3.3, which did not start: %s\n%w", advice(), errors.Join(headlessErr, err))
	}
	return r, nil
}

// startBest returns the first renderer on a graphics card, or else the first in software.
// With neither it returns nil, and the failures if there were any.
func startBest(makers iter.Seq[contextMaker], start func(contextMaker) (*Renderer, error)) (*Renderer, error) {
	var (
		fallback *Renderer
		failures []error
	)
	for create := range makers {
		switch r, err := start(create); {
		case err != nil:
			failures = append(failures, err)
		case !r.software:
			if fallback != nil {
				fallback.Close()
			}
			return r, nil
		case fallback == nil:
			fallback = r
		default:
			r.Close()
		}
	}
	if fallback != nil {
		return fallback, nil
	}
	return nil, errors.Join(failures...)
}

// Name returns the driver's name for what draws, such as a graphics card or llvmpipe.
func (r *Renderer) Name() string { return r.name }

// IsSoftware reports whether the processor does the drawing.
func (r *Renderer) IsSoftware() bool { return r.software }

// advice says how to get OpenGL 3.3 on this system.
func advice() string {
	if runtime.GOOS != "linux" {
		return "update the graphics driver. Matching on the command line (kedge match) needs no OpenGL."
	}
	return "install Mesa (on Debian or Ubuntu: sudo apt install libegl1 libgl1-mesa-dri) or update the graphics driver. " +
		"With an old graphics card, set LIBGL_ALWAYS_SOFTWARE=1. Matching on the command line (kedge match) needs no OpenGL."
}

func start(create contextMaker) (*Renderer, error) {
	context, err := create()
	if err != nil {
		return nil, err
	}
	r := &Renderer{context: context, jobs: make(chan func(*painter)), stop: make(chan struct{}), stopped: make(chan struct{})}
	ready := make(chan error)
	go r.serve(ready)
	if err := <-ready; err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// loadFunctions guards go-gl's function pointers, which are global.
var loadFunctions sync.Mutex

var functionsLoaded bool

func load(context glContext) error {
	loadFunctions.Lock()
	defer loadFunctions.Unlock()
	if functionsLoaded {
		return nil
	}
	if err := gl.InitWithProcAddrFunc(context.procAddress); err != nil {
		return fmt.Errorf("the driver lacks %w", err)
	}
	functionsLoaded = true
	return nil
}

func (r *Renderer) serve(ready chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(r.stopped)
	if err := r.context.bind(); err != nil {
		ready <- err
		return
	}
	defer r.context.unbind()
	var p *painter
	err := load(r.context)
	if err == nil {
		p, err = newPainter()
	}
	if err == nil {
		r.name, r.software = p.device, p.software
	}
	ready <- err
	for err == nil {
		select {
		case job := <-r.jobs:
			job(p)
		case <-r.stop:
			return
		}
	}
}

// Draw returns the picture of a frame, with premultiplied alpha and tightly packed rows.
func (r *Renderer) Draw(frame *scene.Frame) (*image.RGBA, error) {
	if size := frame.Size; min(size.X, size.Y) < 1 || max(size.X, size.Y) > MaxSide {
		return nil, fmt.Errorf("a picture of %d by %d pixels cannot be drawn: each side must be from 1 to %d", size.X, size.Y, MaxSide)
	}
	picture := image.NewRGBA(image.Rectangle{Max: frame.Size})
	done := make(chan error)
	select {
	case r.jobs <- func(p *painter) { done <- paintSafely(p, frame, picture) }:
	case <-r.stop:
		return nil, ErrClosed
	}
	if err := <-done; err != nil {
		return nil, err
	}
	return picture, nil
}

// paintSafely keeps a panic from ending the renderer's thread, and so the process.
func paintSafely(p *painter, frame *scene.Frame, picture *image.RGBA) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			p.resetState()
			err = fmt.Errorf("internal error while drawing: %v", cause)
		}
	}()
	return p.paint(frame, picture)
}

// Close waits for the frame in hand and frees the context.
func (r *Renderer) Close() {
	r.closing.Do(func() {
		close(r.stop)
		<-r.stopped
		r.context.destroy()
	})
}
