package seed

import (
	"math"

	"kedge/algo/internal/linalg"
	"kedge/algo/internal/proxy"
	"kedge/algo/internal/simd"
	"kedge/algo/internal/tune"
)

// link pairs a coarse node of one shape with one of the other.
type link struct{ from, to int32 }

// locator places coarse nodes of one shape on the other, as a navigator would: by their
// distances and directions to nodes already placed, and by how alike the places look.
type locator struct {
	from, to *proxy.Table
	// unlike has a row of costs over the other shape's nodes for each node.
	unlike linalg.Rows
	// The weights of a bearing.
	near, capBase, capSlope, turn float32
}

func newLocator(from, to *proxy.Proxy, fromIsCut, toIsCut bool) *locator {
	l := &locator{from: from.Table, to: to.Table, unlike: linalg.NewRows(from.Table.Nodes, to.Table.Padded)}
	l.near, l.capBase, l.capSlope, l.turn = float32(tune.F("near", 0.2)), float32(tune.F("cap", 0.1)), float32(tune.F("caps", 0.2)), float32(tune.F("turn", 0.1))
	here, there := describe(from, fromIsCut), describe(to, toIsCut)
	weight := float32(tune.F("unary", 0.05))
	for i := range here {
		row := l.unlike.Row(i)
		for j := range row {
			row[j] = math.MaxFloat32 / 2
			if j < len(there) {
				row[j] = weight * here[i].distance(&there[j])
			}
		}
	}
	return l
}

// scout is a goroutine's view of a locator.
type scout struct {
	*locator
	bearings []simd.Bearing
	cost     []float32
}

func (l *locator) scout() *scout { return &scout{locator: l, cost: make([]float32, l.to.Padded)} }

// costs returns the cost of each place for a node, given the links other than its own,
// and the amount to add to make those costs start from zero.
func (s *scout) costs(node int32, links []link) (costs []float32, offset float32) {
	s.bearings = s.bearings[:0]
	var total float32
	for _, known := range links {
		if known.from == node {
			continue
		}
		distance := s.from.Distance(node, known.from)
		x, y := s.from.Direction(node, known.from)
		weight := 1 / (s.near + distance)
		s.bearings = append(s.bearings, simd.Bearing{Row: s.to.Row(known.to), Distance: distance, Weight: weight, Cap: s.capBase + s.capSlope*distance, X: x, Y: y})
		total += weight
	}
	for k := range s.bearings {
		b := &s.bearings[k]
		b.Weight /= total
		b.Turn = b.Weight * s.turn * 0.3
		offset += b.Turn * (b.X*b.X + b.Y*b.Y)
		b.X, b.Y = b.X*b.Turn, b.Y*b.Turn
	}
	s.to.Costs(s.cost, s.unlike.Row(int(node)), s.bearings)
	return s.cost[:s.to.Nodes], offset
}

// place returns the best place for a node and its cost.
func (s *scout) place(node int32, links []link) (best int32, cost float32) {
	costs, offset := s.costs(node, links)
	cost = costs[0]
	for j, c := range costs {
		if c < cost {
			best, cost = int32(j), c
		}
	}
	return best, cost + offset
}

// placeAll extends links to a map of all nodes.
func (s *scout) placeAll(links []link) []int32 {
	mapping := make([]int32, s.from.Nodes)
	for node := range mapping {
		mapping[node], _ = s.place(int32(node), links)
	}
	return mapping
}

func reversed(links []link) []link {
	out := make([]link, len(links))
	for k, l := range links {
		out[k] = link{l.to, l.from}
	}
	return out
}
