package picture

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"io"
	"math"

	"kedge/app/view"
	"kedge/meshio"
	"kedge/render"
)

// Animation is what moves in a GIF.
type Animation string

// The animations.
const (
	// Growth plays the steps of the run on show.
	Growth Animation = "growth"
	// Morph moves the source onto the target and back.
	Morph Animation = "morph"
)

const (
	mostGrowthFrames = 48
	morphFrames      = 16
	// mostGIFPixels keeps all frames together within about 2 GiB.
	mostGIFPixels = 3840 * 2160
	// Delays are in hundredths of a second.
	morphDelay   = 6
	growthLength = 400
	pause        = 120
)

// SaveGIF writes an animation that loops. It changes the viewer, so give it a snapshot.
func SaveGIF(ctx context.Context, path string, renderer *render.Renderer, v *view.Viewer, what Animation, options Options) error {
	if v.Step() == nil {
		return errors.New("there is no map to animate")
	}
	if options.Size.X*options.Size.Y > mostGIFPixels {
		return fmt.Errorf("%s: a GIF may have at most as many pixels as 3840x2160", path)
	}
	options.Transparent = false // a GIF's one clear colour would leave ragged edges
	count, delay := morphFrames, morphDelay
	pose := func(i int) { v.Session.View.Morph = 0.5 - 0.5*math.Cos(math.Pi*float64(i)/(morphFrames-1)) }
	if what == Growth {
		steps := len(v.Session.Run().Steps)
		if steps < 2 {
			return errors.New("this map has no steps to play: only a match made by Kedge has")
		}
		count = min(steps, mostGrowthFrames)
		delay = min(growthLength/count, 50)
		pose = func(i int) { v.Seek(i * (steps - 1) / (count - 1)) }
	}

	stills := make([]*image.RGBA, count)
	for i := range stills {
		if err := ctx.Err(); err != nil {
			return err
		}
		pose(i)
		var err error
		stills[i], err = Still(renderer, v, options)
		if err != nil {
			return err
		}
	}
	frames := quantise(stills)
	animation := &gif.GIF{Config: image.Config{ColorModel: frames[0].Palette, Width: options.Size.X, Height: options.Size.Y}}
	if what == Morph {
		for i := count - 2; i > 0; i-- {
			frames = append(frames, frames[i])
		}
	}
	for i, frame := range frames {
		if i > 0 {
			frame = changes(frames[i-1], frame)
		}
		animation.Image, animation.Delay = append(animation.Image, frame), append(animation.Delay, delay)
		animation.Disposal = append(animation.Disposal, gif.DisposalNone)
	}
	animation.Delay[0], animation.Delay[count-1] = pause/2, pause
	return meshio.WriteFile(path, func(w io.Writer) error { return gif.EncodeAll(w, animation) })
}

// changes returns a frame with what it shares with the one before left clear, which packs far better.
func changes(before, frame *image.Paletted) *image.Paletted {
	changed := image.NewPaletted(frame.Rect, frame.Palette)
	for i, index := range frame.Pix {
		if index != before.Pix[i] {
			changed.Pix[i] = index
		}
	}
	return changed
}
