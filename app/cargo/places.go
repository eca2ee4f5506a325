package cargo

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/meshio"
	"kedge/meshio/table"
)

// As shares of a shape's diagonal: a landmark beyond farShare is reported, and one beyond lostShare is not on the shape at all.
const (
	farShare  = 0.02
	lostShare = 0.1
)

// A taking says what becomes of landmarks that lie off the surface.
type taking struct {
	// Beyond the share far of the diagonal a landmark is reported, and beyond lost it is left out.
	far, lost float64
	// remedy ends that report.
	remedy string
}

const insideRemedy = "--inside, or Carry what lies inside in the window, keeps their depth"

var (
	asPins    = taking{far: farShare, lost: lostShare}
	onSurface = taking{farShare, lostShare, " For points within the shape or round it, " + insideRemedy + "."}
	inSpace   = taking{far: reachShare, lost: reachShare}
)

// Placed is landmarks on a shape, in its coordinates.
type Placed struct {
	Path string
	List []meshio.Place
	// Vertices holds the vertex at each landmark, or None for one that is missing or not on the shape.
	Vertices []int32
	// Space is the convention that the shape was taken to be in.
	Space geom.Space
	// SpaceInferred is set if only the landmarks' fit told that convention.
	SpaceInferred bool
	Warnings      []string
	// Reading says what the columns of a table were taken for.
	Reading table.Reading

	distances []float64
	far       int
}

// ReadPlaced reads a file of landmarks and finds them on a shape. Of several specimens it takes the one that lies on the shape.
func ReadPlaced(path string, shape *geom.Shape) (*Placed, error) {
	return readPlaced(path, shape, asPins)
}

func readPlaced(path string, shape *geom.Shape, how taking) (*Placed, error) {
	specimens, err := meshio.ReadSpecimens(path)
	if err != nil {
		return nil, err
	}
	if len(specimens) == 1 {
		return place(path, specimens[0], shape, how), nil
	}
	locator, size, gaps := transfer.NewLocator(shape), shape.Diagonal(), make([]float64, len(specimens))
	for i, specimen := range specimens {
		distances := slices.Sorted(slices.Values(locate(path, specimen, locator, size, how).distances))
		gaps[i] = distances[len(distances)/2]
	}
	const clearly = 3 // times closer than any other
	ranked := slices.Sorted(slices.Values(gaps))
	if !(ranked[0] <= farShare*size && clearly*ranked[0] < ranked[1]) {
		return nil, fmt.Errorf("%s: none of its %d specimens is clearly this shape's: save that one in a file of its own", path, len(specimens))
	}
	best := slices.Index(gaps, ranked[0])
	p := place(path, specimens[best], shape, how)
	p.Warnings = append(p.Warnings, fmt.Sprintf("%s: of %d specimens, number %d (ID %.40q) lies on the shape, and is taken.", path, len(specimens), best+1, specimens[best].Name))
	return p, nil
}

// place follows 3D Slicer, which takes a mesh to be in LPS unless it says otherwise. Older
// versions took RAS, so the other convention is used if only that puts the landmarks on the shape.
func place(path string, places meshio.Places, shape *geom.Shape, how taking) *Placed {
	locator, size := transfer.NewLocator(shape), shape.Diagonal()
	if places.Space != "" && places.Space != cmp.Or(shape.Space, geom.LPS) {
		places = places.Flipped()
	}
	p := locate(path, places, locator, size, how)
	if 2*p.far > len(p.List) {
		switch other := locate(path, places.Flipped(), locator, size, how); {
		case 4*other.far > p.far:
		case places.Space != "" && shape.Space == "":
			p = other
			p.SpaceInferred = true
			p.Warnings = append(p.Warnings, path+": the landmarks fit only if the shape is in RAS, and not in LPS as usual, so it is taken to be.")
		default:
			p.Warnings = append(p.Warnings, path+": the landmarks would fit with x and y negated: the file or the shape may mix up LPS and RAS.")
		}
	}
	if slices.ContainsFunc(p.List, func(place meshio.Place) bool { return !utf8.ValidString(place.Label) }) {
		p.Warnings = append(p.Warnings, path+notUTF8)
	}
	p.report(size, how)
	return p
}

func locate(path string, places meshio.Places, locator *transfer.Locator, size float64, how taking) *Placed {
	p := &Placed{Path: path, List: places.List, Space: places.Space, Reading: places.Reading}
	for _, place := range places.List {
		at, distance := locator.Closest(place.At)
		vertex := transfer.NearestVertex(at)
		if distance > how.lost*size {
			vertex = algo.None
		}
		if distance > farShare*size && !math.IsInf(distance, 1) {
			p.far++
		}
		p.Vertices, p.distances = append(p.Vertices, vertex), append(p.distances, distance)
	}
	return p
}

// At returns where a landmark is, which is not finite if it is left out.
func (p *Placed) At(i int) geom.Vec {
	if p.Vertices[i] == algo.None {
		return geom.Vec{X: math.NaN()}
	}
	return p.List[i].At
}

// Name returns a landmark's label, or else its number from 1.
func (p *Placed) Name(i int) string { return cmp.Or(p.List[i].Label, strconv.Itoa(i+1)) }

