package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestTheManpageHasEveryCommandAndFlag(t *testing.T) {
	page := kedge(t, exitOK, "manpage").stdout
	mustContain(t, page, `\fB\-o, \-\-output\fR \fIFOLDER\fR`)
	for _, cmd := range newRootCommand(nil).Commands() {
		_, section, found := strings.Cut(page, `.SH "KEDGE `+strings.ToUpper(cmd.Name()))
		if found == cmd.Hidden {
			t.Errorf("%s has a section: %v", cmd.Name(), found)
		}
		section, _, _ = strings.Cut(section, "\n.SH")
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden {
				mustContain(t, strings.ReplaceAll(section, `\-`, "-"), "--"+flag.Name+`\fR`)
			}
		})
	}
	// The help of render has a line that starts with ".gif".
	requests := []string{".TH", ".SH", ".PP", ".TP", ".EX", ".EE", ".br", ".nh", ".ad"}
	for line := range strings.Lines(page) {
		if strings.ContainsRune(".'", rune(line[0])) && !slices.Contains(requests, strings.Fields(line)[0]) {
			t.Errorf("roff would drop %q", line)
		}
	}
}
