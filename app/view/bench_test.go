package view

import (
	"sync"
	"testing"

	"kedge/algo/sample"
	"kedge/app/session"
)

var largeFigure = sync.OnceValue(func() sample.Pair { return sample.FigureOfSize(52565) })

// BenchmarkPick is all that a click costs before drawing: finding the vertex, its counterpart, their figures and the frame.
func BenchmarkPick(b *testing.B) {
	v := staged(b, largeFigure())
	v.Frame(window)
	v.Figures()
	for i := 0; b.Loop(); i++ {
		vertex, found := v.VertexAt(window, float32(310+i%20), 400)
		if !found {
			b.Fatal("the click missed")
		}
		v.Picked = &vertex
		other, _ := v.Counterpart(vertex)
		v.Locate(window, other)
		v.Inspect(v.Picked)
		v.Frame(window)
	}
}

// BenchmarkScrub is all that moving to another step costs before drawing: colours, legend and figures.
func BenchmarkScrub(b *testing.B) {
	v := staged(b, largeFigure())
	v.Session.Truth = nil // errors are measured in the background
	// A rough seed: every fourth vertex stands for its neighbours in the list.
	seed := v.Session.Run().Steps[0].Map
	for s := range seed {
		seed[s] = largeFigure().Truth[s&^3]
	}
	for _, mode := range []session.Mode{session.Colours, session.Checker, session.Anchors, session.Distortion} {
		b.Run(string(mode), func(b *testing.B) {
			v.Session.View.Mode = mode
			v.Frame(window)
			for i := 0; b.Loop(); i++ {
				v.Seek(i % 3)
				v.Frame(window)
				v.Legend()
				v.Figures()
				v.Caption()
			}
		})
	}
}
