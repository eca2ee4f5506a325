// Package cli is Kedge's command line, with a file for each sub-command.
//
// Results go to a command's standard output, and all else to its [console].
// An error from RunE is a failure, unless it comes from [usageErrorf].
package cli

import (
	"github.com/spf13/cobra"
)

func newRootCommand(open windowOpener) *cobra.Command {
	root := newWindowCommand(open)
	root.Version = fullVersion()
	root.SetVersionTemplate("kedge {{.Version}}\n")
	root.AddCommand(
		newDemoCommand(open),
		newMatchCommand(),
		newTransferCommand(),
		newEvalCommand(),
		newRenderCommand(),
		newInfoCommand(),
		newBatchCommand(),
		newAtlasCommand(),
		newManpageCommand(),
	)
	return root
}
