// Package guard turns a panic into an error. A panic on a goroutine of its own would end
// the process, and with it a whole batch or the window's unsaved work.
package guard

import (
	"fmt"
	"runtime/debug"
)

// PanicError is a panic that was caught.
type PanicError struct {
	// Cause is the panic's value as text.
	Cause string
	// Stack says where it happened, for a bug report.
	Stack []byte
}

func (e *PanicError) Error() string { return "internal error: " + e.Cause }

// Run returns work's error, or a [PanicError] if it panics.
func Run(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	return work()
}

// Value is Run for work that has a result.
func Value[T any](work func() (T, error)) (value T, err error) {
	err = Run(func() (err error) {
		value, err = work()
		return err
	})
	return value, err
}

// Do is Run for work that has no error of its own.
func Do(work func()) error {
	return Run(func() error {
		work()
		return nil
	})
}
