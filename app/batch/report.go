package batch

import (
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"os"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/app/session"
	"kedge/meshio"
)

//go:embed report.html
var reportSource string

var reportTemplate = template.Must(template.New("report").Funcs(template.FuncMap{
	"percent": func(digits int, share float64) string { return fmt.Sprintf("%.*f", digits, 100*share) },
}).Parse(reportSource))

type page struct {
	*Summary
	Build, Options string
	Pairs          int
	Plots          []template.HTML
	// Scored is set if any pair has a truth.
	Scored bool
	// Undrawn counts the matches that are done but have no picture.
	Undrawn int
	// Problems are the failed and the pending matches, and Cards the others.
	Problems, Cards []card
}

// A card is an entry as the template sees it.
type card struct {
	Pair
	record
	Status      Status
	Method, Map string
	picturePath string
}

func (b *Batch) writeReport(s *Summary, entries []entry) error {
	p := page{Summary: s, Build: b.Settings.Build, Options: b.Settings.flags(), Pairs: len(b.Pairs)}
	p.Scored = len(s.scoredMethods()) > 0
	for _, f := range s.figures() {
		if f.chart == nil {
			continue
		}
		element, err := f.element()
		if err != nil {
			return err
		}
		p.Plots = append(p.Plots, template.HTML(element)) // it holds no text of the user's
	}
	for _, e := range slices.SortedStableFunc(slices.Values(entries), worstFirst) {
		c := card{Pair: e.Pair, record: e.record, Status: e.status(), Method: methodTitles[e.method], Map: b.mapName(e.job), picturePath: b.picturePath(e.job)}
		if c.Status != Done {
			p.Problems = append(p.Problems, c)
			continue
		}
		p.Cards = append(p.Cards, c)
		if !exists(c.picturePath) {
			p.Undrawn++
		}
	}
	return meshio.WriteFile(b.inFolder(ReportFile), func(w io.Writer) error { return reportTemplate.Execute(w, p) })
}

// worstFirst orders failures, then pending matches, then by error, and those without a truth by confidence.
func worstFirst(a, b entry) int {
	key := func(e entry) (group int, goodness float64) {
		switch {
		case e.status() == Failed:
			return 0, 0
		case e.status() == Pending:
			return 1, 0
		case e.Score != nil:
			return 2, -e.Score.Errors[bySqrtArea].Mean
		}
		return 3, e.Confidence
	}
	groupA, goodnessA := key(a)
	groupB, goodnessB := key(b)
	return cmp.Or(cmp.Compare(groupA, groupB), cmp.Compare(goodnessA, goodnessB))
}

// Picture returns an image's src attribute, or nothing. The file is read only as
// the page is written, so that one picture at a time is in memory.
func (c card) Picture() template.HTMLAttr {
	data, _ := os.ReadFile(c.picturePath)
	if len(data) == 0 {
		return ""
	}
	// As a template.URL, each + would become an entity.
	return template.HTMLAttr(`src="data:image/jpeg;base64,` + base64.StdEncoding.EncodeToString(data) + `"`)
}

// Curve returns the points of the error curve by sqrt(area), in a square of 100 units with y downwards.
func (c card) Curve() string {
	var points []string
	for i, share := range c.Score.Errors[bySqrtArea].Shares {
		points = append(points, fmt.Sprintf("%d,%.1f", 100*i/curveIntervals, 100-100*share))
	}
	return strings.Join(points, " ")
}

// flags spells the settings that bear on the figures as the command line does.
func (s Settings) flags() string {
	flags := []string{"--preset " + s.nameOf("")}
	if len(s.Methods) > 0 {
		var names []string
		for _, method := range s.Methods {
			names = append(names, string(method))
		}
		flags[0] = "--methods " + strings.Join(names, ",")
	}
	if s.Truth != "" {
		flags = append(flags, "--truth "+s.Truth)
	}
	if s.Options.Partial {
		flags = append(flags, "--partial")
	}
	if scale := session.ScaleText(s.Options); scale != "" {
		flags = append(flags, "--scale "+scale)
	}
	if s.Options.Mirror != "" {
		flags = append(flags, "--mirror "+string(s.Options.Mirror))
	}
	if s.Options.Points {
		flags = append(flags, "--points")
	}
	for _, p := range session.Parameters {
		if p.Bool != nil && *p.Bool(&s.Options) {
			flags = append(flags, "--"+p.Flag)
		} else if p.Bool == nil && p.Text(s.Options) != p.Text(algo.Options{}) {
			flags = append(flags, "--"+p.Flag+" "+p.Text(s.Options))
		}
	}
	return strings.Join(flags, " ")
}
