package limb

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"kedge/algo/geom"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
)

// swinging tunes the beam search. Lengths are for shapes of unit area, and angles in radians.
var swinging = struct {
	// Each joint tries turns rotations, and the root rootTurns, of up to mostAngle, of which the best few are fitted closely.
	turns, rootTurns, fitted int
	mostAngle, foldingAngle  float64
	// All rotations are first tried on peek nodes, and only one in oneIn of them on more.
	peek, oneIn int
	// beam is the number of chains that go on to the next joint, and offers the number that are aligned in the end.
	beam, offers int
	// cell is the size of the grid's cells.
	cell float64
	// A node stops fitting at this height above or below the other shape, or at this difference of normals.
	height, tilt float64
	// astray is what a node in mid-air costs, and bending what a radian at a joint does, in nodes that fit.
	astray, bending float64
	// explained is the worth of fitting a place that another part already fits as well as most.
	explained float64
	// hold weighs the joint, beside a node, in a close fit.
	hold float64
	// Chains count as one if their last segments are within this distance, with a trace above sameTurn.
	samePlace, sameTurn float64
	// rootBending is the share of the cost of bending that counts at the root.
	rootBending float64
	// departure is the length by which a chain must move a segment to be offered.
	departure float64
	// The tolerances are multiplied by these for the first look at a rotation, in a close fit, and for making pairs.
	screening, fitting, pairing float64
	// refits is the number of steps in a close fit, and idle the weight in it of a node that fits nothing.
	refits int
	idle   float64
}{
	turns: 180, rootTurns: 800, fitted: 12, mostAngle: 2, foldingAngle: 2.7, peek: 5, oneIn: 4, beam: 16, offers: 8, cell: 0.015, height: 0.025, tilt: 0.8,
	astray: 0.5, bending: 0.1, explained: 0.25, hold: 1.5, samePlace: 0.04, sameTurn: 2.3, rootBending: 0.5, departure: 0.025,
	screening: 1.5, fitting: 2, pairing: 1.3, refits: 3, idle: 0.05,
}

// turns are rotations spread evenly by axis and by angle, the first of which is none. foldingTurns serve
// a glued shape, whose limbs are often fused because they are folded double.
var (
	turns        = sync.OnceValue(func() []linalg.Mat3 { return turnsUpTo(swinging.mostAngle) })
	foldingTurns = sync.OnceValue(func() []linalg.Mat3 { return turnsUpTo(swinging.foldingAngle) })
)

func turnsUpTo(angle float64) []linalg.Mat3 {
	random, out := rand.New(rand.NewPCG(1, 1)), []linalg.Mat3{linalg.Identity}
	for len(out) < swinging.rootTurns {
		axis := geom.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Unit()
		out = append(out, linalg.Rotation(axis.Scale(angle*math.Sqrt(random.Float64()))))
	}
	return out
}

// swing is the search for one limb.
type swing struct {
	pair  align.Pair
	grid  *grid
	limb  *Limb
	worth []float64
}

// chain is a motion for the collar, and one for each segment so far.
type chain struct {
	motions []linalg.Motion
	score   float64
}

func (c chain) last() *linalg.Motion { return &c.motions[len(c.motions)-1] }

// offers returns the best ways to lay the limb that differ from the alignment.
func (s *swing) offers(a *align.Alignment) (offers []offer) {
	from, to := s.pair.Source, s.pair.Target
	for j := range s.worth {
		if s.limb.inside[a.Backward.Match[to.Coarse.CellOf(to.Mid, int32(j))]] {
			s.worth[j] = 1
		}
	}
	var collar linalg.MotionFit
	for _, i := range s.limb.collar {
		node := from.Coarse.CellOf(from.Mid, i)
		collar.Add(from.Mid.Mass[i]*(swinging.idle+a.Forward.Trust[node]), from.Mid.Points[i], a.Forward.Carry(node, from.Mid.Points[i]))
	}
	if len(s.limb.collar) == 0 {
		return nil
	}
	beam := []chain{{motions: []linalg.Motion{collar.Rigid()}}}
	for k := range s.limb.segments {
		var longer []chain
		for _, c := range beam {
			longer = append(longer, s.extend(c, &s.limb.segments[k], len(beam))...)
		}
		beam = s.best(longer, swinging.beam, &s.limb.segments[k])
	}
	for _, c := range beam[:min(len(beam), swinging.offers)] {
		if o := s.offerOf(a, c); len(o.pairs) > 0 && s.departs(a, c) {
			offers = append(offers, o)
		}
	}
	return offers
}

