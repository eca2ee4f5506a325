package proxy

import (
	"context"
	"math"

	"kedge/algo/internal/numeric/linalg"
)

// The columns of Level.Features.
const (
	// Detail and Relief are mean curvature less its local average, at a small and a middle scale.
	Detail = iota
	Relief
	// Girth is mean curvature at a large scale, which tells a wrist from a waist.
	Girth
	// Saddle is Gaussian curvature at the middle scale.
	Saddle
	FeatureCount
)

// curvature tunes the features, for a shape of unit area.
var curvature = struct {
	// gentle is the curvature above which it counts by its logarithm.
	gentle float64
	// small, middle and large are the lengths over which it is smoothed.
	small, middle, large float64
	// girth and saddle weigh those features, which change more with build and pose than the others.
	girth, saddle float64
}{gentle: 10, small: 0.005, middle: 0.015, large: 0.045, girth: 0.3, saddle: 0.3}

func curvatureFeatures(ctx context.Context, l *Level) linalg.Rows {
	mean, gaussian := make([]float64, l.Len()), make([]float64, l.Len())
	for i := range int32(l.Len()) {
		u, v := l.Tangents[i][0], l.Tangents[i][1]
		var uu, uv, vu, vv float64 // the shape operator: the gradient of the normal
		for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
			turn, slope := l.Normals[l.Graph.Index[k]].Sub(l.Normals[i]), l.Slopes[k]
			x, y := turn.Dot(u), turn.Dot(v)
			uu, uv = uu+x*float64(slope[0]), uv+x*float64(slope[1])
			vu, vv = vu+y*float64(slope[0]), vv+y*float64(slope[1])
		}
		// Compressed, so that a fingertip does not outweigh a whole back.
		mean[i], gaussian[i] = math.Asinh((uu+vv)/2/curvature.gentle), math.Asinh((uu*vv-uv*vu)/(curvature.gentle*curvature.gentle))
	}
	fine, medium := l.BlurredOnce(ctx, curvature.small, mean), l.BlurredOnce(ctx, curvature.middle, mean)
	broad, saddle := l.BlurredOnce(ctx, curvature.large, mean), l.BlurredOnce(ctx, curvature.middle, gaussian)
	features := linalg.NewRows(l.Len(), FeatureCount)
	for i := range l.Len() {
		row := features.Row(i)
		row[Detail], row[Relief] = float32(fine[i]-medium[i]), float32(medium[i]-broad[i])
		row[Girth], row[Saddle] = float32(curvature.girth*broad[i]), float32(curvature.saddle*saddle[i])
	}
	return features
}

func averageFeatures(fine, coarse *Level) linalg.Rows {
	features, mass := linalg.NewRows(coarse.Len(), fine.Features.Dim), make([]float32, coarse.Len())
	for i := range fine.Len() {
		node, weight := int(coarse.CellOf(fine, int32(i))), float32(fine.Mass[i])
		mass[node] += weight
		for c, x := range fine.Features.Row(i) {
			features.Row(node)[c] += weight / mass[node] * (x - features.Row(node)[c])
		}
	}
	return features
}
