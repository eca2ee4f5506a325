package meshio

import (
	"net/url"
	"path/filepath"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

func isGLTFName(path string) bool { return extension(path) == ".glb" || extension(path) == ".gltf" }

// gltfRewriter changes the primitives of a file that was read, and keeps all else.
type gltfRewriter struct {
	*gltfReader
	*gltf.Editor
	// meshes has a mesh of its own for each instance.
	meshes []gltf.Object
}

func newGLTFRewriter(data []byte, open gltf.Opener) (*gltfRewriter, error) {
	r, err := parseGLTF(data, open)
	if err != nil {
		return nil, err
	}
	w, isTaken := &gltfRewriter{gltfReader: r, Editor: r.file.Edit()}, map[int]bool{}
	for _, instance := range r.instances {
		if instance.IsCopy { // all copies are one node, which cannot give each its own vertices
			return nil, errNotInPlace
		}
		mesh := instance.Mesh
		if isTaken[mesh] {
			mesh = w.Add("meshes", w.Entry("meshes", mesh))
			w.Entry("nodes", instance.Node)["mesh"] = mesh
		}
		isTaken[mesh], w.meshes = true, append(w.meshes, w.Entry("meshes", mesh))
	}
	for _, p := range r.parts {
		gltf.DropExtension(w.primitive(p), "KHR_draco_mesh_compression") // a viewer would prefer that copy of the old vertices
	}
	return w, nil
}

// editGLTF returns a changed model as one file. A picture from outside the model's folder stays a link.
func (r rewrite) editGLTF(data []byte, change func(*gltfRewriter) error) ([]byte, error) {
	buffers := &gltfBuffers{owner: r.from}
	w, err := newGLTFRewriter(data, buffers.open)
	if err == nil {
		err = change(w)
	}
	if err != nil {
		return nil, err
	}
	w.Embed(func(uri string) (content []byte, link string) {
		if file, err := findFile(filepath.Dir(r.from), uri); err == nil && isBeside(r.from, file) {
			content, _ = w.file.Content(uri) // a picture that cannot be read stays a link too
		}
		if name := r.relocated(uri); name != uri {
			uri = (&url.URL{Path: name}).EscapedPath()
		}
		return content, uri
	})
	if len(buffers.borrowed) > 0 { // which would go into the file whole, and not only as a shape
		return nil, errNotInPlace
	}
	return w.Encode(extension(r.to) == ".glb")
}

func (w *gltfRewriter) primitive(p gltfPart) gltf.Object {
	return gltf.Entry(w.meshes[p.instance], "primitives", p.number)
}

// stored returns the corners of one of a part's triangles, or what belongs to them, in the file's order.
func stored[T any](p gltfPart, corners [3]T) [3]T {
	if p.pose.Mirrors {
		corners[1], corners[2] = corners[2], corners[1]
	}
	return corners
}

// storedNormal takes a normal of the scene into the coordinates of one of a part's vertices.
func (p gltfPart) storedNormal(vertex int, normals []geom.Vec) geom.Vec {
	return unitOr(p.pose.Transform(vertex).Inverse().Normal(normals[p.first+vertex]), anyNormal)
}

// storedNormals is storedNormal for all of a part's vertices.
func (p gltfPart) storedNormals(normals []geom.Vec) []geom.Vec {
	own := make([]geom.Vec, p.count)
	for v := range own {
		own[v] = p.storedNormal(v, normals)
	}
	return own
}
