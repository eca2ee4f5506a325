package exhibit

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/render/scene"
)

// Colouring is what the colours on the mesh stand for.
type Colouring int

// The colourings.
const (
	Parts Colouring = iota
	Variation
	Departure
	GroupDifference
	Disagreement
)

// Colourings lists them all.
var Colourings = []Colouring{Parts, Variation, Departure, GroupDifference, Disagreement}

// Name returns the colouring's on a button.
func (c Colouring) Name() string {
	return [...]string{"Colours", "Variation", "From the mean", "Groups", "Disagreement"}[c]
}

// Help says what it shows.
func (c Colouring) Help() string {
	return [...]string{
		"equal colours correspond on all shapes",
		"how far each place moves from shape to shape",
		"how far the shape on show lies outside the mean, or inside",
		"where one group's mean lies outside another's, or inside",
		"how far the matches that brought the mesh disagree",
	}[c]
}

// Unavailable returns why a colouring has nothing to show, or "".
func (v *Viewer) Unavailable(c Colouring) string {
	switch {
	case c == GroupDifference && len(v.Differences) == 0:
		return "needs a table with two groups"
	case (c == Departure || c == GroupDifference) && v.Atlas.Mesh.IsCloud():
		return "needs a template that is a mesh"
	}
	return ""
}

// significant is the p-value above which a place of a difference between groups is paled.
const significant = 0.05

// paints keeps the colours of the bodies on the stage, for one choice of colouring.
type paints struct {
	key    paintKey
	legend view.Legend
	// shared is set if all bodies have the same colours.
	shared []color.NRGBA
	bodies map[*scene.Body][]color.NRGBA
}

type paintKey struct {
	colouring  Colouring
	colormap   string
	difference int
}

func (v *Viewer) paint() *paints {
	key := paintKey{v.Colouring, v.Colormap, v.Difference}
	if v.Unavailable(key.colouring) != "" {
		key.colouring = Parts
	}
	if v.paints.bodies != nil && v.paints.key == key {
		return &v.paints
	}
	p := paints{key: key, bodies: map[*scene.Body][]color.NRGBA{}}
	rising := func(title string, high float64) view.Legend {
		return view.Legend{Title: title, Bar: new(scene.ColormapNamed(v.Colormap, true)), Range: session.Range{High: high}}
	}
	signed := func(title string, reach float64) view.Legend {
		return view.Legend{Title: title, Bar: &scene.Diverging, Range: session.Range{Low: -reach, High: reach}}
	}
	switch key.colouring {
	case Parts:
		p.shared, p.legend = v.mannequin.Colours(), view.Legend{Title: "Equal colours correspond"}
	case Variation:
		p.legend = rising("Standard deviation, in the shapes' units", highEnd(v.Model.Variation))
		p.shared = coloured(v.Model.Variation, p.legend)
	case Departure:
		p.legend = signed("Outside the mean, in the shapes' units", highEnd(v.Model.Variation))
	case GroupDifference:
		d := v.Differences[v.Difference]
		p.legend = signed(fmt.Sprintf("%.24s outside %.24s; paler where p > %g", d.To, d.From, significant), highEnd(d.Outward))
		p.shared = coloured(d.Outward, p.legend)
		for i, chance := range d.VertexP {
			if chance > significant {
				p.shared[i] = scene.Mix(p.shared[i], scene.Diverging.At(0.5), 0.6)
			}
		}
	case Disagreement:
		const wide = 5
		p.legend = rising("Scatter of the ways, "+view.LengthUnit, wide)
	}
	v.paints = p
	return &v.paints
}

// highEnd returns a round number that all but a few of some values stay under, whatever their sign.
func highEnd(values []float64) float64 {
	var sizes []float64
	for _, value := range values {
		if !math.IsNaN(value) && value != 0 {
			sizes = append(sizes, math.Abs(value))
		}
	}
	if len(sizes) == 0 {
		return 1
	}
	slices.Sort(sizes)
	high := sizes[len(sizes)*98/100]
	step := math.Pow(10, math.Floor(math.Log10(high))) / 2
	return math.Ceil(high/step) * step
}

func coloured(values []float64, legend view.Legend) []color.NRGBA {
	colours := make([]color.NRGBA, len(values))
	for i, value := range values {
		if colours[i] = view.Neutral; !math.IsNaN(value) {
			colours[i] = legend.Bar.At(float32((value - legend.Range.Low) / (legend.Range.High - legend.Range.Low)))
		}
	}
	return colours
}

// colours returns those of a body that shows a specimen, or the mean for None. own is nil unless it is that shape itself.
func (v *Viewer) colours(body *scene.Body, specimen int, own *ownShape) []color.NRGBA {
	p := v.paint()
	if p.shared != nil && own == nil {
		return p.shared
	}
	if p.bodies[body] != nil {
		return p.bodies[body]
	}
	colours := p.shared
	if colours == nil {
		colours = coloured(v.values(specimen), p.legend)
	}
	if own != nil {
		colours = under(colours, own.under)
	}
	// A mean that is dragged makes a new body for each frame.
	if len(p.bodies) > len(v.laid)+2 {
		clear(p.bodies)
	}
	p.bodies[body] = colours
	return colours
}

// values returns those of a colouring in which the shapes differ.
func (v *Viewer) values(specimen int) []float64 {
	if v.Colouring == Departure {
		points := v.deformedMean().points
		if specimen != None {
			points = v.Model.Aligned(specimen)
		}
		shifts := make([]geom.Vec, len(points))
		for i, p := range points {
			shifts[i] = p.Sub(v.Model.Mean.Points[i])
		}
		return v.Model.Outward(shifts)
	}
	specimens, scatter := v.Model.Members, make([]float64, len(v.Model.Weights))
	if specimen != None {
		specimens = []int{specimen}
	}
	for _, k := range specimens {
		for i, value := range v.Atlas.Fits[k].Scatter {
			scatter[i] += 100 * float64(value) / float64(len(specimens))
		}
	}
	return scatter
}

// under returns the colours that the mesh has at some points.
func under(colours []color.NRGBA, points []algo.SurfacePoint) []color.NRGBA {
	found := make([]color.NRGBA, len(points))
	for i, p := range points {
		if found[i] = view.Neutral; p.Vertices[0] == algo.None {
			continue
		}
		edge := scene.Mix(colours[p.Vertices[0]], colours[p.Vertices[1]], p.Weights[1]/max(p.Weights[0]+p.Weights[1], 1e-9))
		found[i] = scene.Mix(edge, colours[p.Vertices[2]], p.Weights[2])
	}
	return found
}

// Legend explains the colours on show.
func (v *Viewer) Legend() view.Legend {
	legend := v.paint().legend
	isBare := func(p algo.SurfacePoint) bool { return p.Vertices[0] == algo.None }
	if own := v.ownOnStage(); own != nil && slices.ContainsFunc(own.under, isBare) {
		legend.Swatches = append(legend.Swatches, view.Swatch{Color: view.Neutral, Label: "not reached"})
	}
	legend.Swatches = append(legend.Swatches, v.markSwatches()...)
	return legend
}
