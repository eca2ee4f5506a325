package morphometry

import (
	"context"
	"fmt"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

const (
	// fewestVertices fix a rotation.
	fewestVertices = 3
	// settled is the mean's last move, over its radius, at which the alignment stops. mostRounds is for shapes with nothing in common.
	settled    = 1e-10
	mostRounds = 200
)

// superimpose is the generalised Procrustes analysis: it turns each member onto the mean and takes the mean anew, until that rests.
func (m *Model) superimpose(ctx context.Context, mesh *geom.Shape) error {
	radius := 0.0
	for _, k := range m.Members {
		m.measureSize(k)
		if own := m.Placements[k].Radius; !(own > 0) || math.IsInf(own, 0) {
			return fmt.Errorf("shape %d has no size that can be measured", k+1)
		}
		radius += m.Placements[k].Radius / float64(len(m.Members))
	}
	if m.Unit = radius; m.Options.KeepSize {
		m.Unit = 1
	}
	mean := mesh.Points
	for range mostRounds {
		m.alignMembers(ctx, mean)
		last := mean
		if mean = m.average(ctx); distance(mean, last, m.Weights) < settled*radius {
			break
		}
	}
	// The rounds have let the mean drift from the mesh's orientation.
	upright := fit(Shape{Points: mean}, mesh.Points, m.Weights, 1)
	for v, p := range mean {
		mean[v] = upright.Apply(p)
	}
	m.alignMembers(ctx, mean)
	m.Mean = &geom.Shape{Points: m.average(ctx), Triangles: mesh.Triangles, Space: mesh.Space}
	work.Each(ctx, len(m.Members), 1, func(i int) {
		m.Placements[m.Members[i]].Distance = m.distanceFromMean(m.Members[i], m.Weights)
	})
	return nil
}

func (m *Model) measureSize(shape int) {
	points, once := m.shapes[shape].Points, make([]float64, len(m.Weights))
	count := 0.0
	for v, weight := range m.Weights {
		if weight > 0 {
			once[v], count = 1, count+1
		}
	}
	m.Placements[shape].CentroidSize = radiusOf(points, once) * math.Sqrt(count)
	m.Placements[shape].Radius = radiusOf(points, m.Weights)
}

func (m *Model) alignMembers(ctx context.Context, onto []geom.Vec) {
	work.Each(ctx, len(m.Members), 1, func(i int) {
		k, scale := m.Members[i], 1.0
		if !m.Options.KeepSize {
			scale = m.Unit / m.Placements[k].Radius
		}
		m.motions[k] = fit(m.shapes[k], onto, m.Weights, scale)
	})
}

// average returns each vertex's mean over the aligned members that have it.
func (m *Model) average(ctx context.Context) []geom.Vec {
	mean, counts := make([]geom.Vec, len(m.Weights)), make([]float64, len(m.Weights))
	work.Ranges(ctx, len(mean), 8*vertexGrain, func() func(first, end int) {
		return func(first, end int) {
			for _, k := range m.Members {
				for v := first; v < end; v++ {
					if p := m.shapes[k].Points[v]; p.IsFinite() {
						mean[v], counts[v] = mean[v].Add(m.motions[k].Apply(p)), counts[v]+1
					}
				}
			}
			for v := first; v < end; v++ {
				if mean[v] = mean[v].Scale(1 / counts[v]); counts[v] == 0 {
					mean[v] = nowhere
				}
			}
		}
	})
	return mean
}

// place aligns a shape that is kept out on what it has, and measures it.
func (m *Model) place(ctx context.Context, shape int) {
	points, weights := m.shapes[shape].Points, make([]float64, len(m.Weights))
	count, isComplete := 0, true
	for v, weight := range m.Weights {
		switch {
		case weight == 0:
		case points[v].IsFinite():
			weights[v], count = weight, count+1
		default:
			isComplete = false
		}
	}
	radius := radiusOf(points, weights)
	if count < fewestVertices || !(radius > 0) || math.IsInf(radius, 0) {
		return
	}
	scale := 1.0
	if !m.Options.KeepSize {
		// A part gets the size that the same part of the mean would have if the mean were as large as a member.
		scale = m.Unit / radius * radiusOf(m.Mean.Points, weights) / radiusOf(m.Mean.Points, m.Weights)
	}
	m.motions[shape] = fit(m.shapes[shape], m.Mean.Points, weights, scale)
	m.Placements[shape].Distance = m.distanceFromMean(shape, weights)
	if isComplete {
		m.measureSize(shape)
		m.Placements[shape].Scores = m.project(ctx, shape)
	}
}

func (m *Model) distanceFromMean(shape int, weights []float64) float64 {
	squares, total := 0.0, 0.0
	for v, weight := range weights {
		r, _ := m.residual(shape, v)
		squares, total = squares+weight*r.Dot(r), total+weight
	}
	return math.Sqrt(squares/total) / m.Unit
}

// fit returns the motion that reflects a shape if it is mirrored, scales it, and turns it properly to lie closest to other points.
func fit(shape Shape, onto []geom.Vec, weights []float64, scale float64) linalg.Motion {
	motion := linalg.Motion{From: centroid(shape.Points, weights), To: centroid(onto, weights)}
	var moments linalg.Mat3
	for v, weight := range weights {
		if weight > 0 {
			moments.AddOuter(weight, onto[v].Sub(motion.To), shape.Points[v].Sub(motion.From))
		}
	}
	hand := linalg.Identity
	if shape.Mirrored {
		hand.X.X = -1
	}
	moments = moments.Times(&hand)
	rotation := moments.NearestRotation()
	turn := rotation.Times(&hand)
	motion.Linear.AddScaled(scale, &turn)
	return motion
}

func centroid(points []geom.Vec, weights []float64) geom.Vec {
	sum, total := geom.Vec{}, 0.0
	for v, weight := range weights {
		if weight > 0 {
			sum, total = sum.AddScaled(weight, points[v]), total+weight
		}
	}
	return sum.Scale(1 / total)
}

// radiusOf returns the root mean square distance of points from their centroid.
func radiusOf(points []geom.Vec, weights []float64) float64 {
	centre, squares, total := centroid(points, weights), 0.0, 0.0
	for v, weight := range weights {
		if weight > 0 {
			squares, total = squares+weight*points[v].Dist2(centre), total+weight
		}
	}
	return math.Sqrt(squares / total)
}

// distance is for weights that add up to 1.
func distance(p, q []geom.Vec, weights []float64) float64 {
	squares := 0.0
	for v, weight := range weights {
		if weight > 0 {
			squares += weight * p[v].Dist2(q[v])
		}
	}
	return math.Sqrt(squares)
}
