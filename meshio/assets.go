package meshio

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"kedge/algo/geom"
)

// assets loads the files that a shape's file names, and gathers warnings about those that it cannot.
type assets struct {
	// owner is the shape's file.
	owner    string
	warnings []string
	pictures map[string]*geom.Picture
	pixels   int
}

func (a *assets) warnf(format string, args ...any) {
	const most = 8
	warning := a.owner + ": " + fmt.Sprintf(format, args...)
	if len(a.warnings) < most && !slices.Contains(a.warnings, warning) {
		a.warnings = append(a.warnings, warning)
	}
}

var (
	// A scheme has two letters or more, which tells it from a drive. Two slashes start a network share.
	remoteName  = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]+:|[/\\]{2})`)
	errRemote   = errors.New("it is a URL, and Kedge fetches nothing")
	errNotFound = errors.New("there is no such file")
)

// findFile returns the file that a name stands for. Names are often those of another
// machine, so it tries the last part alone too, and in any case of letters.
func findFile(folder, name string) (string, error) {
	if remoteName.MatchString(name) {
		return "", errRemote
	}
	name = strings.ReplaceAll(name, `\`, "/")
	spellings := []string{name}
	if unescaped, err := url.PathUnescape(name); err == nil && unescaped != name && !remoteName.MatchString(unescaped) {
		spellings = append(spellings, unescaped)
	}
	for _, spelling := range spellings {
		whole := filepath.FromSlash(spelling)
		if !filepath.IsAbs(whole) {
			whole = filepath.Join(folder, whole)
		}
		if isRegular(whole) {
			return whole, nil
		}
		for _, place := range []string{filepath.Dir(whole), folder, filepath.Join(folder, "textures")} {
			entries, _ := os.ReadDir(place) // most places are not there
			for _, entry := range entries {
				if found := filepath.Join(place, entry.Name()); strings.EqualFold(entry.Name(), path.Base(spelling)) && isRegular(found) {
					return found, nil
				}
			}
		}
	}
	return "", errNotFound
}

// isRegular keeps a file from naming a pipe or a device, whose reading need not end.
func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// pictureFile returns the picture that a name in a folder stands for, or warns and returns nil.
func (a *assets) pictureFile(folder, name string) *geom.Picture {
	file, err := findFile(folder, name)
	if err != nil {
		a.warnOfPicture(name, err)
		return nil
	}
	return a.picture(file, func() ([]byte, error) { return load(file) })
}

// picture decodes a picture once, however many materials use it.
func (a *assets) picture(name string, content func() ([]byte, error)) *geom.Picture {
	if picture, tried := a.pictures[name]; tried {
		return picture
	}
	var picture *geom.Picture
	data, err := content()
	if err == nil {
		picture, err = DecodePicture(data, MaxPixels-a.pixels)
	}
	if err != nil {
		a.warnOfPicture(name, err)
	} else {
		a.pixels += len(picture.Pixels.Pix) / 4
	}
	if a.pictures == nil {
		a.pictures = map[string]*geom.Picture{}
	}
	a.pictures[name] = picture
	return picture
}

func (a *assets) warnOfPicture(name string, err error) {
	a.warnf("the texture %.200q is left out, and its part is grey: %v.", name, err)
}
