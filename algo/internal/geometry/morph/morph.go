// Package morph moves a surface from one pose to another by turning and stretching its parts, so that a
// limb keeps its length on the way. It interpolates each node's rotation and its edges as that rotation
// sees them, and finds the positions that fit those edges best (Alexa, Cohen-Or and Levin, 2000; Xu et al., 2005).
package morph

import (
	"cmp"
	"context"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/simd"
	"kedge/algo/internal/numeric/work"
)

var tuning = struct {
	// nodes is their number. A frame solves for these alone, whatever the size of the mesh.
	nodes int
	// An edge is torn if it grows by more than the factor mostStretch, beside the usual growth. It then counts for the share torn.
	mostStretch, torn float64
	// drift is the pull, relative to an edge's, of a node's straight path. It only fixes where the whole lies.
	drift float64
}{nodes: 1800, mostStretch: 4, torn: 1e-4, drift: 1e-9}

// carriers is how many nodes move a vertex.
const carriers = 4

// Nodes is what all morphs of a surface share.
type Nodes struct {
	geodesic.Sampling
	links     linalg.Pattern
	structure *linalg.Structure
}

// NewNodes samples a surface.
func NewNodes(ctx context.Context, s *surface.Surface) *Nodes {
	n := &Nodes{Sampling: geodesic.Farthest(ctx, s.Graph, 0, tuning.nodes)[0]}
	n.links = linalg.Symmetric(ctx, len(n.Vertices), func(add func(i, j int32)) {
		for v, node := range n.Cell {
			for _, w := range s.Graph.Row(int32(v)) {
				if n.Cell[w] > node {
					add(node, n.Cell[w])
				}
			}
		}
	})
	n.structure = linalg.Analyse(ctx, &n.links)
	return n
}

// Morph is the way between two poses. It is safe for concurrent use.
type Morph struct {
	*Nodes
	// from and to are the nodes' positions.
	from, to []geom.Vec
	// stiffness has a weight for each link, and holds says which are not torn.
	stiffness *linalg.Sym
	holds     []bool
	factor    *linalg.Cholesky
	// whole is the turn of the whole, as an axis times an angle. A node's rotation is its own turn and then that.
	whole     geom.Vec
	turns     []geom.Vec
	rotations []linalg.Mat3
	blends    []blend
}

// blend is the nodes that move a vertex.
type blend struct {
	nodes   [carriers]int32
	weights [carriers]float32
}

// New prepares the way between two positions, which must be finite, of each vertex of the nodes' surface.
func New(ctx context.Context, nodes *Nodes, from, to []geom.Vec) *Morph {
	m := &Morph{Nodes: nodes, from: linalg.Gather(from, nodes.Vertices), to: linalg.Gather(to, nodes.Vertices)}
	longest := m.weighLinks(ctx)
	homes := m.homes(ctx, to, longest)
	m.fitRotations(ctx, homes, from, to)
	m.blends = make([]blend, len(from))
	work.EachWith(ctx, len(from), 4096, func() func(int) {
		var near []int32
		return func(v int) {
			near = m.appendNear(near[:0], homes[v])
			m.blends[v] = m.blendOf(near, from[v])
		}
	})
	return m
}

// weighLinks returns the length beyond which the image of a usual link is torn.
func (m *Morph) weighLinks(ctx context.Context) float64 {
	var before, after []float64
	for i := range int32(len(m.from)) {
		for _, j := range m.links.Row(i) {
			before, after = append(before, m.from[i].Dist(m.from[j])), append(after, m.to[i].Dist(m.to[j]))
		}
	}
	median := func(lengths []float64) float64 {
		if len(lengths) == 0 {
			return 1
		}
		return max(slices.Sorted(slices.Values(lengths))[len(lengths)/2], 1e-100)
	}
	usualBefore, usualAfter := median(before), median(after)
	m.stiffness, m.holds = linalg.NewSym(m.links), make([]bool, len(before))
	for i := range int32(len(m.from)) {
		m.stiffness.Diag[i] = tuning.drift
		for k := m.links.Start[i]; k < m.links.Start[i+1]; k++ {
			m.holds[k] = after[k]/usualAfter <= tuning.mostStretch*max(before[k]/usualBefore, 1)
			m.stiffness.Off[k] = -tuning.torn
			if m.holds[k] {
				m.stiffness.Off[k] = -1
			}
			m.stiffness.Diag[i] -= m.stiffness.Off[k]
		}
	}
	m.factor = m.structure.Factor(ctx, m.stiffness)
	return tuning.mostStretch * usualAfter
}

