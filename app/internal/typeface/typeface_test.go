package typeface

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestEachScriptHasLettersOfItsOwn(t *testing.T) {
	face, seen := NewFace(20), map[string]string{}
	// The first is in no font, and so shows the box that the others must not.
	for _, text := range []string{"\ue123", "a", "ж", "猫", "犬", "臼", "齿", "ね", "ガ", "カ", "곰"} {
		picture := image.NewRGBA(image.Rect(0, 0, 30, 30))
		face.Draw(picture, image.Pt(2, 22), text, color.Black)
		if twin, same := seen[string(picture.Pix)]; same {
			t.Errorf("%q looks like %q", text, twin)
		}
		seen[string(picture.Pix)] = text
		if outline, width := Outline(text); len(outline) == 0 || math.Abs(float64(width.Round()*20/OutlineEm-face.Width(text))) > 1 {
			t.Errorf("%q has %d curves over %v, and is %d pixels wide", text, len(outline), width, face.Width(text))
		}
	}
	if face.Width("カ\u3099") != face.Width("ガ") {
		t.Error("a voicing mark was not joined to its kana")
	}
}

func TestWrappingEvenlyLeavesNoLoneWordAndLosesNone(t *testing.T) {
	letters := func(line string) float32 { return float32(len(line)) }
	for text, want := range map[string][]string{
		"one two three four five six": {"one two three", "four five six"},
		strings.Repeat("x", 30):       {strings.Repeat("x", 16), strings.Repeat("x", 14)},
	} {
		if got := WrapEvenly(text, 24, letters); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
