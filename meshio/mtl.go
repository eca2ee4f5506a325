package meshio

import (
	"bytes"
	"image/color"
	"path/filepath"
	"regexp"
	"strings"

	"kedge/algo/geom"
	"kedge/meshio/internal/text"
)

// mtlMaterial is what Kedge takes from a material of Wavefront's MTL format.
type mtlMaterial struct {
	diffuse *color.NRGBA
	// picture is the name of the diffuse map, seen from folder.
	picture, folder string
	// opacity is the name of the dissolve map.
	opacity       string
	clamp         bool
	offset, scale geom.UV
}

// loadLibraries reads the files of mtllib statements. One may list several, or name one with spaces in it.
func loadLibraries(statements []string, from *assets) map[string]*mtlMaterial {
	materials, folder, seen := map[string]*mtlMaterial{}, filepath.Dir(from.owner), map[string]bool{}
	for _, statement := range statements {
		for _, name := range libraryNames(folder, statement) {
			file, err := findFile(folder, name)
			if err == nil && !seen[file] {
				seen[file] = true
				from.noteOutside(file)
				err = readMTL(file, materials)
			}
			if err != nil {
				from.warnf("the materials of %.200q are left out, and the shape is grey: %v.", name, err)
			}
		}
	}
	return materials
}

func libraryNames(folder, statement string) []string {
	const most = 16
	if found := afterName.FindStringSubmatchIndex(statement); found != nil {
		statement = trimName([]byte(statement[:found[3]]))
	}
	names := strings.Fields(statement)
	if _, err := findFile(folder, statement); err == nil || len(names) == 0 || len(names) > most || extension(names[0]) != ".mtl" {
		return []string{statement}
	}
	return names
}

func readMTL(path string, materials map[string]*mtlMaterial) error {
	data, err := load(path)
	if err == nil {
		data, err = text.Decode(data)
	}
	if err == nil {
		parseMTL(data, filepath.Dir(path), materials)
	}
	return err
}

func parseMTL(data []byte, folder string, materials map[string]*mtlMaterial) {
	m := &mtlMaterial{}
	for s := text.NewScanner(data, 0); s.Next(); {
		switch strings.ToLower(string(s.Field())) {
		case "newmtl":
			m = &mtlMaterial{folder: folder, scale: geom.UV{1, 1}}
			materials[withoutComment(restOfLine(s))] = m
		case "kd":
			values, _ := appendFloats(nil, s) // a colour given as a spectrum has no numbers
			if len(values) == 1 {
				values = []float64{values[0], values[0], values[0]}
			}
			if len(values) >= 3 {
				m.diffuse = &color.NRGBA{byteChannel(values[0]), byteChannel(values[1]), byteChannel(values[2]), 255}
			}
		case "map_kd":
			m.readMap(s)
		case "map_d":
			var dissolve mtlMaterial
			dissolve.readMap(s)
			m.opacity = dissolve.picture
		}
	}
}

// afterName finds the option or the comment that follows a file's name. A name may hold spaces, hyphens and # too.
var afterName = regexp.MustCompile(`(?i)(\.(?:png|jpe?g|gif|bmp|tiff?|webp|tga|dds|exr|mtl)"?)\s+(?:#|-(?:o|s|t|mm|clamp|blend[uv]|bm|boost|cc|imfchan|texres|type|colorspace)\s)`)

// readMap reads the name of a map, and the options before and after it.
func (m *mtlMaterial) readMap(s *text.Scanner) {
	for s.More() {
		before := *s
		switch option := string(s.Field()); option {
		case "-o", "-s", "-t", "-mm":
			into := map[string]*geom.UV{"-o": &m.offset, "-s": &m.scale}[option]
			for i := 0; i < 3 && startsWithNumber(*s); i++ {
				value, _ := s.Float()
				if into != nil && i < len(into) {
					into[i] = float32(value)
				}
			}
		case "-clamp":
			m.clamp = string(s.Field()) == "on"
		case "-blendu", "-blendv", "-bm", "-boost", "-cc", "-imfchan", "-texres", "-type", "-colorspace":
			s.Field()
		default:
			if m.picture != "" {
				return
			}
			*s = before
			name := s.Rest()
			if found := afterName.FindSubmatchIndex(name); found != nil {
				name = name[:found[3]]
			}
			m.picture = trimName(name)
			s.Skip(len(name))
		}
	}
}

// restOfLine returns a name, which may hold spaces.
func restOfLine(s *text.Scanner) string { return trimName(s.Rest()) }

func trimName(name []byte) string { return string(bytes.Trim(name, " \t\r\"")) }

// withoutComment takes a comment off a name. The # of 3ds Max's "Material #25" starts none.
func withoutComment(name string) string {
	name, _, _ = strings.Cut(strings.ReplaceAll(name, "\t", " "), " # ")
	return trimName([]byte(name))
}

func byteChannel(unit float64) uint8 {
	if !(unit > 0) {
		return 0
	}
	return uint8(255*min(unit, 1) + 0.5)
}

// load returns nil for a material that has nothing to show. A picture replaces the diffuse
// colour: exporters leave that at a grey or at black, which viewers then ignore.
func (m *mtlMaterial) load(from *assets) *geom.Material {
	if m.picture == "" {
		if m.diffuse == nil {
			return nil
		}
		return &geom.Material{Color: *m.diffuse}
	}
	material := &geom.Material{Picture: from.pictureFile(m.folder, m.picture), Color: geom.White}
	if material.Picture == nil {
		return nil
	}
	if m.opacity == m.picture { // which is how Blender says that the picture's alpha counts
		material.Alpha = geom.Blend
	}
	if m.clamp {
		material.Wrap = [2]geom.Wrap{geom.Clamp, geom.Clamp}
	}
	return material
}
