package meshio

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
)

// volumeFormats are the images of scanners, which users take for shapes. A format is known by some bytes at an offset.
var volumeFormats = []struct {
	name       string
	magics     map[string]int
	extensions []string
}{
	{"an NRRD", map[string]int{"NRRD000": 0}, []string{".nrrd", ".nhdr"}},
	{"a NIfTI", map[string]int{"n+1\x00": 344, "ni1\x00": 344, "n+2\x00\r\n": 4, "ni2\x00\r\n": 4}, []string{".nii"}},
	{"a DICOM", map[string]int{"DICM\x02\x00": 128}, []string{".dcm", ".dicom", ".ima"}},
	{"a MetaImage", map[string]int{"ObjectType = Image": 0}, []string{".mha", ".mhd"}},
	{"an MGH", nil, []string{".mgh", ".mgz"}},
	{"an Analyze", nil, []string{".hdr", ".img"}},
}

func errVolume(format string) error {
	return fmt.Errorf("it is %s volume, not a surface: segment it, as in 3D Slicer's Segment Editor, and export the segment as STL, OBJ or PLY", format)
}

// volumeFormat returns an error if data starts as a volume does.
func volumeFormat(data []byte) error {
	for _, format := range volumeFormats {
		for magic, offset := range format.magics {
			if bytes.HasPrefix(data[min(offset, len(data)):], []byte(magic)) {
				return errVolume(format.name)
			}
		}
	}
	return nil
}

// volumeNamed returns an error if a path that could not be read is named like a volume, or is a folder of DICOM slices.
// That covers those without a mark, and those too large to load.
func volumeNamed(path string) error {
	if _, err := os.Stat(path); err != nil {
		return nil //nolint:nilerr // the caller has that error already
	}
	entries, _ := os.ReadDir(path)
	if slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return extension(e.Name()) == ".dcm" || strings.EqualFold(e.Name(), "DICOMDIR")
	}) {
		return errVolume("a folder with a DICOM")
	}
	for _, format := range volumeFormats {
		if slices.Contains(format.extensions, extension(path)) {
			return errVolume(format.name)
		}
	}
	return nil
}
