package meshio

import (
	"fmt"
	"slices"
	"strings"

	"kedge/algo/geom"
)

// Base is the number that a file gives to a shape's first vertex. A *Base is a flag's value.
type Base int

// The bases.
const (
	// BaseAuto lets the values decide where they can, and else the format's custom.
	BaseAuto Base = iota
	BaseZero
	BaseOne
)

// Direction says which shape a map file starts from. A *Direction is a flag's value.
type Direction int

// The directions.
const (
	// DirectionAuto is Forward unless only Reverse fits the shapes' sizes.
	DirectionAuto Direction = iota
	// Forward is from the source to the target.
	Forward
	// Reverse is from the target to the source. Such a map is inverted on reading,
	// which leaves the source vertices that it does not reach without a counterpart.
	Reverse
)

var (
	baseNames      = []string{"auto", "0", "1"}
	directionNames = []string{"auto", "forward", "reverse"}
)

// String returns "auto", "0" or "1".
func (b Base) String() string { return nameOf(b, baseNames) }

// Set parses what String returns.
func (b *Base) Set(name string) error { return setByName(b, name, baseNames) }

// Type names the values in a flag's help.
func (*Base) Type() string { return strings.Join(baseNames, "|") }

// String returns "auto", "forward" or "reverse".
func (d Direction) String() string { return nameOf(d, directionNames) }

// Set parses what String returns.
func (d *Direction) Set(name string) error { return setByName(d, name, directionNames) }

// Type names the values in a flag's help.
func (*Direction) Type() string { return strings.Join(directionNames, "|") }

func nameOf[T ~int](value T, names []string) string {
	if value < 0 || int(value) >= len(names) {
		return "unknown"
	}
	return names[value]
}

func setByName[T ~int](value *T, name string, names []string) error {
	i := slices.Index(names, name)
	if i < 0 {
		return fmt.Errorf("use %s, %s or %s", names[0], names[1], names[2])
	}
	*value = T(i)
	return nil
}

// MapOptions say what a map, a truth or landmarks are read for.
type MapOptions struct {
	// SourceVertices and TargetVertices are the shapes' sizes. Both are required.
	SourceVertices, TargetVertices int
	Base                           Base
	Direction                      Direction
	// Source and Target may be nil, unless the file gives points of triangles.
	Source, Target *geom.Shape
}

// Between returns the options for two shapes.
func (o MapOptions) Between(source, target *geom.Shape) MapOptions {
	o.Source, o.Target, o.SourceVertices, o.TargetVertices = source, target, len(source.Points), len(target.Points)
	return o
}

// MapInfo says how a map was read.
type MapInfo struct {
	// Base and Direction are never the automatic ones.
	Base      Base
	Direction Direction
	// BaseAssumed is set when neither the options nor the values settle the base.
	BaseAssumed bool
	// DirectionAssumed is set when the options do not give the direction and the
	// shapes' sizes allow both, or only the reverse.
	DirectionAssumed bool
}

// String returns a phrase such as "0-based (assumed), source to target".
func (i MapInfo) String() string {
	base, direction := i.Base.String()+"-based", "source to target"
	if i.Direction == Reverse {
		direction = "target to source"
	}
	if i.BaseAssumed {
		base += " (assumed)"
	}
	if i.DirectionAssumed {
		direction += " (assumed)"
	}
	return base + ", " + direction
}
