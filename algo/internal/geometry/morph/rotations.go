package morph

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/num/quat"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// fitRotations fits each node's rotation to the vertices of its own and its neighbours' cells, and finds the turns that lead there.
func (m *Morph) fitRotations(ctx context.Context, homes []int32, from, to []geom.Vec) {
	fits := make([]linalg.MotionFit, len(m.from))
	var near []int32
	for v, node := range homes {
		work.Tick(ctx, v)
		near = m.appendNear(near[:0], node)
		for _, i := range near {
			fits[i].Add(1, from[v].Sub(m.from[i]), to[v].Sub(m.to[i]))
		}
	}
	m.rotations = make([]linalg.Mat3, len(fits))
	var sum linalg.Mat3
	for i := range fits {
		m.rotations[i] = fits[i].Rigid().Linear
		sum.AddScaled(1, &m.rotations[i])
	}
	whole := sum.NearestRotation()
	back, own := whole.Transposed(), make([]quat.Number, len(fits))
	for i := range own {
		own[i] = quaternionOf(back.Times(&m.rotations[i]))
	}
	m.agree(ctx, own)
	m.whole, m.turns = turnOf(quaternionOf(whole)), make([]geom.Vec, len(own))
	for i, q := range own {
		m.turns[i] = turnOf(q)
	}
}

// agree chooses the quaternions' signs so that neighbours turn the same way round, even past half a turn.
// It follows the links along which they differ least, so that one stray rotation does not spin a limb.
func (m *Morph) agree(ctx context.Context, rotations []quat.Number) {
	const leastReal = -0.5 // no part turns by more than two thirds of a circle
	dot := func(i, j int32) float64 { return quat.Mul(rotations[i], quat.Conj(rotations[j])).Real }
	type link struct {
		i, j     int32
		likeness float64
	}
	var links []link
	root := int32(0)
	for i := range int32(len(rotations)) {
		for _, j := range m.links.Row(i) {
			if i < j {
				links = append(links, link{i, j, math.Abs(dot(i, j))})
			}
		}
		if rotations[i].Real > rotations[root].Real {
			root = i
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(b.likeness, a.likeness) })
	tree := linalg.Symmetric(ctx, len(rotations), func(add func(i, j int32)) {
		sets := geodesic.NewSets(len(rotations))
		for _, l := range links {
			if sets.Join(l.i, l.j) {
				add(l.i, l.j)
			}
		}
	})
	seen := make([]bool, len(rotations))
	seen[root] = true
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		for _, j := range tree.Row(queue[0]) {
			if seen[j] {
				continue
			}
			if dot(queue[0], j) < 0 && -rotations[j].Real > leastReal {
				rotations[j] = quat.Scale(-1, rotations[j])
			}
			seen[j], queue = true, append(queue, j)
		}
	}
}

// quaternionOf returns a rotation's unit quaternion whose real part is not negative.
func quaternionOf(r linalg.Mat3) quat.Number {
	// Each of these is the quaternion times one of its own parts. The largest is the most exact.
	q := slices.MaxFunc([]quat.Number{
		{Real: 1 + r.X.X + r.Y.Y + r.Z.Z, Imag: r.Z.Y - r.Y.Z, Jmag: r.X.Z - r.Z.X, Kmag: r.Y.X - r.X.Y},
		{Real: r.Z.Y - r.Y.Z, Imag: 1 + r.X.X - r.Y.Y - r.Z.Z, Jmag: r.X.Y + r.Y.X, Kmag: r.X.Z + r.Z.X},
		{Real: r.X.Z - r.Z.X, Imag: r.X.Y + r.Y.X, Jmag: 1 - r.X.X + r.Y.Y - r.Z.Z, Kmag: r.Y.Z + r.Z.Y},
		{Real: r.Y.X - r.X.Y, Imag: r.X.Z + r.Z.X, Jmag: r.Y.Z + r.Z.Y, Kmag: 1 - r.X.X - r.Y.Y + r.Z.Z},
	}, func(a, b quat.Number) int { return cmp.Compare(quat.Abs(a), quat.Abs(b)) })
	return quat.Scale(math.Copysign(1/quat.Abs(q), q.Real), q)
}

// turnOf returns a unit quaternion's axis times its angle, which is from 0 to a whole circle.
func turnOf(q quat.Number) geom.Vec {
	axis := geom.Vec{X: q.Imag, Y: q.Jmag, Z: q.Kmag}
	return axis.Unit().Scale(2 * math.Atan2(axis.Len(), q.Real))
}
