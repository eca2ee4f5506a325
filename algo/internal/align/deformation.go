package align

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
)

// Deformation is one shape's level on its way onto the other's.
type Deformation struct {
	Level *proxy.Level
	// Placed and Rotation are each node's position and rotation in the other shape's space.
	Placed   []geom.Vec
	Rotation []linalg.Mat3
	// Scale is how much larger the other shape is round each node. It varies slowly.
	Scale []float64
	// Match is the other shape's nearest node, and Offset leads from it, in its tangent plane, to
	// the nearest point.
	Match  []int32
	Offset []geom.Vec
	// Trust is 0 for a node that lies beyond the other shape's rim or inside its glue, and otherwise 1.
	Trust []float64
	// misfit is the squared distance to the match in the joint embedding.
	misfit []float32

	// isGlued says that the shape does not deform, and its nodes only lie on their matches.
	isGlued bool
	// held are those of the pins and hints that the global step's matrix has.
	pins, hints, held []pin

	previous      []geom.Vec
	spareRotation []linalg.Mat3
	embedding     linalg.Rows
	factor        *linalg.Cholesky
	pull          []float64
	goal          []geom.Vec
	weight        []float64
}

func newDeformation(level *proxy.Level) *Deformation {
	n := level.Len()
	return &Deformation{
		Level: level, previous: make([]geom.Vec, n), Placed: make([]geom.Vec, n), Rotation: make([]linalg.Mat3, n), spareRotation: make([]linalg.Mat3, n),
		Match: make([]int32, n), Offset: make([]geom.Vec, n), Trust: linalg.Filled(n, 1.0), Scale: linalg.Filled(n, 1.0), misfit: make([]float32, n),
		embedding: linalg.NewRows(n, embeddingSize+level.Descriptors.Dim), pull: make([]float64, n),
		goal: make([]geom.Vec, n), weight: make([]float64, n),
	}
}

// gatherGoals averages, for each node, where its own match and the other shape's matches want it.
func (d *Deformation) gatherGoals(other *Deformation) {
	for i, j := range d.Match {
		weight := d.Level.Mass[i] * d.Trust[i]
		d.goal[i], d.weight[i] = other.Level.Points[j].Add(d.Offset[i]).Scale(weight), weight
	}
	for j, i := range other.Match {
		weight := other.Level.Mass[j] * other.Trust[j]
		d.goal[i] = d.goal[i].AddScaled(weight, other.Level.Points[j].Sub(d.moved(i, other.Offset[j])))
		d.weight[i] += weight
	}
	for i, weight := range d.weight {
		// What a node lacks of two full pulls holds it where it is, so that the matrix can stay the same.
		idle := max(0, 2*d.Level.Mass[i]-weight)
		d.goal[i] = d.goal[i].AddScaled(idle, d.Placed[i]).Scale(1 / (weight + idle))
	}
}

// edgeMoments is Σ weight·(placed edge)·(edge)ᵀ round a node.
func (d *Deformation) edgeMoments(i int32) (moments linalg.Mat3) {
	l := d.Level
	for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
		j := l.Graph.Index[k]
		moments.AddOuter(-l.Stiffness.Off[k], d.Placed[j].Sub(d.Placed[i]), l.Points[j].Sub(l.Points[i]))
	}
	return moments
}

// localStep is ARAP's local step. Each rotation also leans towards its neighbours', which resists
// creasing (Levi and Gotsman, 2015), and its normal towards facing, if that is not nil.
func (d *Deformation) localStep(smoothing float64, facing func(i int32) geom.Vec) {
	l := d.Level
	for i := range int32(l.Len()) {
		moments := d.edgeMoments(i)
		if facing != nil {
			moments.AddOuter(l.Mass[i], facing(i), l.Normals[i])
		}
		neighbours := l.Graph.Row(i)
		share := smoothing * l.Mass[i] / float64(len(neighbours))
		for _, j := range neighbours {
			moments.AddScaled(share, &d.Rotation[j])
		}
		d.spareRotation[i] = moments.RotationNear(&d.Rotation[i])
	}
	d.Rotation, d.spareRotation = d.spareRotation, d.Rotation
}

