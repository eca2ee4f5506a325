package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/algo/transfer"
	"kedge/app/batch"
	"kedge/app/cargo"
	"kedge/meshio"
)

// landmarkEndings are those of a landmarks file of a shape's own name, in the order in which one of several is taken.
var landmarkEndings = []string{".mrk.json", ".fcsv", ".pp", ".tps", ".csv", ".txt"}

// template is a specimen with its own landmarks.
type template struct {
	specimen int
	*cargo.Placed
}

// readTemplates finds the landmarks' files, and joins them into one list.
func (r *Results) readTemplates(ctx context.Context) error {
	var templates []template
	listings := map[string]map[string]string{}
	for k, s := range r.Specimens {
		path := landmarksOf(cmp.Or(r.Settings.Landmarks, filepath.Dir(s.Path)), s.Path, listings)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		switch status := r.Atlas.Fits[k].Status; {
		case path == "" || !r.hasMesh(k):
		case status == atlas.Stranger:
			r.remarkf(k, "%s: left out, as its shape does not seem to be of the others' kind.", path)
		default:
			if placed, err := r.ReadLandmarks(k, path); err != nil {
				r.remarkf(k, "%v. It is left out.", err)
			} else {
				templates = append(templates, template{k, placed})
			}
		}
	}
	if r.Settings.Landmarks != "" && len(templates) == 0 {
		r.Warnings = append(r.Warnings, r.Settings.Landmarks+": no file in it gives landmarks under a shape's name.")
	}
	if len(templates) > 0 {
		r.join(templates)
		r.checkAgreement()
	}
	return nil
}

// landmarksOf returns the file of a shape's name in a folder, in any case of letters, or "". listings keeps each folder's names.
func landmarksOf(folder, shape string, listings map[string]map[string]string) string {
	if listings[folder] == nil {
		listings[folder] = map[string]string{}
		entries, _ := os.ReadDir(folder) // a shape's own folder may be missing, which has been reported
		for _, entry := range entries {
			listings[folder][strings.ToLower(entry.Name())] = filepath.Join(folder, entry.Name())
		}
	}
	for _, ending := range landmarkEndings {
		if path := listings[folder][strings.ToLower(batch.Stem(shape))+ending]; isFile(path) && !isSameFile(path, shape) {
			return path
		}
	}
	return ""
}

// ReadLandmarks reads a file of them for a specimen that has the mesh. It refuses one that seems to be another specimen's.
func (r *Results) ReadLandmarks(specimen int, path string) (*cargo.Placed, error) {
	// As shares of the diagonal: landmarks within onSurface are surely on their shape, and most of them are within astray.
	const onSurface, astray, clearly = 0.001, 0.02, 4
	shape, err := r.Specimens[specimen].Read()
	if err != nil {
		return nil, err
	}
	placed, err := cargo.ReadPlaced(path, shape)
	if err != nil {
		return nil, err
	}
	if len(placed.List) == len(shape.Points) && !meshio.HoldsPlaces(path) {
		return nil, fmt.Errorf("%s: the file has a row for each vertex, so it holds no landmarks", path)
	}
	gap, name := medianGap(placed.List, shape), r.Specimens[specimen].Name
	if !(gap > onSurface*shape.Diagonal()) {
		return placed, nil
	}
	owner, least := -1, gap/clearly
	for _, k := range r.likeliestOwners(placed.List, specimen) {
		if other, err := r.Specimens[k].Read(); err == nil {
			if otherGap := medianGap(placed.List, other); otherGap < min(least, onSurface*other.Diagonal()) {
				owner, least = k, otherGap
			}
		}
	}
	switch {
	case owner >= 0:
		return nil, fmt.Errorf("%s: the file belongs to another specimen: its landmarks lie on %s, and not on %s", path, r.Specimens[owner].Name, name)
	case gap > astray*shape.Diagonal():
		return nil, fmt.Errorf("%s: the file may belong to another specimen: most of its landmarks are %.3g or more from %s, which is %.3g across", path, gap, name, shape.Diagonal())
	}
	return placed, nil
}

// likeliestOwners returns the few specimens, but for one, whose laid meshes come closest to some landmarks. It reads no file.
func (r *Results) likeliestOwners(places []meshio.Place, except int) (owners []int) {
	const probes, most = 8, 3
	places = slices.DeleteFunc(slices.Clone(places), func(p meshio.Place) bool { return !p.At.IsFinite() })
	gaps := make([]float64, len(r.Specimens))
	for k := range gaps {
		if k == except || !r.hasMesh(k) {
			continue
		}
		owners = append(owners, k)
		for _, place := range places[:min(len(places), probes)] {
			least := math.Inf(1)
			for _, p := range r.Atlas.Fits[k].Points {
				if gap := p.Dist2(place.At); gap < least {
					least = gap
				}
			}
			gaps[k] += least
		}
	}
	slices.SortStableFunc(owners, func(a, b int) int { return cmp.Compare(gaps[a], gaps[b]) })
	return owners[:min(len(owners), most)]
}

