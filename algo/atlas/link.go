package atlas

import (
	"context"
	"fmt"
	"math"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
	"kedge/algo/transfer"
)

var nan = math.NaN()

// link is a match between two shapes.
type link struct {
	// There leads from the source, and Back, which the Paper preset does not give, from the target.
	There, Back *leg
	Mirrored    bool
}

// leg is a match in one direction, for each vertex of the shape that it starts from.
type leg struct {
	Map        []int32
	Laid       []geom.Vec
	Confidence []float32
	// Overall is the confidence of the whole, and Scale the factor on its lengths.
	Overall, Scale float64
}

func legOf(r *algo.Result) *leg {
	if r == nil {
		return nil
	}
	return &leg{r.Map, r.Deformed, r.Confidence, r.OverallConfidence, r.Scale}
}

func (b *builder) linkKey(from, to *member) string {
	return keyOf("link", b.settings, string(b.mirror), from.Key, to.Key)
}

// match makes a link. asPart takes the target for a fragment.
func (b *builder) match(ctx context.Context, from, to *member, asPart bool) (*link, error) {
	source, err := b.shelf.surface(from)
	if err != nil {
		return nil, err
	}
	target, err := b.shelf.surface(to)
	if err != nil {
		return nil, err
	}
	options := b.Match
	options.Mirror = b.mirror
	if asPart && !options.Partial {
		options.Partial, options.AutoScale = true, !b.Sequence
	}
	result, err := b.Matcher(ctx, source, target, options)
	if work.Check(ctx); err != nil {
		return nil, fmt.Errorf("%s cannot be matched to %s: %w", from.Name, to.Name, err)
	}
	b.matches.Add(1)
	return &link{legOf(result), legOf(result.Reverse), result.Mirrored}, nil
}

// laying is where the mesh lies on a shape.
type laying struct {
	Places   []algo.SurfacePoint
	Mirrored bool
	// Size is as in a [Fit].
	Size float64
}

// way is where the mesh lands on a shape when it comes by one other.
type way struct {
	via *member
	// at is NaN for a vertex that has no counterpart, and near is a vertex of the shape next to it.
	at         []geom.Vec
	near       []int32
	confidence []float32
	overall    float64
	mirrored   bool
	size       float64
}

// carry takes the mesh from a shape that has it along one leg of a link.
func (b *builder) carry(ctx context.Context, via *member, l *leg, mirrored bool) (*way, error) {
	// An edge is torn if its image is longer than mostStretch times its own length, plus the length slack.
	const mostStretch, slack = 4, 0.03
	surface, err := b.shelf.surface(via)
	if err != nil {
		return nil, err
	}
	places, points := via.laying.Places, surface.Shape().Points
	w := &way{
		via: via, at: make([]geom.Vec, len(places)), near: make([]int32, len(places)), confidence: make([]float32, len(places)),
		overall: l.Overall, mirrored: via.laying.Mirrored != mirrored, size: via.laying.Size * l.Scale,
	}
	work.Each(ctx, len(places), 4096, func(v int) {
		w.at[v], w.near[v] = nowhere, algo.None
		nearest := transfer.NearestVertex(places[v])
		if nearest == algo.None || l.Map[nearest] == algo.None {
			return
		}
		var shift geom.Vec
		for k, corner := range places[v].Vertices {
			if corner == algo.None || l.Map[corner] == algo.None {
				continue
			}
			if edge := l.Laid[corner].Sub(l.Laid[nearest]); edge.Len() <= mostStretch*l.Scale*points[corner].Dist(points[nearest])+slack*w.size {
				shift = shift.AddScaled(float64(places[v].Weights[k]), edge)
			}
		}
		w.at[v], w.near[v], w.confidence[v] = l.Laid[nearest].Add(shift), l.Map[nearest], l.Confidence[nearest]
	})
	return w, nil
}
