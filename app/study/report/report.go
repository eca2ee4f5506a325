// Package report writes an atlas's report.html: one page that needs no other file, with the most suspect shapes first.
package report

import (
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/atlas"
	"kedge/app/study"
	"kedge/app/study/exhibit"
	"kedge/app/view"
	"kedge/meshio"
	"kedge/render/scene"
)

//go:embed report.html
var source string

var pageTemplate = template.Must(template.New("report").Funcs(template.FuncMap{
	"percent": func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) },
}).Parse(source))

// Options are those of [Write]. All may be left out.
type Options struct {
	// Draw makes the pictures. Without it the page has none.
	Draw func(*scene.Frame) (*image.RGBA, error)
	// Build names the program's version.
	Build      string
	OnProgress func(done float64)
}

type page struct {
	*study.Results
	Build, Census, Template string
	Warnings                []string
	// Suspects are the cards that come before the statistics, and Others the rest.
	Suspects, Others []card
	Scores           []plot
	Legend           []swatch
	Curves           []plot
	Mean             []figure
	Modes            []mode
	Differences      []difference
	IsUndrawn        bool
}

type card struct {
	*study.Specimen
	Number  int
	Status  atlas.Status
	Tags    []string
	Notes   []string
	Ways    string
	Figures []view.Figure
	Picture picture
}

type mode struct {
	Number      int
	Share       float64
	Minus, Plus picture
}

type difference struct {
	study.Difference
	Figure figure
}

// firstSuspects is how many of the whole shapes are shown with those that are not.
const firstSuspects = 4

// Write writes the page into the results' folder.
func Write(ctx context.Context, r *study.Results, landmarks *study.Landmarks, options Options) error {
	p := page{
		Results: r, Build: options.Build, Census: exhibit.Census(r), Template: r.Specimens[r.Atlas.Template].Name,
		Warnings: slices.Concat(r.Warnings, landmarks.Warnings), IsUndrawn: options.Draw == nil,
	}
	artist, err := newArtist(r, landmarks, options.Draw)
	if err != nil {
		return err
	}
	whole := 0
	for i, k := range r.BySuspicion() {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if options.OnProgress != nil {
			options.OnProgress(float64(i) / float64(len(r.Specimens)))
		}
		c := newCard(r, landmarks, k)
		if c.Picture = artist.portrait(k); c.Status == atlas.Whole && c.Remarks == nil {
			whole++
		}
		if whole > 0 && len(p.Suspects) >= firstSuspects && len(p.Suspects)%firstSuspects == 0 {
			p.Others = append(p.Others, c)
		} else {
			p.Suspects = append(p.Suspects, c)
		}
	}
	if r.Model != nil {
		p.Scores, p.Legend, p.Curves = scorePlots(r), groupLegend(r), curvePlots(r)
		p.Mean, p.Modes, p.Differences = artist.means(), artist.modes(), artist.differences()
	}
	if artist.err != nil {
		p.Warnings = append(p.Warnings, fmt.Sprintf("Some pictures could not be drawn: %v", artist.err))
	}
	return meshio.WriteFile(filepath.Join(r.Folder, study.ReportFile), func(w io.Writer) error { return pageTemplate.Execute(w, p) })
}

func newCard(r *study.Results, landmarks *study.Landmarks, k int) card {
	s, fit := &r.Specimens[k], &r.Atlas.Fits[k]
	c := card{Specimen: s, Number: k + 1, Status: fit.Status, Ways: exhibit.Ways(r, k), Figures: exhibit.Figures(r, landmarks, k)}
	for _, tag := range []struct {
		holds bool
		name  string
	}{{s.Group != "", s.Group}, {k == r.Atlas.Template, "template"}, {fit.Mirrored, "mirrored"}, {s.Landmarks != "", "own landmarks"}} {
		if tag.holds {
			c.Tags = append(c.Tags, tag.name)
		}
	}
	if reason := r.Reason(k); reason != "" {
		c.Notes = append(c.Notes, reason)
	}
	c.Notes = append(c.Notes, s.Remarks...)
	var doubtful, missing, corrected []string
	for i, mark := range landmarks.On[k] {
		switch name := landmarks.List[i].Name(i); {
		case mark.IsDoubtful():
			doubtful = append(doubtful, name)
		case mark.Origin == study.FromUser:
			corrected = append(corrected, name)
		case !mark.At.IsFinite() && fit.Points != nil:
			missing = append(missing, name)
		}
	}
	c.noteLandmarks("Doubtful", doubtful)
	c.noteLandmarks("Missing", missing)
	c.noteLandmarks("Corrected", corrected)
	return c
}

func (c *card) noteLandmarks(kind string, names []string) {
	const most = 8
	if len(names) > most {
		names = append(names[:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	if len(names) > 0 {
		c.Notes = append(c.Notes, kind+" landmarks: "+strings.Join(names, ", ")+".")
	}
}
