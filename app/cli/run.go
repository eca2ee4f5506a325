package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
)

const (
	exitOK      = 0
	exitFailure = 1
	exitUsage   = 2
)

// Main runs the process's command line and returns its exit status.
func Main() int {
	preferHugePages()
	ctx := catchSignals()
	status := run(ctx, newRootCommand(openWindow), os.Args[1:], os.Stdout, os.Stderr)
	if status != exitOK {
		dieIfSignalled(ctx)
	}
	return status
}

func run(ctx context.Context, root *cobra.Command, args []string, stdout, stderr io.Writer) int {
	out := &checkedWriter{w: stdout}
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetOut(out)
	root.SetErr(stderr)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.InitDefaultCompletionCmd(args...)
	markFailures(root)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil && out.err != nil {
		err = failureError{out.err}
	}
	switch _, failed := errors.AsType[failureError](err); {
	case err == nil:
		return exitOK
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "kedge: interrupted")
		return exitFailure
	case failed:
		fmt.Fprintln(stderr, "kedge: "+strings.ReplaceAll(err.Error(), "\n", "\nkedge: "))
		showFailure(err)
		return exitFailure
	default:
		fmt.Fprintf(stderr, "kedge: %v\nUsage: %s\nRun '%s --help' for more.\n", err, cmd.UseLine(), cmd.CommandPath())
		showFailure(err)
		return exitUsage
	}
}

// A failureError comes from a command that was called correctly. All other
// errors, cobra's own among them, are wrong calls.
type failureError struct{ error }

func (e failureError) Unwrap() error { return e.error }

type usageError struct{ error }

// usageErrorf returns the error for a wrong call that only the command itself can see.
func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func markFailures(cmd *cobra.Command) {
	switch inner := cmd.RunE; {
	case inner != nil:
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			err := inner(cmd, args)
			if _, wrongCall := errors.AsType[usageError](err); err == nil || wrongCall {
				return err
			}
			return failureError{err}
		}
	case cmd.HasSubCommands():
		// Left alone, cobra answers "completion tcsh" with help and success.
		cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	for _, sub := range cmd.Commands() {
		markFailures(sub)
	}
}

// needArgs accepts exactly the named arguments.
func needArgs(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s", strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

// A checkedWriter keeps the first error, so that results lost to a full disk are
// a failure without each print being checked.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	if c.err == nil {
		c.err = err
	}
	return n, err
}
