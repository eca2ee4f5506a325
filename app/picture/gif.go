package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"io"
	"slices"
)

const (
	// gifRate divides 100, as a GIF's delays are in hundredths of a second.
	gifRate       = 25
	mostGIFPixels = 3840 * 2160
	// gifHeaderSize is that of the signature and the screen's descriptor.
	gifHeaderSize = 13
	// gifLoop is Netscape's extension for a loop without end, and gifTrailer ends the file.
	gifLoop    = "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	gifTrailer = "\x3b"
)

// encodeGIF writes each frame as it comes. image/gif wants them all at once, so it encodes a file
// for each, whose picture is taken out.
func encodeGIF(w io.Writer, size image.Point, background color.RGBA, play film) error {
	var before *image.RGBA
	err := play(func(picture *image.RGBA, frames int) error {
		var file bytes.Buffer
		err := gif.EncodeAll(&file, &gif.GIF{
			Image: []*image.Paletted{quantise(picture, before, background)}, Delay: []int{frames * 100 / gifRate}, Disposal: []byte{gif.DisposalNone},
			Config: image.Config{Width: size.X, Height: size.Y},
		})
		if err != nil {
			return err
		}
		header, frame := file.Bytes()[:gifHeaderSize], file.Bytes()[gifHeaderSize:file.Len()-len(gifTrailer)]
		if before == nil {
			frame = slices.Concat(header, []byte(gifLoop), frame)
		}
		before = picture
		_, err = w.Write(frame)
		return err
	})
	if err == nil {
		_, err = io.WriteString(w, gifTrailer)
	}
	return err
}
