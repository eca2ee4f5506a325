package meshio

import (
	"encoding/json"
	"errors"
	"slices"

	"kedge/algo/geom"
	"kedge/meshio/internal/gltf"
)

// jsonObject keeps the members of an object as they are written, known or not.
type jsonObject map[string]json.RawMessage

// gltfEditor changes some members of a document, and keeps its first error.
type gltfEditor struct {
	document jsonObject
	err      error
}

func encodeMember[T any](e *gltfEditor, value T) json.RawMessage {
	text, err := json.Marshal(value)
	e.err = errors.Join(e.err, err)
	return text
}

// editList replaces one of the document's lists of objects.
func (e *gltfEditor) editList(name string, edit func([]jsonObject) []jsonObject) {
	var list []jsonObject
	if text, has := e.document[name]; has {
		e.err = errors.Join(e.err, json.Unmarshal(text, &list))
	}
	if e.err != nil || slices.ContainsFunc(list, func(o jsonObject) bool { return o == nil }) {
		e.err = errNotInPlace
		return
	}
	list = edit(list)
	if len(list) > 0 {
		e.document[name] = encodeMember(e, list)
	}
}

func asObject[T any](e *gltfEditor, value T) (object jsonObject) {
	e.err = errors.Join(e.err, json.Unmarshal(encodeMember(e, value), &object))
	return object
}

// moveGLTF adds the new positions, in each node's own coordinates, and points their accessors at them.
func (m mover) moveGLTF(data []byte) ([]byte, error) {
	r, err := parseGLTF(data, gltfOpener(m.from))
	if err != nil {
		return nil, err
	}
	file, isBinary := r.file, gltf.IsBinary(data)
	// The binary chunk is the first buffer, and can grow. JSON gets a further buffer.
	w, buffer := &gltfWriter{}, len(file.Buffers)
	if isBinary {
		if buffer == 0 || file.Buffers[0].URI != "" {
			return nil, errNotInPlace
		}
		w.data, buffer = gltf.Pad(file.Binary, 0), 0
	}
	w.BufferViews = slices.Clone(file.BufferViews)
	replaced := map[int]int{}
	for _, run := range r.runs {
		local := make([]geom.Vec, run.count)
		for i := range local {
			local[i] = run.World.Undo(m.points[run.first+i])
		}
		if _, isShared := replaced[run.accessor]; isShared || slices.ContainsFunc(local, func(p geom.Vec) bool { return !p.IsFinite() }) {
			return nil, errNotInPlace
		}
		replaced[run.accessor] = w.addPositions(local)
	}

	e := &gltfEditor{}
	e.err = json.Unmarshal(file.JSON, &e.document)
	e.editList("accessors", func(list []jsonObject) []jsonObject {
		for old, added := range replaced {
			if old < len(list) {
				list[old] = asObject(e, w.Accessors[added])
			}
		}
		return list
	})
	e.editList("bufferViews", func(list []jsonObject) []jsonObject {
		for _, view := range w.BufferViews[len(file.BufferViews):] {
			view.Buffer = buffer
			list = append(list, asObject(e, view))
		}
		return list
	})
	relocate := func(list []jsonObject) []jsonObject {
		for _, object := range list {
			var uri string
			if json.Unmarshal(object["uri"], &uri) == nil && !gltf.IsDataURI(uri) {
				object["uri"] = encodeMember(e, m.relocatedURI(uri))
			}
		}
		return list
	}
	e.editList("images", relocate)
	e.editList("buffers", func(list []jsonObject) []jsonObject {
		if isBinary && len(list) > 0 {
			list[0]["byteLength"] = encodeMember(e, len(w.data))
			return relocate(list)
		}
		return append(relocate(list), asObject(e, gltf.Buffer{URI: gltf.DataURI(w.data), ByteLength: len(w.data)}))
	})
	text := encodeMember(e, e.document)
	if isBinary {
		return gltf.GLB(text, w.data), e.err
	}
	return text, e.err
}
