package algo

// Inward marks the triangles that the shape's file winds so that they face inward.
func (s *Surface) Inward() []bool {
	own, normals, inward := s.own(), s.Normals(), make([]bool, len(s.shape.Triangles))
	// Repair has decided for the triangles that it kept. The rest go by the normals at their corners.
	for t, c := range s.shape.Triangles {
		a, b := s.shape.Points[c[1]].Sub(s.shape.Points[c[0]]), s.shape.Points[c[2]].Sub(s.shape.Points[c[0]])
		inward[t] = a.Cross(b).Dot(normals[c[0]].Add(normals[c[1]]).Add(normals[c[2]])) < 0
	}
	for inner, t := range own.FileTriangle {
		if t == None {
			continue
		}
		kept, c := own.Triangles[inner], s.shape.Triangles[t]
		a, b := own.Inner[c[0]], own.Inner[c[1]]
		inward[t] = kept[1] == a && kept[0] == b || kept[2] == a && kept[1] == b || kept[0] == a && kept[2] == b
	}
	return inward
}
