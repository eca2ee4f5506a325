package main

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/testkit/shapetest"
)

// contests returns some in which only the tear says how true a candidate is.
func contests(count int) (all [][]candidate) {
	random := shapetest.Random(1)
	for range count {
		contest := make([]candidate, 6)
		for k := range contest {
			for range exponentsOf(align.WeighingFor(false)) {
				contest[k].Factors = append(contest[k].Factors, 0.2*random.NormFloat64())
			}
			contest[k].Miss = 0.3 + 0.3*contest[k].Factors[align.Tear]
		}
		all = append(all, contest)
	}
	return all
}

func TestTheLossHasTheGradientThatItGives(t *testing.T) {
	contest, x := contests(1)[0], exponentsOf(align.WeighingFor(false))
	gradient := make([]float64, len(x))
	contestLoss(x, gradient, contest, 1)
	numeric := fd.Gradient(nil, func(x []float64) float64 { return contestLoss(x, make([]float64, len(x)), contest, 1) }, x, &fd.Settings{Formula: fd.Central})
	if !floats.EqualApprox(gradient, numeric, 1e-6) {
		t.Errorf("the gradient is %v, and by differences %v", gradient, numeric)
	}
}

func TestTheFitFindsTheEvidenceThatTells(t *testing.T) {
	fitted := fitCost(align.WeighingFor(false), contests(300))
	if others := slices.Delete(slices.Clone(fitted.Exponents[:align.Foreign]), align.Tear, align.Tear+1); fitted.Exponents[align.Tear] < 2*slices.Max(others) {
		t.Errorf("the exponents are %v", fitted.Exponents)
	}
}

func TestTheCalibrationFindsTheChancesThatMadeTheData(t *testing.T) {
	random, truth := shapetest.Random(1), rank.Calibration{Contest: [rank.ContestSigns]float64{1, -2}, Fit: [rank.FitSigns]float64{1, 1.5}}
	var o observation
	for range 8000 {
		p := place{Reading: rank.Reading{Contest: [rank.ContestSigns]float64{1, random.NormFloat64()}, Fit: [rank.FitSigns]float64{1, random.NormFloat64()}}}
		if unrivalled, fitting := truth.Chances(&p.Reading); random.Float64() > unrivalled*fitting {
			p.Miss = 2 * near
		}
		o.Places = append(o.Places, p)
	}
	fitted := calibrate([]observation{o})
	for _, p := range o.Places[:200] {
		a, b := truth.Chances(&p.Reading)
		if c, d := fitted.Chances(&p.Reading); math.Abs(a*b-c*d) > 0.06 {
			t.Fatalf("a chance of %.2f is fitted as %.2f", a*b, c*d)
		}
	}
}

func TestARunWritesBothFilesAndResumes(t *testing.T) {
	if testing.Short() {
		t.Skip("it matches a few pairs")
	}
	folder := t.TempDir()
	for _, name := range []string{"align", "rank"} {
		if err := os.Mkdir(filepath.Join(folder, name), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	s := settings{observations: filepath.Join(folder, "seen.jsonl"), into: folder, share: 0.006, seed: 1}
	var first, second strings.Builder
	if err := run(t.Context(), s, nil, io.Discard, &first); err != nil {
		t.Fatal(err)
	}
	if err := run(t.Context(), s, nil, io.Discard, &second); err != nil || !strings.Contains(first.String(), "of 3") || second.String() != "\n" {
		t.Errorf("the first run said %q, and the second %q with the error %v", &first, &second, err)
	}
	for name, want := range map[string]string{"align": "var betweenParts = Weighing{", "rank": "var calibration = Calibration{"} {
		if text, err := os.ReadFile(filepath.Join(folder, name, "fitted.go")); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s has %q, with the error %v", name, text, err)
		}
	}
}

func TestAClassWithoutItsTruthNamesTheFile(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"a.off", "b.off", "c.off"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := readClass(filepath.Join(folder, "*.off")); err == nil || !strings.Contains(err.Error(), "a.vts") {
		t.Errorf("the error is %v", err)
	}
}
