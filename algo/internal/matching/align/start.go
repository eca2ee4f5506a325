package align

import (
	"context"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
)

// starting tunes the first deformation.
var starting = struct {
	// Rough maps are noisy, so from them it is stiff. reach is as in a [leg], and smoothing as in [tuning].
	reach, smoothing float64
	// facing weighs the matches' normals in the first rotations.
	facing float64
	// rotationSteps are local steps alone, and steps are both of ARAP's.
	rotationSteps, steps int
	// pairsReach, pairsFacing and pairsSteps are the same for a start from pairs.
	pairsReach, pairsFacing float64
	pairsSteps              int
}{reach: 0.07, smoothing: 8, facing: 2, rotationSteps: 3, steps: 2, pairsReach: 0.04, pairsFacing: 0.5, pairsSteps: 3}

// Coarsely aligns the coarse levels, from rough maps between all their nodes.
func Coarsely(ctx context.Context, pair Pair, forward, backward []int32) *Alignment {
	a := newAlignment(pair, pair.Source.Coarse, pair.Target.Coarse)
	copy(a.Forward.Match, forward)
	copy(a.Backward.Match, backward)
	a.judgeOverhang()
	a.eachDirection(ctx, func(d, other *Deformation) {
		for i, j := range d.Match {
			d.Placed[i] = other.Level.Points[j]
		}
		d.gatherGoals(other)
		for range starting.rotationSteps {
			d.localStep(starting.smoothing, func(i int32) geom.Vec { return other.Level.Normals[d.Match[i]].Scale(starting.facing) })
		}
		d.factorise(ctx, starting.reach)
		for range starting.steps {
			d.globalStep()
			d.localStep(starting.smoothing, nil)
		}
	})
	a.run(ctx, coarseShort)
	return a
}

// FromPairs aligns the coarse levels from at least one pair of a source and a target vertex. The pairs
// may cover only a part of either shape.
func FromPairs(ctx context.Context, pair Pair, pairs [][2]int32) *Alignment {
	a := newAlignment(pair, pair.Source.Coarse, pair.Target.Coarse)
	a.eachDirection(ctx, func(d, other *Deformation) {
		if d == a.Forward {
			d.layOn(other, pair, pairs)
		} else {
			d.layOn(other, pair.Swapped(), Reversed(pairs))
		}
		if !d.isGlued {
			d.relax(ctx)
		}
	})
	a.run(ctx, coarseShort)
	return a
}

// layOn moves each node that has a pair in its cell as the pairs round it move, and gives it weight.
// The others follow their neighbours rigidly.
func (d *Deformation) layOn(other *Deformation, pair Pair, pairs [][2]int32) {
	l, from, to := d.Level, pair.Source.Surface, pair.Target.Surface
	own := linalg.Filled(l.Len(), [2]int32{-1, -1})
	for _, p := range pairs {
		node := l.Cell[p[0]]
		if own[node][0] < 0 || from.Points[p[0]].Dist2(l.Points[node]) < from.Points[own[node][0]].Dist2(l.Points[node]) {
			own[node] = p
		}
	}
	var laid []int32
	isLaid, rings := make([]bool, l.Len()), geodesic.NewRings(&l.Graph.Pattern)
	for node, centre := range own {
		if centre[0] < 0 {
			continue
		}
		var moments linalg.Mat3
		for _, j := range rings.Around(2, int32(node)) {
			p := own[j]
			if p[0] < 0 {
				continue
			}
			here, there := from.Points[p[0]].Sub(from.Points[centre[0]]), to.Points[p[1]].Sub(to.Points[centre[1]])
			weight := 1 / (l.Step*l.Step + here.Dot(here) + there.Dot(there)) // so that a stray pair counts no more than another
			moments.AddOuter(weight, there, here)
			moments.AddOuter(weight*starting.pairsFacing*l.Step*l.Step, pair.Target.Mid.NormalAt(p[1]), pair.Source.Mid.NormalAt(p[0]))
		}
		d.Rotation[node] = moments.NearestRotation()
		d.Placed[node] = to.Points[centre[1]].Add(d.Rotation[node].Apply(l.Points[node].Sub(from.Points[centre[0]])))
		d.Match[node], d.weight[node] = other.Level.Cell[centre[1]], 1
		laid, isLaid[node] = append(laid, int32(node)), true
	}
	for k := 0; k < len(laid); k++ {
		i := laid[k]
		for _, j := range l.Graph.Row(i) {
			if !isLaid[j] {
				d.Rotation[j], d.Match[j] = d.Rotation[i], d.Match[i]
				d.Placed[j] = d.Placed[i].Add(d.Rotation[i].Apply(l.Points[j].Sub(l.Points[i])))
				laid, isLaid[j] = append(laid, j), true
			}
		}
	}
}

// relax evens out a deformation, while the nodes that have weight are drawn to where they are.
func (d *Deformation) relax(ctx context.Context) {
	d.factorise(ctx, starting.pairsReach)
	copy(d.goal, d.Placed)
	for range starting.pairsSteps {
		d.globalStep()
		d.localStep(tuning.smoothing, nil)
		for i, weight := range d.weight {
			if weight == 0 {
				d.goal[i] = d.Placed[i]
			}
		}
	}
}
