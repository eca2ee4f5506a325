package atlas_test

import (
	"context"
	"fmt"
	"log"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/algo/geom"
	"kedge/algo/morphometry"
	"kedge/algo/sample"
)

func Example() {
	ctx, heads := context.Background(), sample.Collection(3)
	a, err := atlas.Build(ctx, atlas.Specimens(heads[0].Shape, heads[1].Shape, heads[2].Shape), atlas.Options{})
	if err != nil {
		log.Fatal(err)
	}

	// A place on one shape is a point of the mesh, and so of every shape.
	snout := a.Locate(0, []geom.Vec{heads[0].Landmarks[0].At})
	landing := a.Carry(2, [][]algo.SurfacePoint{snout})[0]
	fmt.Println("the snout is found:", landing.At.Dist(heads[2].Landmarks[0].At) < 3)

	var shapes []morphometry.Shape
	for _, fit := range a.Fits {
		shapes = append(shapes, morphometry.Shape{Points: fit.Points, Mirrored: fit.Mirrored, KeptOut: fit.Status != atlas.Whole})
	}
	model, err := morphometry.Build(ctx, a.Mesh, shapes, morphometry.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("modes:", len(model.Variances))
	// Output:
	// the snout is found: true
	// modes: 2
}
