// Package demo writes the generated collections as the folders that a user would have.
package demo

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"kedge/algo/sample"
	"kedge/meshio"
)

// The folders' names, and that of the file of groups among the heads.
const (
	Heads  = "heads"
	Frames = "frames"
	Groups = "groups.csv"
)

// marked is how many of the heads come with their landmarks.
const marked = 3

// WriteHeads writes [sample.Collection] into a folder, with the first few heads' landmarks and all heads' groups.
func WriteHeads(folder string) error {
	heads := sample.Collection(sample.CollectionSize)
	if err := writeShapes(folder, heads); err != nil {
		return err
	}
	for _, head := range heads[:marked] {
		var places meshio.Places
		for _, l := range head.Landmarks {
			places.List = append(places.List, meshio.Place{Label: l.Name, At: l.At})
		}
		if err := meshio.WritePlaces(filepath.Join(folder, head.Name+".pp"), places); err != nil {
			return err
		}
	}
	return meshio.WriteFile(filepath.Join(folder, Groups), func(w io.Writer) error {
		fmt.Fprintln(w, "name,group")
		for _, head := range heads {
			fmt.Fprintf(w, "%s,%s\n", head.Name, head.Group)
		}
		return nil
	})
}

// WriteFrames writes [sample.Sequence] into a folder.
func WriteFrames(folder string) error {
	return writeShapes(folder, sample.Sequence(sample.SequenceLength))
}

func writeShapes(folder string, specimens []sample.Specimen) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, s := range specimens {
		s.Shape.Points = meshio.AsFloats(s.Shape.Points)
		if err := meshio.WriteShape(filepath.Join(folder, s.Name+".ply"), s.Shape); err != nil {
			return err
		}
	}
	return nil
}
