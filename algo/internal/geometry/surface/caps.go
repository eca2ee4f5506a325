package surface

import (
	"context"
	"math"
	"slices"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
	"kedge/algo/internal/numeric/work"
)

// capping tunes [Surface.Caps]. Areas are shares of the surface's, and lengths are in radii of the cap.
var capping = struct {
	// A cap has at least the area least. If all have more than most together, flat faces are what the object is made of.
	least, most float64
	// It starts as triangles whose normals have a cosine above level with the first one's, which have half of that least area.
	level float64
	// It then takes in all that lies within thickness of their plane, with a cosine above facing.
	thickness, facing float64
	// Its mean distance from the plane is below flat.
	flat float64
	// Down to depth below it, the surface round it stands across the plane, with a mean cosine below steep.
	depth, steep float64
}{least: 0.004, most: 0.35, level: 0.985, thickness: 0.06, facing: 0.6, flat: 0.012, depth: 0.25, steep: 0.6}

// facet is a triangle's centre, unit normal and area.
type facet struct {
	centre, normal geom.Vec
	area           float64
}

// capFinder floods a mesh's triangles.
type capFinder struct {
	*Surface
	facets []facet
	// seen has the number of the last flood that reached each triangle.
	seen   []int32
	floods int32
}

// Caps returns the triangles of each flat face that closes off a cut, as on a sawn bone.
func (s *Surface) Caps(ctx context.Context) (caps [][]int32) {
	if s.IsCloud {
		return nil
	}
	f := capFinder{Surface: s, facets: make([]facet, len(s.Triangles)), seen: make([]int32, len(s.Triangles))}
	for t, c := range s.Triangles {
		normal := areaVector(s.Points, c)
		f.facets[t] = facet{s.Points[c[0]].Add(s.Points[c[1]]).Add(s.Points[c[2]]).Scale(1.0 / 3), normal.Unit(), normal.Len() / 2}
	}
	isUsed, total := make([]bool, len(s.Triangles)), 0.0
	for t := range int32(len(isUsed)) {
		work.Tick(ctx, t)
		if isUsed[t] {
			continue
		}
		region := f.flood([]int32{t}, func(u int32) bool { return !isUsed[u] && f.facets[u].normal.Dot(f.facets[t].normal) > capping.level })
		if plane := f.mean(region); plane.area > capping.least/2*s.Area {
			if grown := f.capRound(region, plane); grown != nil {
				region, caps, total = grown, append(caps, grown), total+f.mean(grown).area
			}
		}
		for _, u := range region {
			isUsed[u] = true
		}
	}
	if total > capping.most*s.Area {
		return nil
	}
	return caps
}

// flood returns some triangles, and after them all that can be reached from those through triangles that pass a test.
func (f *capFinder) flood(region []int32, passes func(t int32) bool) []int32 {
	f.floods++
	region = slices.Clip(region)
	for _, t := range region {
		f.seen[t] = f.floods
	}
	for next := 0; next < len(region); next++ {
		for k := range 3 {
			if t := f.across(region[next], k); t >= 0 && f.seen[t] != f.floods && passes(t) {
				f.seen[t], region = f.floods, append(region, t)
			}
		}
	}
	return region
}

// mean returns some triangles as one.
func (f *capFinder) mean(region []int32) (sum facet) {
	for _, t := range region {
		one := &f.facets[t]
		sum = facet{sum.centre.AddScaled(one.area, one.centre), sum.normal.AddScaled(one.area, one.normal), sum.area + one.area}
	}
	return facet{sum.centre.Scale(1 / max(sum.area, 1e-300)), sum.normal.Unit(), sum.area}
}

// capRound returns the cap of which a level region is a part, or nil.
func (f *capFinder) capRound(region []int32, plane facet) []int32 {
	height := func(t int32) float64 {
		return f.facets[t].centre.Sub(plane.centre).Dot(plane.normal) / math.Sqrt(plane.area/math.Pi)
	}
	cosine := func(t int32) float64 { return f.facets[t].normal.Dot(plane.normal) }
	average := func(triangles []int32, of func(t int32) float64) (sum float64) {
		for _, t := range triangles {
			sum += f.facets[t].area * math.Abs(of(t))
		}
		return sum / max(f.mean(triangles).area, 1e-300)
	}
	if average(region, height) > capping.flat {
		return nil
	}
	region = f.flood(region, func(t int32) bool { return math.Abs(height(t)) < capping.thickness && cosine(t) > capping.facing })
	plane = f.mean(region)
	isOnRim := func(t int32) bool { return slices.Contains(linalg.Gather(f.Rim, f.Triangles[t][:]), true) }
	if plane.area < capping.least*f.Area || average(region, height) > capping.flat || slices.ContainsFunc(region, isOnRim) {
		return nil
	}
	isNear := func(t int32) bool {
		return slices.ContainsFunc(f.Triangles[t][:], func(v int32) bool {
			return math.Abs(f.Points[v].Sub(plane.centre).Dot(plane.normal)) < capping.depth*math.Sqrt(plane.area/math.Pi)
		})
	}
	wall := f.flood(region, isNear)[len(region):]
	if len(wall) == 0 || average(wall, cosine) > capping.steep || slices.ContainsFunc(wall, func(t int32) bool { return height(t) > capping.thickness }) {
		return nil
	}
	return region
}

// Uncapped prepares the shape of a mesh again without some caps, whose inner vertices are set aside.
func (s *Surface) Uncapped(ctx context.Context, shape *geom.Shape, caps [][]int32, settings Settings) *Surface {
	open := &geom.Shape{Points: shape.Points, Triangles: slices.Clone(shape.Triangles)}
	uses := make([]int, s.Len())
	for _, t := range slices.Concat(caps...) {
		if own := s.FileTriangle[t]; own >= 0 {
			open.Triangles[own] = [3]int32{} // repair drops it, and the others keep their numbers
		}
		for _, v := range s.Triangles[t] {
			uses[v]++
		}
	}
	var aside []int32
	for v, inner := range s.Inner {
		if s.Aside[v] || inner >= 0 && uses[inner] == len(s.Around.Row(inner)) {
			aside = append(aside, int32(v))
		}
	}
	settings.KeepClutter = true // it is aside already
	return Sift(ctx, open, aside, settings).Surface(ctx, settings.Method)
}
