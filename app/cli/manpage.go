package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func newManpageCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "manpage",
		Short:             "Print the help of every command as a manual page",
		Example:           "  kedge manpage | man -l -",
		Hidden:            true,
		Args:              needArgs(),
		ValidArgsFunction: cobra.NoFileCompletions,
		Run:               func(cmd *cobra.Command, _ []string) { writeManpage(cmd.OutOrStdout(), cmd.Root()) },
	}
}

// writeManpage writes roff itself, as cobra's generator drops the names of flags' values, which their help refers to.
func writeManpage(w io.Writer, root *cobra.Command) {
	fmt.Fprintf(w, ".TH KEDGE 1 %s \"Kedge %s\"\n.nh\n.ad l\n", time.Now().Format(time.DateOnly), version)
	fmt.Fprintf(w, ".SH NAME\nkedge \\- %s\n.SH SYNOPSIS\n", roff(root.Short))
	commands := slices.DeleteFunc(slices.Clone(root.Commands()), func(cmd *cobra.Command) bool { return !cmd.IsAvailableCommand() })
	for _, cmd := range append([]*cobra.Command{root}, commands...) {
		fmt.Fprintf(w, "%s\n.br\n", roff(cmd.UseLine()))
	}
	fmt.Fprintln(w, ".SH DESCRIPTION")
	writeManSection(w, root)
	for _, cmd := range commands {
		fmt.Fprintf(w, ".SH \"%s\"\n", strings.ToUpper(cmd.CommandPath()))
		writeManSection(w, cmd)
	}
	fmt.Fprintln(w, ".SH \"SEE ALSO\"\nThe manual, which starts at /usr/share/doc/kedge/README.md.")
}

func writeManSection(w io.Writer, cmd *cobra.Command) {
	text := cmd.Long
	if text == "" {
		text = cmd.Short + "."
	}
	fmt.Fprintln(w, strings.ReplaceAll(roff(strings.TrimSpace(text)), "\n\n", "\n.PP\n"))
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden || flag.Name == "help" {
			return
		}
		names := "--" + flag.Name
		if flag.Shorthand != "" {
			names = "-" + flag.Shorthand + ", " + names
		}
		value, usage := pflag.UnquoteUsage(flag)
		if !slices.Contains([]string{"", "false", "0"}, flag.DefValue) {
			usage += " (default " + flag.DefValue + ")"
		}
		fmt.Fprintf(w, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(names), roff(value), roff(usage))
	})
	if cmd.Example != "" {
		fmt.Fprintf(w, ".PP\nExamples:\n.PP\n.EX\n%s\n.EE\n", roff(cmd.Example))
	}
}

// roff escapes text, so that no line is taken for a request and hyphens can be pasted into a shell.
func roff(text string) string {
	escaped := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`).Replace("\n" + text)
	return strings.ReplaceAll(escaped, "\n.", "\n\\&.")[1:]
}
