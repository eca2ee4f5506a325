package metrics_test

import (
	"fmt"
	"log"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
)

func ExampleCompare() {
	square, err := algo.NewSurface(&geom.Shape{
		Points:    []geom.Vec{{}, {X: 2}, {X: 2, Y: 2}, {Y: 2}},
		Triangles: [][3]int32{{0, 1, 2}, {0, 2, 3}},
	})
	if err != nil {
		log.Fatal(err)
	}
	// The last answer is off by one side of the square.
	errs, err := metrics.Compare(square, []int32{0, 1, 2, 2}, []int32{0, 1, 2, 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("exact: %.0f%%\n", 100*errs.ExactShare())
	fmt.Printf("mean error over sqrt(area): %.2f\n", errs.Summary(metrics.SqrtArea).Mean)
	// Output:
	// exact: 75%
	// mean error over sqrt(area): 0.25
}
