package gltf

import (
	"fmt"

	"kedge/algo/geom"
)

// Pose places a primitive's vertices as a viewer does while no animation plays: the morph
// targets add their default weights, and then the skin or, without one, the node moves them.
type Pose struct {
	// Mirrors is set if the placement turns the triangles inside out.
	Mirrors bool

	world      Affine
	morphs     []morph
	joints     []Affine
	influences []influences
}

type morph struct {
	weight  float64
	offsets *Array
}

// influences has four joints and their weights for each vertex.
type influences struct{ joints, weights *Array }

const jointsPerSet = 4

// Pose returns the pose of an instance's primitive, which has so many vertices.
func (f *File) Pose(instance Instance, p Primitive, vertices int) (*Pose, error) {
	pose, weights := &Pose{world: instance.World}, f.Meshes[instance.Mesh].Weights
	if instance.Node >= 0 {
		node := &f.Nodes[instance.Node]
		if len(node.Weights) > 0 {
			weights = node.Weights
		}
		if node.Skin != nil {
			if err := f.addSkin(pose, *node.Skin, p, vertices); err != nil {
				return nil, err
			}
		}
	}
	if err := f.Spend(len(p.Targets)); err != nil {
		return nil, err
	}
	for i, target := range p.Targets[:min(len(p.Targets), len(weights))] {
		if accessor, moves := target["POSITION"]; moves && weights[i] != 0 {
			offsets, err := f.perVertex(accessor, 3, vertices)
			if err != nil {
				return nil, err
			}
			pose.morphs = append(pose.morphs, morph{weights[i], offsets})
		}
	}
	pose.Mirrors = pose.Transform(0).determinant() < 0
	return pose, nil
}

// perVertex is Attribute for an array that is read in full.
func (f *File) perVertex(accessor, leastColumns, vertices int) (*Array, error) {
	if err := f.Spend(vertices); err != nil {
		return nil, err
	}
	return f.Attribute(accessor, leastColumns, vertices)
}

func (f *File) addSkin(pose *Pose, skin int, p Primitive, vertices int) (err error) {
	for set := 0; ; set++ {
		joints, weights := fmt.Sprint("JOINTS_", set), fmt.Sprint("WEIGHTS_", set)
		if !p.Has(joints) || !p.Has(weights) {
			return nil
		}
		if pose.joints, err = f.jointsOf(skin); err != nil {
			return err
		}
		var in influences
		if in.joints, err = f.perVertex(p.Attributes[joints], jointsPerSet, vertices); err != nil {
			return err
		}
		if in.weights, err = f.Attribute(p.Attributes[weights], jointsPerSet, vertices); err != nil {
			return err
		}
		for i := range jointsPerSet * vertices {
			v, k := i/jointsPerSet, i%jointsPerSet
			if joint := in.joints.At(v, k); in.weights.At(v, k) > 0 && !(joint >= 0 && joint < float64(len(pose.joints))) {
				return fmt.Errorf("vertex %d follows joint %v, but skin %d has %d", v, joint, skin, len(pose.joints))
			}
		}
		pose.influences = append(pose.influences, in)
	}
}

// jointsOf returns, for each joint of a skin, the transform from the mesh as it was bound to the scene.
func (f *File) jointsOf(index int) ([]Affine, error) {
	if joints, known := f.joints[index]; known {
		return joints, nil
	}
	skin, err := Item(f.Skins, index, "skin")
	if err != nil {
		return nil, err
	}
	if len(skin.Joints) == 0 {
		return nil, fmt.Errorf("skin %d has no joints", index)
	}
	var binds *Array
	if skin.InverseBindMatrices != nil {
		if binds, err = f.Array(*skin.InverseBindMatrices, widths["MAT4"]); err != nil {
			return nil, err
		}
		if binds.Rows < len(skin.Joints) {
			return nil, fmt.Errorf("skin %d has %d joints, but %d bind matrices", index, len(skin.Joints), binds.Rows)
		}
	}
	joints := make([]Affine, len(skin.Joints))
	for i, node := range skin.Joints {
		if joints[i], err = f.world(node); err != nil {
			return nil, err
		}
		if binds != nil {
			joints[i] = joints[i].After(affineOf(binds.values(i)))
		}
	}
	f.joints[index] = joints
	return joints, nil
}

// Transform returns what takes a vertex into the scene. The node of a skinned mesh has no part in it.
func (p *Pose) Transform(vertex int) Affine {
	if len(p.influences) == 0 {
		return p.world
	}
	var blend Affine
	total := 0.0
	for _, in := range p.influences {
		for k := range jointsPerSet {
			if weight := in.weights.At(vertex, k); weight > 0 {
				blend, total = blend.AddScaled(weight, p.joints[int(in.joints.At(vertex, k))]), total+weight
			}
		}
	}
	if total == 0 { // which exporters leave for a vertex that nobody weighted
		return p.joints[0]
	}
	return Affine{}.AddScaled(1/total, blend)
}

func (p *Pose) offset(vertex int) (sum geom.Vec) {
	for _, m := range p.morphs {
		sum = sum.AddScaled(m.weight, m.offsets.Vec(vertex))
	}
	return sum
}

// Apply returns where a vertex lies in the scene, given its stored position.
func (p *Pose) Apply(vertex int, stored geom.Vec) geom.Vec {
	return p.Transform(vertex).Apply(stored.Add(p.offset(vertex)))
}

// Undo is the inverse of Apply.
func (p *Pose) Undo(vertex int, shown geom.Vec) geom.Vec {
	return p.Transform(vertex).Inverse().Apply(shown).Sub(p.offset(vertex))
}
