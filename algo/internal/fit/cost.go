package main

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"kedge/algo/internal/matching/align"
)

// costFit tunes [fitCost].
var costFit = struct {
	// A candidate is chosen with a chance that falls with the power sharpness of its cost. That stands in for the
	// choice of the cheapest, which has no gradient.
	sharpness float64
	// Its worth falls by a factor of e for each length tolerance by which it misses more than the best.
	tolerance float64
	// hopeless is added to a contest's expected worth, so that one which nothing wins cannot decide.
	hopeless float64
	// stiffness holds the exponents to those that the search was made with: the candidates say little about exponents far from those.
	stiffness float64
}{sharpness: 3, tolerance: 0.025, hopeless: 0.02, stiffness: 0.05}

// exponentsOf lists a weighing's exponents in the order of [align.Alignment.Factors].
func exponentsOf(w *align.Weighing) []float64 { return append(slices.Clone(w.Exponents[:]), w.Area) }

// contestLoss returns how badly some exponents choose in a contest, and adds its gradient, times a weight.
func contestLoss(exponents, gradient []float64, contest []candidate, weight float64) float64 {
	chances, worths, least := make([]float64, len(contest)), make([]float64, len(contest)), math.Inf(1)
	for k, c := range contest {
		chances[k], least = -costFit.sharpness*floats.Dot(exponents, c.Factors), min(least, c.Miss)
	}
	total := floats.LogSumExp(chances)
	for k, c := range contest {
		chances[k], worths[k] = math.Exp(chances[k]-total), math.Exp((least-c.Miss)/costFit.tolerance)
	}
	expected := floats.Dot(chances, worths)
	for k, c := range contest {
		floats.AddScaled(gradient, weight*costFit.sharpness*chances[k]*(worths[k]-expected)/(expected+costFit.hopeless), c.Factors)
	}
	return -weight * math.Log(expected+costFit.hopeless)
}

// minimise returns where a smooth function is least. It is given a zeroed gradient to add to.
func minimise(start []float64, loss func(x, gradient []float64) float64) []float64 {
	problem := optimize.Problem{
		Func: func(x []float64) float64 { return loss(x, make([]float64, len(x))) },
		Grad: func(gradient, x []float64) {
			clear(gradient)
			loss(x, gradient)
		},
	}
	// A line search that stalls at the rounding of the loss is an error, but leaves the best point.
	result, _ := optimize.Minimize(problem, start, &optimize.Settings{GradientThreshold: 1e-5, MajorIterations: 400}, &optimize.BFGS{})
	return result.X
}

// fitCost returns the weighing under which the cheapest candidates of some contests are the truest.
// No exponent changes its sign, since a fusion would seek out whatever fault is rewarded.
func fitCost(present *align.Weighing, contests [][]candidate) align.Weighing {
	const steep = 1000 // the stiffness against a wrong sign
	start := exponentsOf(present)
	isWrong := func(k int, x float64) bool {
		inFavour := k == align.Contrast || k == align.Curving || k == align.Shared || k == len(start)-1
		return x > 0 && inFavour || x < 0 && !inFavour
	}
	exponents := minimise(start, func(x, gradient []float64) (loss float64) {
		for _, contest := range contests {
			loss += contestLoss(x, gradient, contest, 1/float64(len(contests)))
		}
		for k := range x {
			loss, gradient[k] = loss+costFit.stiffness*(x[k]-start[k])*(x[k]-start[k]), gradient[k]+2*costFit.stiffness*(x[k]-start[k])
			if isWrong(k, x[k]) {
				loss, gradient[k] = loss+steep*x[k]*x[k], gradient[k]+2*steep*x[k]
			}
		}
		return loss
	})
	// Bounds on ratios of costs, and on the cost itself, are to mean what they did.
	shrink := spread(start, contests) / spread(exponents, contests)
	for k, x := range exponents {
		exponents[k] = math.Round(100*shrink*x) / 100
		if isWrong(k, x) {
			exponents[k] = 0
		}
	}
	exponents[align.Foreign] = start[align.Foreign] // no pair of the fit has descriptors
	fitted, shift := *present, 0.0
	copy(fitted.Exponents[:], exponents)
	for _, contest := range contests {
		shift += (floats.Dot(start, contest[0].Factors) - floats.Dot(exponents, contest[0].Factors)) / float64(len(contests))
	}
	fitted.Area, fitted.Scale = exponents[len(exponents)-1], present.Scale*math.Exp(shift)
	return fitted
}

// spread returns the mean difference between the logarithms of the cost of a candidate and of the true alignment.
func spread(exponents []float64, contests [][]candidate) (mean float64) {
	for _, contest := range contests {
		for _, c := range contest {
			mean += math.Abs(floats.Dot(exponents, c.Factors)-floats.Dot(exponents, contest[0].Factors)) / float64(len(contest)*len(contests))
		}
	}
	return mean
}

// cheapest returns the candidate that a weighing chooses among those that the search found.
func cheapest(w *align.Weighing, contest []candidate) candidate {
	exponents := exponentsOf(w)
	return slices.MinFunc(contest[1:], func(a, b candidate) int {
		return cmp.Compare(floats.Dot(exponents, a.Factors), floats.Dot(exponents, b.Factors))
	})
}
