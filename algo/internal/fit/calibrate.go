package main

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"kedge/algo/internal/matching/rank"
)

const (
	// near is the miss up to which a place is right.
	near = 0.08
	// ridge draws the weights of the signs towards zero.
	ridge = 1e-4
)

func calibrationOf(weights []float64) (c rank.Calibration) {
	copy(c.Contest[:], weights)
	copy(c.Fit[:], weights[rank.ContestSigns:])
	return c
}

// calibrate returns the calibration under which what happened is likeliest. Each pair counts as much as any other.
func calibrate(observations []observation) rank.Calibration {
	const certain = 1 - 1e-9
	start := make([]float64, rank.ContestSigns+rank.FitSigns)
	start[1] = -1 // the rivals' support counts against a node
	return calibrationOf(minimise(start, func(x, gradient []float64) float64 {
		c, loss := calibrationOf(x), ridge*floats.Dot(x, x)
		floats.AddScaled(gradient, 2*ridge, x)
		for _, o := range observations {
			weight := 1 / float64(len(observations)*max(1, len(o.Places)))
			for k := range o.Places {
				p := &o.Places[k]
				unrivalled, fitting := c.Chances(&p.Reading)
				chance := max(1-certain, certain*unrivalled*fitting)
				likelihood, slope := chance, -1.0 // of the loss, by the chance's logarithm
				if p.Miss > near {
					likelihood, slope = 1-chance, chance/(1-chance)
				}
				loss -= weight * math.Log(likelihood)
				floats.AddScaled(gradient[:rank.ContestSigns], weight*slope*(1-unrivalled), p.Contest[:])
				floats.AddScaled(gradient[rank.ContestSigns:], weight*slope*(1-fitting), p.Fit[:])
			}
		}
		return loss
	}))
}

// confidence returns the mean over an observation's places, or 1 if all were anchors.
func (o observation) confidence(c *rank.Calibration) float64 {
	doubt := 0.0
	for k := range o.Places {
		unrivalled, fitting := c.Chances(&o.Places[k].Reading)
		doubt += (1 - unrivalled*fitting) / float64(len(o.Places))
	}
	return 1 - doubt
}
