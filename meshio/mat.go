package meshio

import (
	"fmt"
	"slices"
	"strings"

	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/scalar"
)

// The names that MATLAB code gives to things, in lower case and likeliest first.
var (
	vertexNames = []string{"vert", "vertices", "verts", "vertex", "v", "v_template", "points", "xyz", "pos", "positions", "coords", "nodes", "x"}
	faceNames   = []string{"triv", "faces", "triangles", "connectivitylist", "face", "tri", "tris", "polys", "simplices"}
	// vagueFaceNames are given to poses and forces too.
	vagueFaceNames = []string{"f", "cells", "t"}
	mapNames       = []string{"map", "p2p", "matches", "corr", "pairs", "landmarks", "t"}
)

// matVariables are a MAT-file's matrices.
type matVariables []matfile.Variable

// named returns the matrices that have the first of the names that any has.
func (all matVariables) named(names ...string) matVariables {
	for _, name := range names {
		if found := all.where(func(v matfile.Variable) bool { return strings.EqualFold(v.Name, name) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

func (all matVariables) where(keep func(matfile.Variable) bool) matVariables {
	return slices.DeleteFunc(slices.Clone(all), func(v matfile.Variable) bool { return !keep(v) })
}

func (all matVariables) withoutMasks() matVariables {
	return all.where(func(v matfile.Variable) bool { return v.Type != scalar.Bool })
}

func (all matVariables) inStruct(path string) matVariables {
	return all.where(func(v matfile.Variable) bool { return v.Struct == path })
}

// String lists the first few for a message.
func (all matVariables) String() string {
	const most = 8
	if len(all) == 0 {
		return "no full, real matrix"
	}
	var names []string
	for _, v := range all[:min(len(all), most)] {
		names = append(names, fmt.Sprintf("%s%s (%d by %d)", v.Struct, v.Name, v.Rows, v.Columns))
	}
	if len(all) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

func isVector(v matfile.Variable) bool { return v.Rows == 1 || v.Columns == 1 }

func readMAT(data []byte) (*model, error) {
	variables, err := matfile.Read(data)
	if err != nil {
		return nil, err
	}
	return matVariables(variables).shape(BaseOne)
}

// shape finds the one shape among the variables. Its faces count from the customary base unless they show the other.
func (all matVariables) shape(custom Base) (*model, error) {
	all = all.withoutMasks()
	triples := all.where(func(v matfile.Variable) bool { return v.Rows == 3 || v.Columns == 3 })
	found := triples.where(func(v matfile.Variable) bool { return !isVector(v) }).named(vertexNames...)
	if len(found) == 0 {
		found = all.where(isVector).named("z")
	}
	if len(found) == 0 {
		found = all.where(func(v matfile.Variable) bool { return v.Columns == 6 && !isVector(v) }).named(vertexNames...)
	}
	if unnamed := triples.where(func(v matfile.Variable) bool { return !isVector(v) && !holdsWholeNumbers(v.Matrix) }); len(found) == 0 && len(unnamed) == 1 {
		found = unnamed
	}
	if len(found) == 0 && len(triples) == 1 && len(triples.named(slices.Concat(faceNames, vagueFaceNames)...)) == 0 {
		found = triples
	}
	switch {
	case len(found) == 0:
		return nil, fmt.Errorf("the file has no vertices: it needs X, Y and Z, or VERT, or vertices, and holds %v", all)
	case len(found) > 1:
		return nil, fmt.Errorf("the file holds several shapes, %v: save each in a file of its own", found)
	}
	var b builder
	fields := all.inStruct(found[0].Struct)
	if err := b.addMATVertices(found[0], fields); err != nil {
		return nil, err
	}
	if err := b.addMATFaces(found[0], fields, custom); err != nil {
		return nil, err
	}
	return b.finish()
}

// addMATVertices takes vertices from a matrix, or from Z and the X and Y among its fellow fields.
func (b *builder) addMATVertices(v matfile.Variable, fields matVariables) error {
	if !strings.EqualFold(v.Name, "z") || !isVector(v) {
		return b.addMatrix(v.Matrix)
	}
	var axes [3]scalar.Matrix
	for i, name := range []string{"x", "y", "z"} {
		axis := fields.where(isVector).named(name)
		if len(axis) == 0 || axis[0].Rows*axis[0].Columns != v.Rows*v.Columns {
			return fmt.Errorf("the coordinates X, Y and Z must be vectors of one length, but the file holds %v", fields)
		}
		axes[i] = axis[0].WithColumns(1)
	}
	return b.addPoints(axes[0].Rows, func(row, axis int) float64 { return axes[axis].At(row, 0) })
}

func matIndices(data []byte) (indices, error) {
	variables, err := matfile.Read(data)
	if err != nil {
		return indices{}, err
	}
	return matVariables(variables).indices(BaseOne)
}

func (all matVariables) indices(custom Base) (indices, error) {
	found := all.named(mapNames...)
	if len(found) == 0 {
		found = all.withoutMasks().where(func(v matfile.Variable) bool { return min(v.Rows, v.Columns) <= 2 && v.Rows*v.Columns > 1 })
	}
	if len(found) != 1 {
		return indices{}, fmt.Errorf("the file needs a single vector of vertex numbers, or one named map, but holds %v", all)
	}
	x, err := matrixIndices(found[0].Matrix, custom)
	if base := all.inStruct(found[0].Struct).named("base"); len(base) == 1 {
		x.declared = map[float64]Base{0: BaseZero, 1: BaseOne}[base[0].At(0, 0)]
	}
	return x, err
}

// encodeMATMap records the base beside the map, as the values cannot always show it.
func encodeMATMap(values []int32, base int32) []byte {
	return matfile.AppendColumn(matfile.AppendColumn(matfile.Header(), "map", values), "base", []int32{base})
}
