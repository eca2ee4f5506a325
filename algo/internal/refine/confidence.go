package refine

import (
	"math"

	"kedge/algo/internal/align"
)

// Confidence rates each source vertex from 0 to 1.
func Confidence(a *align.Alignment, anchors []int32) []float32 {
	s := a.Forward
	ev := a.NodeEvidence()
	out := make([]float32, len(s.Level.Cell))
	for v, node := range s.Level.Cell {
		out[v] = float32(math.Exp(-3 * ev[node].Mean(align.Stretch)))
		if anchors != nil && anchors[v] >= 0 {
			out[v] = 1
		}
	}
	return out
}
