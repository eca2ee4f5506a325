package clutter

import (
	"cmp"
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/spatial"
)

// tabling tunes [FindTable].
var tabling = struct {
	// A plane is tried at each of tries samples, through its nearest patch samples, and the best few are judged.
	tries, patch, judged int
	// A sample is on a plane within sigmas times the plane's thickness, kept between the shares
	// thinnest and thickest of the scene's length.
	sigmas, thinnest, thickest float64
	// leastShare of the samples must be on the plane, and fewestAbove of them above it.
	leastShare  float64
	fewestAbove int
	// What is below the plane is at most the share deepest of its width down, or is a few strays.
	deepest, strays float64
	// The object is at least the share lowest of its width high; a relief is not.
	lowest float64
	// The share under of the object is within the table's outline, and the share bare of the table is not under the object.
	under, bare float64
}{
	tries: 32, patch: 24, judged: 3, sigmas: 3.5, thinnest: 0.002, thickest: 0.04, leastShare: 0.15, fewestAbove: 20,
	deepest: 0.5, strays: 0.02, lowest: 0.5, under: 0.8, bare: 0.3,
}

// Table is a plane that the object stands on, and that reaches out from under it.
type Table struct {
	top plane
	// tolerance is how far above the plane the table's own points lie.
	tolerance float64
	// IsSlab says that it has an underside.
	IsSlab bool
}

// Holds reports whether a point is on the table or below it.
func (t *Table) Holds(p geom.Vec) bool { return t.top.height(p) < t.tolerance }

// FindTable looks for a table among a few thousand samples that are spread evenly over a scan, and
// returns nil if there is none. It is a random sample consensus (Fischler and Bolles, 1981).
func FindTable(ctx context.Context, samples []geom.Vec) *Table {
	if len(samples) < fewestPoints {
		return nil
	}
	type trial struct {
		Table
		count int
	}
	size, tree := fitPlane(samples).length, spatial.NewTree(ctx, samples)
	var trials []trial
	var patch []geom.Vec
	for k := range tabling.tries {
		patch = patch[:0]
		for _, hit := range tree.Nearest(samples[k*len(samples)/tabling.tries], tabling.patch, nil) {
			patch = append(patch, samples[hit.Index])
		}
		var t Table
		for range 3 {
			t.top = fitPlane(patch)
			t.tolerance = min(max(tabling.sigmas*t.top.thickness, tabling.thinnest*size), tabling.thickest*size)
			patch = t.on(samples, patch[:0])
			if len(patch) < tabling.patch {
				break
			}
		}
		// The band round a curved surface fills evenly, and so never narrows to a few of its deviations.
		isPlane := tabling.sigmas*t.top.thickness < tabling.thickest*size
		if isPlane && float64(len(patch)) > tabling.leastShare*float64(len(samples)) {
			trials = append(trials, trial{t, len(patch)})
		}
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.count, a.count) })
	trials = slices.CompactFunc(trials, func(a, b trial) bool { return math.Abs(a.top.height(b.top.centre)) < a.tolerance })
	for _, t := range trials[:min(len(trials), tabling.judged)] {
		for range 2 {
			if t.carriesObject(ctx, samples) {
				return &t.Table
			}
			t.top.axes.Z = t.top.axes.Z.Scale(-1)
		}
	}
	return nil
}

// on appends the samples that lie on the plane.
func (t *Table) on(samples, out []geom.Vec) []geom.Vec {
	for _, p := range samples {
		if math.Abs(t.top.height(p)) < t.tolerance {
			out = append(out, p)
		}
	}
	return out
}

// carriesObject reports whether what is above the plane stands on it as on a table, and sets IsSlab.
func (t *Table) carriesObject(ctx context.Context, samples []geom.Vec) bool {
	var top, footprint []geom.Vec
	var heights []float64
	below, deep := 0.0, 0.0
	for _, p := range samples {
		local := t.top.axes.Apply(p.Sub(t.top.centre))
		switch flat := (geom.Vec{X: local.X, Y: local.Y}); {
		case local.Z >= t.tolerance:
			footprint, heights = append(footprint, flat), append(heights, local.Z)
		case local.Z > -t.tolerance:
			top = append(top, flat)
		case local.Z > -tabling.deepest*t.top.width:
			below++
		default:
			deep++
		}
	}
	few := tabling.strays * float64(len(samples))
	if len(footprint) < tabling.fewestAbove || deep > few || quantile(heights, 0.9) < tabling.lowest*fitPlane(footprint).width {
		return false
	}
	t.IsSlab = below > few
	return shareInside(footprint, top) > tabling.under && shareBare(ctx, top, footprint) > tabling.bare
}

// shareInside returns the share of some points of a plane that are within the convex outline of others.
func shareInside(points, others []geom.Vec) float64 {
	const sides = 16
	outside := make([]bool, len(points))
	for k := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / sides)
		direction, farthest := geom.Vec{X: cos, Y: sin}, math.Inf(-1)
		for _, p := range others {
			farthest = max(farthest, p.Dot(direction))
		}
		for i, p := range points {
			outside[i] = outside[i] || p.Dot(direction) > farthest
		}
	}
	return 1 - shareOf(outside)
}

// shareBare returns the share of the top that is farther from the footprint than from its own neighbours.
func shareBare(ctx context.Context, top, footprint []geom.Vec) float64 {
	own, other, bare := spatial.NewTree(ctx, top), spatial.NewTree(ctx, footprint), make([]bool, len(top))
	var hits []spatial.Hit
	for i, p := range top {
		hits = own.Nearest(p, neighbourCount, hits)
		bare[i] = other.Closest(p).Dist2 > hits[len(hits)-1].Dist2
	}
	return shareOf(bare)
}

func shareOf(marks []bool) (share float64) {
	for _, marked := range marks {
		if marked {
			share += 1 / float64(len(marks))
		}
	}
	return share
}
