package algo

import (
	"cmp"
	"fmt"
	"slices"

	"kedge/algo/geom"
)

// Preset names a pipeline and its default parameters.
type Preset string

const (
	// Auto works on unrelated meshes, parts and clouds with nothing to tune.
	Auto Preset = "auto"
	// Paper is the algorithm of Xiang, Lai and Zhao with their parameters.
	Paper Preset = "paper"
)

// Mirror says whether the source is to be reflected, as a left bone must be to match a right one.
type Mirror string

const (
	// MirrorNever matches the shapes as they are, as the empty value does.
	MirrorNever Mirror = "never"
	// MirrorAuto reflects the source if that fits clearly better. A symmetric body stays as it is.
	MirrorAuto Mirror = "auto"
	// MirrorAlways reflects the source.
	MirrorAlways Mirror = "always"
)

// Landmark pins a source vertex to a target vertex, both 0-based.
type Landmark struct {
	Source int32 `json:"source"`
	Target int32 `json:"target"`
}

// Options steer a match. The zero value is the Auto preset, and a numeric
// parameter left at zero takes its preset's value: see [Defaults]. Lengths are
// for a shape of unit area.
type Options struct {
	Preset Preset `json:"preset"`
	// Partial says that the shapes are in the same units and that either may lack
	// parts of the other. Without it each is scaled to unit area.
	Partial bool `json:"partial"`
	// Points ignores the triangles and matches both shapes as clouds.
	Points bool `json:"points"`
	// Mirror says whether to reflect the source.
	Mirror Mirror `json:"mirror,omitempty"`
	// Scale, if not 0, is the factor that brings the source's lengths to the target's in a partial match.
	// AutoScale finds it instead. Whole shapes need neither.
	Scale     float64 `json:"scale,omitempty"`
	AutoScale bool    `json:"auto_scale,omitempty"`
	// IgnoreSource and IgnoreTarget list vertices that are left out of the match, with their triangles.
	IgnoreSource []int32 `json:"ignore_source,omitempty"`
	IgnoreTarget []int32 `json:"ignore_target,omitempty"`
	// Landmarks are honoured by every stage.
	Landmarks []Landmark `json:"landmarks,omitempty"`
	// Init replaces the seed with a map from elsewhere: a target vertex, or None, for each
	// source vertex. It may be sparse. Its matches stay wherever the alignment confirms them.
	Init []int32 `json:"init,omitempty"`
	// SourceFeatures and TargetFeatures, if both are given, hold a row of descriptors from another
	// tool for each vertex, all of one length. Auto seeds, ranks and aligns by them as well.
	SourceFeatures [][]float32 `json:"-"`
	TargetFeatures [][]float32 `json:"-"`
	// Colours lets the vertex colours or the textures count in the same way. Both shapes must have one or the other.
	Colours bool `json:"colours,omitempty"`
	// Hypothesis picks an entry of an earlier run's Result.Hypotheses; 0 is the best.
	Hypothesis int `json:"hypothesis"`

	// Rounds is the most rounds of anchor growth.
	Rounds int `json:"rounds"`
	// FirstTolerance and LastTolerance bound an anchor's distortion test. Under Paper the bound moves
	// evenly from one to the other, round by round. Under Auto they serve only between shared vertices: a
	// pair below the first is frozen at once, and of those below the last only the best few in a round.
	FirstTolerance float64 `json:"first_tolerance"`
	LastTolerance  float64 `json:"last_tolerance"`
	// TestRing is the neighbourhood, in edges, over which a step's distortion is measured, and
	// the Paper preset's test.
	TestRing int `json:"test_ring"`
	// CandidateRing is the neighbourhood of an anchor, in edges, that gives candidates.
	CandidateRing int `json:"candidate_ring"`
	// SolverSteps is the number of steps by which a round solves the QAP.
	SolverSteps int `json:"solver_steps"`
	// MassWeight weighs the mass term against the stiffness term: the paper's μ.
	MassWeight float64 `json:"mass_weight"`
	// ZeroSolverSteps and ZeroMassWeight say that a 0 in those fields is meant, and is not the preset's value.
	ZeroSolverSteps bool `json:"zero_solver_steps,omitempty"`
	ZeroMassWeight  bool `json:"zero_mass_weight,omitempty"`
	// SHOTRadius is the support of the SHOT descriptor.
	SHOTRadius float64 `json:"shot_radius"`
	// Eigenfunctions is the size of the basis of the Paper preset's heat kernel.
	Eigenfunctions int `json:"eigenfunctions"`
	// HeatTime is that kernel's diffusion time, times the last eigenvalue.
	HeatTime float64 `json:"heat_time"`
	// Departures names, with commas between them, the ways in which the Paper preset is to differ
	// from the printed algorithm, or is "none". docs/method.md lists them.
	Departures string `json:"departures,omitempty"`
	// RandomStart starts that preset's first round from random weights, not from SHOT's map.
	RandomStart bool `json:"random_start,omitempty"`

	// Without names, with commas between them, generators of variants that the Auto preset is to leave
	// out, so that their gain can be measured. docs/method.md lists them.
	Without string `json:"without,omitempty"`

	// KeepClutter matches stray points, a table, an inner wall and, in a partial match, flat caps too, which are otherwise set aside.
	KeepClutter bool `json:"keep_clutter,omitempty"`

	// SkipGlobalSeed seeds from SHOT descriptors, with no search by distances or connectivity.
	SkipGlobalSeed bool `json:"skip_global_seed"`
	// SkipGrow, SkipComplete and SkipRefine leave a stage out.
	SkipGrow     bool `json:"skip_grow"`
	SkipComplete bool `json:"skip_complete"`
	SkipRefine   bool `json:"skip_refine"`
	// SkipUntangle leaves the map as the alignment has it: with folds, and with Deformed off the target's surface.
	SkipUntangle bool `json:"skip_untangle,omitempty"`

	// KeepSteps fills Result.Steps. Each step costs a distortion measurement and
	// about ten bytes a vertex; the map does not depend on it.
	KeepSteps bool `json:"-"`
	// OnStep, if set, receives each step as it finishes, and implies KeepSteps.
	OnStep func(Step) `json:"-"`
	// OnProgress, if set, receives the running stage and the share of it that is
	// done. Both callbacks are called one at a time and should return quickly.
	OnProgress func(stage Stage, done float64) `json:"-"`
}

