package meshio

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo/geom"
)

// bareColor is written for the triangles that a texture leaves bare.
var bareColor = color.NRGBA{R: 169, G: 175, B: 185, A: 255}

// A companion is a file that is written beside a shape's.
type companion struct {
	path string
	// picture is nil for an OBJ file's materials.
	picture *geom.Material
}

// companionsOf returns a picture for each material of a textured OBJ or PLY file, with no path
// where it needs none, and then an OBJ file's library. PLY has no plain colours, so they become pictures.
func companionsOf(path string, shape *geom.Shape) (companions []companion) {
	format := extension(path)
	if shape.Texture == nil || format != ".obj" && format != ".ply" {
		return nil
	}
	// Many readers take a space for the end of a name.
	stem := filepath.Join(filepath.Dir(path), strings.Join(strings.Fields(filepath.Base(stemOf(path))), "_"))
	for i, material := range withBare(shape.Texture) {
		c := companion{picture: &material}
		if material.Picture != nil || format == ".ply" {
			kind := ".png"
			if p := material.Picture; p != nil && p.Encoded != nil && material.Color == geom.White {
				_, kind, _ = EncodePicture(p)
			}
			c.path = fmt.Sprintf("%s-texture%d%s", stem, i+1, kind)
		}
		companions = append(companions, c)
	}
	if format == ".obj" {
		companions = append(companions, companion{path: stem + ".mtl"})
	}
	return companions
}

// CompanionFiles returns the files that [WriteShape] writes beside a shape's: its pictures and its materials.
func CompanionFiles(path string, shape *geom.Shape) (paths []string) {
	for _, c := range companionsOf(path, shape) {
		if c.path != "" {
			paths = append(paths, c.path)
		}
	}
	return paths
}

// withBare returns a texture's materials and, if any triangle is bare, one more for those.
func withBare(texture *geom.Texture) []geom.Material {
	if slices.Contains(texture.MaterialOf, geom.NoMaterial) {
		return append(slices.Clip(texture.Materials), geom.Material{Color: bareColor})
	}
	return texture.Materials
}

// materialOf returns a triangle's index in the result of withBare.
func materialOf(texture *geom.Texture, triangle int) int {
	if m := texture.MaterialOf[triangle]; m != geom.NoMaterial {
		return int(m)
	}
	return len(texture.Materials)
}

func materialName(texture *geom.Texture, index int) string {
	if index == len(texture.Materials) {
		return "bare"
	}
	return fmt.Sprint("material", index+1)
}

// flattened returns a material as one picture, with its colour multiplied in.
func flattened(m *geom.Material) *geom.Picture {
	if m.Picture != nil && m.Color == geom.White {
		return m.Picture
	}
	pixels := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	pixels.SetNRGBA(0, 0, geom.White)
	if m.Picture != nil {
		copied := *m.Picture.Pixels
		copied.Pix = slices.Clone(copied.Pix)
		pixels = &copied
	}
	tint := [4]int{int(m.Color.R), int(m.Color.G), int(m.Color.B), int(m.Color.A)}
	for i, value := range pixels.Pix {
		pixels.Pix[i] = uint8((int(value)*tint[i%4] + 127) / 255)
	}
	return &geom.Picture{Pixels: pixels}
}

func writeCompanions(companions []companion, texture *geom.Texture) error {
	for _, c := range companions {
		if c.path == "" {
			continue
		}
		err := WriteFile(c.path, func(w io.Writer) error {
			if c.picture == nil {
				writeMTL(w, companions[:len(companions)-1], texture)
				return nil
			}
			data, _, err := EncodePicture(flattened(c.picture))
			if err == nil {
				_, err = w.Write(data)
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func writeMTL(w io.Writer, materials []companion, texture *geom.Texture) {
	for i, c := range materials {
		fmt.Fprintln(w, "newmtl", materialName(texture, i))
		if m := c.picture; c.path == "" {
			fmt.Fprintln(w, "Kd", unitChannel(m.Color.R), unitChannel(m.Color.G), unitChannel(m.Color.B))
		} else if m.Wrap == [2]geom.Wrap{geom.Clamp, geom.Clamp} {
			fmt.Fprintln(w, "Kd 1 1 1\nmap_Kd -clamp on", filepath.Base(c.path))
		} else {
			fmt.Fprintln(w, "Kd 1 1 1\nmap_Kd", filepath.Base(c.path))
		}
		if m := c.picture; m.Alpha != geom.Opaque && c.path != "" {
			fmt.Fprintln(w, "map_d", filepath.Base(c.path))
		} else if opacity := m.Opacity(m.Color); opacity < 255 {
			fmt.Fprintln(w, "d", unitChannel(opacity))
		}
		fmt.Fprintln(w)
	}
}
