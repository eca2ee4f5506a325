package gltf

import (
	"fmt"
	"math"
	"slices"

	"kedge/algo/geom"
)

// Affine is a transform: the images of the three axes, and of the origin.
type Affine [4]geom.Vec

var identity = Affine{{X: 1}, {Y: 1}, {Z: 1}, {}}

func (a Affine) linear(p geom.Vec) geom.Vec {
	return a[0].Scale(p.X).AddScaled(p.Y, a[1]).AddScaled(p.Z, a[2])
}

// Apply transforms a point.
func (a Affine) Apply(p geom.Vec) geom.Vec {
	if a == identity { // which keeps the finite coordinates of a point that has others
		return p
	}
	return a.linear(p).Add(a[3])
}

// Determinant is negative for a transform that mirrors.
func (a Affine) Determinant() float64 { return a[0].Cross(a[1]).Dot(a[2]) }

// Undo is the inverse of Apply.
func (a Affine) Undo(p geom.Vec) geom.Vec {
	p = p.Sub(a[3])
	return geom.Vec{X: a[1].Cross(a[2]).Dot(p), Y: a[2].Cross(a[0]).Dot(p), Z: a[0].Cross(a[1]).Dot(p)}.Scale(1 / a.Determinant())
}

func (a Affine) after(b Affine) Affine {
	return Affine{a.linear(b[0]), a.linear(b[1]), a.linear(b[2]), a.Apply(b[3])}
}

func (n *Node) transform() Affine {
	vec := func(v []float64) geom.Vec { return geom.Vec{X: v[0], Y: v[1], Z: v[2]} }
	if m := n.Matrix; m != nil {
		return Affine{vec(m[0:]), vec(m[4:]), vec(m[8:]), vec(m[12:])}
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

// Instance is a mesh as a node places it.
type Instance struct {
	// Node is -1 in a file that has meshes and no nodes.
	Node, Mesh int
	World      Affine
}

// Instances returns the meshes of the default scene, each node before its children.
func (f *File) Instances() ([]Instance, error) {
	var instances []Instance
	if len(f.Nodes) == 0 {
		for mesh := range f.Meshes {
			instances = append(instances, Instance{-1, mesh, identity})
		}
		return instances, nil
	}
	roots, err := f.roots()
	if err != nil {
		return nil, err
	}
	var waiting []Instance
	push := func(nodes []int, parent Affine) {
		for _, node := range slices.Backward(nodes) {
			waiting = append(waiting, Instance{Node: node, World: parent})
		}
	}
	push(roots, identity)
	seen := make([]bool, len(f.Nodes))
	for len(waiting) > 0 {
		next := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		node, err := Item(f.Nodes, next.Node, "node")
		if err != nil {
			return nil, err
		}
		if seen[next.Node] {
			return nil, fmt.Errorf("node %d has two parents, or is its own ancestor", next.Node)
		}
		seen[next.Node] = true
		world := next.World.after(node.transform())
		if node.Mesh != nil {
			if _, err := Item(f.Meshes, *node.Mesh, "mesh"); err != nil {
				return nil, err
			}
			instances = append(instances, Instance{next.Node, *node.Mesh, world})
		}
		push(node.Children, world)
	}
	return instances, nil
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
