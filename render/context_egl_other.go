//go:build cgo && !linux

package render

// headlessContexts yields nothing, as EGL is used only on Linux.
func headlessContexts(func(contextMaker) bool) {}
