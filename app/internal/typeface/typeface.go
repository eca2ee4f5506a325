// Package typeface sets users' text, such as the names of their files, in Latin, Greek,
// Cyrillic, Chinese, Japanese or Korean, whatever fonts the system has.
package typeface

import (
	_ "embed"
	"image"
	"image/color"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// CJK is a TrueType font of Chinese, Japanese and Korean, and of nothing else. LICENSE gives its origin.
//
//go:embed cjk.ttf
var CJK []byte

// fonts are tried in order for each letter.
var fonts = sync.OnceValue(func() []*sfnt.Font {
	return []*sfnt.Font{must(sfnt.Parse(liberationsansregular.TTF)), must(sfnt.Parse(CJK))}
})

// must is for errors that only a damaged build can have.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// glyphOf returns the index of the first font that has a letter, and its glyph there: else the first font's box.
func glyphOf(letter rune, buffer *sfnt.Buffer) (int, sfnt.GlyphIndex) {
	for i, f := range fonts() {
		if glyph, err := f.GlyphIndex(buffer, letter); err == nil && glyph != 0 {
			return i, glyph
		}
	}
	return 0, 0
}

// Face writes text of one size into images. It is not safe for concurrent use.
type Face struct {
	faces  []font.Face
	buffer sfnt.Buffer
}

// NewFace returns a face whose em is some pixels.
func NewFace(pixels float32) *Face {
	face := &Face{}
	for _, f := range fonts() {
		face.faces = append(face.faces, must(opentype.NewFace(f, &opentype.FaceOptions{Size: float64(pixels), DPI: 72})))
	}
	return face
}

// letters joins what macOS keeps apart in file names, such as a kana and its voicing mark.
func letters(text string) string { return norm.NFC.String(text) }

// Width returns a text's width in pixels.
func (f *Face) Width(text string) int {
	var width fixed.Int26_6
	for _, letter := range letters(text) {
		index, _ := glyphOf(letter, &f.buffer)
		advance, _ := f.faces[index].GlyphAdvance(letter)
		width += advance
	}
	return width.Ceil()
}

// Draw writes a text from a point of its baseline.
func (f *Face) Draw(picture *image.RGBA, at image.Point, text string, ink color.Color) {
	drawer := font.Drawer{Dst: picture, Src: image.NewUniform(ink), Dot: fixed.P(at.X, at.Y)}
	for _, letter := range letters(text) {
		index, _ := glyphOf(letter, &f.buffer)
		drawer.Face = f.faces[index]
		drawer.DrawString(string(letter))
	}
}

// OutlineEm is the size of the em in an Outline.
const OutlineEm = 1000

// Outline returns a text as curves, with y downwards from the baseline, and its width.
func Outline(text string) (outline sfnt.Segments, width fixed.Int26_6) {
	var buffer sfnt.Buffer
	for _, letter := range letters(text) {
		index, glyph := glyphOf(letter, &buffer)
		f := fonts()[index]
		for _, segment := range must(f.LoadGlyph(&buffer, glyph, fixed.I(OutlineEm), nil)) {
			for i := range segment.Args {
				segment.Args[i].X += width
			}
			outline = append(outline, segment)
		}
		width += must(f.GlyphAdvance(&buffer, glyph, fixed.I(OutlineEm), font.HintingNone))
	}
	return outline, width
}
