package picture

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"kedge/app/view"
	"kedge/meshio"
	"kedge/render"
	"kedge/render/scene"
)

// AnimationExtensions end the names that [SaveAnimation] takes.
var AnimationExtensions = []string{".gif", ".mp4", ".png"}

// videoRate is the frames a second of an MP4 and of numbered PNGs.
const videoRate = 30

// A film hands each of its pictures to show, with the number of frames for which that stays.
type film func(show func(picture *image.RGBA, frames int) error) error

// SaveAnimation writes an animation that loops: as a GIF, an MP4, or the numbered PNGs of [FramePath],
// by the ending of the name. It changes the viewer, so give it a snapshot.
func SaveAnimation(ctx context.Context, path string, renderer *render.Renderer, v *view.Viewer, what Animation, options Options) error {
	format := strings.ToLower(filepath.Ext(path))
	if format == ".gif" {
		return SaveGIF(ctx, path, renderer, v, what, options)
	}
	poses, err := script(v, what, videoRate)
	if err != nil {
		return err
	}
	switch format {
	case ".mp4":
		options.Transparent = false
		return writeMP4(ctx, path, options.Size, shoot(ctx, renderer, v, poses, options))
	case ".png":
		count := 0
		for _, p := range poses {
			count += p.frames
		}
		return writeFrames(path, count, shoot(ctx, renderer, v, poses, options))
	}
	return fmt.Errorf("%s: the name of an animation must end in one of %s", path, strings.Join(AnimationExtensions, " "))
}

// SaveGIF is [SaveAnimation] for a GIF of any name.
func SaveGIF(ctx context.Context, path string, renderer *render.Renderer, v *view.Viewer, what Animation, options Options) error {
	if options.Size.X*options.Size.Y > mostGIFPixels {
		return fmt.Errorf("%s: a GIF may have at most as many pixels as 3840x2160", path)
	}
	poses, err := script(v, what, gifRate)
	if err != nil {
		return err
	}
	options.Transparent = false // a GIF's one clear colour would leave ragged edges
	return meshio.WriteFile(path, func(w io.Writer) error {
		return encodeGIF(w, options.Size, color.RGBA(v.Look.Stage), shoot(ctx, renderer, v, poses, options))
	})
}

// shoot returns the film of some poses. It draws one at a time, so that its length takes no memory.
func shoot(ctx context.Context, renderer *render.Renderer, v *view.Viewer, poses []pose, options Options) film {
	return func(show func(*image.RGBA, int) error) error {
		a := &animator{renderer: renderer, v: v, options: options, page: newPage(v, options), cameras: v.TurntableCameras()}
		a.turns = slices.ContainsFunc(poses, func(p pose) bool { return p.turn != 0 })
		a.plays = slices.ContainsFunc(poses, func(p pose) bool { return p.step != poses[0].step })
		for i, p := range poses {
			if err := ctx.Err(); err != nil {
				return err
			}
			picture, err := a.take(p)
			if err != nil {
				return err
			}
			if err := show(picture, p.frames); err != nil {
				return err
			}
			if options.Progress != nil {
				options.Progress(float64(i+1) / float64(len(poses)))
			}
		}
		return nil
	}
}

// animator draws the poses of an animation, in order.
type animator struct {
	renderer     *render.Renderer
	v            *view.Viewer
	options      Options
	page         page
	cameras      [2]scene.Camera
	turns, plays bool

	// resting is the last pose that was drawn with no change under way. shapes is its picture without words, and before the one before.
	resting        pose
	shapes, before *image.RGBA
}

// take moves the source from one alignment to the next where the view shows that. Otherwise one step dissolves into the next.
func (a *animator) take(p pose) (picture *image.RGBA, err error) {
	v := a.v
	if a.plays {
		v.Seek(p.step)
	}
	v.Session.View.Morph = p.morph
	for side, camera := range a.cameras {
		if a.turns {
			v.Session.View.Cameras[side] = camera.Orbit(float32(p.turn), 0)
		}
	}
	resting := pose{step: p.step, morph: p.morph, turn: p.turn}
	if p.arriving > 0 && v.CanEase() {
		v.Transition = float32(p.arriving)
		picture, err = drawShapes(a.renderer, v, a.page, a.options)
	} else {
		if a.shapes == nil || resting != a.resting {
			a.resting, a.before = resting, a.shapes
			a.shapes, err = drawShapes(a.renderer, v, a.page, a.options)
		}
		picture = dissolved(a.shapes, a.before, p.arriving)
	}
	if err == nil && a.options.Labels {
		a.page.label(picture, v)
	}
	return picture, err
}

// dissolved returns a new picture, a share of the way from one to another. Either may be nil.
func dissolved(from, to *image.RGBA, share float64) *image.RGBA {
	if from == nil {
		return nil
	}
	mixed := &image.RGBA{Pix: slices.Clone(from.Pix), Stride: from.Stride, Rect: from.Rect}
	if weight := int(256 * share); weight > 0 && to != nil {
		for i, other := range to.Pix {
			mixed.Pix[i] = uint8((int(mixed.Pix[i])*(256-weight) + int(other)*weight) >> 8)
		}
	}
	return mixed
}