func (p *Placed) report(size float64, how taking) {
	const mostNamed = 5
	var far, lost []string
	for i, distance := range p.distances {
		entry := fmt.Sprintf("%.40q (%.3g away)", p.Name(i), distance)
		switch {
		case distance <= how.far*size || math.IsInf(distance, 1):
		case p.Vertices[i] == algo.None:
			lost = append(lost, entry)
		default:
			far = append(far, entry)
		}
	}
	warn := func(entries []string, outcome string) {
		if len(entries) > mostNamed {
			entries = append(entries[:mostNamed], fmt.Sprintf("and %d more", len(entries)-mostNamed))
		}
		if len(entries) > 0 {
			p.Warnings = append(p.Warnings, fmt.Sprintf("%s: far from the surface, and %s: %s. The shape is %.3g across.", p.Path, outcome, strings.Join(entries, ", "), size))
		}
	}
	warn(far, "taken at its closest point")
	warn(lost, "left out")
	if 2*(len(far)+len(lost)) > len(p.List) {
		p.Warnings[len(p.Warnings)-1] += " The file may belong to another specimen."
	}
	if len(far)+len(lost) > 0 {
		p.Warnings[len(p.Warnings)-1] += how.remedy
	}
}

// Pins is landmarks for a match.
type Pins struct {
	Pairs    []algo.Landmark
	Warnings []string
	// Notes say what the columns of tables were taken for.
	Notes []string
	// AreVertices is set if the file gave vertex numbers, and not places.
	AreVertices bool
}

// ReadPins reads the landmarks that a match is to honour: a file of places for each shape, as "A,B",
// or one file with two places or two vertex numbers in each row. The options must hold both shapes.
func ReadPins(spec string, options meshio.MapOptions) (*Pins, error) {
	var placed [2]*Placed
	shapes := [2]*geom.Shape{options.Source, options.Target}
	if files := PinFiles(spec); len(files) == 2 {
		var errs [2]error
		for side, path := range files {
			placed[side], errs[side] = ReadPlaced(path, shapes[side])
		}
		if err := errors.Join(errs[:]...); err != nil {
			return nil, err
		}
		return pinsOf(placed)
	}
	if meshio.HoldsPlaces(spec) {
		return nil, fmt.Errorf("%s: the file holds places on one shape: give one for each, as SOURCE'S,TARGET'S", spec)
	}
	pairs, err := meshio.ReadLandmarks(spec, options)
	if err != nil {
		places, placesErr := meshio.ReadPlacePairs(spec)
		if placesErr != nil {
			return nil, err
		}
		return pinsOf([2]*Placed{place(spec, places[0], shapes[0], asPins), place(spec, places[1], shapes[1], asPins)})
	}
	pins := &Pins{AreVertices: true}
	for _, pair := range pairs {
		pins.Pairs = append(pins.Pairs, algo.Landmark{Source: pair[0], Target: pair[1]})
	}
	return pins, nil
}

// PinFiles returns the one or two files that a specification of [ReadPins] names.
func PinFiles(spec string) []string {
	if files := meshio.TruthFiles(spec); len(files) == 2 {
		return files
	}
	return []string{spec}
}

func pinsOf(placed [2]*Placed) (*Pins, error) {
	source, target := placed[0], placed[1]
	partners := partnersByLabel(source, target)
	if partners == nil {
		if len(source.List) != len(target.List) {
			return nil, fmt.Errorf("%s has %d landmarks and %s has %d, and their labels do not pair them", source.Path, len(source.List), target.Path, len(target.List))
		}
		for i := range source.List {
			partners = append(partners, i)
		}
	}
	pins, taken := &Pins{Warnings: slices.Concat(source.Warnings, target.Warnings)}, map[int32]bool{}
	for _, p := range placed {
		if p.Reading != nil {
			pins.Notes = append(pins.Notes, fmt.Sprintf("%s: %s", p.Path, p.Reading))
		}
	}
	for i, j := range partners {
		// Two landmarks that are closer than the mesh is fine share a vertex, and the first holds.
		if from := source.Vertices[i]; j >= 0 && from != algo.None && target.Vertices[j] != algo.None && !taken[from] {
			taken[from], pins.Pairs = true, append(pins.Pairs, algo.Landmark{Source: from, Target: target.Vertices[j]})
		}
	}
	if len(pins.Pairs) == 0 {
		return nil, fmt.Errorf("%s and %s: no landmark lies on both shapes. %s", source.Path, target.Path, strings.Join(pins.Warnings, " "))
	}
	return pins, nil
}

// partnersByLabel returns the target's landmark, or -1, for each of the source's. It returns
// nil unless all have labels of their own, and one list's are all in the other.
func partnersByLabel(source, target *Placed) (partners []int) {
	var numbers [2]map[string]int
	for side, placed := range []*Placed{source, target} {
		numbers[side] = map[string]int{}
		for i, place := range placed.List {
			if place.Label == "" || numbers[side][place.Label] != 0 {
				return nil
			}
			numbers[side][place.Label] = i + 1
		}
	}
	shared := 0
	for _, place := range source.List {
		partners = append(partners, numbers[1][place.Label]-1)
		shared += min(numbers[1][place.Label], 1)
	}
	if shared < min(len(source.List), len(target.List)) {
		return nil
	}
	return partners
}
