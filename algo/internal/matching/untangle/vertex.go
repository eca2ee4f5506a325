package untangle

import "kedge/algo/geom"

// starOf appends the wedges of the triangles that count.
func (w *way) starOf(v int32, s star) star {
	for _, t := range w.from.Around.Row(v) {
		if w.weight[t] == 0 {
			continue
		}
		c, r := &w.from.Triangles[t], &w.from.rest[t]
		k, i, j := 0, 1, 2
		if c[1] == v {
			k, i, j = 1, 2, 0
		} else if c[2] == v {
			k, i, j = 2, 0, 1
		}
		next, last := w.at[c[i]], w.at[c[j]]
		s = append(s, wedge{next, last, w.up[c[i]].Add(w.up[c[j]]), r.stiffness[j], r.stiffness[i], r.stiffness[k] * next.Dist2(last), r.inverse, w.weight[t]})
	}
	return s
}

// miss returns how the way back from a place misses a vertex. It is false where there is no way back.
func (w *way) miss(v int32, p *Place) (geom.Vec, bool) {
	if w.back == nil || w.back.isBroken[p.Triangle] {
		return geom.Vec{}, false
	}
	return w.to.blend(w.back.at, p).Sub(w.from.points[v]), true
}

// relax moves one vertex by a step of Newton's method, shortened until the energy falls. It returns the
// least area ratio round the vertex.
func (w *way) relax(v int32, s star, softness float64) (least float64) {
	p, place := w.at[v], w.places[v]
	slopes := w.to.slopes(place.Triangle)
	if slopes[1] == (geom.Vec{}) {
		return 1
	}
	x := slopes[1].Unit()
	y := slopes[2].AddScaled(-slopes[2].Dot(x), x).Unit()
	q := s.expand(p, w.up[v], x, y, softness)

	pull, off := w.pull[v], p.Sub(w.goal[v])
	q.value += pull * off.Dot(off)
	q.x, q.y, q.xx, q.yy = q.x+2*pull*off.Dot(x), q.y+2*pull*off.Dot(y), q.xx+2*pull, q.yy+2*pull

	mass, trip := w.from.Mass[v], 0.0
	miss, returns := w.miss(v, &place)
	if returns {
		var weight float64
		trip, weight = tripCost(miss.Dot(miss))
		c := &w.to.Triangles[place.Triangle]
		a, b := w.back.at[c[1]].Sub(w.back.at[c[0]]), w.back.at[c[2]].Sub(w.back.at[c[0]])
		alongX, alongY := a.Scale(slopes[1].Dot(x)).AddScaled(slopes[2].Dot(x), b), b.Scale(slopes[2].Dot(y))
		weight *= 2 * mass
		q.value += mass * trip
		q.x, q.y = q.x+weight*miss.Dot(alongX), q.y+weight*miss.Dot(alongY)
		q.xx, q.xy, q.yy = q.xx+weight*alongX.Dot(alongX), q.xy+weight*alongX.Dot(alongY), q.yy+weight*alongY.Dot(alongY)
	}

	det := q.xx*q.yy - q.xy*q.xy
	step := x.Scale((q.xy*q.y-q.yy*q.x)/det).AddScaled((q.xy*q.x-q.xx*q.y)/det, y).Scale(tuning.overshoot)
	if !step.IsFinite() {
		return 1
	}
	for range tuning.tries {
		next := w.to.walk(place, step)
		at, up := w.to.blend(w.to.points, &next), w.to.blend(w.to.normals, &next)
		energy, least := s.distortion(at, up, softness)
		energy += pull * at.Dist2(w.goal[v])
		if miss, ok := w.miss(v, &next); ok && returns {
			cost, _ := tripCost(miss.Dot(miss))
			energy += mass * cost
		} else {
			energy += mass * trip
		}
		if energy < q.value {
			w.places[v], w.at[v], w.up[v] = next, at, up
			return least
		}
		step = step.Scale(0.3)
	}
	_, least = s.distortion(p, w.up[v], softness)
	return least
}

// jump tries the places that are reached from a vertex's neighbours towards their middle. No small step
// brings back a vertex that has landed on the far side of a thin sheet, or on the next finger.
func (w *way) jump(v int32, s star, softness float64) {
	best, _ := s.distortion(w.at[v], w.up[v], softness)
	best += w.pull[v] * w.at[v].Dist2(w.goal[v])
	var middle geom.Vec
	for k := range s {
		middle = middle.AddScaled(0.5/float64(len(s)), s[k].next.Add(s[k].last))
	}
	for _, u := range w.from.Graph.Row(v) {
		if w.places[u].Triangle < 0 {
			continue
		}
		next := w.to.walk(w.places[u], middle.Sub(w.at[u]))
		at, up := w.to.blend(w.to.points, &next), w.to.blend(w.to.normals, &next)
		energy, _ := s.distortion(at, up, softness)
		if energy += w.pull[v] * at.Dist2(w.goal[v]); energy < best {
			best, w.places[v], w.at[v], w.up[v] = energy, next, at, up
		}
	}
}
