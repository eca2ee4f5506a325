package render

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>

// libEGL is opened at run time, so that neither building nor matching needs it.
enum {
	EGL_NONE = 0x3038,
	EGL_EXTENSIONS = 0x3055,
	EGL_OPENGL_API = 0x30A2,
	EGL_PLATFORM_DEVICE_EXT = 0x313F,
	EGL_PLATFORM_SURFACELESS_MESA = 0x31DD,
	EGL_CONTEXT_MAJOR_VERSION = 0x3098,
	EGL_CONTEXT_MINOR_VERSION = 0x30FB,
	EGL_CONTEXT_OPENGL_PROFILE_MASK = 0x30FD,
	EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT = 1,
};

static void *egl_library;
static void *(*egl_proc)(const char *);

static void *egl_address(const char *name) { return egl_proc(name); }

static int egl_load(void) {
	egl_library = dlopen("libEGL.so.1", RTLD_NOW);
	egl_proc = egl_library ? dlsym(egl_library, "eglGetProcAddress") : NULL;
	return egl_proc != NULL;
}

// egl_devices returns how many devices it stored.
static int32_t egl_devices(void **devices, int32_t room) {
	unsigned (*query)(int32_t, void **, int32_t *) = egl_proc("eglQueryDevicesEXT");
	int32_t count = 0;
	return query && query(room, devices, &count) ? count : 0;
}

static const char *egl_device_extensions(void *device) {
	const char *(*query)(void *, int32_t) = egl_proc("eglQueryDeviceStringEXT");
	return query ? query(device, EGL_EXTENSIONS) : NULL;
}

// egl_open returns an initialised display, or NULL. To open one again does no harm.
static void *egl_open(unsigned platform, void *device) {
	void *(*get_display)(unsigned, void *, const int32_t *) = egl_proc("eglGetPlatformDisplayEXT");
	unsigned (*initialize)(void *, int32_t *, int32_t *) = dlsym(egl_library, "eglInitialize");
	void *display = get_display ? get_display(platform, device, NULL) : NULL;
	return display && initialize(display, NULL, NULL) ? display : NULL;
}

// egl_bind_api is needed on each thread, as the API is a thread's own state.
static unsigned egl_bind_api(void) {
	unsigned (*bind)(unsigned) = dlsym(egl_library, "eglBindAPI");
	return bind(EGL_OPENGL_API);
}

static void *egl_create(void *display) {
	const int32_t wanted[] = {
		EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
		EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE,
	};
	void *(*create)(void *, void *, void *, const int32_t *) = dlsym(egl_library, "eglCreateContext");
	return egl_bind_api() ? create(display, NULL, NULL, wanted) : NULL;
}

static unsigned egl_make_current(void *display, void *context) {
	unsigned (*make_current)(void *, void *, void *, void *) = dlsym(egl_library, "eglMakeCurrent");
	return egl_bind_api() && make_current(display, NULL, NULL, context);
}

static void egl_destroy(void *display, void *context) {
	unsigned (*destroy)(void *, void *) = dlsym(egl_library, "eglDestroyContext");
	destroy(display, context);
}
*/
import "C"

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"unsafe"
)

// eglContext is an EGL context with no surface. Its display stays open, as all of a process's contexts share it.
type eglContext struct{ display, handle unsafe.Pointer }

var hasEGL = sync.OnceValue(func() bool { return C.egl_load() != 0 })

// headlessContexts yields the ways to a context without a display. The surfaceless platform
// is first, as it heeds the user's choice of card. Beside NVIDIA's own driver it may offer
// only software, and the device platform then reaches the card.
func headlessContexts(yield func(contextMaker) bool) {
	if !hasEGL() {
		yield(func() (glContext, error) { return nil, errors.New("EGL: libEGL.so.1 is not installed") })
		return
	}
	onlyDevices := os.Getenv("KEDGE_GL") == "device"
	if !onlyDevices {
		surfaceless := eglMaker("the surfaceless platform", C.EGL_PLATFORM_SURFACELESS_MESA, nil)
		if !yield(surfaceless) || softwareIsForced() {
			return
		}
	}
	devices := make([]unsafe.Pointer, 16)
	count := C.egl_devices(unsafe.SliceData(devices), C.int32_t(len(devices)))
	for i, device := range devices[:count] {
		// The surfaceless platform has offered the same software renderer.
		if !onlyDevices && strings.Contains(C.GoString(C.egl_device_extensions(device)), "EGL_MESA_device_software") {
			continue
		}
		if !yield(eglMaker(fmt.Sprintf("device %d", i), C.EGL_PLATFORM_DEVICE_EXT, device)) {
			return
		}
	}
}

// softwareIsForced reads Mesa's variable, which the device platform would override.
func softwareIsForced() bool {
	value := strings.ToLower(os.Getenv("LIBGL_ALWAYS_SOFTWARE"))
	return value == "1" || value == "true" || value == "yes" || value == "y"
}

func eglMaker(name string, platform C.unsigned, device unsafe.Pointer) contextMaker {
	return func() (glContext, error) {
		display := C.egl_open(platform, device)
		if display == nil {
			return nil, fmt.Errorf("EGL: no driver opens %s", name)
		}
		handle := C.egl_create(display)
		if handle == nil {
			return nil, fmt.Errorf("EGL: %s has no OpenGL 3.3 core profile", name)
		}
		return eglContext{display, handle}, nil
	}
}

func (c eglContext) bind() error {
	if C.egl_make_current(c.display, c.handle) == 0 {
		return errors.New("EGL: the context cannot be used without a surface")
	}
	return nil
}

func (c eglContext) unbind() { C.egl_make_current(c.display, nil) }

func (c eglContext) destroy() { C.egl_destroy(c.display, c.handle) }

func (eglContext) procAddress(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.egl_address(text)
}
