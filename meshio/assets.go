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

// localName returns the path that a file: URL holds, and any other name as it is, with forward slashes.
// Of a file on another host it keeps the last part, which may lie beside the model.
func localName(name string) string {
	const scheme = "file:"
	name = strings.ReplaceAll(name, `\`, "/")
	if len(name) < len(scheme) || !strings.EqualFold(name[:len(scheme)], scheme) {
		return name
	}
	name = name[len(scheme):]
	if rest, hasHost := strings.CutPrefix(name, "//"); hasHost {
		name = strings.TrimPrefix(rest, "localhost")
		if !strings.HasPrefix(name, "/") || strings.HasPrefix(name, "//") {
			return path.Base(name)
		}
	}
	if strings.Index(name, ":") == len("/C") {
		return name[1:]
	}
	return name
}

// findFile returns the file that a name stands for. Names are often those of another
// machine, so it tries the last part alone too, and in any case of letters.
func findFile(folder, name string) (string, error) {
	name = localName(name)
	if remoteName.MatchString(name) {
		return "", errRemote
	}
	spellings := []string{name}
	if unescaped, err := url.PathUnescape(name); err == nil && unescaped != name && !remoteName.MatchString(unescaped) {
		spellings = append(spellings, strings.ReplaceAll(unescaped, `\`, "/"))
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

// realPath returns a path from the root without symbolic links, or "" if there is none.
func realPath(path string) string {
	path, err := filepath.Abs(path)
	if err == nil {
		path, _ = filepath.EvalSymlinks(path)
	}
	return path
}

// isBeside reports whether a file lies in or below a model's folder, once links are followed.
// A model that is itself a link has two folders, as in a cache of downloads.
func isBeside(model, file string) bool {
	return slices.ContainsFunc([]string{realPath(filepath.Dir(model)), filepath.Dir(realPath(model))}, func(folder string) bool {
		relative, err := filepath.Rel(folder, realPath(file))
		return err == nil && filepath.IsAbs(folder) && filepath.IsLocal(relative)
	})
}

// noteOutside warns of a file that a model from someone else may name to get it into an output.
// No number of other warnings crowds this one out.
func (a *assets) noteOutside(file string) {
	if isBeside(a.owner, file) {
		return
	}
	warning := fmt.Sprintf("%s: it uses %q, which lies outside its folder, and may end up in what is written.", a.owner, realPath(file))
	if !slices.Contains(a.warnings, warning) {
		a.warnings = append(a.warnings, warning)
	}
}

// pictureFile returns the picture that a name in a folder stands for, or warns and returns nil.
func (a *assets) pictureFile(folder, name string) *geom.Picture {
	file, err := findFile(folder, name)
	if err != nil {
		a.warnOfPicture(name, err)
		return nil
	}
	return a.pictureAt(file)
}

func (a *assets) pictureAt(file string) *geom.Picture {
	picture := a.picture(file, func() ([]byte, error) { return load(file) })
	if picture != nil {
		a.noteOutside(file)
	}
	return picture
}

// picture decodes a picture once, however many materials use it.
func (a *assets) picture(name string, content func() ([]byte, error)) *geom.Picture {
	if picture, tried := a.pictures[name]; tried {
		return picture
	}
	var picture *geom.Picture
	data, err := content()
	if err == nil {
		const seams = MaxPixels / 8 // room for the picture that carrying adds to the largest
		picture, err = DecodePicture(data, min(MaxPixels, MaxPixels+seams-a.pixels))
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
