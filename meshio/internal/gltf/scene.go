package gltf

import (
	"fmt"
	"math"
	"slices"
)

func (n *Node) transform() Affine {
	if n.Matrix != nil {
		return affineOf(n.Matrix[:])
	}
	a := identity
	for i := range 3 {
		if n.Scale != nil {
			a[i] = a[i].Scale(n.Scale[i])
		}
		if q := n.Rotation; q != nil && *q != [4]float64{} {
			length := math.Hypot(vec(q[:]).Len(), q[3])
			axis, w := vec(q[:]).Scale(1/length), q[3]/length
			twice := axis.Cross(a[i]).Scale(2)
			a[i] = a[i].AddScaled(w, twice).Add(axis.Cross(twice))
		}
	}
	if n.Translation != nil {
		a[3] = vec(n.Translation[:])
	}
	return a
}

// world returns a node's transform with those of its ancestors. A joint need not be in the scene.
func (f *File) world(node int) (Affine, error) {
	if f.parents == nil {
		f.parents = map[int]int{}
		for parent := range f.Nodes {
			for _, child := range f.Nodes[parent].Children {
				f.parents[child] = parent
			}
		}
	}
	if _, err := Item(f.Nodes, node, "node"); err != nil {
		return identity, err
	}
	var line []int
	world := identity
	for at, exists := node, true; exists; at, exists = f.parents[at] {
		if known, isKnown := f.worlds[at]; isKnown {
			world = known
			break
		}
		if len(line) == len(f.Nodes) {
			return identity, errAncestry(at)
		}
		line = append(line, at)
	}
	for _, at := range slices.Backward(line) {
		world = world.After(f.Nodes[at].transform())
		f.worlds[at] = world
	}
	return world, nil
}

func errAncestry(node int) error {
	return fmt.Errorf("node %d has two parents, or is its own ancestor", node)
}

// Instance is a mesh as a node places it.
type Instance struct {
	// Node is -1 in a file that has meshes and no nodes.
	Node, Mesh int
	World      Affine
	// IsCopy is set for one of the copies that a node lists for the GPU to draw.
	IsCopy bool
}

// Instances returns the meshes of the default scene, each node before its children.
func (f *File) Instances() ([]Instance, error) {
	var instances []Instance
	if len(f.Nodes) == 0 {
		for mesh := range f.Meshes {
			instances = append(instances, Instance{Node: -1, Mesh: mesh, World: identity})
		}
		return instances, nil
	}
	roots, err := f.roots()
	if err != nil {
		return nil, err
	}
	waiting, seen := slices.Clone(roots), make([]bool, len(f.Nodes))
	slices.Reverse(waiting)
	for len(waiting) > 0 {
		next := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		world, err := f.world(next)
		if err != nil {
			return nil, err
		}
		if seen[next] {
			return nil, errAncestry(next)
		}
		seen[next] = true
		if mesh := f.Nodes[next].Mesh; mesh != nil {
			copies, err := f.copies(Instance{Node: next, Mesh: *mesh, World: world})
			if err != nil {
				return nil, err
			}
			instances = append(instances, copies...)
		}
		for _, child := range slices.Backward(f.Nodes[next].Children) {
			waiting = append(waiting, child)
		}
	}
	return instances, nil
}

// copies returns an instance or, under EXT_mesh_gpu_instancing, the copies that its node lists.
func (f *File) copies(of Instance) ([]Instance, error) {
	if _, err := Item(f.Meshes, of.Mesh, "mesh"); err != nil {
		return nil, err
	}
	instancing := f.Nodes[of.Node].Extensions.Instancing
	if instancing == nil {
		return []Instance{of}, nil
	}
	var placements []Node
	for _, factor := range []struct {
		name    string
		columns int
		set     func(n *Node, row []float64)
	}{
		{"TRANSLATION", 3, func(n *Node, row []float64) { n.Translation = (*[3]float64)(row) }},
		{"ROTATION", 4, func(n *Node, row []float64) { n.Rotation = (*[4]float64)(row) }},
		{"SCALE", 3, func(n *Node, row []float64) { n.Scale = (*[3]float64)(row) }},
	} {
		accessor, has := instancing.Attributes[factor.name]
		if !has {
			continue
		}
		array, err := f.Array(accessor, factor.columns)
		if err != nil {
			return nil, err
		}
		const entriesPerCopy = 8
		if err := f.Spend(entriesPerCopy * array.Rows); err != nil {
			return nil, err
		}
		if placements == nil {
			placements = make([]Node, array.Rows)
		}
		if array.Rows != len(placements) {
			return nil, fmt.Errorf("accessor %d has %d entries for %d copies", accessor, array.Rows, len(placements))
		}
		for i := range placements {
			factor.set(&placements[i], array.values(i))
		}
	}
	if placements == nil {
		return []Instance{of}, nil
	}
	copies := make([]Instance, len(placements))
	for i := range copies {
		copies[i] = Instance{of.Node, of.Mesh, of.World.After(placements[i].transform()), true}
	}
	return copies, nil
}

func (f *File) roots() (roots []int, err error) {
	if len(f.Scenes) > 0 {
		index := 0
		if f.Scene != nil {
			index = *f.Scene
		}
		scene, err := Item(f.Scenes, index, "scene")
		if err != nil {
			return nil, err
		}
		return scene.Nodes, nil
	}
	isChild := map[int]bool{}
	for _, node := range f.Nodes {
		for _, child := range node.Children {
			isChild[child] = true
		}
	}
	for i := range f.Nodes {
		if !isChild[i] {
			roots = append(roots, i)
		}
	}
	return roots, nil
}
