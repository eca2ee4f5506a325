package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"kedge/app/session"
	"kedge/app/view"
	"kedge/render/scene"
)

// viewFlags are the window's display settings as flags. Only those that are given change a session's.
type viewFlags struct {
	settings   session.View
	span       rangeValue
	step       string
	yaw, pitch float64
	dark       bool
	opacity    float64
	titles     session.Titles
}

func (f *viewFlags) add(cmd *cobra.Command) {
	f.settings = session.DefaultView()
	flags, s := cmd.Flags(), &f.settings
	choiceVar(cmd, wordValue[session.Mode]{&s.Mode, session.Modes}, "show", "what the colours show")
	flags.StringVar(&f.step, "step", "", "the step to draw, by `NAME` (seed, \"grow 3\", \"hypothesis 1\") or by number from 0 (default the last)")
	choiceVar(cmd, wordValue[string]{&s.Colormap, scene.ColormapNames()}, "colormap", "the colour bar's colours")
	flags.BoolVar(&s.Reversed, "reversed", false, "reverse the colour bar")
	flags.Var(&f.span, "range", "the values at the ends of the colour bar")
	flags.IntVar(&s.Lines, "lines", 0, "draw `N` connecting lines")
	flags.BoolVar(&s.Wireframe, "wireframe", false, "draw the edges")
	flags.BoolVar(&s.Fade, "fade", s.Fade, "pale what a step has not fixed or taken over")
	flags.Float64Var(&s.Morph, "morph", 0, "move the source a `SHARE` of the way onto the target, from 0 to 1")
	flags.BoolVar(&s.FaceAlike, "turn", s.FaceAlike, "turn the shapes to face alike")
	choiceVar(cmd, wordValue[session.Axis]{&s.Up, session.Axes}, "up", "the axis that points up")
	choiceVar(cmd, wordValue[session.Axis]{&s.Ups[session.Source], session.Axes}, "source-up", "the same for the source alone")
	choiceVar(cmd, wordValue[session.Axis]{&s.Ups[session.Target], session.Axes}, "target-up", "the same for the target alone")
	flags.Float64Var(&s.PointSize, "point-size", 1, "draw a cloud's points larger by a `FACTOR`, from 0.25 to 4")
	flags.Float64Var(&f.opacity, "opacity", 1, "the shapes' `OPACITY`, from 0.05 to 1")
	flags.Float64Var(&s.Cut, "cut", 0, "cut a `SHARE` of each shape away with a plane, from 0 to 1")
	s.CutFrom = session.FromEye
	choiceVar(cmd, wordValue[session.CutSide]{&s.CutFrom, session.CutSides}, "cut-from", "where that plane comes from")
	flags.BoolVar(&s.Orthographic, "orthographic", false, "draw without perspective")
	flags.Float64Var(&f.yaw, "yaw", 0, "look from `DEGREES` to the right of the front (default a three-quarter view)")
	flags.Float64Var(&f.pitch, "pitch", 0, "look from `DEGREES` above (default a little above)")
	flags.BoolVar(&f.dark, "dark", false, "use the dark look")
	flags.StringVar(&f.titles.Heading, "title", "", "write this `TEXT` above both shapes")
	flags.StringVar(&f.titles.Shapes[session.Source], "source-title", "", "write this `TEXT` above the source (default Source)")
	flags.StringVar(&f.titles.Shapes[session.Target], "target-title", "", "write this `TEXT` above the target (default Target)")
	flags.StringVar(&f.titles.Caption, "caption", "", "write this `TEXT` under the shapes (default the step's sentence)")
}

func (f *viewFlags) validate() error {
	f.settings.Transparency = 1 - f.opacity
	if f.settings.PointSize == 0 { // which a view would take for 1
		return fmt.Errorf("the point size is 0, outside %g to %d", session.LeastPointSize, session.MostPointSize)
	}
	return f.settings.Validate()
}

