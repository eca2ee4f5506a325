package view

import (
	"image/color"
	"slices"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// isGrowingAnchors reports whether a step's anchors are a front that later steps move on. Older files do not say their kind.
func isGrowingAnchors(step *algo.Step) bool {
	return step.AnchorCount > 0 &&
		(step.AnchorKind == algo.AnchorsTested || step.AnchorKind == "" && (step.Stage == algo.StageSeed || step.Stage == algo.StageGrow))
}

// anchorsText counts a step's anchors, and says what makes them anchors.
func anchorsText(step *algo.Step) string {
	return counted(step.AnchorCount, "anchor", "anchors") + map[algo.AnchorKind]string{
		algo.AnchorsHeld: ", held by the matcher", algo.AnchorsTested: ", past the distortion test",
	}[step.AnchorKind]
}

const (
	// mostAnchorDots is where dots would hide the shape.
	mostAnchorDots = 1500
	// The radii of a key and of a region's node, in units of Layout.Scale.
	keyRadius, nodeRadius = 8, 2.8
)

// anchorDots returns the anchors of the step on show if they stand alone, as keys and nodes do: a lone vertex's colour is a speck.
func (v *Viewer) anchorDots() []int32 {
	step := v.Step()
	if step == nil || step.AnchorCount == 0 || step.AnchorCount > mostAnchorDots || v.final() != nil {
		return nil
	}
	return v.facts.dots.get(v.stepKey(), func() (dots []int32) {
		source, lone := v.Subjects[session.Source], 0
		for _, s := range marked(step.Anchors) {
			isLandmark := slices.ContainsFunc(v.options().Landmarks, func(l algo.Landmark) bool { return l.Source == s })
			if step.Map[s] == algo.None || isLandmark { // which has a mark of its own
				continue
			}
			dots = append(dots, s)
			isNeighbour := func(w int32) bool { return step.Anchors[w] && source.body.Positions[w] != source.body.Positions[s] }
			if !slices.ContainsFunc(source.neighbours.of(s), isNeighbour) {
				lone++
			}
		}
		if 3*lone < len(dots) {
			return nil
		}
		return dots
	})
}

// showsKeys reports whether a few lone anchors are about all that the step on show has matched.
func (v *Viewer) showsKeys() bool {
	const mostKeys = 100
	dots := v.anchorDots()
	return dots != nil && len(dots) <= mostKeys && v.matchedShare()*float64(len(v.Step().Map)) < 1.5*float64(v.Step().AnchorCount)
}

// dotColour returns the colour of a source vertex, made opaque.
func (p *paint) dotColour(s int32) color.NRGBA {
	colour := p.colours[session.Source][max(s, 0)]
	colour.A = 0xff
	return colour
}

// addAnchorDots draws lone anchors on both shapes, in the colours of a paint. Keys show through from the far side.
func (v *Viewer) addAnchorDots(frame *scene.Frame, scale float32, p *paint) {
	dots, areKeys, radius := v.anchorDots(), v.showsKeys(), nodeRadius*scale
	if areKeys {
		radius = keyRadius * scale
	}
	for _, s := range dots {
		for side, vertex := range [2]int32{s, v.Step().Map[s]} {
			switch at, shown := frame.Panes[side].Above(vertex, 3*radius); {
			case !shown:
			case areKeys:
				frame.Marks = append(frame.Marks, scene.Mark{At: at, Radius: radius, Color: p.dotColour(s)})
			default:
				frame.Lines = append(frame.Lines, scene.Line{From: at, To: at, Dot: radius, Color: p.dotColour(s)})
			}
		}
	}
}
