package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/app/cargo"
)

// Landmarks are the templates' with the user's edits, on every specimen. They never change.
type Landmarks struct {
	Edits Edits
	List  []Landmark
	// On has each specimen's marks, in the order of List. They are missing on one that the mesh has not reached.
	On [][]Mark
	// Warnings are about edits that no longer apply. Those stay in Edits all the same.
	Warnings []string
}

// Landmark is one that all specimens share.
type Landmark struct {
	// Key names it in the edits. Label may be empty.
	Key, Label string
	IsAdded    bool

	// points are where its templates have it on the mesh, and from lists those. own has their places.
	points []algo.SurfacePoint
	from   []int
	own    map[int]geom.Vec
}

// Name returns the label, or else the number from 1 of a landmark with some index.
func (l *Landmark) Name(index int) string { return cmp.Or(l.Label, strconv.Itoa(index+1)) }

// At returns its place where the mesh's vertices have some positions, such as the mean's.
func (l *Landmark) At(positions []geom.Vec) geom.Vec { return atlas.Consensus(l.points, positions) }

// Mark is a landmark on one specimen.
type Mark struct {
	atlas.Landing
	Origin Origin
}

// Origin says where a mark's place comes from.
type Origin string

// The origins. Only a consensus can be in doubt; the others have a confidence of 1.
const (
	FromConsensus Origin = "consensus"
	FromFile      Origin = "file"
	FromUser      Origin = "corrected"
)

// IsDoubtful reports whether the mark deserves a look.
func (m Mark) IsDoubtful() bool { return m.At.IsFinite() && m.Confidence < atlas.DoubtfulLandmark }

// OnSurface returns the places of a specimen's marks, given what takes a consensus onto its surface.
func OnSurface(marks []Mark, onto func(geom.Vec) geom.Vec) []geom.Vec {
	places := make([]geom.Vec, len(marks))
	for i, mark := range marks {
		if places[i] = mark.At; mark.Origin == FromConsensus {
			places[i] = onto(mark.At)
		}
	}
	return places
}

// Doubtful returns how many of a specimen's marks are.
func (l *Landmarks) Doubtful(specimen int) (count int) {
	for _, mark := range l.On[specimen] {
		if mark.IsDoubtful() {
			count++
		}
	}
	return count
}

// DoubtfulOn returns on how many specimens a landmark is.
func (l *Landmarks) DoubtfulOn(landmark int) (count int) {
	for _, marks := range l.On {
		if marks[landmark].IsDoubtful() {
			count++
		}
	}
	return count
}

// Landmarks carries them to every specimen. A consensus is put onto the specimen's own surface only when it is exported.
func (r *Results) Landmarks(edits Edits) *Landmarks {
	l := &Landmarks{Edits: edits, List: slices.Clone(r.given), On: make([][]Mark, len(r.Specimens))}
	corrected := map[int][]Spot{}
	for _, edit := range edits {
		i := slices.IndexFunc(l.List, func(landmark Landmark) bool { return landmark.Key == edit.Key })
		if edit.IsAdded {
			i, l.List = len(l.List), append(l.List, Landmark{Key: edit.Key, IsAdded: true})
		}
		if i < 0 {
			l.Warnings = append(l.Warnings, fmt.Sprintf("No template has the landmark %.40q any more, so its corrections are not used.", edit.Key))
			continue
		}
		r.apply(edit, &l.List[i])
		corrected[i] = edit.Corrected
	}
	points := make([][]algo.SurfacePoint, len(l.List))
	for i := range l.List {
		points[i] = l.List[i].points
	}
	for k := range r.Specimens {
		l.On[k] = r.marksOn(k, l.List, points)
	}
	l.correct(r, corrected)
	return l
}

