package cli

import (
	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"
	"golang.org/x/sys/windows"
)

// fromExplorer is set after a double-click or a drop, when the console is Kedge's own and ends with it.
var fromExplorer = mousetrap.StartedByExplorer()

// cobra would take a double-click for a mistake, and exit.
func init() { cobra.MousetrapHelpText = "" }

// leaveOwnConsole closes the empty console that would stand behind the window.
func leaveOwnConsole() {
	if fromExplorer {
		_, _, _ = windows.NewLazySystemDLL("kernel32.dll").NewProc("FreeConsole").Call() // if it stays, it does no harm
	}
}

// showFailure repeats an error in a message box where no console is left to read it in.
func showFailure(failure error) {
	if !fromExplorer {
		return
	}
	if text, err := windows.UTF16PtrFromString(failure.Error()); err == nil {
		_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr("Kedge"), windows.MB_ICONERROR) // there is nowhere else to tell
	}
}
