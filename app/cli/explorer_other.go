//go:build !windows

package cli

// Only Windows gives a program a console of its own when it is started from the desktop.

func leaveOwnConsole() {}

func showFailure(error) {}
