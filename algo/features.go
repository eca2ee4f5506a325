package algo

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"kedge/algo/geom"
)

func (o Options) checkFeatures(source, target *geom.Shape) error {
	switch {
	case o.SourceFeatures == nil && o.TargetFeatures == nil:
		return nil
	case o.Preset == Paper:
		return errors.New("the paper preset has its own descriptors, and takes no features")
	case len(o.SourceFeatures) == 0 || len(o.TargetFeatures) == 0 || len(o.SourceFeatures[0]) == 0:
		return errors.New("features are needed for both shapes, with at least one column")
	}
	columns := len(o.SourceFeatures[0])
	return cmp.Or(checkRows("source", o.SourceFeatures, columns, source), checkRows("target", o.TargetFeatures, columns, target))
}

func checkRows(role string, rows [][]float32, columns int, shape *geom.Shape) error {
	if len(rows) != len(shape.Points) {
		return fmt.Errorf("the %s's features have %d rows, but it has %d vertices", role, len(rows), len(shape.Points))
	}
	for v, row := range rows {
		if len(row) != columns {
			return fmt.Errorf("the features of %s vertex %d have %d columns, and those of source vertex 0 have %d", role, v, len(row), columns)
		}
		for _, x := range row {
			// A vertex with no position is not matched, so its row is not read.
			if (math.IsNaN(float64(x)) || math.IsInf(float64(x), 0)) && shape.Points[v].IsFinite() {
				return fmt.Errorf("a feature of %s vertex %d is %g", role, v, x)
			}
		}
	}
	return nil
}

func (o Options) checkColours(source, target *geom.Shape) error {
	errPlain := errors.New("it has no texture and no vertex colours that vary, so colours cannot count")
	switch {
	case !o.Colours:
		return nil
	case o.Preset == Paper:
		return errors.New("the paper preset has its own descriptors, and takes no colours")
	case !HasColours(source):
		return &ShapeError{"source", errPlain}
	case !HasColours(target):
		return &ShapeError{"target", errPlain}
	}
	return nil
}

// HasColours reports whether a shape has a texture, or vertices of more than one colour, as Options.Colours needs.
func HasColours(shape *geom.Shape) bool {
	return shape.Texture != nil || slices.ContainsFunc(shape.Colors, func(c color.NRGBA) bool { return c != shape.Colors[0] })
}
