package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"kedge/app/internal/guard"
)

var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

type signalError struct{ signal os.Signal }

func (e signalError) Error() string { return e.signal.String() }
func (signalError) Unwrap() error   { return context.Canceled }

// catchSignals returns a context that Ctrl-C cancels, so that a file being written
// is finished or removed. A second Ctrl-C ends the process at once.
func catchSignals() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, stopSignals...)
	go func() {
		cause := signalError{<-caught}
		signal.Stop(caught)
		cancel(cause)
	}()
	return ctx
}

// releaseSignals undoes catchSignals, for a command that deals with them itself.
func releaseSignals() { signal.Reset(stopSignals...) }

// dieIfSignalled ends the process by the signal that cancelled ctx, where the system
// allows it. Only that, and no exit status, makes a shell break out of its loop.
func dieIfSignalled(ctx context.Context) {
	cause, signalled := errors.AsType[signalError](context.Cause(ctx))
	if !signalled {
		return
	}
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(cause.signal) == nil {
		time.Sleep(100 * time.Millisecond) // another thread may be the one to receive it
	}
}

// interruptible returns work's result, or ctx's error as soon as it is cancelled.
// The work is then left running, so it must write no file.
func interruptible[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var (
		value, none T
		err         error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = guard.Value(work)
	}()
	select {
	case <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
