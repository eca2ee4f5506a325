package refine

import (
	"context"

	"kedge/algo/internal/align"
	"kedge/algo/internal/qap"
	"kedge/algo/internal/work"
)

// NodeQAP is the sparse QAP between the nodes of an alignment's level, which are equally dense on
// both shapes however those were meshed.
type NodeQAP struct {
	source, target qap.Shape
	meter          *qap.DistortionMeter
	settings       qap.Settings
}

// NewNodeQAP prepares for the levels that an alignment is on. The settings' pins are pairs of vertices.
func NewNodeQAP(ctx context.Context, a *align.Alignment, massWeight float64, s qap.Settings) NodeQAP {
	q := NodeQAP{settings: s}
	q.source, q.target = work.Both(ctx, a.Forward, a.Backward, func(d *align.Deformation) qap.Shape {
		l := d.Level
		return qap.Shape{Sheet: &l.Sheet, Operators: qap.KernelOperators(&l.Sheet, l.Step, massWeight)}
	})
	q.meter = qap.NewDistortionMeter(q.source.Sheet, q.target.Sheet, s.TestRing)
	q.settings.Oriented, q.settings.Pinned = true, nil
	for _, pin := range s.Pinned {
		q.settings.Pinned = append(q.settings.Pinned, [2]int32{a.Forward.Level.Cell[pin[0]], a.Backward.Level.Cell[pin[1]]})
	}
	return q
}

// Anchors returns the matches that pass the distortion test of a round, and -1 for the rest.
func (q NodeQAP) Anchors(ctx context.Context, a *align.Alignment, round int) []int32 {
	anchors, _ := q.meter.Select(ctx, a.Forward.TrustedMatches(), round, q.settings)
	return anchors
}

// CloseTears grows anchors into the places where an alignment tears, and moves the nodes there to
// their new matches. Nearest points in space jump between fingers; the QAP follows the surface.
func (q NodeQAP) CloseTears(ctx context.Context, a *align.Alignment) *align.Alignment {
	matches := a.Forward.TrustedMatches()
	grown := qap.Grow(ctx, q.source, q.target, q.meter, matches, q.Anchors(ctx, a, 0), q.settings)
	return a.Rematched(grown.Map)
}
