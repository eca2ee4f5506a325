package gltf

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Index returns the number that a member holds, or -1.
func Index(member any) int {
	switch value := member.(type) {
	case int:
		return value
	case json.Number:
		if index, err := strconv.Atoi(string(value)); err == nil {
			return index
		}
	}
	return -1
}

// walk visits each object within a value, with the name of the member that holds it. It leaves out the users' own data.
func walk(value any, name string, visit func(object Object, name string)) {
	switch value := value.(type) {
	case []any:
		for _, entry := range value {
			walk(entry, name, visit)
		}
	case Object:
		visit(value, name)
		for name, member := range value {
			if name != "extras" {
				walk(member, name, visit)
			}
		}
	}
}

// TextureUses returns the objects with which a material and its extensions name textures.
func TextureUses(material Object) (uses []Object) {
	walk(material, "", func(object Object, name string) {
		if strings.HasSuffix(name, "Texture") {
			uses = append(uses, object)
		}
	})
	return uses
}

// reference says where the indices of a list stand: within which list, in objects of which name, and under which key.
// An empty name or key stands for any, and a name matches by its end.
type reference struct{ within, name, key string }

var references = map[string][]reference{
	"materials":   {{"meshes", "", "material"}},
	"textures":    {{"materials", "Texture", "index"}},
	"images":      {{"textures", "", "source"}},
	"samplers":    {{"textures", "", "sampler"}},
	"bufferViews": {{"accessors", "", "bufferView"}, {"images", "", "bufferView"}},
	"accessors": {
		{"meshes", "attributes", ""}, {"meshes", "targets", ""}, {"meshes", "primitives", "indices"}, {"nodes", "attributes", ""},
		{"skins", "skins", "inverseBindMatrices"}, {"animations", "samplers", "input"}, {"animations", "samplers", "output"},
	},
}

// knownExtension matches the extensions that keep indices only where references looks for them.
var knownExtension = regexp.MustCompile(`^(KHR_materials_.*|(KHR|EXT)_texture_.*|KHR_lights_punctual|KHR_mesh_quantization|EXT_mesh_gpu_instancing)$`)

func (e *Editor) eachReference(list string, visit func(object Object, key string)) {
	for _, r := range references[list] {
		walk(e.root[r.within], r.within, func(object Object, name string) {
			for key := range object {
				if strings.HasSuffix(name, r.name) && (r.key == "" || key == r.key) {
					visit(object, key)
				}
			}
		})
	}
}

// dropUnused takes the entries off a list that nothing refers to, and returns the former index of each that stays.
// With an unknown extension, which may refer to any, all stay.
func (e *Editor) dropUnused(list string) (before []int) {
	entries, used := List(e.root, list), map[int]bool{}
	keepsAll := slices.ContainsFunc(e.file.ExtensionsUsed, func(name string) bool { return !knownExtension.MatchString(name) })
	e.eachReference(list, func(object Object, key string) { used[Index(object[key])] = true })
	var kept []Object
	after := map[int]int{}
	for i, entry := range entries {
		if used[i] || keepsAll {
			after[i] = len(kept)
			kept, before = append(kept, entry), append(before, i)
		}
	}
	e.eachReference(list, func(object Object, key string) {
		if index, exists := after[Index(object[key])]; exists {
			object[key] = index
		}
	})
	SetList(e.root, list, kept)
	return before
}

// DropUnusedMaterials drops the materials that no mesh has, with their pictures.
func (e *Editor) DropUnusedMaterials() {
	for _, list := range []string{"materials", "textures", "images", "samplers"} {
		e.dropUnused(list)
	}
}
