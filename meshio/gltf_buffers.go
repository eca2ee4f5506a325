package meshio

import (
	"errors"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"

	"kedge/meshio/internal/gltf"
	"kedge/meshio/internal/unpack"
)

// gltfBuffers reads the data files of a glTF file. Any bytes pass for a buffer, so a
// model from someone else must not name a file outside its folder.
type gltfBuffers struct {
	owner string
	total int
	// borrowed lists the files outside the folder that were read all the same.
	borrowed []string
}

var (
	absoluteName = regexp.MustCompile(`^(/|[a-zA-Z]:)`)
	errOutside   = errors.New("it lies outside the model's folder, and is not read: if it belongs to the model, copy it there and correct the model's uri")
)

func (b *gltfBuffers) open(document *gltf.Document, uri string) ([]byte, error) {
	name := uri
	// A whole path is that of the exporter's machine.
	if unescaped, err := url.PathUnescape(uri); err == nil && !remoteName.MatchString(localName(unescaped)) && absoluteName.MatchString(localName(unescaped)) {
		name = path.Base(localName(unescaped))
	}
	file, err := findFile(filepath.Dir(b.owner), name)
	if err != nil {
		return nil, err
	}
	if !isBeside(b.owner, file) {
		if !isTemplateBuffer(document, uri, file) {
			return nil, errOutside
		}
		b.borrowed = append(b.borrowed, file)
	}
	data, err := readAll(file)
	if b.total += len(data); b.total > unpack.MaxSize {
		return nil, errTooLarge
	}
	return data, err
}

// isTemplateBuffer recognises a wrapped template as earlier versions of Kedge saved it in another folder. It has its
// positions in a last buffer of its own, and names the template's .bin file, whose exact size it knows, for the rest.
func isTemplateBuffer(d *gltf.Document, uri, file string) bool {
	last := len(d.Buffers) - 1
	info, err := os.Stat(file)
	if err != nil || last < 1 || !gltf.IsDataURI(d.Buffers[last].URI) || extension(realPath(file)) != ".bin" ||
		!slices.Contains(d.Buffers, gltf.Buffer{URI: uri, ByteLength: int(info.Size())}) {
		return false
	}
	return slices.ContainsFunc(d.Meshes, func(mesh gltf.Mesh) bool {
		return slices.ContainsFunc(mesh.Primitives, func(p gltf.Primitive) bool {
			accessor, err := gltf.Item(d.Accessors, p.Attributes["POSITION"], "accessor")
			if err != nil || accessor.BufferView == nil {
				return false
			}
			view, err := gltf.Item(d.BufferViews, *accessor.BufferView, "buffer view")
			return err == nil && view.Buffer == last
		})
	})
}
