package gui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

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
		return look.Text
	case theme.ColorNamePlaceHolder:
		return look.Muted
	case theme.ColorNameDisabled:
		return scene.Mix(look.Muted, look.Panel, 0.15) // Fyne pales it further for a menu's keys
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

func (lookTheme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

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
