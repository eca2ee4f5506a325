package cli

import "errors"

// windowLaunch and openWindow stand in for package gui until it exists.
type windowLaunch struct {
	Files     []string
	Run, Demo bool
}

func openWindow(windowLaunch) error { return errors.New("this build has no window") }
