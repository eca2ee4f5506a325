package qap

import (
	"math"
	"math/rand/v2"

	"kedge/algo/internal/numeric/linalg"
)

// Problem is one relaxed assignment: minimise ‖S₁D − DS₂‖² + ‖M₁D − DM₂‖² over matrices D
// whose rows are source vertices. A free row has weights on its candidates, an
// anchor's row is fixed, and all other rows are zero.
type Problem struct {
	Anchors    []int32 // a map
	Free       []int32
	Candidates linalg.Pattern // a row for each of Free
	Weights    []float32      // parallel to Candidates.Index: the start, and then the solution
}

// Row returns the weights of free row r, not a copy.
func (p *Problem) Row(r int) []float32 {
	return p.Weights[p.Candidates.Start[r]:p.Candidates.Start[r+1]]
}

// Best returns the heaviest candidate of free row r, or -1 if it has none.
func (p *Problem) Best(r int) int32 {
	best, heaviest := int32(-1), float32(-math.MaxFloat32)
	for k := p.Candidates.Start[r]; k < p.Candidates.Start[r+1]; k++ {
		if p.Weights[k] > heaviest {
			best, heaviest = p.Candidates.Index[k], p.Weights[k]
		}
	}
	return best
}

// NewProblem gives each free vertex its candidates, with equal weights.
func NewProblem(anchors, free []int32, candidates [][]int32) *Problem {
	p := &Problem{Anchors: anchors, Free: free, Candidates: linalg.Pattern{Start: make([]int32, 1, len(free)+1)}}
	for _, row := range candidates {
		p.Candidates.Index = append(p.Candidates.Index, row...)
		p.Candidates.Start = append(p.Candidates.Start, int32(len(p.Candidates.Index)))
		for range row {
			p.Weights = append(p.Weights, 1/float32(len(row)))
		}
	}
	return p
}

// startFrom gives each row the weights that it had in an earlier problem, which may be nil. A vertex
// that was not free there has all its weight on its entry in a map. n is the size of the target.
func (p *Problem) startFrom(earlier *Problem, mapping []int32, n int) {
	if earlier == nil {
		earlier = &Problem{}
	}
	earlierRow, dense := linalg.Invert(earlier.Free, len(mapping)), make([]float32, n)
	for r, v := range p.Free {
		var targets []int32
		var weights []float32
		if e := earlierRow[v]; e >= 0 {
			targets, weights = earlier.Candidates.Row(e), earlier.Row(int(e))
		} else if mapping[v] >= 0 {
			targets, weights = mapping[v:v+1], certain
		}
		for k, j := range targets {
			dense[j] = weights[k]
		}
		for k, j := range p.Candidates.Row(int32(r)) {
			p.Row(r)[k] = dense[j]
		}
		for _, j := range targets {
			dense[j] = 0
		}
	}
}

// startAtRandom draws weights whose rows sum to about 1, the same each time.
func (p *Problem) startAtRandom() {
	random := rand.New(rand.NewPCG(1, 1))
	for k := range p.Weights {
		p.Weights[k] *= 2 * random.Float32()
	}
}

// normaliseRows scales each row to a sum of 1.
func (p *Problem) normaliseRows() {
	for r := range p.Free {
		row, sum := p.Row(r), float32(1e-30)
		for _, weight := range row {
			sum += weight
		}
		sum = 1 / sum
		for k := range row {
			row[k] *= sum
		}
	}
}
