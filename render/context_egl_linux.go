package render

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>

// libEGL is opened at run time, so that neither building nor matching needs it.
enum {
	EGL_NONE = 0x3038,
	EGL_OPENGL_API = 0x30A2,
	EGL_PLATFORM_SURFACELESS_MESA = 0x31DD,
	EGL_CONTEXT_MAJOR_VERSION = 0x3098,
	EGL_CONTEXT_MINOR_VERSION = 0x30FB,
	EGL_CONTEXT_OPENGL_PROFILE_MASK = 0x30FD,
	EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT = 1,
};

static void *egl_library, *egl_display;
static void *(*egl_proc)(const char *);

static void *egl_address(const char *name) { return egl_proc(name); }

// egl_open returns what went wrong, or NULL.
static const char *egl_open(void) {
	egl_library = dlopen("libEGL.so.1", RTLD_NOW);
	if (!egl_library) return "libEGL.so.1 is not installed";
	egl_proc = dlsym(egl_library, "eglGetProcAddress");
	void *(*get_display)(unsigned, void *, const int32_t *) = egl_proc ? egl_proc("eglGetPlatformDisplayEXT") : NULL;
	egl_display = get_display ? get_display(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL) : NULL;
	unsigned (*initialize)(void *, int32_t *, int32_t *) = dlsym(egl_library, "eglInitialize");
	if (!egl_display || !initialize(egl_display, NULL, NULL)) return "no driver offers a surfaceless display";
	return NULL;
}

// egl_bind_api is needed on each thread, as the API is a thread's own state.
static unsigned egl_bind_api(void) {
	unsigned (*bind)(unsigned) = dlsym(egl_library, "eglBindAPI");
	return bind(EGL_OPENGL_API);
}

static void *egl_create(void) {
	const int32_t wanted[] = {
		EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
		EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE,
	};
	void *(*create)(void *, void *, void *, const int32_t *) = dlsym(egl_library, "eglCreateContext");
	return egl_bind_api() ? create(egl_display, NULL, NULL, wanted) : NULL;
}

static unsigned egl_make_current(void *context) {
	unsigned (*make_current)(void *, void *, void *, void *) = dlsym(egl_library, "eglMakeCurrent");
	return egl_bind_api() && make_current(egl_display, NULL, NULL, context);
}

static void egl_destroy(void *context) {
	unsigned (*destroy)(void *, void *) = dlsym(egl_library, "eglDestroyContext");
	destroy(egl_display, context);
}
*/
import "C"

import (
	"errors"
	"sync"
	"unsafe"
)

// eglContext is a surfaceless EGL context.
type eglContext struct{ handle unsafe.Pointer }

// openEGL runs once, and the display stays open, as all of a process's contexts share it.
var openEGL = sync.OnceValue(func() error {
	if problem := C.egl_open(); problem != nil {
		return errors.New("EGL: " + C.GoString(problem))
	}
	return nil
})

func newHeadlessContext() (glContext, error) {
	if err := openEGL(); err != nil {
		return nil, err
	}
	handle := C.egl_create()
	if handle == nil {
		return nil, errors.New("EGL: the driver has no OpenGL 3.3 core profile")
	}
	return eglContext{handle}, nil
}

func (c eglContext) bind() error {
	if C.egl_make_current(c.handle) == 0 {
		return errors.New("EGL: the context cannot be used without a surface")
	}
	return nil
}

func (eglContext) unbind() { C.egl_make_current(nil) }

func (c eglContext) destroy() { C.egl_destroy(c.handle) }

func (eglContext) procAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.egl_address(text)
}