// apply gives a landmark the label and the place on the mean that an edit has.
func (r *Results) apply(edit Edit, landmark *Landmark) {
	landmark.Label = cmp.Or(edit.Label, landmark.Label)
	for _, spot := range edit.Everywhere {
		if k := slices.IndexFunc(r.Specimens, func(s Specimen) bool { return s.Digest == spot.Digest }); edit.IsAdded && k >= 0 && r.hasMesh(k) {
			point, _ := r.locator(k).Closest(spot.place())
			landmark.points = append(landmark.points, point)
		}
	}
}

func (r *Results) marksOn(specimen int, list []Landmark, points [][]algo.SurfacePoint) []Mark {
	marks := slices.Repeat([]Mark{{atlas.Landing{At: nowhere}, FromConsensus}}, len(list))
	if !r.hasMesh(specimen) {
		return marks
	}
	for i, landing := range r.Atlas.Carry(specimen, points) {
		marks[i].Landing = landing
		if at, isOwn := list[i].own[specimen]; isOwn {
			marks[i].At, marks[i].Confidence, marks[i].Origin = at, 1, FromFile
		}
	}
	return marks
}

// correct puts each landmark's corrections in place.
func (l *Landmarks) correct(r *Results, corrected map[int][]Spot) {
	byDigest := map[string][]int{}
	for k, s := range r.Specimens {
		byDigest[s.Digest] = append(byDigest[s.Digest], k)
	}
	var changed []string
	for i := range l.List {
		for _, spot := range corrected[i] {
			for _, k := range byDigest[spot.Digest] {
				l.On[k][i] = Mark{atlas.Landing{At: spot.place(), Spread: l.On[k][i].Spread, Confidence: 1}, FromUser}
			}
			hasChanged := byDigest[spot.Digest] == nil && slices.ContainsFunc(r.Specimens, func(s Specimen) bool { return s.Name == spot.Name })
			if hasChanged && !slices.Contains(changed, spot.Name) {
				changed = append(changed, spot.Name)
			}
		}
	}
	if changed != nil {
		l.Warnings = append(l.Warnings, "These shapes' files have changed since their landmarks were corrected, so those corrections are not used: "+someOf(changed)+".")
	}
}

// Spots returns a point of the mesh as it lies on the whole shapes of the core.
func (r *Results) Spots(point algo.SurfacePoint) (spots []Spot) {
	for _, k := range r.Atlas.Core {
		if fit := &r.Atlas.Fits[k]; fit.Status == atlas.Whole || k == r.Atlas.Template {
			if at := metrics.Blend([]algo.SurfacePoint{point}, fit.Points)[0]; at.IsFinite() {
				spots = append(spots, r.Specimens[k].spot(at))
			}
		}
	}
	return spots
}

// WithFile returns the edits under which a specimen has a file's landmarks as its corrections. Those that the list lacks are added
// to it. The remarks say what is amiss with the file.
func (r *Results) WithFile(l *Landmarks, specimen int, placed *cargo.Placed) (edits Edits, remarks []string, _ error) {
	var usual []string
	for _, landmark := range l.List {
		usual = append(usual, landmark.Label)
	}
	partners, remark := pair(usual, labelsOf(placed))
	switch edits, remarks = l.Edits, placed.Warnings; {
	case len(usual) == 0:
		partners = slices.Repeat([]int{-1}, len(placed.List))
	case partners == nil:
		return nil, nil, fmt.Errorf("%s disagrees with the atlas: %s", placed.Path, remark)
	case remark != "":
		remarks = append(remarks, fmt.Sprintf("%s disagrees with the atlas: %s.", placed.Path, remark))
	}
	for i, partner := range partners {
		var key string
		switch at := placed.At(i); {
		case !at.IsFinite():
			continue
		case partner >= 0:
			key = l.List[partner].Key
		default:
			edits, key = edits.Added(placed.List[i].Label)
			point, _ := r.locator(specimen).Closest(at)
			edits = edits.Placed(key, r.Spots(point))
		}
		edits = edits.Corrected(key, &r.Specimens[specimen], placed.At(i))
	}
	return edits, remarks, nil
}

var nowhere = geom.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()}
