package metrics

import (
	"context"
	"errors"
	"math"
	"slices"

	"kedge/algo"
)

// Divisor names the length of the target by which a distance is divided to make it free of units.
type Divisor string

const (
	// SqrtArea is the square root of the target's area, as in most of the literature.
	SqrtArea Divisor = "sqrt_area"
	// Diameter is the target's geodesic diameter, as in the paper of Xiang, Lai and Zhao.
	Diameter Divisor = "geodesic_diameter"
)

// MissCost is the error, over [SqrtArea], that a [Summary] charges for a miss.
// It is about what a random answer costs, so that withholding one gains nothing.
const MissCost = 0.5

// Errors holds the distances along the target's edges between a map's answers and the true ones.
type Errors struct {
	// Known counts the source vertices that have a truth. Only those are scored.
	Known int
	// Exact counts those that are sent to the true vertex.
	Exact int
	// Missed counts those with no answer, or one at a point that is not finite.
	Missed int

	target *algo.Surface
	// distances run over the source's vertices: NaN with no truth, +Inf for a miss.
	distances []float64
	// reached are the finite distances, in rising order.
	reached []float64
}

// Compare measures a map against a truth that has at least one entry. It costs a
// search from each wrong answer to the true one, so a good map is scored sooner.
func Compare(target *algo.Surface, mapping, truth []int32) (*Errors, error) {
	return CompareContext(context.Background(), target, mapping, truth, nil)
}

// CompareContext is [Compare] for a caller that must not wait blindly: a large, bad map
// takes minutes. Unless nil, progress receives the share that is done. If ctx is
// cancelled the error is ctx.Err().
func CompareContext(ctx context.Context, target *algo.Surface, mapping, truth []int32, progress func(done float64)) (*Errors, error) {
	if err := errors.Join(checkLengths(mapping, truth), checkRange("map", mapping, target), checkRange("truth", truth, target)); err != nil {
		return nil, err
	}
	e := &Errors{target: target, distances: make([]float64, 0, len(truth))}
	// Each batch sets up its searches anew, at a cost that grows with the target.
	batch := max(512, len(truth)/100)
	for start := 0; start < len(truth); start += batch {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		end := min(start+batch, len(truth))
		e.distances = append(e.distances, target.PairDistances(truth[start:end], mapping[start:end])...)
		if progress != nil {
			progress(share(end, len(truth)))
		}
	}
	for v, want := range truth {
		if want == algo.None {
			continue
		}
		e.Known++
		if mapping[v] == want {
			e.Exact++
			e.distances[v] = 0
		}
		if d := e.distances[v]; math.IsNaN(d) || math.IsInf(d, 1) {
			e.Missed++
			e.distances[v] = math.Inf(1)
		} else {
			e.reached = append(e.reached, d)
		}
	}
	if e.Known == 0 {
		return nil, errors.New("the truth gives no vertex a counterpart")
	}
	if !(target.Area() > 0) {
		return nil, errors.New("the target has no area to measure errors by")
	}
	slices.Sort(e.reached)
	return e, nil
}

// ExactShare returns Exact over Known.
func (e *Errors) ExactShare() float64 { return share(e.Exact, e.Known) }

func (e *Errors) length(by Divisor) float64 {
	if by == Diameter {
		return e.target.Diameter()
	}
	return math.Sqrt(e.target.Area())
}

// PerVertex returns each source vertex's error: NaN with no truth, +Inf for a miss.
func (e *Errors) PerVertex(by Divisor) []float32 {
	length := e.length(by)
	values := make([]float32, len(e.distances))
	for v, d := range e.distances {
		values[v] = float32(d / length)
	}
	return values
}

// Summary holds a map's errors over one divisor.
type Summary struct {
	// Divisor is the length divided by, in the target's units.
	Divisor float64 `json:"divisor"`
	Mean    float64 `json:"mean"`
	Median  float64 `json:"median"`
	Max     float64 `json:"max"`
}

// Summary weighs all vertices with a truth alike, and charges [MissCost] for each miss.
func (e *Errors) Summary(by Divisor) Summary {
	miss := MissCost * e.length(SqrtArea)
	at, _ := slices.BinarySearch(e.reached, miss)
	all := slices.Concat(e.reached[:at], slices.Repeat([]float64{miss}, e.Missed), e.reached[at:])
	mean, median := meanAndMedian(all)
	length := e.length(by)
	return Summary{Divisor: length, Mean: mean / length, Median: median / length, Max: all[len(all)-1] / length}
}
