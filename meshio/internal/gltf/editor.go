package gltf

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"kedge/meshio/internal/unpack"
)

// Object is a JSON object with all its members, known or not.
type Object = map[string]any

// Editor changes a file's document, and keeps whatever it is not told to change. Its first error is Encode's.
type Editor struct {
	file *File
	root Object
	// added has the content of the buffer views that the file does not have.
	added map[int][]byte
	// grown is the size of what was copied, which a small file could make endless.
	grown int
	err   error
}

// Edit returns an editor of the file, which itself stays as it is.
func (f *File) Edit() *Editor {
	e := &Editor{file: f, added: map[int][]byte{}}
	e.root = e.decode(f.JSON)
	return e
}

// New returns an editor of a document without buffers.
func New(document Document) *Editor {
	text, _ := json.Marshal(document) // which has no numbers yet that JSON cannot hold
	return (&File{Document: document, JSON: text}).Edit()
}

func (e *Editor) fail(err error) { e.err = cmp.Or(e.err, err) }

func (e *Editor) decode(text []byte) Object {
	var value any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	e.fail(decoder.Decode(&value))
	return asObject(value)
}

// asObject gives an empty object for anything else, so that a damaged file needs no check at each step.
func asObject(value any) Object {
	if object, is := value.(Object); is {
		return object
	}
	return Object{}
}

func (e *Editor) isFull() bool {
	if e.grown > unpack.Limit(e.file.Size) {
		e.fail(errRepeats)
	}
	return e.err != nil
}

// Clone returns a deep copy of an object, or a struct as an object.
func (e *Editor) Clone(value any) Object {
	if e.isFull() {
		return Object{}
	}
	text, err := json.Marshal(value)
	e.fail(err)
	e.grown += len(text)
	return e.decode(text)
}

// List returns the objects of a member that is a list.
func List(parent Object, name string) []Object {
	list, _ := parent[name].([]any)
	objects := make([]Object, len(list))
	for i, value := range list {
		objects[i] = asObject(value)
	}
	return objects
}

// SetList makes a member a list of objects. The format allows no empty list.
func SetList(parent Object, name string, objects []Object) {
	list := make([]any, len(objects))
	for i, object := range objects {
		list[i] = object
	}
	parent[name] = list
	if len(list) == 0 {
		delete(parent, name)
	}
}

// Entry returns an object of a member that is a list.
func Entry(parent Object, name string, index int) Object {
	if list, _ := parent[name].([]any); index >= 0 && index < len(list) {
		return asObject(list[index])
	}
	return Object{}
}

// Member returns a member that is an object, and adds it if it is not there.
func Member(parent Object, name string) Object {
	member := asObject(parent[name])
	parent[name] = member
	return member
}

// DropExtension takes an extension off an object.
func DropExtension(object Object, name string) {
	extensions := asObject(object["extensions"])
	delete(extensions, name)
	if len(extensions) == 0 {
		delete(object, "extensions")
	}
}

// Entry returns an object of one of the document's lists.
func (e *Editor) Entry(list string, index int) Object { return Entry(e.root, list, index) }

// Add appends a clone of a value to one of the document's lists, and returns its index.
func (e *Editor) Add(list string, value any) int {
	entries, _ := e.root[list].([]any)
	e.root[list] = append(entries, e.Clone(value))
	return len(entries)
}

func (e *Editor) addView(data []byte, stride, target int) int {
	index := e.Add("bufferViews", BufferView{ByteLength: len(data), ByteStride: stride, Target: target})
	e.added[index] = data
	return index
}

// AddImage adds a picture's file, and returns the image's index.
func (e *Editor) AddImage(data []byte) int {
	return e.Add("images", Image{BufferView: new(e.addView(data, 0, 0)), MimeType: mimeTypeOf(data)})
}

// mimeTypeOf returns "" for what is none of the format's pictures.
func mimeTypeOf(data []byte) string {
	for _, kind := range [][2]string{{"\x89PNG", "image/png"}, {"\xff\xd8\xff", "image/jpeg"}, {"RIFF", "image/webp"}, {"\xabKTX 20", "image/ktx2"}} {
		if bytes.HasPrefix(data, []byte(kind[0])) {
			return kind[1]
		}
	}
	return ""
}

// Embed moves the pictures that lie in other files into the document. Given a URI, find returns
// the file's content, or nil, and the URI to use if that is no picture.
func (e *Editor) Embed(find func(uri string) (content []byte, link string)) {
	views := map[string]int{}
	for _, image := range List(e.root, "images") {
		uri, _ := image["uri"].(string)
		if uri == "" || IsDataURI(uri) {
			continue
		}
		if _, known := views[uri]; !known {
			content, link := find(uri)
			if mimeTypeOf(content) == "" {
				image["uri"] = link
				continue
			}
			views[uri] = e.addView(content, 0, 0)
		}
		delete(image, "uri")
		image["bufferView"], image["mimeType"] = views[uri], mimeTypeOf(e.added[views[uri]])
	}
}

// Encode returns the document as one file, as GLB or as JSON, without the arrays that nothing uses any more.
func (e *Editor) Encode(asBinary bool) ([]byte, error) {
	e.dropUnused("accessors")
	before := e.dropUnused("bufferViews")
	var parts [][]byte
	length, copied := 0, 0
	for i, view := range List(e.root, "bufferViews") {
		content, isAdded := e.added[before[i]]
		if !isAdded {
			var err error
			content, err = e.file.View(before[i])
			e.fail(err)
			copied += len(content)
		}
		// The compressed form of a view lies in a buffer that is not kept.
		DropExtension(view, "EXT_meshopt_compression")
		DropExtension(view, "KHR_meshopt_compression")
		view["buffer"], view["byteOffset"] = 0, length
		fill := padding(len(content), 0)
		parts, length = append(parts, content, fill), length+len(content)+len(fill)
	}
	if copied > unpack.Limit(e.file.Size) {
		e.fail(errRepeats)
	}
	if length > unpack.MaxSize {
		e.fail(errors.New("the file would hold more than the limit of 2 GiB"))
	}
	if e.err != nil {
		return nil, e.err
	}
	data, buffer := slices.Concat(parts...), Buffer{ByteLength: length}
	if !asBinary {
		buffer.URI = DataURI(data)
	}
	e.root["buffers"] = []Buffer{buffer}
	text, err := json.Marshal(e.root)
	if asBinary {
		return glb(text, data), err
	}
	return text, err
}