// homes returns the node that each vertex goes with. That is its cell's, unless a tear runs between
// the two. It is then the node, within two links, that ends nearest to it.
func (m *Morph) homes(ctx context.Context, to []geom.Vec, longest float64) []int32 {
	homes := slices.Clone(m.Cell)
	work.Each(ctx, len(homes), 4096, func(v int) {
		if to[v].Dist(m.to[homes[v]]) <= longest/2 {
			return
		}
		for _, i := range m.links.Row(m.Cell[v]) {
			for _, j := range append([]int32{i}, m.links.Row(i)...) {
				if to[v].Dist2(m.to[j]) < to[v].Dist2(m.to[homes[v]]) {
					homes[v] = j
				}
			}
		}
	})
	return homes
}

// appendNear appends a node, and the neighbours that are not torn from it.
func (m *Morph) appendNear(near []int32, node int32) []int32 {
	near = append(near, node)
	for k := m.links.Start[node]; k < m.links.Start[node+1]; k++ {
		if m.holds[k] {
			near = append(near, m.links.Index[k])
		}
	}
	return near
}

// blendOf weighs the nearest of some nodes. A weight falls to nothing as the next node comes to take its place.
func (m *Morph) blendOf(near []int32, p geom.Vec) (b blend) {
	slices.SortFunc(near, func(i, j int32) int { return cmp.Compare(m.from[i].Dist2(p), m.from[j].Dist2(p)) })
	reach := 2 * m.from[near[len(near)-1]].Dist(p)
	if len(near) > carriers {
		reach, near = m.from[near[carriers]].Dist(p), near[:carriers]
	}
	var total float32
	for k, node := range near {
		share := 1.001 - m.from[node].Dist(p)/(reach+1e-100)
		b.nodes[k], b.weights[k] = node, float32(share*share)
		total += b.weights[k]
	}
	for k := range b.weights {
		b.weights[k] /= total
	}
	return b
}

// Pose is a morph at one share of its way.
type Pose struct {
	blends  []blend
	motions []motion
}

// motion takes a point's two ends to where a node has it now: start·from + end·to + shift.
type motion struct {
	start, end linalg.Mat3
	shift      geom.Vec
}

func (m *motion) turn(from, to geom.Vec) geom.Vec { return m.start.Apply(from).Add(m.end.Apply(to)) }

// At returns the pose at a share of the way, from 0 to 1.
func (m *Morph) At(share float64) *Pose {
	motions, whole := make([]motion, len(m.from)), linalg.Rotation(m.whole.Scale(share))
	for i := range motions {
		own, back := linalg.Rotation(m.turns[i].Scale(share)), m.rotations[i].Transposed()
		rotation := whole.Times(&own)
		remaining := rotation.Times(&back)
		motions[i].start.AddScaled(1-share, &rotation)
		motions[i].end.AddScaled(share, &remaining)
	}
	// The unknowns are the departures from the straight paths, which keeps the ends exact.
	straight := func(i int32) geom.Vec { return m.from[i].Scale(1-share).AddScaled(share, m.to[i]) }
	bends := make([]geom.Vec, len(motions))
	for i := range int32(len(motions)) {
		for k := m.links.Start[i]; k < m.links.Start[i+1]; k++ {
			j := m.links.Index[k]
			from, to := m.from[i].Sub(m.from[j]), m.to[i].Sub(m.to[j])
			edge := motions[i].turn(from, to).Add(motions[j].turn(from, to)).Scale(0.5)
			bends[i] = bends[i].AddScaled(-m.stiffness.Off[k], edge.Sub(straight(i).Sub(straight(j))))
		}
	}
	m.factor.SolveVecs(bends, make([]simd.Quad, len(bends)))
	for i := range motions {
		motions[i].shift = straight(int32(i)).Add(bends[i]).Sub(motions[i].turn(m.from[i], m.to[i]))
	}
	return &Pose{m.blends, motions}
}

// Point returns where a point is that moves with a vertex, given its two ends.
func (p *Pose) Point(vertex int32, from, to geom.Vec) (at geom.Vec) {
	b := &p.blends[vertex]
	for k, weight := range b.weights {
		m := &p.motions[b.nodes[k]]
		at = at.AddScaled(float64(weight), m.turn(from, to).Add(m.shift))
	}
	return at
}

// Direction is [Pose.Point] for a direction, such as a normal.
func (p *Pose) Direction(vertex int32, from, to geom.Vec) (direction geom.Vec) {
	b := &p.blends[vertex]
	for k, weight := range b.weights {
		direction = direction.AddScaled(float64(weight), p.motions[b.nodes[k]].turn(from, to))
	}
	return direction
}
