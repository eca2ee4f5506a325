package region

import (
	"context"
	"slices"

	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// Start lays one coarse node of the source on the target.
type Start struct {
	Node int32
	Placement
	// promise is the score of its trial.
	promise float64
}

// Starts returns, for each coarse node of the source, a few places and
// turns on the target where the normals round it look most alike.
func (g *Grower) Starts(ctx context.Context) []Start {
	return slices.Clone(g.starts.Get(struct{}{}, func() []Start { return g.findStarts(ctx) }))
}

func (g *Grower) findStarts(ctx context.Context) (starts []Start) {
	const dim = rays * rings * cellSize
	from, to := g.source.Mid, g.target.Mid
	here := fields(ctx, from, g.source.Coarse.Len())
	there := fields(ctx, to, max(1, int(searching.targetShare*float64(to.Len()))))
	queries, points := linalg.NewRows(len(here), dim), linalg.NewRows(len(there)*rays, dim)
	for i := range here {
		here[i].asQuery(queries.Row(i))
	}
	work.Each(ctx, len(there), 64, func(j int) {
		for turn := range rays {
			there[j].asPoint(points.Row(j*rays+turn), turn)
		}
	})
	for i, rows := range linalg.LowestProducts(ctx, queries, points, searching.candidates) {
		first := len(starts)
		for _, row := range rows {
			s := g.start(int32(i), row.Row/rays, int(row.Row%rays))
			if len(starts)-first < searching.starts && !slices.ContainsFunc(starts[first:], func(other Start) bool { return s.isLike(&other.Placement) }) {
				starts = append(starts, s)
			}
		}
	}
	return starts
}

// Respecting returns the starts that are about as far from each landmark on both shapes, and starts at the landmarks themselves.
func (g *Grower) Respecting(starts []Start, landmarks [][2]int32) []Start {
	from, to := g.source, g.target
	for _, l := range landmarks {
		starts = slices.DeleteFunc(starts, func(s Start) bool {
			here, there := from.Table.Distance(s.Node, from.Coarse.Cell[l[0]]), to.Table.Distance(g.cellOf(&s.Placement), to.Coarse.Cell[l[1]])
			return max(here, there) > searching.detour*min(here, there)+float32(searching.samePlace)
		})
	}
	for _, l := range landmarks {
		for turn := range rays {
			starts = append(starts, g.start(from.Coarse.Cell[l[0]], to.Mid.Cell[l[1]], turn))
		}
	}
	return starts
}

// start lays the node's first ray on one of the image's.
func (g *Grower) start(node, image int32, ray int) Start {
	from, to := g.source.Mid, g.target.Mid
	motion := linalg.Motion{From: from.Points[node], To: to.Points[image]}
	here, there := heading(from, node, 0), heading(to, image, ray)
	motion.Linear.AddOuter(1, there, here)
	motion.Linear.AddOuter(1, to.Normals[image], from.Normals[node])
	motion.Linear.AddOuter(1, to.Normals[image].Cross(there), from.Normals[node].Cross(here))
	return Start{Node: node, Placement: Placement{Motion: motion, Image: image}}
}
