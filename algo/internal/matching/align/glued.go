package align

// burying tunes an alignment in which one shape is glued. Lengths are for shapes of unit area.
var burying = struct {
	// A node is buried if it is less than height above the glued shape, and its round trip is longer than trip steps.
	height, trip float64
	// crease is the inward fold, in radians, at which an edge of the glued shape tears for nothing.
	// Elsewhere a tear counts up to the length mostTear.
	crease, mostTear float64
	// torn is the length between the images of an edge's ends at which it is part of a seam.
	torn float64
}{height: 0.005, trip: 0.8, crease: 0.5, mostTear: 0.1, torn: 0.25}

// follow puts each node of a shape that does not deform on its match.
func (d *Deformation) follow(other *Deformation) {
	for i, j := range d.Match {
		d.Placed[i], d.Rotation[i] = other.Level.Points[j].Add(d.Offset[i]), other.Rotation[j].Transposed()
	}
}

// distrustBuried finds the nodes that lie inside the other shape, where two of its limbs press together.
func (d *Deformation) distrustBuried(other *Deformation) {
	for i := range int32(len(d.Match)) {
		d.Trust[i] = 1
		if d.RoundTrip(other, i) > burying.trip*d.Level.Step && d.height(other, i) < burying.height {
			d.Trust[i] = 0
		}
	}
}

// height returns how far a node lies above the other shape.
func (d *Deformation) height(other *Deformation, i int32) float64 {
	l := other.Level
	j := l.Descend(d.Match[i], d.Placed[i])
	offset := d.Placed[i].Sub(l.Points[j])
	return offset.Dot(l.Normals[j])
}

// seam returns from 0 to 1 how much an edge looks like the seam of two limbs.
func (d *Deformation) seam(i, j int32) float64 {
	l := d.Level
	return min(1, max(0, l.Normals[i].Sub(l.Normals[j]).Dot(l.Points[j].Sub(l.Points[i]).Unit())/burying.crease))
}

// Seams returns the length along which a glued shape tears at creases, and that along which it tears elsewhere.
func (a *Alignment) Seams() (creased, plain float64) {
	if a.Pair.TargetIsGlued {
		return a.Swapped().Seams()
	}
	d, to := a.Forward, a.Pair.Target
	image := func(i int32) int32 { return to.Coarse.CellOf(a.Backward.Level, d.Match[i]) }
	for i := range int32(d.Level.Len()) {
		for _, j := range d.Level.Graph.Row(i) {
			if float64(to.Table.Distance(image(i), image(j))) > burying.torn {
				length := d.Level.Step / 4 // a seam crosses two edges in a step, each of which counts twice
				creased += length * d.seam(i, j)
				plain += length * (1 - d.seam(i, j))
			}
		}
	}
	return creased, plain
}
