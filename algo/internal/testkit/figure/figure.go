// Package figure makes jointed shapes in any pose and build, with their true maps, for the matcher's tests and its fit.
package figure

import (
	"context"
	"math"
	"slices"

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
	// plan is the figure of which bones is a build. The skin is fixed to it, so that all builds share their relief.
	plan Figure
	skin Skin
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
	const cellSize = 0.04
	built := slices.Clone(f)
	for k, girth := range girths {
		built[k].Radii = [2]float64{girth * f[k].Radii[0], girth * f[k].Radii[1]}
	}
	p := f.Laid(built, Skin{}, whole, turns)
	low, high := p.Bounds()
	p.Shape = contour.Mesh(p.Distance, low, high, cellSize)
	return p
}

// Laid returns a build of the figure in a pose, which has no Shape yet.
func (f Figure) Laid(build Figure, skin Skin, whole linalg.Mat3, turns []geom.Vec) *Pose {
	p := &Pose{bones: build, plan: f, skin: skin}
	for k, bone := range build {
		parent := linalg.Motion{Linear: whole}
		if bone.Parent >= 0 {
			parent = p.motions[bone.Parent]
		}
		motion := linalg.Motion{Linear: parent.Linear, From: bone.From, To: parent.Apply(bone.From)}
		if !bone.Stiff {
			turn := linalg.Rotation(turns[k])
			motion.Linear = parent.Linear.Times(&turn)
		}
		p.motions = append(p.motions, motion)
	}
	return p
}

// Bounds returns a box that the pose lies well inside.
func (p *Pose) Bounds() (low, high geom.Vec) {
	const margin = 0.15
	ends := &geom.Shape{}
	for k, bone := range p.bones {
		reach := geom.Vec{X: 1, Y: 1, Z: 1}.Scale(max(bone.Radii[0], bone.Radii[1]) + margin)
		for _, end := range []geom.Vec{p.motions[k].To, p.motions[k].Apply(bone.To)} {
			ends.Points = append(ends.Points, end.Add(reach), end.Sub(reach))
		}
	}
	return ends.Bounds()
}

// place is a point beside a bone at rest, which means the same in every build.
type place struct {
	// along is the share of the bone's length, and offset leads away from its axis, in radii.
	along  float64
	offset geom.Vec
}

func (b *Bone) radius(along float64) float64 { return b.Radii[0] + along*(b.Radii[1]-b.Radii[0]) }

func (b *Bone) at(p place) geom.Vec {
	return b.From.AddScaled(p.along, b.To.Sub(b.From)).AddScaled(b.radius(p.along), p.offset)
}

// placeOf takes a point relative to the bone's start, and returns its distance from the bone too.
func (b *Bone) placeOf(q geom.Vec) (_ place, distance float64) {
	axis, flatness := b.To.Sub(b.From), max(1, b.Flatness)
	along := min(max(q.Dot(axis)/axis.Dot(axis), 0), 1)
	offset, radius := q.AddScaled(-along, axis), b.radius(along)
	stretched := geom.Vec{X: offset.X, Y: offset.Y * flatness, Z: offset.Z}
	return place{along, offset.Scale(1 / radius)}, (stretched.Len() - radius) / flatness
}

// locate returns the place of q beside bone k, and its distance from that bone's skin.
func (p *Pose) locate(k int, q geom.Vec) (place, float64) {
	at, distance := p.bones[k].placeOf(p.motions[k].Linear.ApplyTransposed(q.Sub(p.motions[k].To)))
	if distance < skinReach {
		distance -= p.skin.height(p.plan[k].at(at), p.bones[k].radius(at.along))
	}
	return at, distance
}

// Distance is negative inside the pose. It blends each bone into its parent, and into no other.
func (p *Pose) Distance(q geom.Vec) float64 {
	const fillet = 0.05
	var buffer [40]float64
	distances, nearest := buffer[:0], math.Inf(1)
	for k := range p.bones {
		_, d := p.locate(k, q)
		distances = append(distances, d)
		if parent := p.bones[k].Parent; parent >= 0 {
			overlap := max(0, fillet-math.Abs(d-distances[parent]))
			d = min(d, distances[parent]) - overlap*overlap/(4*fillet)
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
			if at, distance := p.locate(k, q); distance < nearest {
				nearest, moved = distance, other.motions[k].Apply(other.bones[k].at(at))
			}
		}
		truth[v] = tree.Closest(moved).Index
	}
	return truth
}
