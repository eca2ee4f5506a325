package exhibit

import (
	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/transfer"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/study"
	"kedge/app/view"
	"kedge/render/scene"
)

// ownShape is a specimen as its file has it. It has no body if that could not be read.
type ownShape struct {
	specimen int
	err      error
	shape    *geom.Shape
	body     *scene.Body
	// under has the point of the mesh at each vertex. Where the mesh does not reach, its vertices are None.
	under []algo.SurfacePoint
	// laid finds such a point, and onto takes a place to the shape.
	laid *transfer.Locator
	onto func(geom.Vec) geom.Vec
}

func readOwn(r *study.Results, mannequin *view.Mannequin, specimen int) (own ownShape, err error) {
	const reach = 0.03 // of the root of the area
	s := &r.Specimens[specimen]
	if own.shape, err = s.Read(); err != nil {
		return own, err
	}
	subject, err := view.NewSubject(session.NewShape(s.Path, own.shape))
	if err != nil {
		return own, err
	}
	own.body = mannequin.BodyOf(subject, func(p geom.Vec) geom.Vec { return r.Model.Align(specimen, p) })
	own.laid, own.onto = transfer.NewLocator(r.Atlas.Laid(specimen)), atlas.OntoSurface(own.shape)
	for _, p := range own.shape.Points {
		point, gap := own.laid.Closest(p)
		if gap > reach*r.Atlas.Fits[specimen].Size {
			point.Vertices = [3]int32{algo.None, algo.None, algo.None}
		}
		own.under = append(own.under, point)
	}
	return own, nil
}

// ownOnStage returns the current specimen's own shape if that is to be shown and is at hand, and otherwise nil.
func (v *Viewer) ownOnStage() *ownShape {
	if v.Show != Shape || v.Laid || !v.CanShow(v.Current) {
		return nil
	}
	if v.own.specimen != v.Current && !v.reading {
		v.read(v.Current)
	}
	if v.own.specimen != v.Current || v.own.err != nil {
		return nil
	}
	return &v.own
}

func (v *Viewer) read(specimen int) {
	var own ownShape
	results, mannequin := v.Results, v.mannequin
	work := func() {
		read, err := guard.Value(func() (ownShape, error) { return readOwn(results, mannequin, specimen) })
		own = read
		own.specimen, own.err = specimen, err
	}
	done := func() {
		if v.reading = false; v.mannequin == mannequin {
			v.own = own
		}
	}
	if v.reading = true; v.Background != nil {
		v.Background(work, done)
		return
	}
	work()
	done()
}

// Problem returns why the laid mesh stands in for the current specimen's own shape for good, or nil.
func (v *Viewer) Problem() error {
	if v.Show == Shape && v.own.specimen == v.Current {
		return v.own.err
	}
	return nil
}
