package workbench

import "path/filepath"

// ActionError is an error, with what it kept from being done.
type ActionError struct {
	// What is a heading such as "a.off was not opened".
	What string
	Err  error
}

func (e *ActionError) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *ActionError) Unwrap() error { return e.Err }

// A task says what a piece of file work is while it is under way, and if it fails.
type task struct{ doing, undone string }

func reading(path string) task {
	return task{"Reading " + filepath.Base(path), filepath.Base(path) + " was not opened"}
}

func writing(path string) task {
	return task{"Writing " + filepath.Base(path), filepath.Base(path) + " was not written"}
}
