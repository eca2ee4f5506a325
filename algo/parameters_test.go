package algo_test

import (
	"reflect"
	"slices"
	"testing"

	"kedge/algo"
	"kedge/algo/internal/testkit/shapetest"
)

func TestZeroIsMeantOrRefusedAndNeverTheDefault(t *testing.T) {
	var meant []string
	for _, p := range algo.Parameters {
		var options algo.Options
		if p.Bool != nil || p.Set(&options, "0") != nil {
			continue
		}
		meant = append(meant, p.Flag)
		if got := p.Text(options.WithDefaults()); got != "0" {
			t.Errorf("%s: 0 became %q", p.Flag, got)
		}
		if err := p.Set(&options, ""); err != nil || !reflect.DeepEqual(options, algo.Options{}) {
			t.Errorf("%s: clearing it left %+v (error %v)", p.Flag, options, err)
		}
	}
	if want := []string{"solver-steps", "mass-weight"}; !slices.Equal(meant, want) {
		t.Errorf("0 is taken for %v, want %v", meant, want)
	}
}

func TestEverySwitchOfThePaperPresetReachesTheMap(t *testing.T) {
	slow(t)
	pair := dragon()
	base := algo.Options{Preset: algo.Paper, SkipComplete: true, Departures: "safe-step"}
	want := match(t, pair, base).Map
	for _, c := range [][2]string{
		{"mass-weight", "0"}, {"solver-steps", "0"}, {"random-start", "true"}, {"departures", "none"},
		{"departures", "safe-step,simplex"}, {"departures", "safe-step,cold-start"}, {"departures", "safe-step,normal-frame"},
	} {
		options := base
		p := algo.Parameters[slices.IndexFunc(algo.Parameters, func(p algo.Parameter) bool { return p.Flag == c[0] })]
		if err := p.Set(&options, c[1]); err != nil || slices.Equal(match(t, pair, options).Map, want) {
			t.Errorf("%s %s changes nothing (error %v)", c[0], c[1], err)
		}
	}
}

func TestWithoutTheGlobalSeedConnectivityIsNotRead(t *testing.T) {
	slow(t)
	// Noise of an edge's length leaves the connectivity as the only thing that the meshes share exactly.
	pair, random := dragon(), shapetest.Random(1)
	noisy, spacing := *pair.Target, newSurface(t, pair.Target).Spacing()
	noisy.Points = slices.Clone(noisy.Points)
	for v, p := range noisy.Points {
		noisy.Points[v] = p.AddScaled(0.25*spacing[v], shapetest.Gaussian(random))
	}
	pair.Target = &noisy
	for _, skip := range []bool{false, true} {
		steps := match(t, pair, algo.Options{SkipGlobalSeed: skip, SkipGrow: true, SkipComplete: true, SkipRefine: true, KeepSteps: true}).Steps
		if slices.ContainsFunc(steps, func(s algo.Step) bool { return s.Name == "Patches" }) == skip {
			t.Errorf("skipping %t, the last of %d steps is %s", skip, len(steps), steps[len(steps)-1].Name)
		}
	}
}
