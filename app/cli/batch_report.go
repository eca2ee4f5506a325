package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"kedge/app/batch"
)

// A batchReport has only the tally for a shard.
type batchReport struct {
	*batch.Summary
	Report string `json:"report,omitempty"`
}

func (r *batchReport) writeText(w io.Writer) {
	fmt.Fprintf(w, "%d done (%d from before), %d failed, %d pending.\n", r.Done, r.Kept, r.Failed, r.Pending)
	if r.Report == "" {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprint(table, "\nmethod\tdone\tseconds\terror, % of sqrt(area)\t% of diameter\texact, %\n")
	for _, m := range r.Methods {
		errs := "-\t-\t-"
		if m.Scored > 0 {
			errs = fmt.Sprintf("%.2f\t%.2f\t%.1f", 100*m.ErrorBySqrtArea, 100*m.ErrorByDiameter, 100*m.Exact)
		}
		fmt.Fprintf(table, "%s\t%d\t%.2f\t%s\n", m.Title, m.Done, m.Seconds, errs)
	}
	if len(r.Methods) > 1 {
		r.writeTimes(table)
	}
	_ = table.Flush() // the command's output keeps its own errors
	fmt.Fprintf(w, "\nThe report is %s\n", r.Report)
}

func (r *batchReport) writeTimes(table io.Writer) {
	fmt.Fprint(table, "\nseconds\tvertices")
	for _, m := range r.Methods {
		fmt.Fprint(table, "\t", m.Title)
	}
	fmt.Fprintln(table)
	for _, class := range r.Classes {
		fmt.Fprintf(table, "%s\t%d", class.Class, class.Vertices)
		for _, seconds := range class.Seconds {
			if seconds == 0 {
				fmt.Fprint(table, "\t-")
			} else {
				fmt.Fprintf(table, "\t%.2f", seconds)
			}
		}
		fmt.Fprintln(table)
	}
}

// shortfall returns an error unless every match is done.
func (r *batchReport) shortfall() error {
	const mostShown = 10
	total := r.Done + r.Failed + r.Pending
	lines := slices.Clone(r.Failures[:min(len(r.Failures), mostShown)])
	if r.Failed > 0 {
		lines = append(lines, fmt.Sprintf("%d of %d matches failed", r.Failed, total))
	}
	if r.Pending > 0 {
		lines = append(lines, fmt.Sprintf("%d of %d matches are pending: not run yet, or run with other files or options", r.Pending, total))
	}
	if len(lines) == 0 {
		return nil
	}
	return errors.New(strings.Join(lines, "\n"))
}
