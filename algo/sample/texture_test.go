package sample

import "testing"

// At each vertex all charts must agree with the plain dragon's colour, but for the scales' shading.
func TestTextureShowsTheDragonsColours(t *testing.T) {
	textured, plain := Textured().Source, Figure().Source
	if err := textured.Texture.Validate(len(textured.Triangles)); err != nil {
		t.Fatal(err)
	}
	wrong := 0
	for i, corners := range textured.Triangles {
		got, _ := textured.Texture.ColorAt(int32(i), [3]float32{1, 0, 0})
		if gap := int(got.R) - int(plain.Colors[corners[0]].R); gap < -40 || gap > 40 {
			wrong++
		}
	}
	if wrong > len(textured.Triangles)/100 {
		t.Errorf("%d of %d corners have another colour", wrong, len(textured.Triangles))
	}
}
