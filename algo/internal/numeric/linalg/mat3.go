package linalg

import (
	"math"

	"kedge/algo/geom"
)

// Mat3 is a 3×3 matrix by rows.
type Mat3 struct{ X, Y, Z geom.Vec }

// Identity is the unit matrix.
var Identity = Mat3{geom.Vec{X: 1}, geom.Vec{Y: 1}, geom.Vec{Z: 1}}

// Apply returns M·v.
func (m *Mat3) Apply(v geom.Vec) geom.Vec {
	return geom.Vec{X: m.X.Dot(v), Y: m.Y.Dot(v), Z: m.Z.Dot(v)}
}

// ApplyTransposed returns Mᵀ·v, which undoes a rotation.
func (m *Mat3) ApplyTransposed(v geom.Vec) geom.Vec {
	return m.X.Scale(v.X).AddScaled(v.Y, m.Y).AddScaled(v.Z, m.Z)
}

// Transposed returns Mᵀ.
func (m *Mat3) Transposed() Mat3 {
	return Mat3{geom.Vec{X: m.X.X, Y: m.Y.X, Z: m.Z.X}, geom.Vec{X: m.X.Y, Y: m.Y.Y, Z: m.Z.Y}, geom.Vec{X: m.X.Z, Y: m.Y.Z, Z: m.Z.Z}}
}

// Times returns M·other.
func (m *Mat3) Times(other *Mat3) Mat3 {
	return Mat3{other.ApplyTransposed(m.X), other.ApplyTransposed(m.Y), other.ApplyTransposed(m.Z)}
}

// Rotation returns the rotation about a vector by its length, in radians.
func Rotation(turn geom.Vec) Mat3 {
	axis := turn.Unit()
	sin, cos := math.Sincos(turn.Len())
	row := func(v geom.Vec) geom.Vec {
		return v.Scale(cos).AddScaled(sin, v.Cross(axis)).AddScaled((1-cos)*axis.Dot(v), axis)
	}
	return Mat3{row(Identity.X), row(Identity.Y), row(Identity.Z)}
}

// AddOuter adds weight·a·bᵀ.
func (m *Mat3) AddOuter(weight float64, a, b geom.Vec) {
	m.X = m.X.AddScaled(weight*a.X, b)
	m.Y = m.Y.AddScaled(weight*a.Y, b)
	m.Z = m.Z.AddScaled(weight*a.Z, b)
}

// AddScaled adds weight·other.
func (m *Mat3) AddScaled(weight float64, other *Mat3) {
	m.X, m.Y, m.Z = m.X.AddScaled(weight, other.X), m.Y.AddScaled(weight, other.Y), m.Z.AddScaled(weight, other.Z)
}

// Dot returns the sum of the products of corresponding entries.
func (m *Mat3) Dot(other *Mat3) float64 {
	return m.X.Dot(other.X) + m.Y.Dot(other.Y) + m.Z.Dot(other.Z)
}

// SymmetricInverse returns the inverse of a symmetric matrix that has one.
func (m *Mat3) SymmetricInverse() Mat3 {
	x, y, z := m.Y.Cross(m.Z), m.Z.Cross(m.X), m.X.Cross(m.Y)
	scale := 1 / m.X.Dot(x)
	return Mat3{x.Scale(scale), y.Scale(scale), z.Scale(scale)}
}

// Trace returns the sum of the diagonal.
func (m *Mat3) Trace() float64 { return m.X.X + m.Y.Y + m.Z.Z }

// SymmetricEigen returns the eigenvalues of a symmetric matrix in descending order, and
// a rotation whose rows are the eigenvectors.
func (m *Mat3) SymmetricEigen() (values [3]float64, axes Mat3) {
	a := [3][3]float64{{m.X.X, m.X.Y, m.X.Z}, {m.X.Y, m.Y.Y, m.Y.Z}, {m.X.Z, m.Y.Z, m.Z.Z}}
	vectors := [3]geom.Vec{Identity.X, Identity.Y, Identity.Z}
	size := math.Abs(a[0][0]) + math.Abs(a[1][1]) + math.Abs(a[2][2])
	for sweep := 0; sweep < 12 && math.Abs(a[0][1])+math.Abs(a[0][2])+math.Abs(a[1][2]) > 1e-13*size; sweep++ {
		for _, plane := range [3][3]int{{0, 1, 2}, {0, 2, 1}, {1, 2, 0}} {
			p, q, r := plane[0], plane[1], plane[2]
			if a[p][q] == 0 {
				continue
			}
			// The Jacobi rotation that clears a[p][q].
			gap := (a[q][q] - a[p][p]) / (2 * a[p][q])
			tan := math.Copysign(1, gap) / (math.Abs(gap) + math.Sqrt(gap*gap+1))
			cos := 1 / math.Sqrt(tan*tan+1)
			sin := tan * cos
			a[p][p], a[q][q] = a[p][p]-tan*a[p][q], a[q][q]+tan*a[p][q]
			a[r][p], a[r][q] = cos*a[r][p]-sin*a[r][q], sin*a[r][p]+cos*a[r][q]
			a[p][q], a[q][p], a[p][r], a[q][r] = 0, 0, a[r][p], a[r][q]
			vectors[p], vectors[q] = vectors[p].Scale(cos).AddScaled(-sin, vectors[q]), vectors[p].Scale(sin).AddScaled(cos, vectors[q])
		}
	}
	values = [3]float64{a[0][0], a[1][1], a[2][2]}
	for _, i := range [3]int{0, 1, 0} {
		if values[i] < values[i+1] {
			values[i], values[i+1], vectors[i], vectors[i+1] = values[i+1], values[i], vectors[i+1], vectors[i]
		}
	}
	return values, Mat3{vectors[0], vectors[1], vectors[0].Cross(vectors[1])}
}

