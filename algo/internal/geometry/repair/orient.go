package repair

import (
	"context"
	"math"

	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
)

// sheet is a set of triangles joined by two-sided edges.
type sheet struct {
	triangles []int32
	area      float64
	asInFile  float64 // the area wound as in the file, less the rest
	outward   float64 // positive if the sheet faces outward
}

// orient winds every sheet consistently and outward, and finds the rim. A small sheet says
// little about its outside, so it keeps the relation to the largest that it has in the file.
func (m *Mesh) orient(ctx context.Context) {
	sign := make([]float64, len(m.Triangles))
	var sheets []sheet
	var largest sheet
	for t := range m.Triangles {
		if sign[t] == 0 {
			s := m.spread(ctx, int32(t), sign)
			sheets = append(sheets, s)
			if s.area > largest.area {
				largest = s
			}
		}
	}
	for _, s := range sheets {
		wanted := s.outward
		if s.area < 0.05*largest.area {
			wanted = s.asInFile * largest.asInFile * largest.outward
		}
		for _, t := range s.triangles {
			work.Tick(ctx, t)
			flip := sign[t]*math.Copysign(1, wanted) < 0
			for h := 3 * t; h < 3*t+3; h++ {
				from, to := m.ends(h)
				if m.across[h] == open && flip {
					m.Rim = append(m.Rim, [2]int32{to, from})
				} else if m.across[h] == open {
					m.Rim = append(m.Rim, [2]int32{from, to})
				}
			}
			if flip {
				c := &m.Triangles[t]
				c[1], c[2] = c[2], c[1]
				m.Report.FlippedTriangles++
			}
		}
	}
}

// spread signs the triangles of start's sheet so that they agree with it.
func (m *Mesh) spread(ctx context.Context, start int32, sign []float64) sheet {
	s := sheet{triangles: []int32{start}}
	sign[start] = 1
	rim := 0.0
	for head := 0; head < len(s.triangles); head++ {
		work.Tick(ctx, head)
		t := s.triangles[head]
		for h := 3 * t; h < 3*t+3; h++ {
			from, to := m.ends(h)
			if other := m.across[h]; other < 0 {
				rim += m.points[from].Dist(m.points[to])
			} else if sign[other/3] == 0 {
				sign[other/3] = sign[t]
				if otherFrom, _ := m.ends(other); otherFrom == from {
					sign[other/3] = -sign[t]
				}
				s.triangles = append(s.triangles, other/3)
			}
		}
	}
	var centre, flux geom.Vec
	origin := m.points[m.Triangles[start][0]]
	for _, t := range s.triangles {
		work.Tick(ctx, t)
		vector, corner := m.areaVector(int(t)).Scale(sign[t]/2), m.points[m.Triangles[t][0]].Sub(origin)
		area := vector.Len()
		s.area, s.asInFile = s.area+area, s.asInFile+sign[t]*area
		centre, flux = centre.AddScaled(area, corner), flux.Add(vector)
		s.outward += corner.Dot(vector)
	}
	if s.area > 0 {
		s.outward -= centre.Dot(flux) / s.area // three times the volume seen from the centre
	}
	if rim > 0.25*math.Sqrt(s.area) {
		s.outward = m.bulge(ctx, s, sign)
	}
	return s
}

// bulge is the total mean curvature. A patch encloses no volume, but parts of solids are
// mostly convex. For a flat sheet the file's winding decides.
func (m *Mesh) bulge(ctx context.Context, s sheet, sign []float64) float64 {
	total := 1e-4 * s.asInFile / math.Sqrt(s.area+math.SmallestNonzeroFloat64)
	for _, t := range s.triangles {
		work.Tick(ctx, t)
		for h := 3 * t; h < 3*t+3; h++ {
			if other := m.across[h]; other > h {
				from, to := m.ends(h)
				here, there := m.areaVector(int(t)).Unit(), m.areaVector(int(other/3)).Unit().Scale(sign[other/3])
				total += here.Cross(there).Dot(m.points[to].Sub(m.points[from]))
			}
		}
	}
	return total
}
