package figure

import "kedge/algo/geom"

// joint is a point of a limb's axis, with the limb's radius there.
type joint struct{ x, y, z, radius float64 }

func (j joint) point() geom.Vec { return geom.Vec{X: j.x, Y: j.y, Z: j.z} }

// limb adds a chain of bones like the given one, which also names the first one's parent.
func (f Figure) limb(like Bone, joints ...joint) Figure {
	for k, to := range joints[1:] {
		like.From, like.To, like.Radii = joints[k].point(), to.point(), [2]float64{joints[k].radius, to.radius}
		f = append(f, like)
		like.Parent = len(f) - 1
	}
	return f
}

// limbs adds a limb and its mirror image in x = 0.
func (f Figure) limbs(like Bone, joints ...joint) Figure {
	f = f.limb(like, joints...)
	for k := range joints {
		joints[k].x = -joints[k].x
	}
	return f.limb(like, joints...)
}

// Beast has four legs, a head and a tail.
var Beast = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, 0, -0.4, 0.19}, joint{0, 0, 0.35, 0.24}).
	limb(Bone{}, joint{0, 0.08, 0.45, 0.13}, joint{0, 0.36, 0.68, 0.1}, joint{0, 0.26, 0.98, 0.06}).
	limb(Bone{}, joint{0, 0.1, -0.52, 0.05}, joint{0, 0.2, -0.8, 0.045}, joint{0, 0.1, -1.05, 0.04}).
	limbs(Bone{}, joint{0.15, -0.1, 0.35, 0.1}, joint{0.22, -0.45, 0.38, 0.06}, joint{0.24, -0.78, 0.36, 0.05}, joint{0.24, -0.8, 0.46, 0.055}).
	limbs(Bone{}, joint{0.12, -0.05, -0.4, 0.14}, joint{0.22, -0.4, -0.3, 0.07}, joint{0.24, -0.78, -0.48, 0.05})

// Hand has four fingers and a thumb.
var Hand = Figure{}.
	limb(Bone{Parent: -1, Stiff: true, Flatness: 2.4}, joint{0, 0, -0.35, 0.28}, joint{0, 0, -0.05, 0.42}).
	limb(Bone{Stiff: true, Flatness: 1.4}, joint{0, 0, -0.5, 0.19}, joint{0, 0, -0.85, 0.2}).
	limb(Bone{}, joint{0.26, -0.05, -0.35, 0.13}, joint{0.55, -0.15, -0.2, 0.09}, joint{0.75, -0.25, -0.02, 0.075}).
	limb(Bone{}, joint{0.27, 0, 0.22, 0.075}, joint{0.45, -0.04, 0.58, 0.07}, joint{0.57, -0.16, 0.85, 0.06}).
	limb(Bone{}, joint{0.08, 0, 0.32, 0.075}, joint{0.14, -0.04, 0.72, 0.07}, joint{0.17, -0.16, 1.05, 0.06}).
	limb(Bone{}, joint{-0.13, 0, 0.3, 0.075}, joint{-0.2, -0.04, 0.68, 0.07}, joint{-0.27, -0.16, 0.96, 0.06}).
	limb(Bone{}, joint{-0.3, 0, 0.18, 0.07}, joint{-0.48, -0.04, 0.42, 0.06}, joint{-0.62, -0.12, 0.62, 0.055})

// Bird has spread wings, a beak and a tail.
var Bird = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, 0, -0.3, 0.11}, joint{0, -0.05, 0.2, 0.2}).
	limb(Bone{}, joint{0, 0.02, 0.32, 0.09}, joint{0, 0.14, 0.55, 0.11}, joint{0, 0.08, 0.8, 0.035}).
	limb(Bone{Flatness: 3}, joint{0, 0, -0.35, 0.12}, joint{0, 0.02, -0.72, 0.19}).
	limbs(Bone{Flatness: 3.5}, joint{0.15, 0.06, 0.1, 0.2}, joint{0.62, 0.14, 0.16, 0.24}, joint{1.15, 0.08, -0.15, 0.13})

// Person stands on Y with its arms out. Bones 4 to 9 are the arms, each from the shoulder.
var Person = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, 0, 0, 0.2}, joint{0, 0.45, 0.02, 0.23}).
	limb(Bone{}, joint{0, 0.66, 0, 0.07}, joint{0, 0.86, 0.02, 0.08}).
	limb(Bone{Parent: 1, Stiff: true}, joint{0, 0.92, 0, 0.15}, joint{0, 0.86, 0.13, 0.07}).
	limb(Bone{Stiff: true}, joint{-0.2, 0.55, 0, 0.11}, joint{0.2, 0.55, 0, 0.11}).
	limbs(Bone{Parent: 3}, joint{0.26, 0.55, 0, 0.09}, joint{0.62, 0.55, -0.02, 0.07}, joint{0.95, 0.55, 0.04, 0.05}, joint{1.08, 0.53, 0.06, 0.07}).
	limbs(Bone{}, joint{0.11, -0.08, -0.02, 0.13}, joint{0.22, -0.58, 0.04, 0.09}, joint{0.27, -1.02, -0.02, 0.06}, joint{0.3, -1.06, 0.17, 0.055})

