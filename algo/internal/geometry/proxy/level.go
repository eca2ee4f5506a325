package proxy

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/arap"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// safeguards keep a level sound where a shape is thinner than a step. Raising one biases all nodes.
var safeguards = struct {
	// ownNormal weighs a node's own normal beside its cell's mean, which is zero round a thin limb.
	ownNormal float64
	// leastMass and leastLength2 bound a cell's area and an edge's squared length, in squared steps.
	leastMass, leastLength2 float64
	// slopeDamping, in edges, gives a single row of nodes no slope across it.
	slopeDamping float32
}{ownNormal: 0.2, leastMass: 0.01, leastLength2: 0.25, slopeDamping: 0.1}

// Level is a set of evenly spread vertices, its nodes, linked where their cells touch.
// Node i is the same vertex in every level that has it.
type Level struct {
	surface.Sheet
	geodesic.Sampling
	// Step is the typical distance between nodes.
	Step float64
	// Stiffness is a graph Laplacian with positive weights that approximates the surface's.
	Stiffness *linalg.Sym
	// Features describe the shape round each node, in a way that a pose changes little.
	Features linalg.Rows
	// Descriptors are the user's, if there are any: see [Described].
	Descriptors linalg.Rows
	// Slopes are parallel to the graph's edges. Summing them, each times a function's rise along
	// its edge, gives the function's gradient on the axes of linalg.Tangents.
	Slopes [][2]float32

	// Tangents are those axes.
	Tangents [][2]geom.Vec
	// Rest is the edges for a deformation.
	Rest *arap.Rest

	structure *linalg.Structure
	factors   *work.Memo[float64, *linalg.Cholesky]
}

func newLevel(ctx context.Context, s *surface.Surface, sampling geodesic.Sampling) *Level {
	n := len(sampling.Vertices)
	l := &Level{Sampling: sampling, factors: new(work.Memo[float64, *linalg.Cholesky]), Step: math.Sqrt(s.Area / float64(n))}
	l.Points, l.Normals = linalg.Gather(s.Points, l.Vertices), make([]geom.Vec, n)
	l.Mass, l.Rim = make([]float64, n), make([]bool, n)
	for v, node := range l.Cell {
		l.Mass[node] += s.Mass[v]
		l.Normals[node] = l.Normals[node].AddScaled(s.Mass[v], s.Normals[v])
		l.Rim[node] = l.Rim[node] || s.Rim[v]
	}
	for i, v := range l.Vertices {
		l.Normals[i] = l.Normals[i].AddScaled(safeguards.ownNormal*l.Mass[i], s.Normals[v]).Unit()
		l.Mass[i] = max(l.Mass[i], safeguards.leastMass*l.Step*l.Step)
	}
	l.Graph = geodesic.NewGraph(linalg.Symmetric(ctx, n, func(add func(i, j int32)) {
		for v, node := range l.Cell {
			for _, w := range s.Graph.Row(int32(v)) {
				if l.Cell[w] > node {
					add(node, l.Cell[w])
				}
			}
		}
	}), l.Points)
	l.weighEdges()
	l.orient()
	l.structure = linalg.Analyse(ctx, &l.Graph.Pattern)
	return l
}

// orient derives what changes with a mirroring.
func (l *Level) orient() {
	l.Rest, l.Tangents = arap.NewRest(l.Stiffness, l.Points), make([][2]geom.Vec, l.Len())
	for i, normal := range l.Normals {
		l.Tangents[i][0], l.Tangents[i][1] = linalg.Tangents(normal)
	}
}

func (l *Level) weighEdges() {
	l.Stiffness, l.Slopes = linalg.NewSym(l.Graph.Pattern), make([][2]float32, len(l.Graph.Index))
	for i := range int32(l.Len()) {
		u, v := linalg.Tangents(l.Normals[i])
		first := l.Graph.Start[i]
		var xx, xy, yy float32
		for k, j := range l.Graph.Row(i) {
			edge := l.Points[j].Sub(l.Points[i])
			length2 := max(edge.Dot(edge), safeguards.leastLength2*l.Step*l.Step)
			weight := (l.Mass[i] + l.Mass[j]) / (3 * length2) // the cotangent weight, on a regular mesh
			l.Stiffness.Off[int(first)+k] = -weight
			l.Stiffness.Diag[i] += weight
			x, y, w := float32(edge.Dot(u)), float32(edge.Dot(v)), float32(1/length2)
			l.Slopes[int(first)+k] = [2]float32{w * x, w * y}
			xx, xy, yy = xx+w*x*x, xy+w*x*y, yy+w*y*y
		}
		xx, yy = xx+safeguards.slopeDamping, yy+safeguards.slopeDamping
		slopes, det := l.Slopes[first:l.Graph.Start[i+1]], xx*yy-xy*xy
		for k, s := range slopes {
			slopes[k] = [2]float32{(yy*s[0] - xy*s[1]) / det, (xx*s[1] - xy*s[0]) / det}
		}
	}
}

// Factor factorises Stiffness plus a positive diagonal.
func (l *Level) Factor(ctx context.Context, diagonal []float64) *linalg.Cholesky {
	matrix := linalg.Sym{Pattern: l.Stiffness.Pattern, Off: l.Stiffness.Off, Diag: slices.Clone(diagonal)}
	for i, d := range l.Stiffness.Diag {
		matrix.Diag[i] += d
	}
	return l.structure.Factor(ctx, &matrix)
}

// Pulls returns the diagonal that makes Stiffness reach over about the given length.
func (l *Level) Pulls(length float64) []float64 {
	pulls := make([]float64, l.Len())
	for i, mass := range l.Mass {
		pulls[i] = mass / (length * length)
	}
	return pulls
}

// EvenFactor is [Level.Factor] of [Level.Pulls]. It is kept for each length.
func (l *Level) EvenFactor(ctx context.Context, length float64) *linalg.Cholesky {
	return l.factors.Get(length, func() *linalg.Cholesky { return l.Factor(ctx, l.Pulls(length)) })
}

// Blurred returns values on the nodes, blurred over a length that is used again and again.
func (l *Level) Blurred(ctx context.Context, length float64, values []float64) []float64 {
	out := l.Pulls(length)
	floats.Mul(out, values)
	l.EvenFactor(ctx, length).Solve(out)
	return out
}

// BlurredOnce is [Level.Blurred] for a length that is not worth a factor.
func (l *Level) BlurredOnce(ctx context.Context, length float64, values []float64) []float64 {
	const tolerance = 1e-3
	pulls := l.Pulls(length)
	return l.Stiffness.SolveByIteration(ctx, pulls, floats.MulTo(make([]float64, len(pulls)), pulls, values), tolerance)
}

// IsDescribed reports whether the level has Descriptors.
func (l *Level) IsDescribed() bool { return l.Descriptors.Dim > 0 }

// NormalAt returns the normal of the node whose cell holds a vertex.
func (l *Level) NormalAt(v int32) geom.Vec { return l.Normals[l.Cell[v]] }

// CellOf returns the node whose cell holds a node of another level.
func (l *Level) CellOf(other *Level, node int32) int32 { return l.Cell[other.Vertices[node]] }
