package meshio

import (
	"errors"
	"math"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

func fitsFloat32(p geom.Vec) bool {
	return max(math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z)) <= math.MaxFloat32
}

// encodeGLTF returns a shape as one file. A texture is painted onto the plain shape's file, as onto any other.
func encodeGLTF(shape *geom.Shape, asBinary bool) ([]byte, error) {
	for _, p := range shape.Points {
		if !fitsFloat32(p) {
			return nil, errors.New("glTF cannot hold a vertex without a position: write OBJ or PLY")
		}
	}
	if shape.Texture == nil {
		return plainGLTF(shape).Encode(asBinary)
	}
	plain, err := plainGLTF(shape).Encode(true)
	if err != nil {
		return nil, err
	}
	w, err := newGLTFRewriter(plain, nil)
	if err == nil {
		err = w.paint(shape)
	}
	if err != nil {
		return nil, err
	}
	return w.Encode(asBinary)
}

func plainGLTF(shape *geom.Shape) *gltf.Editor {
	e := gltf.New(gltf.Document{
		Asset: gltf.Asset{Version: "2.0", Generator: "Kedge"}, Scene: new(0),
		Scenes: []gltf.Scene{{Nodes: []int{0}}}, Nodes: []gltf.Node{{Mesh: new(0)}},
	})
	attributes := gltf.Object{"POSITION": e.AddVectors(shape.Points)}
	primitive := gltf.Object{"attributes": attributes, "mode": gltf.Points}
	if len(shape.Colors) > 0 {
		attributes["COLOR_0"] = e.AddVectors(linearColors(shape.Colors))
	}
	if !shape.IsCloud() {
		attributes["NORMAL"] = e.AddVectors(smoothNormals(shape.Points, shape.Triangles))
		e.SetTriangles(primitive, shape.Triangles)
	}
	e.Add("meshes", gltf.Object{"primitives": []gltf.Object{primitive}})
	return e
}
