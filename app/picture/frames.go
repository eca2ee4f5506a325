package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"

	"kedge/meshio"
)

// FramePath returns the file of a frame, counted from 1, for an animation's name: NAME-0001.png.
func FramePath(path string, frame int) string {
	return fmt.Sprintf("%s-%04d%s", strings.TrimSuffix(path, filepath.Ext(path)), frame, filepath.Ext(path))
}

func writeFrames(path string, count int, play film) error {
	// Whatever reads the frames would take those of a longer animation for the end of this one.
	if _, err := os.Stat(FramePath(path, count+1)); err == nil {
		return fmt.Errorf("%s is left from a longer animation: remove its frames, or choose another name", FramePath(path, count+1))
	}
	written, encoder := 0, png.Encoder{CompressionLevel: png.BestSpeed}
	return play(func(picture *image.RGBA, frames int) error {
		var encoded bytes.Buffer
		if err := encoder.Encode(&encoded, picture); err != nil {
			return err
		}
		for range frames {
			written++
			err := meshio.WriteFile(FramePath(path, written), func(w io.Writer) error {
				_, err := w.Write(encoded.Bytes())
				return err
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}
