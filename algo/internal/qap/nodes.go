package qap

import (
	"math"
	"slices"

	"kedge/algo/internal/geodesic"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/surface"
)

// kernelWidths are in steps between nodes. Wider kernels forgive more, and tell neighbours apart less.
var kernelWidths = struct{ narrow, wide float64 }{narrow: 0.7, wide: 1.4}

// KernelOperators are the pairwise descriptors of evenly spread nodes a step apart. One-ring weights
// say little where the nodes of two shapes do not coincide, so two short-range heat kernels take
// their place, as in Vestner et al. (2017): a narrow one for the stiffness and a wide one for the mass.
func KernelOperators(nodes *surface.Sheet, step, massWeight float64) *Operators {
	pattern := geodesic.Widen(&nodes.Graph.Pattern, 2)
	for i := range int32(pattern.Len()) {
		slices.Sort(pattern.Row(i))
	}
	kernel := func(width float64) (*linalg.Sym, []float64) {
		k, scales := linalg.NewSym(pattern), make([]float64, nodes.Len())
		for i, p := range nodes.Points {
			k.Diag[i], scales[i] = 1, 1
			for e := k.Start[i]; e < k.Start[i+1]; e++ {
				k.Off[e] = math.Exp(-p.Dist2(nodes.Points[k.Index[e]]) / (2 * width * width))
				scales[i] += k.Off[e]
			}
			scales[i] = 1 / math.Sqrt(scales[i])
		}
		return k, scales
	}
	narrow, narrowScales := kernel(kernelWidths.narrow * step)
	wide, wideScales := kernel(kernelWidths.wide * step)
	return newOperators(narrow, wide, narrowScales, wideScales, massWeight)
}
