package algo

import (
	"slices"

	"kedge/algo/internal/geometry/cloud"
	"kedge/algo/internal/geometry/repair"
	"kedge/algo/internal/geometry/shot"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/numeric/linalg"
)

// The ways in which the Paper preset can differ from the printed algorithm; docs/method.md measures each.
const (
	simplex       = "simplex"
	coldStart     = "cold-start"
	safeStep      = "safe-step"
	fewCandidates = "few-candidates"
	chords        = "chords"
	normalFrame   = "normal-frame"
	sketch        = "sketch"
	fillHoles     = "fill-holes"
	unshrunk      = "unshrunk"
	cloudGuards   = "cloud-guards"
)

var allDepartures = []string{simplex, coldStart, safeStep, fewCandidates, chords, normalFrame, sketch, fillHoles, unshrunk, cloudGuards}

// usualDepartures are those without which the preset is measurably worse.
const usualDepartures = chords + "," + sketch + "," + fillHoles

// printedStep is the paper's step size, for a gradient that is twice the solver's.
const printedStep = 2 * 75

type departures []string

func (o Options) departures() departures { return splitList(o.WithDefaults().Departures) }

func (d departures) has(name string) bool { return slices.Contains(d, name) }

func (d departures) apply(p *pipeline.Parameters) {
	p.Growth.UnitSums, p.Growth.WarmStart, p.Growth.AllCandidates = !d.has(simplex), !d.has(coldStart), !d.has(fewCandidates)
	p.WholePaths = !d.has(chords)
	if !d.has(safeStep) {
		p.Growth.FirstStep = printedStep
	}
	if !d.has(normalFrame) {
		p.Frame = shot.ByMajority
	}
	if !d.has(sketch) {
		p.Search = linalg.Exact
	}
}

// preparation returns how the options prepare a shape.
func (o Options) preparation() surface.Settings {
	settings := surface.Settings{AsCloud: o.Points, KeepClutter: o.KeepClutter, Holes: repair.FillHoles, Method: cloud.Robust}
	if o.Preset != Paper {
		return settings
	}
	d := o.departures()
	if !d.has(fillHoles) {
		settings.Holes = repair.KeepHoles
	}
	settings.Method = cloud.Method{Unshrunk: d.has(unshrunk), Guarded: d.has(cloudGuards)}
	return settings
}
