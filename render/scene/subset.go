package scene

// Subset is some of a body, by the body's own vertex numbers. It suits any pose of the body.
type Subset struct {
	Triangles [][3]int32
	// Vertices serve where the body is drawn as a cloud.
	Vertices []int32
	// Coarse is the same subset of the body's stand-in, if it has one.
	Coarse *Coarse
}

// Split parts a body into the marked vertices, with all triangles that touch them, and the rest.
func (b *Body) Split(isMarked []bool) (rest, marked *Subset) {
	var parts [2]Subset
	partOf := func(corners ...int32) *Subset {
		for _, v := range corners {
			if isMarked[v] {
				return &parts[1]
			}
		}
		return &parts[0]
	}
	for v := range int32(len(b.Positions)) {
		part := partOf(v)
		part.Vertices = append(part.Vertices, v)
	}
	for _, t := range b.Triangles {
		part := partOf(t[:]...)
		part.Triangles = append(part.Triangles, t)
	}
	// Each part gets a stand-in of its own. In the body's, a vertex of an inner wall may stand for the outer one too.
	for i := range parts {
		if part := &parts[i]; b.Coarse != nil {
			part.Coarse = coarsen(b.Positions, part.Vertices, part.Triangles, b.Coarse.Spacing)
		}
	}
	return &parts[0], &parts[1]
}
