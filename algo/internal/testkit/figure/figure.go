// Package figure makes jointed shapes in any pose and build, with their true maps, for the matcher's tests.
package figure

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/contour"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/spatial"
	"kedge/algo/internal/testkit/shapetest"
)

// Bone is a ball swept along a segment while its radius changes.
type Bone struct {
	// Parent is an earlier bone, or -1. The bone turns about From, and moves with its parent.
	Parent   int
	From, To geom.Vec
	Radii    [2]float64
	// Flatness divides its thickness along Y at rest; 0 leaves it round.
	Flatness float64
	// Stiff bones turn only with their parent.
	Stiff bool
}

// Figure is a skeleton about two units long.
type Figure []Bone

// Pose is a figure in one pose and build. Its mesh shares nothing with that of any other pose, and
// limbs that touch in it are fused, as in a scan.
type Pose struct {
	Shape   *geom.Shape
	bones   Figure
	motions []linalg.Motion
}

// Posed turns each joint at random by about bend radians, and changes each bone's girth by about the share build.
func (f Figure) Posed(seed uint64, bend, build float64) *Pose {
	random := shapetest.Random(seed)
	turns := make([]geom.Vec, len(f))
	girths := make([]float64, len(f))
	for k := range f {
		turns[k], girths[k] = shapetest.Gaussian(random).Unit().Scale(bend*(0.5+random.Float64())), math.Exp(build*random.NormFloat64())
	}
	return f.Turned(shapetest.Rotation(random), turns, girths)
}

// Turned gives the whole figure a rotation, and each bone a rotation vector and a factor on its girth.
func (f Figure) Turned(whole linalg.Mat3, turns []geom.Vec, girths []float64) *Pose {
	const cellSize, margin = 0.04, 0.15
	p := &Pose{}
	ends := &geom.Shape{}
	for k, bone := range f {
		parent := linalg.Motion{Linear: whole}
		if bone.Parent >= 0 {
			parent = p.motions[bone.Parent]
		}
		motion := linalg.Motion{Linear: parent.Linear, From: bone.From, To: parent.Apply(bone.From)}
		if !bone.Stiff {
			turn := linalg.Rotation(turns[k])
			motion.Linear = parent.Linear.Times(&turn)
		}
		bone.Radii = [2]float64{girths[k] * bone.Radii[0], girths[k] * bone.Radii[1]}
		p.bones, p.motions = append(p.bones, bone), append(p.motions, motion)
		reach := geom.Vec{X: 1, Y: 1, Z: 1}.Scale(max(bone.Radii[0], bone.Radii[1]) + margin)
		for _, end := range []geom.Vec{motion.To, motion.Apply(bone.To)} {
			ends.Points = append(ends.Points, end.Add(reach), end.Sub(reach))
		}
	}
	low, high := ends.Bounds()
	p.Shape = contour.Mesh(p.distance, low, high, cellSize)
	return p
}

// locate returns, at rest, the point of bone k's axis that is nearest to q, the way from there to q, and q's distance from the bone.
func (p *Pose) locate(k int, q geom.Vec) (foot, offset geom.Vec, distance float64) {
	bone, motion := &p.bones[k], &p.motions[k]
	along := bone.To.Sub(bone.From)
	offset = motion.Linear.ApplyTransposed(q.Sub(motion.To))
	t := min(max(offset.Dot(along)/along.Dot(along), 0), 1)
	offset = offset.AddScaled(-t, along)
	flatness := max(1, bone.Flatness)
	stretched := geom.Vec{X: offset.X, Y: offset.Y * flatness, Z: offset.Z}
	return bone.From.AddScaled(t, along), offset, (stretched.Len() - bone.Radii[0] - t*(bone.Radii[1]-bone.Radii[0])) / flatness
}

// distance blends each bone into its parent, and into no other.
func (p *Pose) distance(q geom.Vec) float64 {
	const fillet = 0.05
	var buffer [32]float64
	distances, nearest := buffer[:0], math.Inf(1)
	for k, bone := range p.bones {
		_, _, d := p.locate(k, q)
		distances = append(distances, d)
		if bone.Parent >= 0 {
			overlap := max(0, fillet-math.Abs(d-distances[bone.Parent]))
			d = min(d, distances[bone.Parent]) - overlap*overlap/(4*fillet)
		}
		nearest = min(nearest, d)
	}
	return nearest
}

// Onto returns the true map to another pose of the same figure: each vertex moves with its nearest bone.
func (p *Pose) Onto(other *Pose) []int32 {
	tree, truth := spatial.NewTree(context.Background(), other.Shape.Points), make([]int32, len(p.Shape.Points))
	for v, q := range p.Shape.Points {
		nearest, moved := math.Inf(1), geom.Vec{}
		for k := range p.bones {
			foot, offset, distance := p.locate(k, q)
			if distance < nearest {
				nearest, moved = distance, other.motions[k].Apply(foot.AddScaled(other.bones[k].Radii[0]/p.bones[k].Radii[0], offset))
			}
		}
		truth[v] = tree.Closest(moved).Index
	}
	return truth
}
