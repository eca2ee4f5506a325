package gui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"kedge/app/internal/typeface"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/render/scene"
)

const (
	textSize  = 13
	smallSize = 11.5
)

// lookTheme dresses Fyne's widgets in a look, a little tighter than its default.
type lookTheme struct{ look view.Look }

// field is the colour of inputs and plain buttons.
func field(look view.Look) color.NRGBA { return scene.Mix(look.Panel, look.Rule, 0.5) }

func faint(look view.Look) color.NRGBA { return scene.Mix(look.Muted, look.Panel, 0.45) }

// alarm is the colour of text that says that something is wrong.
func alarm(look view.Look) color.NRGBA { return scene.Mix(scene.Hex(0xe5383b), look.Text, 0.15) }

func translucent(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

var (
	white        = scene.Hex(0xffffff)
	warningAmber = scene.Hex(0xe89c0c)
)

func (t lookTheme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	switch look := t.look; name {
	case theme.ColorNameBackground, theme.ColorNameOverlayBackground, theme.ColorNameMenuBackground:
		return look.Panel
	case theme.ColorNameForeground:
		return foreground(look)
	case theme.ColorNamePlaceHolder:
		return look.Muted
	case theme.ColorNameDisabled:
		return scene.Mix(look.Muted, look.Panel, 0.25)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return look.Accent
	case theme.ColorNameForegroundOnPrimary:
		return white
	case theme.ColorNameButton, theme.ColorNameInputBackground, theme.ColorNameDisabledButton:
		return field(look)
	case theme.ColorNameSeparator:
		return look.Rule
	case theme.ColorNameInputBorder:
		return scene.Mix(look.Rule, look.Muted, 0.12)
	case theme.ColorNameFocus, theme.ColorNameSelection:
		return translucent(look.Accent, 0x40)
	case theme.ColorNameShadow:
		if !look.Dark {
			return translucent(look.Text, 0x28)
		}
	case theme.ColorNameScrollBar:
		return translucent(look.Muted, 0x70)
	case theme.ColorNameScrollBarBackground:
		return color.Transparent
	}
	if t.look.Dark {
		return theme.DefaultTheme().Color(name, theme.VariantDark)
	}
	return theme.DefaultTheme().Color(name, theme.VariantLight)
}

// foreground is the text's colour, a trace short of opaque. For a menu's keys Fyne takes
// 95% of the 16-bit alpha and keeps its low byte: 0x32 of an opaque colour, and 0xb0 of this.
func foreground(look view.Look) color.Color {
	r, g, b, _ := look.Text.RGBA()
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 0xff76}
}

var cjkFont = fyne.NewStaticResource("cjk.ttf", typeface.CJK)

// Font gives a font with no Latin letters, for which Fyne falls back on its own.
func (lookTheme) Font(style fyne.TextStyle) fyne.Resource {
	if style.Symbol || style.Monospace {
		return theme.DefaultTheme().Font(style)
	}
	return cjkFont
}

func (lookTheme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

func (lookTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return textSize
	case theme.SizeNameCaptionText:
		return smallSize
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 17
	case theme.SizeNameInputRadius, theme.SizeNameSelectionRadius:
		return 6
	case theme.SizeNameScrollBar:
		return 8
	}
	return theme.DefaultTheme().Size(name)
}

// lookFor returns the look that the user chose, or else the system's.
func lookFor(chosen workbench.Theme, system fyne.ThemeVariant) view.Look {
	if chosen == workbench.DarkTheme || chosen != workbench.LightTheme && system == theme.VariantDark {
		return view.Dark
	}
	return view.Light
}