// medianGap returns the median distance of the landmarks that are not missing from a shape, or NaN if all are.
func medianGap(places []meshio.Place, shape *geom.Shape) float64 {
	var gaps []float64
	locator := transfer.NewLocator(shape)
	for _, place := range places {
		if place.At.IsFinite() {
			_, gap := locator.Closest(place.At)
			gaps = append(gaps, gap)
		}
	}
	if len(gaps) == 0 {
		return math.NaN()
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// join makes the list of the labels that most templates have, and pairs each other template with that.
func (r *Results) join(templates []template) {
	sharing := func(t template) (labels, count int) {
		for _, other := range templates {
			if len(other.List) == len(t.List) {
				count++
			}
			if slices.Equal(labelsOf(other.Placed), labelsOf(t.Placed)) {
				labels++
			}
		}
		return labels, count
	}
	usual := slices.MaxFunc(templates, func(a, b template) int {
		labelsA, countA := sharing(a)
		labelsB, countB := sharing(b)
		return cmp.Or(cmp.Compare(labelsA, labelsB), cmp.Compare(countA, countB), cmp.Compare(len(a.List), len(b.List)))
	})
	for _, label := range labelsOf(usual.Placed) {
		r.addGiven(label)
	}
	for _, t := range templates {
		partners, remark := pair(labelsOf(usual.Placed), labelsOf(t.Placed))
		if remark != "" {
			r.remarkf(t.specimen, "%s disagrees with %s: %s.", t.Path, filepath.Base(usual.Path), remark)
		}
		if partners != nil {
			r.take(t, partners)
		}
	}
}

// addGiven adds a landmark. Its key is its label, and its number too if that does not tell it from the others.
func (r *Results) addGiven(label string) {
	key := label
	if label == "" || slices.ContainsFunc(r.given, func(l Landmark) bool { return l.Label == label }) {
		key += "#" + strconv.Itoa(len(r.given)+1)
	}
	r.given = append(r.given, Landmark{Key: key, Label: label, own: map[int]geom.Vec{}})
}

// take makes a template's landmarks part of the list. One with no partner is added to it.
func (r *Results) take(t template, partners []int) {
	s := &r.Specimens[t.specimen]
	if s.Landmarks = t.Path; t.SpaceInferred {
		s.space = t.Space
	}
	for _, warning := range t.Warnings {
		r.remarkf(t.specimen, "%s", warning)
	}
	places := make([]geom.Vec, len(partners))
	for i := range places {
		places[i] = t.At(i)
	}
	for i, point := range r.Atlas.Locate(t.specimen, places) {
		j := partners[i]
		if j < 0 {
			j = slices.IndexFunc(r.given, func(l Landmark) bool { return l.Label == t.List[i].Label })
		}
		if j < 0 {
			j = len(r.given)
			r.addGiven(t.List[i].Label)
		}
		if l := &r.given[j]; places[i].IsFinite() {
			l.points, l.from, l.own[t.specimen] = append(l.points, point), append(l.from, t.specimen), places[i]
		}
	}
}

func labelsOf(placed *cargo.Placed) (labels []string) {
	for _, place := range placed.List {
		labels = append(labels, place.Label)
	}
	return labels
}

// pair returns, for each of some labels, its index among the usual ones or -1. It returns nil if the
// lists cannot be paired. The remark says how they disagree and what was done, or is empty.
func pair(usual, labels []string) (partners []int, remark string) {
	areDistinct := func(list []string) bool {
		return !slices.Contains(list, "") && len(slices.Compact(slices.Sorted(slices.Values(list)))) == len(list)
	}
	var inOrder, byLabel []int
	var further, differing []string
	for i, label := range labels {
		inOrder, byLabel = append(inOrder, i), append(byLabel, slices.Index(usual, label))
		if byLabel[i] < 0 {
			further = append(further, label)
		}
		if i < len(usual) && label != usual[i] {
			differing = append(differing, label)
		}
	}
	lacking := slices.DeleteFunc(slices.Clone(usual), func(label string) bool { return slices.Contains(labels, label) })
	inPlace := len(usual) == len(labels) && len(differing) == len(further)
	switch canPair := areDistinct(usual) && areDistinct(labels) && 2*len(further) < len(labels); {
	case slices.Equal(usual, labels):
		return inOrder, ""
	case canPair && !inPlace && len(further)+len(lacking) == 0:
		return byLabel, "its labels are in another order, so they are paired by label"
	case canPair && !inPlace:
		remark = fmt.Sprintf("it has %d landmarks against %d, which are paired by label", len(labels), len(usual))
		if len(lacking) > 0 {
			remark += "; it lacks " + someOf(lacking)
		}
		if len(further) > 0 {
			remark += "; it adds " + someOf(further)
		}
		return byLabel, remark
	case len(usual) == len(labels):
		return inOrder, "it has other labels (" + someOf(differing) + "), so the landmarks are paired in their order"
	}
	return nil, fmt.Sprintf("it has %d landmarks against %d, and the labels do not pair them, so it is left out", len(labels), len(usual))
}

// checkAgreement names the landmarks that one template has far from where the others do, as when two are swapped.
func (r *Results) checkAgreement() {
	const far = 0.15 // of the root of the area
	strays := map[int][]string{}
	for i, l := range r.given {
		for j, k := range l.from {
			fit := &r.Atlas.Fits[k]
			others := metrics.Blend(slices.Delete(slices.Clone(l.points), j, j+1), fit.Points)
			near := len(slices.DeleteFunc(slices.Clone(others), func(p geom.Vec) bool { return p.Dist(l.own[k]) > far*fit.Size }))
			if 2*near < len(others) && l.points[j].Vertices[0] != algo.None {
				strays[k] = append(strays[k], l.Name(i))
			}
		}
	}
	for k, s := range r.Specimens {
		if strays[k] != nil {
			r.remarkf(k, "%s: far from where the other templates have them: %s.", s.Landmarks, someOf(strays[k]))
		}
	}
}
