package view

import (
	"image/color"
	"slices"

	"kedge/app/session"
	"kedge/render/scene"
)

// Swatch names a colour.
type Swatch struct {
	Color color.NRGBA
	Label string
}

// Legend explains the colours on show. It may be empty.
type Legend struct {
	Title string
	// Bar is nil unless the colours stand for numbers, which run over Range.
	Bar      *scene.Colormap
	Range    session.Range
	Swatches []Swatch
}

// Legend returns the legend of the mode on show.
func (v *Viewer) Legend() Legend {
	legend := v.paint().legend
	if v.hasInside() {
		legend.Swatches = slices.Clone(legend.Swatches)
		v.noteInside(&legend)
	}
	return legend
}

func (l *Legend) add(colour color.NRGBA, label string) {
	l.Swatches = append(l.Swatches, Swatch{colour, label})
}