// NearestRotation returns the rotation R that maximises R.Dot(m). For m = Σ to·fromᵀ it is
// the one that best carries each from onto its to.
func (m *Mat3) NearestRotation() Mat3 {
	if rotation, ok := m.polar(); ok {
		return rotation
	}
	var gram, rotation Mat3
	gram.AddOuter(1, m.X, m.X)
	gram.AddOuter(1, m.Y, m.Y)
	gram.AddOuter(1, m.Z, m.Z)
	values, from := gram.SymmetricEigen()
	if values[0] <= 0 {
		return Identity
	}
	first := m.Apply(from.X).Unit()
	second := m.Apply(from.Y)
	second = second.AddScaled(-second.Dot(first), first).Unit()
	if values[1] < 1e-14*values[0] {
		second, _ = Tangents(first)
	}
	rotation.AddOuter(1, first, from.X)
	rotation.AddOuter(1, second, from.Y)
	rotation.AddOuter(1, first.Cross(second), from.Z)
	return rotation
}

// RotationNear is [Mat3.NearestRotation] when a guess is at hand. If the guess is close, one Newton
// step from it leaves an error of about the square of the angle between them.
func (m *Mat3) RotationNear(guess *Mat3) Mat3 {
	const closeEnough = 0.04 // squared radians
	// The rows of guessᵀ·m, which is symmetric at the answer.
	x := m.X.Scale(guess.X.X).AddScaled(guess.Y.X, m.Y).AddScaled(guess.Z.X, m.Z)
	y := m.X.Scale(guess.X.Y).AddScaled(guess.Y.Y, m.Y).AddScaled(guess.Z.Y, m.Z)
	z := m.X.Scale(guess.X.Z).AddScaled(guess.Y.Z, m.Y).AddScaled(guess.Z.Z, m.Z)
	slope := geom.Vec{X: z.Y - y.Z, Y: x.Z - z.X, Z: y.X - x.Y}
	// The Hessian, and its cofactors.
	xx, yy, zz, xy, xz, yz := y.Y+z.Z, x.X+z.Z, x.X+y.Y, -0.5*(x.Y+y.X), -0.5*(x.Z+z.X), -0.5*(y.Z+z.Y)
	cx := geom.Vec{X: yy*zz - yz*yz, Y: xz*yz - xy*zz, Z: xy*yz - xz*yy}
	cy := geom.Vec{X: cx.Y, Y: xx*zz - xz*xz, Z: xy*xz - xx*yz}
	cz := geom.Vec{X: cx.Z, Y: cy.Z, Z: xx*yy - xy*xy}
	det := xx*cx.X + xy*cx.Y + xz*cx.Z
	if xx <= 0 || cz.Z <= 0 || det <= 0 {
		return m.NearestRotation()
	}
	half := geom.Vec{X: cx.Dot(slope), Y: cy.Dot(slope), Z: cz.Dot(slope)}.Scale(0.5 / det)
	if 4*half.Dot(half) > closeEnough {
		return m.NearestRotation()
	}
	// Cayley's formula turns each row, with no trigonometry.
	scale := 2 / (1 + half.Dot(half))
	turned := func(row geom.Vec) geom.Vec {
		across := row.Cross(half)
		return row.AddScaled(scale, across.Add(across.Cross(half)))
	}
	return Mat3{turned(guess.X), turned(guess.Y), turned(guess.Z)}
}

// polar is the quick way for a well-conditioned matrix that keeps orientation. Adding
// the cofactor matrix keeps the rotation and evens out the singular values.
func (m *Mat3) polar() (rotation Mat3, ok bool) {
	x, y, z := m.X, m.Y, m.Z
	for range 12 {
		cx, cy, cz := y.Cross(z), z.Cross(x), x.Cross(y)
		size, cofactorSize, det := x.Dot(x)+y.Dot(y)+z.Dot(z), cx.Dot(cx)+cy.Dot(cy)+cz.Dot(cz), x.Dot(cx)
		if det <= 0 || cofactorSize < 1e-10*size*size {
			break
		}
		a, b := math.Sqrt(0.75/size), math.Sqrt(0.75/cofactorSize)
		x, y, z = x.Scale(a).AddScaled(b, cx), y.Scale(a).AddScaled(b, cy), z.Scale(a).AddScaled(b, cz)
		if 4*a*b*det > 1-1e-8 { // the two terms were already the same
			return Mat3{x, y, z}, true
		}
	}
	return Mat3{}, false
}

// Tangents returns two unit vectors that make a right-handed frame with a unit normal.
func Tangents(normal geom.Vec) (u, v geom.Vec) {
	helper := Identity.X
	if math.Abs(normal.X) > 0.7 {
		helper = Identity.Y
	}
	u = helper.AddScaled(-helper.Dot(normal), normal).Unit()
	return u, normal.Cross(u)
}

// Spiral returns the kth of n evenly spread directions of the upper hemisphere.
func Spiral(k, n int) geom.Vec {
	height, angle := (float64(k)+0.5)/float64(n), float64(k)*math.Pi*(3-math.Sqrt(5))
	across := math.Sqrt(1 - height*height)
	return geom.Vec{X: across * math.Cos(angle), Y: across * math.Sin(angle), Z: height}
}
