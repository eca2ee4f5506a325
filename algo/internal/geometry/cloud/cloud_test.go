package cloud

import (
	"math"
	"testing"

	"kedge/algo/geom"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/shapetest"
)

func area(m Mesh) (sum float64) {
	for t, c := range m.Triangles {
		sum += float64(m.Share[t]) * m.Points[c[1]].Sub(m.Points[c[0]]).Cross(m.Points[c[2]].Sub(m.Points[c[0]])).Len() / 2
	}
	return sum
}

func TestSpheresFaceOutwardAndHaveTheirArea(t *testing.T) {
	const n = 1800
	random, spacing := shapetest.Random(1), math.Sqrt(4*math.Pi/n)
	clouds := map[string][]geom.Vec{"even": shapetest.Spiral(n).Points}
	for _, p := range clouds["even"] {
		clouds["noisy"] = append(clouds["noisy"], p.AddScaled(0.5*spacing/math.Sqrt(3), shapetest.Gaussian(random)))
		clouds["uneven"] = append(clouds["uneven"], shapetest.Gaussian(random).Add(geom.Vec{Z: 0.7}).Unit())
	}
	for k := range n { // scan lines: a point's nearest are all on its own line
		tilt, turn := math.Pi*(float64(k/120)+0.5)/15, 2*math.Pi*(float64(k%120)+0.37*float64(k/120))/120
		clouds["lines"] = append(clouds["lines"], geom.Vec{X: math.Sin(tilt) * math.Cos(turn), Y: math.Sin(tilt) * math.Sin(turn), Z: math.Cos(tilt)})
	}
	for name, points := range clouds {
		for _, method := range []Method{Robust, {Unshrunk: true, Guarded: true}} {
			mesh, astray, rim := Build(t.Context(), points, method), 0, 0
			for i, normal := range mesh.Normals {
				if normal.Dot(points[i].Unit()) < 0.8 {
					astray++
				}
				if mesh.Rim[i] {
					rim++
				}
			}
			if astray > n/100 || rim > n/50 || math.Abs(area(mesh)/(4*math.Pi)-1) > 0.08 {
				t.Errorf("%s by %+v: %d normals astray, %d points on a rim, area %.2f", name, method, astray, rim, area(mesh))
			}
		}
	}
}

func TestSpheresThatNearlyTouchStayApart(t *testing.T) {
	const n = 1500
	points := shapetest.Spiral(n).Points
	for _, p := range points[:n] {
		points = append(points, p.Add(geom.Vec{X: 2.07})) // the gap is less than the spacing
	}
	mesh := Build(t.Context(), points, Robust)
	for _, c := range mesh.Triangles {
		if c[0]/n != c[1]/n || c[0]/n != c[2]/n {
			t.Errorf("triangle %v bridges the gap", c)
		}
	}
}

func TestADomeHasItsRimAtTheEquator(t *testing.T) {
	points, rim := shapetest.Spiral(4000).Points[:2000], 0
	for i, onRim := range Build(t.Context(), points, Robust).Rim {
		if onRim {
			rim++
			if points[i].Z > 0.1 {
				t.Errorf("%v is on the rim", points[i])
			}
		}
	}
	if rim < 50 {
		t.Errorf("only %d points are on the rim", rim)
	}
}

func TestADepthViewFacesItsCameraAndSpansNoGap(t *testing.T) {
	const pixel = 0.02
	camera := geom.Vec{X: 0.8, Y: 0.36, Z: 0.48}
	view, _ := shapetest.DepthView(figure.Beast.Posed(1, 0.3, 0).Shape, camera, pixel)
	mesh, averted := Build(t.Context(), view.Points, Robust), 0
	for _, normal := range mesh.Normals {
		if normal.Dot(camera) < -0.3 {
			averted++
		}
	}
	if averted > len(view.Points)/200 {
		t.Errorf("%d of %d normals face away", averted, len(view.Points))
	}
	for _, c := range mesh.Triangles {
		if length := mesh.Points[c[0]].Dist(mesh.Points[c[1]]); length > 12*pixel {
			t.Fatalf("an edge is %.0f pixels long", length/pixel)
		}
	}
}