func (f *viewFlags) apply(cmd *cobra.Command, v *view.Viewer) error {
	given, to := cmd.Flags().Changed, &v.Session.View
	override(given("show"), &to.Mode, f.settings.Mode)
	override(given("colormap"), &to.Colormap, f.settings.Colormap)
	override(given("reversed"), &to.Reversed, f.settings.Reversed)
	override(given("lines"), &to.Lines, f.settings.Lines)
	override(given("wireframe"), &to.Wireframe, f.settings.Wireframe)
	override(given("fade"), &to.Fade, f.settings.Fade)
	override(given("morph"), &to.Morph, f.settings.Morph)
	override(given("turn"), &to.FaceAlike, f.settings.FaceAlike)
	override(given("up"), &to.Up, f.settings.Up)
	override(given("up"), &to.Ups, [2]session.Axis{})
	override(given("source-up"), &to.Ups[session.Source], f.settings.Ups[session.Source])
	override(given("target-up"), &to.Ups[session.Target], f.settings.Ups[session.Target])
	override(given("up") || given("source-up") || given("target-up"), &to.Cameras, [2]scene.Camera{})
	override(given("point-size"), &to.PointSize, f.settings.PointSize)
	override(given("opacity"), &to.Transparency, 1-f.opacity)
	override(given("cut"), &to.Cut, f.settings.Cut)
	override(given("cut-from"), &to.CutFrom, f.settings.CutFrom)
	override(given("orthographic"), &to.Orthographic, f.settings.Orthographic)
	override(f.dark, &v.Look, view.Dark)
	titles := &v.Session.Titles
	override(given("title"), &titles.Heading, f.titles.Heading)
	override(given("source-title"), &titles.Shapes[session.Source], f.titles.Shapes[session.Source])
	override(given("target-title"), &titles.Shapes[session.Target], f.titles.Shapes[session.Target])
	override(given("caption"), &titles.Caption, f.titles.Caption)
	if given("step") {
		if err := seekStep(v, f.step); err != nil {
			return err
		}
	}
	// A picture of a match against itself would be blank.
	if given("show") && to.Mode == session.Difference && v.Session.Reference() == to.At && to.Landing == nil {
		to.CompareWith(session.StepRef{Run: to.At.Run})
	}
	if reason := v.Unavailable(to.Mode); given("show") && reason != "" {
		return usageErrorf("--show %s: %s", to.Mode, reason)
	}
	if given("range") {
		if !view.IsScalar(v.Mode()) {
			return usageErrorf("--range: the view %q has no colour bar", v.Mode())
		}
		to.SetRange(v.Mode(), session.Range(f.span))
	}
	if given("yaw") || given("pitch") {
		if !(math.Abs(f.yaw) <= 360 && math.Abs(f.pitch) <= 90) {
			return usageErrorf("--yaw must be from -360 to 360, and --pitch from -90 to 90")
		}
		camera := v.Cameras()[session.Source]
		override(given("yaw"), &camera.Yaw, float32(f.yaw*math.Pi/180))
		override(given("pitch"), &camera.Pitch, float32(f.pitch*math.Pi/180))
		v.Aim(camera.Yaw, camera.Pitch)
	}
	return nil
}

func override[T any](given bool, setting *T, value T) {
	if given {
		*setting = value
	}
}

// wordValue is a flag that takes one of some words.
type wordValue[T ~string] struct {
	value *T
	words []T
}

func (v wordValue[T]) String() string { return string(*v.value) }

func (v wordValue[T]) Type() string {
	words := make([]string, len(v.words))
	for i, word := range v.words {
		words[i] = string(word)
	}
	return strings.Join(words, "|")
}

func (v wordValue[T]) Set(word string) error {
	if !slices.Contains(v.words, T(word)) {
		return fmt.Errorf("use one of %s", v.Type())
	}
	*v.value = T(word)
	return nil
}

type rangeValue session.Range

func (*rangeValue) Type() string { return "LOW,HIGH" }

func (r *rangeValue) String() string {
	if *r == (rangeValue{}) {
		return ""
	}
	return fmt.Sprintf("%g,%g", r.Low, r.High)
}

func (r *rangeValue) Set(text string) error {
	low, high, _ := strings.Cut(text, ",")
	var errLow, errHigh error
	r.Low, errLow = strconv.ParseFloat(low, 64)
	r.High, errHigh = strconv.ParseFloat(high, 64)
	if errLow != nil || errHigh != nil {
		return errors.New("give two numbers, as in 0,0.5")
	}
	return session.Range(*r).Validate()
}
