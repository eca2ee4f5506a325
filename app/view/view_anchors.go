package view

import (
	"image/color"
	"slices"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// anchorsView shows what a step changed: the anchors that are new, kept and dropped, and the regions that a fusion took over.
type anchorsView struct {
	v      *Viewer
	paints memo[anchorsKey, *paint]
}

type anchorsKey struct {
	step   stepKey
	before *bool
}

func newAnchorsView(v *Viewer) quantity { return &anchorsView{v: v} }

// unavailable goes by the whole run, so that the view stays while the steps play.
func (q *anchorsView) unavailable() string {
	switch run := q.v.Session.Run(); {
	case run == nil:
		return noMap
	case run.Origin != nil:
		return "only a match made by Kedge has anchors"
	case !slices.ContainsFunc(run.Steps, func(s algo.Step) bool { return s.AnchorCount > 0 || s.Fused != nil }):
		return "this match had no anchors and no fusion"
	}
	return ""
}

func (q *anchorsView) paint() *paint {
	v, step := q.v, q.v.Step()
	var before []bool
	// Anchors of one kind that give way to another were not dropped for failing: their work was done.
	if previous := v.previousStep(); previous != nil &&
		(previous.AnchorKind == step.AnchorKind || previous.AnchorKind == algo.AnchorsTested && step.AnchorCount == 0) {
		before = previous.Anchors
	}
	return q.paints.get(anchorsKey{v.stepKey(), identity(before)}, func() *paint {
		// Indexed by 1 for an anchor now, plus 2 for one a step ago.
		p, colours := v.blankPaint(), [4]color.NRGBA{pale, newColour, droppedColour, keptColour}
		var counts [4]int
		for s := range step.Map {
			state := 0
			if step.Anchors != nil && step.Anchors[s] {
				state++
			}
			if before != nil && before[s] {
				state += 2
			}
			p.colours[session.Source][s] = colours[state]
			if state == 0 && step.Fused != nil && step.Fused[s] {
				p.colours[session.Source][s] = fusedColour
			}
			counts[state]++
		}
		v.push(p)
		if step.Fused != nil {
			p.legend.add(fusedColour, "taken over by this fusion")
		}
		if counts[0] == len(step.Map) {
			p.legend.add(pale, "matched, with no anchors at this step")
		} else {
			p.legend.Title = anchorsText(step)
			p.legend.add(newColour, Count(counts[1])+" new")
			p.legend.add(keptColour, Count(counts[3])+" kept")
			p.legend.add(droppedColour, Count(counts[2])+" dropped")
			p.legend.add(pale, "not an anchor")
		}
		v.noteUnmatched(p)
		return p
	})
}

func (q *anchorsView) decorate(frame *scene.Frame, scale float32) {
	q.v.addAnchorDots(frame, scale, q.paint())
}

func (q *anchorsView) vertexRows(s int32) []Figure {
	if step := q.v.Step(); step.AnchorCount == 0 || step.Map[s] == algo.None {
		return nil
	}
	return []Figure{{"Anchor since", q.anchorSince(s)}}
}

func (q *anchorsView) stepRows(mask []bool) (rows []Figure) {
	step := q.v.Step()
	if step.AnchorCount > 0 {
		value := anchorShare(step)
		if mask != nil {
			value = percent(shareMarked(step.Anchors, mask))
		}
		rows = append(rows, Figure{"Anchors", value})
	}
	if step.Fused != nil {
		rows = append(rows, Figure{"Taken over by fusion", percent(shareMarked(step.Fused, mask))})
	}
	return rows
}

// anchorShare gives a few anchors by their number, as their share would read as none.
func anchorShare(step *algo.Step) string {
	if 100*step.AnchorCount < len(step.Map) {
		return Count(step.AnchorCount)
	}
	return percent(float64(step.AnchorCount) / float64(len(step.Map)))
}

// anchorSince names the step that began a vertex's present spell as an anchor, or else its next or last one.
func (q *anchorsView) anchorSince(s int32) string {
	steps, now := q.v.history()
	isAnchor := func(i int) bool { return steps[i].Anchors != nil && steps[i].Anchors[s] }
	if isAnchor(now) {
		for now > 0 && isAnchor(now-1) {
			now--
		}
		return steps[now].Name
	}
	for i := now + 1; i < len(steps); i++ {
		if isAnchor(i) {
			return "not until " + steps[i].Name
		}
	}
	for i := now - 1; i >= 0; i-- {
		if isAnchor(i) {
			return "dropped at " + steps[i+1].Name
		}
	}
	return "never"
}
