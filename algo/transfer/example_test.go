package transfer_test

import (
	"fmt"
	"log"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/transfer"
)

func ExampleMap_Place() {
	small := &geom.Shape{Points: []geom.Vec{{}, {X: 1}, {Y: 1}}, Triangles: [][3]int32{{0, 1, 2}}}
	large := &geom.Shape{Points: []geom.Vec{{}, {X: 4}, {Y: 4}}, Triangles: [][3]int32{{0, 1, 2}}}
	// The result of algo.Match goes here, or any other tool's map.
	along, err := transfer.New(small, large, &algo.Result{Map: []int32{0, 1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(along.Place(geom.Vec{X: 0.25, Y: 0.5}).At)
	// Output: {1 2 0}
}
