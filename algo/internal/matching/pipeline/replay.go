package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"kedge/algo/geom"
	"kedge/algo/internal/matching/align"
	"kedge/algo/internal/matching/mend"
	"kedge/algo/internal/matching/qap"
	"kedge/algo/internal/matching/rank"
	"kedge/algo/internal/matching/refine"
)

// This file turns states into steps. Nothing in it affects the map.

// record reports a step that is told from the user's source, with the landmarks and its distortion.
func (j *Job) record(ctx context.Context, step Step) {
	if j.Recorder.wantsSteps() {
		step.Map, j.shown = slices.Clone(step.Map), nil
		for _, l := range told(j, j.Landmarks, align.Reversed(j.Landmarks)) {
			step.Map[l[0]] = l[1]
		}
		if j.IsTurned {
			j.Recorder.turnCandidates()
		}
		step.Distortion = j.Meter().Measure(ctx, step.Map)
		j.Recorder.step(step)
	}
}

// aligned returns the step that shows a state's alignment and anchors.
func (j *Job) aligned(ctx context.Context, name, summary string, s State) Step {
	dense := told(j, j.denseMap, j.reverseMap)(ctx, s)
	placed := j.placed.Get(s.Alignment, func() [][3]float32 { return narrowed(dense.Placed) })
	return Step{Name: name, Summary: summary, Map: dense.Map, Placed: placed, Anchors: j.toldAnchors(s.Anchors), AreTested: s.Anchors != nil}
}

func narrowed(points []geom.Vec) [][3]float32 {
	narrow := make([][3]float32, len(points))
	for v, p := range points {
		narrow[v] = [3]float32{float32(p.X), float32(p.Y), float32(p.Z)}
	}
	return narrow
}

// showUntangled records the finished map.
func (j *Job) showUntangled(ctx context.Context, s State, there, back refine.Untangled) {
	if !j.Recorder.wantsSteps() {
		return
	}
	u := told(j, there, back)
	summary := fmt.Sprintf("Landed the map on the target's surface, and untangled it both ways at once; the folded triangles went from %s to %s.",
		count(u.FoldsBefore), count(u.Folds))
	if u.FoldsBefore+u.Folds == 0 {
		summary = "Finished the map on the target's surface, both ways at once; no triangle is folded."
	}
	j.record(ctx, Step{Name: "Untangle", Summary: summary, Map: u.Map, Placed: narrowed(u.Placed), Anchors: j.toldAnchors(s.Anchors), AreTested: s.Anchors != nil})
}

// show records a state.
func (j *Job) show(ctx context.Context, name, summary string, s State) {
	if j.Recorder.wantsSteps() {
		j.record(ctx, j.aligned(ctx, name, summary, s))
		j.shown = s.Alignment
	}
}

// showAnchors records anchors that the state's alignment has not followed yet.
func (j *Job) showAnchors(ctx context.Context, summary string, s State, anchors []int32) {
	if !j.Recorder.wantsSteps() {
		return
	}
	step := j.aligned(ctx, j.Recorder.nextGrowName(), summary, s)
	step.Map, step.Anchors, step.AreTested = slices.Clone(step.Map), j.toldAnchors(anchors), true
	for _, pair := range refine.Pairs(step.Anchors) {
		step.Map[pair[0]] = pair[1]
	}
	j.record(ctx, step)
}

// leastGain returns the anchors that rounds must gain to be a step of their own. A step holds all n
// vertices, so the rounds of larger shapes are told several at a time.
func leastGain(n int) int {
	const verticesInSteps, fewest, most = 1 << 20, 8, 50
	return n / min(max(verticesInSteps/n, fewest), most)
}

func roundsSummary(since, now qap.Round) string {
	rounds := fmt.Sprintf("Rounds %d to %d", since.Number+1, now.Number)
	if now.Number <= since.Number+1 {
		rounds = fmt.Sprintf("Round %d", now.Number)
	}
	summary := fmt.Sprintf("%s of the QAP froze %s more pairs that passed the distortion test", rounds, count(now.AnchorCount-now.Planted-since.AnchorCount+since.Planted))
	if now.Planted > since.Planted {
		return fmt.Sprintf("%s, beside %s planted in patches that both shapes sample alike.", summary, count(now.Planted-since.Planted))
	}
	return summary + "."
}

// fused records each fusion of a mending, and returns the state with its alignment.
func (j *Job) fused(ctx context.Context, s State, m mend.Mending) State {
	for _, f := range m.Fusions {
		if !j.Recorder.wantsSteps() {
			break
		}
		s.Alignment = f.After
		step := j.aligned(ctx, j.Recorder.nextGrowName(), "", s)
		taken := "the best one whole"
		if f.Taken != nil {
			step.Fused, taken = j.toldNodes(f.After, f.Taken), fmt.Sprintf("%d regions that fit better", f.Regions)
			if f.Regions == 1 {
				taken = "1 region that fits better"
			}
		}
		step.Summary = fmt.Sprintf("Tried %s, and took over %s; the cost fell by %.1f%%.", f.Offered, taken, 100*(1-f.After.Cost()/f.Before.Cost()))
		j.record(ctx, step)
	}
	s.Alignment = m.Alignment
	return s
}

// showOrigin records how the pairs came about from which a hypothesis was aligned.
func (j *Job) showOrigin(ctx context.Context, origin rank.Origin) {
	const keyStride, regionSteps = 6, 8
	held := func(name string, number int, summary string, pairs [][2]int32) Step {
		anchors := j.toldPairs(pairs)
		return Step{Name: name + " " + strconv.Itoa(number), Summary: summary, Map: anchors, Anchors: anchors}
	}
	if keys := len(origin.Drawn); keys > 0 {
		number := 1
		for placed := 0; placed < keys; number++ {
			placed = min(keys, placed+keyStride)
			summary := fmt.Sprintf("Placed %d of %d keys, each by its look and by its distances and directions from those before it.", placed, keys)
			j.record(ctx, held("Keys", number, summary, origin.Drawn[:placed]))
		}
		moved := slices.DeleteFunc(slices.Clone(origin.Drawn), func(key [2]int32) bool { return slices.Contains(origin.Pairs, key) })
		j.record(ctx, held("Keys", number, fmt.Sprintf("Placed each key again by all the others, which moved %d of them.", len(moved)), origin.Pairs))
	}
	nodes := len(origin.Rotations)
	for k := range min(nodes, regionSteps) {
		placed := (k + 1) * nodes / min(nodes, regionSteps)
		step := held("Region", k+1, fmt.Sprintf("Grew a region from one patch that looks alike on both shapes to %d nodes, the best-fitting first.", placed), origin.Pairs[:placed])
		step.Map = j.toldRegion(ctx, origin.Pairs[:placed], origin.Rotations)
		j.record(ctx, step)
	}
}

// count writes a number with its thousands set off.
func count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}