// extend returns the best ways to add a segment to a chain, which is one of a number.
func (s *swing) extend(c chain, seg *segment, among int) []chain {
	before, bending, count := c.last(), swinging.bending, swinging.turns
	if len(c.motions) == 1 {
		bending, count = bending*swinging.rootBending, swinging.rootTurns
	}
	joint, rotations := before.Apply(seg.joint), turns()
	if s.pair.IsGlued() {
		rotations = foldingTurns()
		count = min(len(rotations), 2*count)
	}
	score := func(m *linalg.Motion, samples []int32, slack float64) float64 {
		return s.fit(m, samples, slack) - bending*math.Sqrt(max(0, 3-m.Linear.Dot(&before.Linear)))
	}
	turned := func(turn int32) linalg.Motion {
		return linalg.Motion{Linear: before.Linear.Times(&rotations[turn]), From: seg.joint, To: joint}
	}
	// best keeps a number of the turns, by their score on the first samples.
	var queue geodesic.Queue
	best := func(order []int32, samples, most int) []int32 {
		const highest = 2 // above any score, as the queue's keys must be positive
		queue = queue[:0]
		for _, turn := range order {
			motion := turned(turn)
			queue.Push(float32(highest-score(&motion, seg.samples[:min(len(seg.samples), samples)], swinging.screening)), turn)
		}
		order = order[:min(len(order), most)]
		for k := range order {
			_, order[k] = queue.Pop()
		}
		return order
	}
	fitted := swinging.fitted * max(1, swinging.beam/among/2)
	order := linalg.Iota(count)
	if !s.pair.IsGlued() { // glue may bury the few nodes of a peek
		order = best(order, swinging.peek, max(2*fitted, count/swinging.oneIn))
	}
	var longer []chain
	for _, k := range best(order, finding.samples/2, fitted) {
		motion := turned(k)
		for range swinging.refits {
			motion = s.refit(motion, seg, joint)
		}
		longer = append(longer, chain{append(slices.Clone(c.motions), motion), c.score + score(&motion, seg.samples, 1)})
	}
	return longer
}

// lay moves a node and returns the target's node there, or -1, with how well it fits from 0 to 1 and its height above it.
func (s *swing) lay(m *linalg.Motion, i int32, slack float64) (j int32, fit, height float64) {
	from, to := s.pair.Source.Mid, s.pair.Target.Mid
	p := m.Apply(from.Points[i])
	j = s.grid.at(p)
	if j < 0 {
		return j, 0, swinging.height
	}
	offset := p.Sub(to.Points[j])
	height = offset.Dot(to.Normals[j])
	gap2 := max(height*height, offset.Dot(offset)-0.5*to.Step*to.Step)
	miss := gap2/(swinging.height*swinging.height) + m.Linear.Apply(from.Normals[i]).Dist2(to.Normals[j])/(swinging.tilt*swinging.tilt)
	return j, max(0, 1-miss/(slack*slack)), height
}

// fit returns the mean worth of what the samples cover, less the cost of those in mid-air.
func (s *swing) fit(m *linalg.Motion, samples []int32, slack float64) (sum float64) {
	for _, i := range samples {
		j, fit, height := s.lay(m, i, slack)
		if j >= 0 {
			sum += fit * s.worth[j]
		}
		if !s.pair.TargetIsCut && height > 0 {
			sum -= swinging.astray * min(1, height*height/(swinging.height*swinging.height))
		}
	}
	return sum / float64(max(1, len(samples)))
}

// refit is a step of iterative closest points, with the joint held loosely.
func (s *swing) refit(m linalg.Motion, seg *segment, joint geom.Vec) linalg.Motion {
	from, to := s.pair.Source.Mid, s.pair.Target.Mid
	var fit linalg.MotionFit
	fit.Add(swinging.hold, seg.joint, joint)
	for _, i := range seg.samples {
		j, weight, height := s.lay(&m, i, swinging.fitting)
		p := m.Apply(from.Points[i])
		fit.Add(swinging.idle, from.Points[i], p)
		if weight > 0 {
			fit.Add(weight, from.Points[i], p.AddScaled(-height, to.Normals[j]))
			fit.AddDirection(weight*swinging.height*swinging.height, from.Normals[i], to.Normals[j])
		}
	}
	return fit.Rigid()
}

// best returns up to a number of distinct chains, best first.
func (s *swing) best(chains []chain, most int, seg *segment) (kept []chain) {
	slices.SortStableFunc(chains, func(a, b chain) int { return cmp.Compare(b.score, a.score) })
	for _, c := range chains {
		same := func(other chain) bool {
			return c.last().Apply(seg.joint).Dist(other.last().Apply(seg.joint)) < swinging.samePlace && c.last().Linear.Dot(&other.last().Linear) > swinging.sameTurn
		}
		if len(kept) < most && !slices.ContainsFunc(kept, same) {
			kept = append(kept, c)
		}
	}
	return kept
}
