package meshio_test

import (
	"fmt"
	"os"
	"path/filepath"

	"kedge/meshio"
)

func ExampleReadShape() {
	shape, err := meshio.ReadShape("testdata/pyramid.obj")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(len(shape.Points), "vertices,", len(shape.Triangles), "triangles")
	// Output: 5 vertices, 6 triangles
}

func ExampleReadMap() {
	options := meshio.MapOptions{SourceVertices: 5, TargetVertices: 5}
	mapping, info, err := meshio.ReadMap("testdata/quarter-turn.txt", options)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(mapping)
	fmt.Println(info)
	// Output:
	// [1 2 3 0 4]
	// 1-based, source to target (assumed)
}

func ExampleWriteMap() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a temporary folder
	path := filepath.Join(folder, "map.csv")
	if err := meshio.WriteMap(path, []int32{2, -1, 0}, 1); err != nil {
		fmt.Println(err)
		return
	}
	content, _ := os.ReadFile(path)
	fmt.Print(string(content))
	// Output:
	// source,target
	// 1,3
	// 3,1
}