// Femur is a left or a right bone: no plane halves it.
var Femur = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, -0.75, 0, 0.14}, joint{0, -0.1, 0.08, 0.1}, joint{0, 0.6, 0, 0.13}).
	limb(Bone{Stiff: true}, joint{0, 0.6, 0, 0.1}, joint{0.26, 0.78, 0.08, 0.09}, joint{0.32, 0.83, 0.1, 0.15}).
	limb(Bone{Stiff: true}, joint{-0.03, 0.6, 0, 0.13}, joint{-0.12, 0.8, -0.08, 0.08}).
	limb(Bone{Stiff: true}, joint{0, 0.42, 0, 0.09}, joint{0.1, 0.42, -0.14, 0.05}).
	limb(Bone{Stiff: true}, joint{0.1, -0.85, 0.04, 0.13}, joint{0.17, -0.88, -0.2, 0.12}).
	limb(Bone{Stiff: true}, joint{-0.1, -0.8, 0.1, 0.12}, joint{-0.14, -0.8, -0.1, 0.1})

// Teddy is a plain toy, whose front only its muzzle and feet show.
var Teddy = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, -0.15, 0.02, 0.36}, joint{0, 0.2, 0, 0.3}).
	limb(Bone{}, joint{0, 0.62, 0, 0.27}, joint{0, 0.66, 0.03, 0.28}).
	limb(Bone{Parent: 1, Stiff: true}, joint{0, 0.6, 0.15, 0.13}, joint{0, 0.57, 0.3, 0.09}).
	limbs(Bone{Parent: 1, Stiff: true}, joint{0.2, 0.85, 0, 0.07}, joint{0.26, 0.93, 0, 0.09}).
	limbs(Bone{}, joint{0.3, 0.25, 0.02, 0.12}, joint{0.7, 0.2, 0.12, 0.11}).
	limbs(Bone{}, joint{0.18, -0.4, 0.05, 0.15}, joint{0.3, -0.82, 0.08, 0.13}, joint{0.32, -0.86, 0.22, 0.11})

// Aeroplane has wings, a tail and a fin, none of which bends.
var Aeroplane = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, 0.04, -0.9, 0.06}, joint{0, 0, 0.1, 0.14}, joint{0, -0.02, 0.8, 0.1}).
	limb(Bone{Stiff: true}, joint{0, 0.06, -0.8, 0.06}, joint{0, 0.38, -0.95, 0.04}).
	limbs(Bone{Stiff: true, Flatness: 4}, joint{0.1, -0.04, 0.1, 0.24}, joint{1, 0.04, -0.2, 0.13}).
	limbs(Bone{Stiff: true, Flatness: 2.5}, joint{0.04, 0.04, -0.82, 0.11}, joint{0.36, 0.05, -0.92, 0.085})

// Ant has six legs that are much alike, and two feelers.
var Ant = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, 0, -0.15, 0.12}, joint{0, 0, 0.2, 0.14}).
	limb(Bone{}, joint{0, 0, -0.28, 0.07}, joint{0, -0.03, -0.55, 0.22}, joint{0, -0.1, -0.8, 0.14}).
	limb(Bone{}, joint{0, 0.02, 0.33, 0.07}, joint{0, 0.04, 0.55, 0.16}).
	limbs(Bone{Parent: 3}, joint{0.07, 0.14, 0.62, 0.035}, joint{0.25, 0.34, 0.9, 0.035}).
	limbs(Bone{}, joint{0.1, -0.03, 0.2, 0.045}, joint{0.42, 0.08, 0.42, 0.04}, joint{0.62, -0.35, 0.6, 0.035}).
	limbs(Bone{}, joint{0.1, -0.03, 0.02, 0.045}, joint{0.5, 0.08, 0.02, 0.04}, joint{0.8, -0.35, 0, 0.035}).
	limbs(Bone{}, joint{0.1, -0.03, -0.15, 0.045}, joint{0.46, 0.08, -0.4, 0.04}, joint{0.72, -0.35, -0.7, 0.035})

// Bust is a head on its shoulders, with a nose, a chin, brows and ears.
var Bust = Figure{}.
	limb(Bone{Parent: -1, Stiff: true}, joint{0, -0.55, -0.1, 0.24}, joint{0, -0.1, -0.05, 0.21}).
	limb(Bone{}, joint{0, 0.35, -0.1, 0.42}, joint{0, 0.38, 0.08, 0.38}).
	limb(Bone{Parent: 1, Stiff: true}, joint{0, 0.15, 0.12, 0.31}, joint{0, -0.12, 0.3, 0.13}).
	limb(Bone{Parent: 1, Stiff: true}, joint{0, 0.33, 0.43, 0.04}, joint{0, 0.15, 0.5, 0.065}).
	limbs(Bone{Parent: 1, Stiff: true}, joint{0.07, 0.41, 0.41, 0.055}, joint{0.23, 0.41, 0.33, 0.055}).
	limbs(Bone{Parent: 1, Stiff: true}, joint{0.42, 0.32, -0.05, 0.07}, joint{0.38, 0.17, -0.01, 0.045}).
	limbs(Bone{Stiff: true}, joint{0.08, -0.68, -0.06, 0.28}, joint{0.5, -0.74, -0.12, 0.19})
