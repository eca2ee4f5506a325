package report

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"strings"

	"kedge/app/study"
	"kedge/app/study/exhibit"
	"kedge/app/view"
	"kedge/render/scene"
)

const shownModes = 3

var portraitSize, figureSize = image.Pt(600, 330), image.Pt(1000, 520)

// picture is a JPEG file, or empty.
type picture []byte

// Source returns an image's src attribute. As a template.URL, each + would become an entity.
func (p picture) Source() template.HTMLAttr {
	return template.HTMLAttr(`src="data:image/jpeg;base64,` + base64.StdEncoding.EncodeToString(p) + `"`)
}

// figure is a picture with its legend.
type figure struct {
	Picture          picture
	Title, Low, High string
	// Bar is empty unless the colours stand for numbers.
	Bar template.CSS
}

// artist draws the pictures. It has no viewer if there can be none. It keeps its first error, as the page stands without them.
type artist struct {
	results *study.Results
	viewer  *exhibit.Viewer
	draw    func(*scene.Frame) (*image.RGBA, error)
	err     error
}

func newArtist(r *study.Results, landmarks *study.Landmarks, draw func(*scene.Frame) (*image.RGBA, error)) (a *artist, err error) {
	a = &artist{results: r, draw: draw}
	if draw != nil && r.Model != nil {
		a.viewer, err = exhibit.New(r, landmarks)
	}
	return a, err
}

// bothSides draws what is on show from the front and from behind.
func (a *artist) bothSides(size image.Point) ([]byte, error) {
	v, half := a.viewer, image.Pt(size.X/2, size.Y)
	defer v.ResetCamera()
	whole := image.NewRGBA(image.Rectangle{Max: size})
	for side := range 2 {
		drawn, err := a.draw(v.Frame(view.Layout{Size: half, Scale: 1}))
		if err != nil {
			return nil, err
		}
		for y := range size.Y {
			copy(whole.Pix[whole.PixOffset(side*half.X, y):], drawn.Pix[drawn.PixOffset(0, y):][:4*half.X])
		}
		// From straight opposite the shapes have the same outline, and so still fit.
		v.MoveCamera(func(c scene.Camera) scene.Camera { return c.Orbit(math.Pi, -2*c.Pitch) })
	}
	var file bytes.Buffer
	err := jpeg.Encode(&file, whole, &jpeg.Options{Quality: 85})
	return file.Bytes(), err
}

func (a *artist) noting(data []byte, err error) picture {
	a.err = cmp.Or(a.err, err)
	return data
}

func (a *artist) portrait(specimen int) picture {
	v := a.viewer
	if v == nil || !v.CanShow(specimen) {
		return nil
	}
	v.Show, v.Current, v.Colouring, v.HidesLandmarks = exhibit.Shape, specimen, exhibit.Parts, true
	return a.noting(a.results.Cached("portrait", specimen, "", func() ([]byte, error) { return a.bothSides(portraitSize) }))
}

func (a *artist) mean(colouring exhibit.Colouring) (f figure) {
	v := a.viewer
	if v == nil || v.Unavailable(colouring) != "" {
		return f
	}
	v.Show, v.Scores, v.Colouring, v.HidesLandmarks = exhibit.Mean, nil, colouring, colouring != exhibit.Parts
	legend := v.Legend()
	f.Picture, f.Title = a.noting(a.bothSides(figureSize)), legend.Title
	if legend.Bar != nil {
		var stops []string
		for i := range 17 {
			stops = append(stops, hex(legend.Bar.At(float32(i)/16)))
		}
		f.Low, f.High = view.Number(legend.Range.Low), view.Number(legend.Range.High)
		f.Bar = template.CSS("background: linear-gradient(to right, " + strings.Join(stops, ", ") + ")")
	}
	return f
}

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (a *artist) means() []figure {
	if a.viewer == nil {
		return nil
	}
	return []figure{a.mean(exhibit.Parts), a.mean(exhibit.Variation)}
}

func (a *artist) modes() (modes []mode) {
	v := a.viewer
	if v == nil {
		return nil
	}
	for j := range min(shownModes, len(v.Model.Variances)) {
		at := func(deviations float64) picture {
			v.Scores, v.Colouring, v.HidesLandmarks = nil, exhibit.Departure, true
			v.SetScore(j, deviations)
			return a.noting(a.bothSides(portraitSize))
		}
		modes = append(modes, mode{j + 1, v.Model.Share(j), at(-study.ModeReach), at(study.ModeReach)})
	}
	return modes
}

func (a *artist) differences() (differences []difference) {
	for i, d := range a.results.Differences {
		if a.viewer != nil {
			a.viewer.Difference = i
		}
		differences = append(differences, difference{d, a.mean(exhibit.GroupDifference)})
	}
	return differences
}
