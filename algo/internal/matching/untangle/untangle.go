// Package untangle turns a rough map between two surfaces into one that lies on them, has no folds where
// their topology allows, and is the same both ways.
//
// Each vertex has a place on the other surface, and walks on it to lower an energy of three parts: the
// distortion of its triangles, with the barrier on their signed areas of Garanzha et al. (2021); the misses of
// the round trips, as in Ezuz, Solomon and Ben-Chen (2019); and its distance from where it started. All vertices
// move a few times, and after that only those near a fold. The work is bounded by a multiple of their number.
package untangle

import (
	"context"
	"math"
)

// tuning holds the package's numbers. Lengths are for shapes of unit area, and an area ratio is that of a
// triangle's image to its own, negative if it is face down.
var tuning = struct {
	// A triangle takes no part if its height is under the share thinnest of its length,
	// or if the cosine between its normal and its corners' is under leastFacing.
	thinnest, leastFacing float64
	// The barrier stands at the area ratio floor. Its softness falls from firstSoftness to lastSoftness.
	floor, firstSoftness, lastSoftness float64
	// Below the area ratio crushed, a triangle keeps its corners moving.
	crushed float64
	// A triangle with the energy stubborn counts half, so that one which cannot be mended does not crush the rest.
	stubborn float64
	// A vertex is held to its start over the length reach, and to the inverse of the other way over tripReach.
	reach, tripReach float64
	// A round trip's miss counts by its square up to shortTrip, and no more beyond longestTrip.
	shortTrip, longestTrip float64
	// An edge is torn if its image is longer than slack plus mostStretch times its own length. From
	// gaping times that length, and from the length leastGap, it is also torn if no straight walk joins its ends.
	slack, mostStretch, gaping, leastGap float64
	// In a landing, a unit of difference between normals counts as the length facing, and leaving the neighbours as leap.
	facing, leap float64
	// Newton's step is lengthened by the factor overshoot, which speeds a sweep's spread, and shortened at most tries times.
	overshoot float64
	tries     int
	// A vertex that moves by less than the share settled of its spacing lets its neighbours rest.
	settled float64
	// Of the rounds, the first evenRounds move every vertex once. The others have up to sweeps on a mesh of
	// usualSize vertices, and more on a finer one, whose folds are more edges wide.
	rounds, evenRounds, sweeps, usualSize int
	// Such a round ends sooner once it has made this many moves for each vertex, but no fewer than usualSize in all.
	moves float64
}{
	thinnest: 1e-6, leastFacing: 0.05, floor: 0.08, firstSoftness: 0.2, lastSoftness: 0.03, crushed: 0.2, stubborn: 50,
	reach: 0.04, tripReach: 0.002, shortTrip: 0.002, longestTrip: 0.3, slack: 0.05, mostStretch: 4, gaping: 2.5, leastGap: 0.03,
	facing: 0.014, leap: 0.04, overshoot: 1.5, tries: 3, settled: 0.05, rounds: 10, evenRounds: 3, sweeps: 4, usualSize: 5000, moves: 0.3,
}

// Start is a map to untangle.
type Start struct {
	// Places has an entry for each vertex. Those that are [Nowhere] take no part.
	Places []Place
	// IsHeld marks the vertices that stay put. It may be nil.
	IsHeld []bool
}

// Map is an untangled map.
type Map struct {
	Places []Place
	// Seams lists the vertices along each tear, the longest first.
	Seams [][]int32
	// FoldsBefore and Folds count the triangles that were, and that still are, face down or crushed.
	FoldsBefore, Folds int
}

// OneWay untangles a map from source to target.
func OneWay(ctx context.Context, source, target *Mesh, start Start) Map {
	w := newWay(ctx, source, target, start)
	settle(ctx, w)
	return w.result(ctx)
}

// BothWays untangles a map and its reverse, and makes each the other's inverse.
func BothWays(ctx context.Context, source, target *Mesh, forward, backward Start) (there, back Map) {
	f, b := newWay(ctx, source, target, forward), newWay(ctx, target, source, backward)
	f.back, b.back = b, f
	settle(ctx, f, b)
	return f.result(ctx), b.result(ctx)
}

// settle moves the ways in turn, against a barrier that hardens.
func settle(ctx context.Context, ways ...*way) {
	for round := range tuning.rounds {
		softness := tuning.firstSoftness * math.Pow(tuning.lastSoftness/tuning.firstSoftness, float64(round)/float64(tuning.rounds-1))
		for _, w := range ways {
			if round < tuning.evenRounds {
				w.wakeAll()
			} else if w.isAtRest() {
				continue
			}
			w.weigh(ctx, softness)
			w.gatherGoals(ctx)
			if round < tuning.evenRounds {
				w.sweep(ctx, softness)
				continue
			}
			n := w.from.Len()
			budget := max(tuning.usualSize, int(tuning.moves*float64(n)))
			for sweeps := tuning.sweeps * max(1, n/tuning.usualSize); sweeps > 0 && budget > 0; sweeps-- {
				moves := w.sweep(ctx, softness)
				if moves == 0 {
					break
				}
				budget -= moves + n/200 // for looking at the rest
			}
		}
	}
}
