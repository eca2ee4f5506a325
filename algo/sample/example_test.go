package sample_test

import (
	"fmt"

	"kedge/algo/sample"
)

func ExampleFigureOfSize() {
	pair := sample.FigureOfSize(2000)
	fmt.Println(pair.Name, len(pair.Source.Points), len(pair.Target.Triangles), len(pair.Truth))
	// Output: Dragon 2000 3996 2000
}