// globalStep is ARAP's global step: the positions that best keep the rotated edges and meet the goals.
func (d *Deformation) globalStep() {
	l := d.Level
	for i := range d.Placed {
		d.Placed[i] = d.goal[i].Scale(d.pull[i])
	}
	for _, p := range d.held {
		d.Placed[p.node] = d.Placed[p.node].AddScaled(p.stiffness, p.goal.Sub(d.moved(p.node, p.offset)))
	}
	for i := range int32(l.Len()) {
		for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
			j := l.Graph.Index[k]
			force := d.Rotation[i].Apply(l.Points[j].Sub(l.Points[i])).Scale(-d.Scale[i] * l.Stiffness.Off[k] / 2)
			d.Placed[i], d.Placed[j] = d.Placed[i].Sub(force), d.Placed[j].Add(force)
		}
	}
	d.factor.SolveVecs(d.Placed)
}

// strain returns how far the edges round a node are from moving rigidly, relative to their length.
func (d *Deformation) strain(i int32) float64 {
	l := d.Level
	change, size := 0.0, 1e-300
	for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
		j := l.Graph.Index[k]
		edge := l.Points[j].Sub(l.Points[i])
		change -= l.Stiffness.Off[k] * d.Rotation[i].Apply(edge).Dist2(d.Placed[j].Sub(d.Placed[i]))
		size -= l.Stiffness.Off[k] * edge.Dot(edge)
	}
	return change / size
}

// Carry moves a point in a node's cell, blending the motions of the node and its neighbours.
func (d *Deformation) Carry(node int32, p geom.Vec) geom.Vec {
	if d.isGlued { // a neighbour may belong to another limb
		return d.Placed[node].Add(d.moved(node, p.Sub(d.Level.Points[node])))
	}
	var sum geom.Vec
	total := 0.0
	add := func(i int32) {
		offset := p.Sub(d.Level.Points[i])
		weight := 1 / (offset.Dot(offset) + tuning.blendSoftness*d.Level.Step*d.Level.Step)
		sum, total = sum.AddScaled(weight*weight, d.Placed[i].Add(d.moved(i, offset))), total+weight*weight
	}
	add(node)
	for _, i := range d.Level.Graph.Row(node) {
		add(i)
	}
	return sum.Scale(1 / total)
}

// addMomentum carries each node on by a share of its last move.
func (d *Deformation) addMomentum(share float64) {
	for i, p := range d.Placed {
		d.Placed[i], d.previous[i] = p.AddScaled(share, p.Sub(d.previous[i])), p
	}
}

// TrustedMatches returns Match with -1 for the nodes that are not trusted.
func (d *Deformation) TrustedMatches() []int32 {
	matches := linalg.Filled(len(d.Match), int32(-1))
	for i, j := range d.Match {
		if d.Trust[i] > 0 {
			matches[i] = j
		}
	}
	return matches
}

// moved returns an offset from a node as it lies in the other shape's space.
func (d *Deformation) moved(node int32, offset geom.Vec) geom.Vec {
	return d.Rotation[node].Apply(offset).Scale(d.Scale[node])
}

// fitScales fits each node's scale to its edges, smooths the scales, and keeps a share of their logarithms.
func (d *Deformation) fitScales(ctx context.Context, share float64) {
	l := d.Level
	logs := make([]float64, l.Len())
	for i := range int32(l.Len()) {
		placed, size := 0.0, 1e-300
		for k := l.Graph.Start[i]; k < l.Graph.Start[i+1]; k++ {
			j := l.Graph.Index[k]
			edge := l.Points[j].Sub(l.Points[i])
			placed -= l.Stiffness.Off[k] * d.Placed[j].Dist2(d.Placed[i])
			size -= l.Stiffness.Off[k] * edge.Dot(edge)
		}
		logs[i] = math.Log(min(max(math.Sqrt(placed/size), 1/tuning.mostScale), tuning.mostScale))
	}
	for i, x := range l.Blurred(ctx, tuning.scaleBlur, logs) {
		d.Scale[i] = math.Exp(share * x)
	}
}

// IsNearlyRigid reports whether one rotation nearly serves the whole shape.
func (d *Deformation) IsNearlyRigid() bool {
	var mean linalg.Mat3
	area := 1e-300
	for i := range d.Rotation {
		mean.AddScaled(d.Trust[i]*d.Level.Mass[i], &d.Rotation[i])
		area += d.Trust[i] * d.Level.Mass[i]
	}
	nearest := mean.NearestRotation()
	return (nearest.Dot(&mean)/area-1)/2 > tuning.rigidCosine
}
