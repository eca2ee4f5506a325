package view

import (
	"cmp"
	"fmt"
	"slices"

	"kedge/algo"
	"kedge/app/session"
	"kedge/render/scene"
)

// region is a set of vertices of one shape. It never changes: a stroke makes a new one.
type region struct {
	side   session.Side
	inside []bool
}

// Brush adds to the region the surface within a radius, in pixels, of a vertex. A stroke
// on the other shape begins a new region.
func (v *Viewer) Brush(layout Layout, centre Vertex, radius float32) {
	subject := v.Subjects[centre.Side]
	next := &region{side: centre.Side, inside: make([]bool, subject.size())}
	if v.region != nil && v.region.side == centre.Side {
		copy(next.inside, v.region.inside)
	}
	// The matcher's own distances would not do: they know nothing of clutter, and bridge the gaps between pieces.
	length, positions := radius*v.Panes(layout)[centre.Side].UnitsPerPixel(), subject.body.Positions
	dab := make([]bool, subject.size())
	subject.neighbours.reach(dab, []int32{centre.Index}, func(_, to int32) bool {
		return positions[to].Sub(positions[centre.Index]).LenSqr() <= length*length
	})
	for vertex, isReached := range dab {
		next.inside[vertex] = next.inside[vertex] || isReached
	}
	v.region, v.worstRank = next, 0
}

func (r *region) add(subject *Subject, centre int32, radius float64) {
	r.inside[centre] = true
	for _, vertex := range subject.Surface.Ball(centre, radius) {
		r.inside[vertex] = true
	}
}

// ClearRegion drops the region.
func (v *Viewer) ClearRegion() { v.region, v.worstRank = nil, 0 }

// regionMasks returns the region and where it lands, by side; nil for a side with no shape.
func (v *Viewer) regionMasks() (masks [2][]bool) {
	r, step := v.region, v.Step()
	masks[r.side] = r.inside
	if step == nil {
		return masks
	}
	other := make([]bool, v.Subjects[r.side.Other()].size())
	masks[r.side.Other()] = other
	for s, t := range step.Map {
		switch {
		case t == algo.None:
		case r.side == session.Target:
			other[s] = r.inside[t]
		case r.inside[s]:
			other[t] = true
		}
	}
	if r.side == session.Source {
		for t, s := range v.inverse().sources {
			other[t] = other[t] || s != algo.None && r.inside[s]
		}
	}
	return masks
}

func (v *Viewer) shadeOutsideRegion(p *paint) {
	if v.region == nil {
		return
	}
	for side, mask := range v.regionMasks() {
		for i, inside := range mask {
			switch c := &p.colours[side][i]; {
			case !inside && *c == blank: // which stays as it is, so that it is not taken for a match
			case !inside:
				checker := c.A / 4
				*c = scene.Mix(*c, shaded, 0.78)
				c.A = checker
			case *c == blank || *c == asideColour:
				*c = brushedColour
			}
		}
	}
	p.legend.add(scene.Mix(Neutral, shaded, 0.78), "dark: not this region")
}

// RegionFigures returns the region's title and figures, or none without a region.
func (v *Viewer) RegionFigures() (title string, figures []Figure) {
	if v.region == nil {
		return "", nil
	}
	title = "Region on the " + v.region.side.String()
	if v.worstRank > 0 {
		title = fmt.Sprintf("Worst region %d of %d", v.worstRank, len(v.troubles.value))
	}
	masks := v.regionMasks()
	for side, mask := range masks {
		if mask == nil {
			continue
		}
		count, area := 0, 0.0
		for i, inside := range mask {
			if inside {
				count, area = count+1, area+v.Subjects[side].areas[i]
			}
		}
		figures = append(figures, Figure{
			"On the " + session.Side(side).String(),
			Count(count) + ", " + percent(area/v.Subjects[side].Surface.Area()) + " of area",
		})
	}
	if v.Step() != nil {
		figures = append(figures, v.rows(func(q quantity) []Figure { return q.stepRows(masks[session.Source]) })...)
	}
	return title, figures
}

const (
	// troubleRadius is a trouble spot's size as a share of the square root of the area.
	troubleRadius = 0.06
	mostTroubles  = 12
)

// NextWorstRegion selects the next trouble spot and takes the cameras close to it. Spots are ranked
// by the number on show, or else by distortion. It reports whether there was one.
func (v *Viewer) NextWorstRegion() bool {
	mode := v.Mode()
	if !IsScalar(mode) {
		mode = session.Distortion
	}
	values := v.values(mode)
	if values == nil {
		return false
	}
	source := v.Subjects[session.Source]
	spots := v.troubles.get(identity(values), func() []int32 {
		v.worstRank = 0
		return troubleSpots(source, values, mode == session.Confidence)
	})
	if len(spots) == 0 {
		return false
	}
	v.worstRank = v.worstRank%len(spots) + 1
	v.Picked = &Vertex{session.Source, spots[v.worstRank-1]}
	v.region = &region{side: session.Source, inside: make([]bool, source.size())}
	v.region.add(source, v.Picked.Index, troubleRadius*source.unit())
	v.ResetCameras()
	v.MoveCamera(session.Source, func(c scene.Camera) scene.Camera { return c.Zoom(2) })
	v.OrbitPick()
	v.facePick()
	return true
}

// troubleSpots returns the centres of the worst places, worst first and well apart.
func troubleSpots(source *Subject, values []float32, lowIsBad bool) []int32 {
	badness := make([]float32, len(values))
	for s, x := range values {
		if lowIsBad {
			x = 1 - x
		}
		if !isNaN(values[s]) {
			badness[s] = x
		}
	}
	// Smoothing lets a bad area outrank a lone bad vertex.
	for range 4 {
		smoothed := slices.Clone(badness)
		for s := range smoothed {
			around := source.neighbours.of(int32(s))
			for _, w := range around {
				smoothed[s] += badness[w]
			}
			smoothed[s] /= float32(len(around) + 1)
		}
		badness = smoothed
	}
	var order, spots []int32
	for s, x := range badness {
		if x > 0 && !isNaN(values[s]) && source.areas[s] > 0 {
			order = append(order, int32(s))
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(badness[b], badness[a]) })
	visited := region{inside: make([]bool, len(values))}
	for _, s := range order {
		if !visited.inside[s] && len(spots) < mostTroubles {
			spots = append(spots, s)
			visited.add(source, s, 2*troubleRadius*source.unit())
		}
	}
	return spots
}
