package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"kedge/algo/atlas"
	"kedge/app/study"
	"kedge/app/study/exhibit"
)

// An atlasReport has only the shapes' fits for a shard.
type atlasReport struct {
	Version  string `json:"version"`
	Template string `json:"template"`
	Vertices int    `json:"vertices"`
	// Matches counts those that this run made.
	Matches     int                `json:"matches"`
	Shapes      []specimenReport   `json:"shapes"`
	Landmarks   int                `json:"landmarks"`
	Modes       []modeReport       `json:"modes,omitempty"`
	Differences []differenceReport `json:"differences,omitempty"`
	Report      string             `json:"report,omitempty"`
	Warnings    []string           `json:"warnings"`

	census  string
	isShard bool
}

type specimenReport struct {
	Name     string       `json:"name"`
	File     string       `json:"file"`
	Group    string       `json:"group,omitempty"`
	Status   atlas.Status `json:"status"`
	Reason   string       `json:"reason,omitempty"`
	Mirrored bool         `json:"mirrored"`
	// Confidence and Scatter are nil where the mesh has not been laid.
	Confidence        *number     `json:"confidence"`
	Scatter           *number     `json:"scatter"`
	Ways              []wayReport `json:"ways,omitempty"`
	CentroidSize      number      `json:"centroid_size"`
	Distance          number      `json:"distance"`
	Landmarks         string      `json:"landmarks,omitempty"`
	DoubtfulLandmarks int         `json:"doubtful_landmarks"`
}

type wayReport struct {
	Via      string `json:"via"`
	Gap      number `json:"gap"`
	Outvoted bool   `json:"outvoted"`
}

type modeReport struct {
	Deviation number `json:"deviation"`
	Share     number `json:"share"`
}

type differenceReport struct {
	From     string `json:"from"`
	To       string `json:"to"`
	Distance number `json:"distance"`
	P        number `json:"p"`
}

func newAtlasReport(results *study.Results, isShard bool) *atlasReport {
	a := results.Atlas
	r := &atlasReport{
		Version: version, Template: results.Specimens[a.Template].Name, Vertices: len(a.Mesh.Points), Matches: a.Matches,
		census: exhibit.Census(results), isShard: isShard,
	}
	for k, s := range results.Specimens {
		fit, placement := &a.Fits[k], results.Placement(k)
		entry := specimenReport{
			Name: s.Name, File: s.Path, Group: s.Group, Status: fit.Status, Reason: results.Reason(k), Mirrored: fit.Mirrored,
			CentroidSize: number(placement.CentroidSize), Distance: number(placement.Distance), Landmarks: s.Landmarks,
		}
		if fit.Points != nil {
			entry.Confidence, entry.Scatter = new(number(fit.MeanConfidence)), new(number(fit.MeanScatter))
		}
		for _, way := range fit.Ways {
			entry.Ways = append(entry.Ways, wayReport{way.Via, number(way.Gap), way.IsRejected})
		}
		r.Shapes = append(r.Shapes, entry)
	}
	return r
}

func (r *atlasReport) addResults(results *study.Results, landmarks *study.Landmarks) {
	r.Landmarks, r.Report = len(landmarks.List), filepath.Join(results.Folder, study.ReportFile)
	for k := range r.Shapes {
		r.Shapes[k].DoubtfulLandmarks = landmarks.Doubtful(k)
	}
	for mode := range results.Curves.Compactness {
		r.Modes = append(r.Modes, modeReport{number(results.Model.Deviation(mode)), number(results.Model.Share(mode))})
	}
	for _, d := range results.Differences {
		r.Differences = append(r.Differences, differenceReport{d.From, d.To, number(d.Distance), number(d.P)})
	}
}

func (r *atlasReport) writeText(w io.Writer) {
	fmt.Fprintf(w, "%s. This run made %d matches.\nThe mesh is that of %s, with %d vertices.\n", r.census, r.Matches, r.Template, r.Vertices)
	if r.isShard {
		return
	}
	templates, doubtful := 0, 0
	for _, s := range r.Shapes {
		if s.Status == atlas.Fragment || s.Status == atlas.Stranger {
			fmt.Fprintf(w, "%s is a %s. %s\n", s.Name, s.Status, s.Reason)
		}
		if doubtful += s.DoubtfulLandmarks; s.Landmarks != "" {
			templates++
		}
	}
	if r.Landmarks > 0 {
		fmt.Fprintf(w, "Landmarks: %d on each shape, from %d of the shapes' files; doubtful: %d in all.\n", r.Landmarks, templates, doubtful)
	}
	var shares []string
	for _, mode := range r.Modes[:min(len(r.Modes), 3)] {
		shares = append(shares, fmt.Sprintf("%.1f%%", 100*mode.Share))
	}
	if shares != nil {
		fmt.Fprintf(w, "The first modes' shares of the variance: %s.\n", strings.Join(shares, ", "))
	}
	for _, d := range r.Differences {
		fmt.Fprintf(w, "The means of %s and %s are %.3g apart (p = %.3g).\n", d.From, d.To, d.Distance, d.P)
	}
	fmt.Fprintf(w, "The report is %s\n", r.Report)
}

// shortfall returns an error if a shape is broken or, but for a shard, pending.
func (r *atlasReport) shortfall() error {
	const mostShown = 10
	var lines []string
	counts := map[atlas.Status]int{}
	for _, s := range r.Shapes {
		if counts[s.Status]++; s.Status == atlas.Broken && len(lines) < mostShown {
			lines = append(lines, s.Reason)
		}
	}
	if counts[atlas.Broken] > 0 {
		lines = append(lines, fmt.Sprintf("%d of %d shapes could not be read or matched, and are left out", counts[atlas.Broken], len(r.Shapes)))
	}
	if counts[atlas.Pending] > 0 && !r.isShard {
		lines = append(lines, fmt.Sprintf("%d of %d shapes are pending: not run yet, or run with other options", counts[atlas.Pending], len(r.Shapes)))
	}
	if len(lines) == 0 {
		return nil
	}
	return errors.New(strings.Join(lines, "\n"))
}