// Defaults returns the options of a preset with every parameter filled in.
func Defaults(preset Preset) Options { return Options{Preset: preset}.WithDefaults() }

// WithDefaults returns the options with the preset's value for each parameter that is not set.
func (o Options) WithDefaults() Options {
	if o.Preset != Paper {
		o.Preset = Auto
	}
	for _, p := range Parameters {
		p.fill(&o)
	}
	return o
}

// Validate returns an error that names the first option that is out of range
// whatever the shapes are.
func (o Options) Validate() error {
	const lastHypothesis, mostScale = 1000, 1e30
	if o.Preset != "" && o.Preset != Auto && o.Preset != Paper {
		return fmt.Errorf("unknown preset %q: use %q or %q", o.Preset, Auto, Paper)
	}
	if o.Hypothesis < 0 || o.Hypothesis > lastHypothesis {
		return fmt.Errorf("the hypothesis is %d, outside 0 to %d", o.Hypothesis, lastHypothesis)
	}
	if !slices.Contains([]Mirror{"", MirrorNever, MirrorAuto, MirrorAlways}, o.Mirror) {
		return fmt.Errorf("unknown mirror %q: use %q, %q or %q", o.Mirror, MirrorNever, MirrorAuto, MirrorAlways)
	}
	if o.Scale != 0 && !(o.Scale >= 1/mostScale && o.Scale <= mostScale) {
		return fmt.Errorf("the scale is %g, outside %g to %g", o.Scale, 1/mostScale, mostScale)
	}
	for _, p := range Parameters {
		if err := p.validate(&o); err != nil {
			return err
		}
	}
	return nil
}

// checkVertices checks the options that name vertices.
func (o Options) checkVertices(source, target *geom.Shape) error {
	pinned := map[int32]int32{}
	for k, l := range o.Landmarks {
		if err := cmp.Or(checkVertex("source", l.Source, source), checkVertex("target", l.Target, target)); err != nil {
			return fmt.Errorf("landmark %d: %w", k+1, err)
		}
		if earlier, ok := pinned[l.Source]; ok && earlier != l.Target {
			return fmt.Errorf("landmark %d: source vertex %d is already pinned to target vertex %d", k+1, l.Source, earlier)
		}
		pinned[l.Source] = l.Target
	}
	if err := cmp.Or(o.checkIgnored("source", o.IgnoreSource, source), o.checkIgnored("target", o.IgnoreTarget, target)); err != nil {
		return err
	}
	if err := cmp.Or(o.checkFeatures(source, target), o.checkColours(source, target)); err != nil {
		return err
	}
	if o.Init == nil {
		return nil
	}
	return checkMap("the initial map", o.Init, source, target)
}

func (o Options) checkIgnored(role string, ignored []int32, shape *geom.Shape) error {
	for _, v := range ignored {
		if v < 0 || int(v) >= len(shape.Points) {
			return fmt.Errorf("ignored %s vertex %d is outside 0 to %d", role, v, len(shape.Points)-1)
		}
	}
	for k, l := range o.Landmarks {
		v := l.Source
		if role == "target" {
			v = l.Target
		}
		if slices.Contains(ignored, v) {
			return fmt.Errorf("landmark %d: %s vertex %d is left out of the match", k+1, role, v)
		}
	}
	return nil
}

func checkVertex(role string, v int32, shape *geom.Shape) error {
	if v < 0 || int(v) >= len(shape.Points) {
		return fmt.Errorf("%s vertex %d is outside 0 to %d", role, v, len(shape.Points)-1)
	}
	if !shape.Points[v].IsFinite() {
		return fmt.Errorf("%s vertex %d has no finite position", role, v)
	}
	return nil
}

func checkMap(name string, mapping []int32, source, target *geom.Shape) error {
	if len(mapping) != len(source.Points) {
		return fmt.Errorf("%s has %d entries, but the source has %d vertices", name, len(mapping), len(source.Points))
	}
	for v, image := range mapping {
		if image < None || int(image) >= len(target.Points) {
			return fmt.Errorf("%s sends vertex %d to %d, but the target's vertices are 0 to %d", name, v, image, len(target.Points)-1)
		}
	}
	return nil
}
