package algo

import (
	"cmp"
	"errors"
	"fmt"
	"math"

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
