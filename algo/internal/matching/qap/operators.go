package qap

import (
	"math"

	"kedge/algo/internal/numeric/linalg"
)

// entry holds the two matrices' values at one place, so that one pass serves both.
type entry struct{ stiffness, mass float32 }

func (e entry) plus(weight float32, other entry) entry {
	return entry{e.stiffness + weight*other.stiffness, e.mass + weight*other.mass}
}

func (e entry) dot(other entry) float32 { return e.stiffness*other.stiffness + e.mass*other.mass }

// Operators are a shape's two sparse pairwise descriptors. Each row starts with its diagonal.
type Operators struct {
	linalg.Pattern
	values []entry
	norm2  float32 // a typical squared norm, for the first step
}

func (o *Operators) row(v int32) ([]int32, []entry) {
	first, end := o.Start[v], o.Start[v+1]
	return o.Index[first:end], o.values[first:end]
}

// PlainOperators keeps the stiffness as it is and measures the mass in massUnit, which
// both shapes must share. massWeight is the paper's μ.
func PlainOperators(stiffness, mass *linalg.Sym, massUnit, massWeight float64) *Operators {
	n := stiffness.Len()
	return newOperators(stiffness, mass, linalg.Filled(n, 1.0), linalg.Filled(n, 1/math.Sqrt(massUnit)), massWeight)
}

// UnitOperators scales both matrices to a unit diagonal, so that slivers and large
// triangles have no more say than others.
func UnitOperators(stiffness, mass *linalg.Sym, massWeight float64) *Operators {
	scales := func(a *linalg.Sym) []float64 {
		out := make([]float64, len(a.Diag))
		for i, d := range a.Diag {
			if d > 0 {
				out[i] = 1 / math.Sqrt(d)
			}
		}
		return out
	}
	return newOperators(stiffness, mass, scales(stiffness), scales(mass), massWeight)
}

func newOperators(stiffness, mass *linalg.Sym, stiffnessScale, massScale []float64, massWeight float64) *Operators {
	n := stiffness.Len()
	o := &Operators{values: make([]entry, 0, n+len(stiffness.Index))}
	o.Start, o.Index = make([]int32, 1, n+1), make([]int32, 0, cap(o.values))
	root := math.Sqrt(massWeight)
	add := func(i, j int32, s, m float64) {
		o.Index = append(o.Index, j)
		o.values = append(o.values, entry{float32(s * stiffnessScale[i] * stiffnessScale[j]), float32(root * m * massScale[i] * massScale[j])})
	}
	for i := range int32(n) {
		add(i, i, stiffness.Diag[i], mass.Diag[i])
		diagonal := o.values[len(o.values)-1]
		o.norm2 += 4 * diagonal.dot(diagonal) / float32(n)
		for k := stiffness.Start[i]; k < stiffness.Start[i+1]; k++ {
			add(i, stiffness.Index[k], stiffness.Off[k], mass.Off[k])
		}
		o.Start = append(o.Start, int32(len(o.Index)))
	}
	return o
}
