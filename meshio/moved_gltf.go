package meshio

import (
	"fmt"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// gltfMover stores the positions that a viewer shows as the new ones, and turns normals and tangents along.
type gltfMover struct {
	*gltfRewriter
	mover
	gradients []gltf.Affine
	smooth    []geom.Vec
	// moved has the new accessors, so that primitives that shared their vertices still do.
	moved map[movedAttribute]int
}

type movedAttribute struct {
	run      *gltfRun
	name     string
	accessor int
}

func (m mover) moveGLTF(data []byte) ([]byte, error) {
	return m.editGLTF(data, func(w *gltfRewriter) error {
		triangles := w.Triangles
		if m.mirrored {
			triangles = turned(triangles)
		}
		g := &gltfMover{w, m, deformationGradients(&w.Shape, m.points, m.mirrored), smoothNormals(m.points, triangles), map[movedAttribute]int{}}
		for _, p := range w.parts {
			if err := g.movePart(p, triangles[p.from:p.to]); err != nil {
				return err
			}
		}
		return nil
	})
}

func (g *gltfMover) movePart(p gltfPart, triangles [][3]int32) (err error) {
	primitive := g.primitive(p)
	for _, attribute := range []struct {
		name   string
		wanted bool
		add    func(gltfPart) (int, error)
	}{
		{"POSITION", true, g.addPositions},
		{"NORMAL", len(triangles) > 0, g.addNormals},
		{"TANGENT", len(triangles) > 0 && p.Has("TANGENT"), g.addTangents},
	} {
		if !attribute.wanted {
			continue
		}
		key := movedAttribute{p.gltfRun, attribute.name, p.Attributes[attribute.name]}
		if _, known := g.moved[key]; !known {
			if g.moved[key], err = attribute.add(p); err != nil {
				return err
			}
		}
		gltf.Member(primitive, "attributes")[attribute.name] = g.moved[key]
	}
	if g.mirrored && len(triangles) > 0 {
		own, first := make([][3]int32, len(triangles)), int32(p.first)
		for i, t := range triangles {
			own[i] = stored(p, [3]int32{t[0] - first, t[1] - first, t[2] - first})
		}
		g.SetTriangles(primitive, own)
	}
	return nil
}

func (g *gltfMover) addPositions(p gltfPart) (int, error) {
	positions := make([]geom.Vec, p.count)
	for v := range positions {
		positions[v] = p.pose.Undo(v, g.points[p.first+v])
		if !fitsFloat32(positions[v]) {
			return 0, errNotInPlace
		}
	}
	return g.AddVectors(positions), nil
}

// gradient returns the deformation at one of a part's vertices, in that vertex's own coordinates.
func (g *gltfMover) gradient(p gltfPart, vertex int) gltf.Affine {
	placed := p.pose.Transform(vertex)
	return placed.Inverse().After(g.gradients[p.first+vertex]).After(placed)
}

func (g *gltfMover) addNormals(p gltfPart) (int, error) {
	normals := p.storedNormals(g.smooth)
	if p.Has("NORMAL") {
		old, err := g.file.Attribute(p.Attributes["NORMAL"], 3, p.count)
		if err != nil {
			return 0, err
		}
		for v := range normals {
			normals[v] = unitOr(g.gradient(p, v).Normal(old.Vec(v)), normals[v])
		}
	}
	return g.AddVectors(normals), nil
}

func (g *gltfMover) addTangents(p gltfPart) (int, error) {
	old, err := g.file.Attribute(p.Attributes["TANGENT"], 4, p.count)
	if err != nil {
		return 0, err
	}
	tangents := make([]float32, 0, 4*p.count)
	for v := range p.count {
		tangent, handedness := unitOr(g.gradient(p, v).Linear(old.Vec(v)), old.Vec(v)), old.At(v, 3)
		if g.mirrored {
			handedness = -handedness
		}
		tangents = append(tangents, float32(tangent.X), float32(tangent.Y), float32(tangent.Z), float32(handedness))
	}
	return g.AddFloats(tangents, 4), nil
}

// rigWarning says that a rig no longer fits, if the surface has moved away from it.
func (m mover) rigWarning(before *model) string {
	const mostShift = 0.05 // of the diagonal
	rig, reach := before.extras&(extraSkin|extraMorphs), mostShift*before.Diagonal()
	if rig == 0 || slices.EqualFunc(before.Points, m.points, func(a, b geom.Vec) bool { return a.Dist(b) <= reach }) {
		return ""
	}
	return fmt.Sprintf("%s keeps the %s of %s as they were, but the surface has moved: fit them to it before you animate it.", m.to, rig|before.extras&extraAnimations, m.from)
}
