//go:build cgo

package cli

import "kedge/app/gui"

func openWindow(start launch) error { return gui.Run(gui.Launch(start)) }
