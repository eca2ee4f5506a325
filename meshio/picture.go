package meshio

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	_ "image/gif"  // registers the decoder
	_ "image/jpeg" // registers the decoder
	"image/png"

	_ "golang.org/x/image/bmp"  // registers the decoder
	_ "golang.org/x/image/tiff" // registers the decoder
	_ "golang.org/x/image/webp" // registers the decoder

	"kedge/algo/geom"
)

// MaxPixels bounds a picture: 16,384 by 16,384, which take 1 GiB. All of one shape may have an eighth more.
const MaxPixels = 1 << 28

// PictureExtensions lists the extensions of the files that ReadPicture reads.
func PictureExtensions() []string {
	return []string{".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp"}
}

// ReadPicture reads a PNG, JPEG, GIF, BMP, TIFF or WebP file.
func ReadPicture(path string) (*geom.Picture, error) {
	data, err := load(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	picture, err := DecodePicture(data, MaxPixels)
	return picture, inFile(path, err)
}

// DecodePicture is [ReadPicture] for a file's content, which the picture keeps.
func DecodePicture(data []byte, mostPixels int) (*geom.Picture, error) {
	// Any picture may be two squares of 4,096 pixels. A larger one needs a file to match, as no real one is blank.
	const freePixels, pixelsPerByte = 1 << 25, 200
	size, format, err := image.DecodeConfig(bytes.NewReader(data))
	if errors.Is(err, image.ErrFormat) {
		return nil, errors.New("it is not a PNG, JPEG, GIF, BMP, TIFF or WebP picture")
	}
	if err != nil || size.Width <= 0 || size.Height <= 0 {
		return nil, errors.New("the picture is empty or damaged")
	}
	if limit := min(mostPixels, max(freePixels, pixelsPerByte*len(data))); size.Width > limit/size.Height {
		return nil, fmt.Errorf("the picture claims %d by %d pixels, more than the limit of %d for such a file", size.Width, size.Height, limit)
	}
	decoded, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("the picture is damaged: %w", err)
	}
	if decoded.Bounds().Empty() {
		return nil, errors.New("the picture is empty")
	}
	picture := &geom.Picture{Pixels: toNRGBA(decoded)}
	if format == "png" || format == "jpeg" {
		picture.Encoded = data
	}
	return picture, nil
}

func toNRGBA(picture image.Image) *image.NRGBA {
	if same, ok := picture.(*image.NRGBA); ok {
		return same
	}
	if opaque, ok := picture.(*image.RGBA); ok && opaque.Opaque() {
		return (*image.NRGBA)(opaque)
	}
	converted := image.NewNRGBA(image.Rectangle{Max: picture.Bounds().Size()})
	var onto draw.Image = converted
	// Without transparency the two layouts are one, and only RGBA has quick conversions.
	if opaque, ok := picture.(interface{ Opaque() bool }); ok && opaque.Opaque() {
		onto = (*image.RGBA)(converted)
	}
	draw.Draw(onto, converted.Rect, picture, picture.Bounds().Min, draw.Src)
	return converted
}

// EncodePicture returns a picture as a file, and its extension: ".png" or ".jpg".
func EncodePicture(picture *geom.Picture) (data []byte, extension string, err error) {
	switch {
	case bytes.HasPrefix(picture.Encoded, []byte("\x89PNG")):
		return picture.Encoded, ".png", nil
	case picture.Encoded != nil:
		return picture.Encoded, ".jpg", nil
	}
	var file bytes.Buffer
	err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, picture.Pixels)
	return file.Bytes(), ".png", err
}
