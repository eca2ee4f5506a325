// Package icons holds the window's line icons and the application icon, kedge.png,
// which is kedge.svg at 512 pixels.
package icons

import (
	"bytes"
	"embed"
	"fmt"
	"image/color"
)

// Application is the application icon, as PNG.
//
//go:embed kedge.png
var Application []byte

//go:embed *.svg
var drawings embed.FS

// Icon names a line icon.
type Icon string

// The icons.
const (
	Back     Icon = "back"
	Brush    Icon = "brush"
	Close    Icon = "close"
	Down     Icon = "down"
	Export   Icon = "export"
	First    Icon = "first"
	Frame    Icon = "frame"
	Landmark Icon = "landmark"
	Last     Icon = "last"
	Left     Icon = "left"
	Link     Icon = "link"
	Next     Icon = "next"
	Open     Icon = "open"
	Orbit    Icon = "orbit"
	Pause    Icon = "pause"
	Pick     Icon = "pick"
	Play     Icon = "play"
	Present  Icon = "present"
	Redo     Icon = "redo"
	Right    Icon = "right"
	Swap     Icon = "swap"
	Tick     Icon = "tick"
	Undo     Icon = "undo"
	Wire     Icon = "wire"
)

// SVG returns the icon drawn in a colour.
func (i Icon) SVG(ink color.NRGBA) []byte {
	drawing, err := drawings.ReadFile(string(i) + ".svg")
	if err != nil {
		panic(err) // only the constants above are icons
	}
	return bytes.ReplaceAll(drawing, []byte("currentColor"), fmt.Appendf(nil, "#%02x%02x%02x", ink.R, ink.G, ink.B))
}
