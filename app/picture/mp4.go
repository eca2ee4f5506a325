package picture

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"kedge/meshio"
)

// CheckMP4 returns an error that says what to do unless an MP4 can be written here.
func CheckMP4() error {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		return errors.New("an MP4 needs ffmpeg, which is not installed: install it, or export a GIF or numbered PNGs")
	}
	return nil
}

// writeMP4 has ffmpeg encode into a folder of its own, as it must seek in its file, and then writes that atomically.
func writeMP4(ctx context.Context, path string, size image.Point, play film) error {
	return meshio.WriteFile(path, func(w io.Writer) error {
		if err := CheckMP4(); err != nil {
			return err
		}
		folder, err := os.MkdirTemp("", "kedge-film-")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(folder) }() // it is only temporary
		encoded := filepath.Join(folder, "film.mp4")
		if err := encodeMP4(ctx, encoded, size, play); err != nil {
			return err
		}
		file, err := os.Open(encoded)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // it was only read
		_, err = io.Copy(w, file)
		return err
	})
}

func encodeMP4(ctx context.Context, path string, size image.Point, play film) error {
	// Slide programs play only 4:2:0 colour, which needs even sides.
	ffmpeg := exec.CommandContext(ctx, "ffmpeg", "-loglevel", "error",
		"-f", "rawvideo", "-pixel_format", "rgba", "-video_size", fmt.Sprintf("%dx%d", size.X, size.Y), "-framerate", strconv.Itoa(videoRate), "-i", "-",
		"-vf", "scale=trunc(iw/2)*2:trunc(ih/2)*2:out_color_matrix=bt709,format=yuv420p", "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "bt709",
		"-crf", "17", "-movflags", "+faststart", path)
	var complaint bytes.Buffer
	ffmpeg.Stderr = &complaint
	input, err := ffmpeg.StdinPipe()
	if err != nil {
		return err
	}
	if err := ffmpeg.Start(); err != nil {
		return err
	}
	err = play(func(picture *image.RGBA, frames int) error {
		for range frames {
			if _, err := input.Write(picture.Pix); err != nil {
				return err
			}
		}
		return nil
	})
	_ = input.Close() // Wait says what went wrong
	if failure := ffmpeg.Wait(); failure != nil && ctx.Err() == nil {
		return fmt.Errorf("ffmpeg failed: %w: %s", failure, strings.TrimSpace(complaint.String()))
	}
	return cmp.Or(err, ctx.Err())
}
