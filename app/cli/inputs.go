package cli

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
	"kedge/algo/transfer"
	"kedge/app/internal/advice"
	"kedge/app/internal/guard"
	"kedge/meshio"
)

// An input is a shape as its file has it, and prepared for the matcher.
type input struct {
	path    string
	shape   *geom.Shape
	surface *algo.Surface
	repairs algo.Repairs
	// warnings are about the other files that the shape's names.
	warnings []string
}

// textures says which shapes of a pair need their textures. One picture may take a gigabyte.
type textures struct{ source, target bool }

func readInput(path string, options algo.Options, withTexture bool) (input, error) {
	read := meshio.ReadUntextured
	if withTexture || options.Colours {
		read = meshio.ReadTextured
	}
	shape, warnings, err := read(path)
	if err != nil {
		return input{}, err
	}
	used := shape
	if options.Points && !options.Colours { // a texture needs its triangles
		used = &geom.Shape{Points: shape.Points, Colors: shape.Colors}
	}
	surface, err := algo.NewSurface(used)
	if err != nil {
		return input{}, fmt.Errorf("%s: %w", path, err)
	}
	// Asking for the repairs does the preparation here, where it overlaps with the other shape's.
	return input{path, shape, surface, surface.Repairs(), warnings}, nil
}

// announce says what is amiss with the shape.
func (in input) announce(con *console) {
	if repairs := in.repairs.String(); repairs != "" {
		con.notef("%s: repaired in memory: %s", in.path, repairs)
	}
	in.warn(con)
}

func (in input) warn(con *console) {
	if warning := advice.LoosePieces(in.path, in.repairs); warning != "" {
		con.warn(warning)
	}
	con.warnAll(in.warnings)
}

type pair struct{ source, target input }

// readPair reads and prepares both shapes at once. It says what was repaired, and
// whether the options seem not to fit.
func readPair(ctx context.Context, source, target string, wanted textures, options algo.Options, con *console) (pair, error) {
	con.progress("read", 0)
	return interruptible(ctx, func() (pair, error) {
		var (
			p                    pair
			sourceErr, targetErr error
			both                 sync.WaitGroup
		)
		both.Go(func() {
			p.source, sourceErr = guard.Value(func() (input, error) { return readInput(source, options, wanted.source) })
		})
		p.target, targetErr = readInput(target, options, wanted.target)
		both.Wait()
		if err := errors.Join(sourceErr, targetErr); err != nil {
			return p, err
		}
		p.source.announce(con)
		p.target.announce(con)
		p.suggestPartial(options, con)
		return p, nil
	})
}

// match matches the shapes. Their textures may not have been read, so it asks the files whether colours may help.
func (p pair) match(ctx context.Context, options algo.Options) (*algo.Result, error) {
	result, err := algo.MatchSurfaces(ctx, p.source.surface, p.target.surface, options)
	if err != nil {
		return nil, p.nameFile(err)
	}
	hasColours := func(in input) bool { return algo.HasColours(in.shape) || meshio.IsTextured(in.path) }
	if result.Cause == algo.CauseSymmetry && !options.Colours && options.Hypothesis == 0 {
		result.ColoursMayHelp = hasColours(p.source) && hasColours(p.target)
	}
	return result, nil
}

func (p pair) suggestPartial(options algo.Options, con *console) {
	if warning := advice.Partial(p.source.surface, p.target.surface, options); warning != "" {
		con.warn(warning)
	}
}

func (p pair) mapOptions(base meshio.Base, direction meshio.Direction) meshio.MapOptions {
	return meshio.MapOptions{Base: base, Direction: direction}.Between(p.source.shape, p.target.shape)
}

// nameFile puts the file's name to an error about one of the shapes, and the flag that helps.
func (p pair) nameFile(err error) error {
	bad, ok := errors.AsType[*algo.ShapeError](err)
	switch {
	case !ok:
		return advice.Explain(err)
	case bad.Role == "source":
		return fmt.Errorf("%s: %w", p.source.path, advice.Explain(bad.Err))
	}
	return fmt.Errorf("%s: %w", p.target.path, advice.Explain(bad.Err))
}

// readLaid reads a copy of the source that lies on the target, as a map.
func readLaid(path string, shapes pair) (*algo.Result, error) {
	const mostGap = 0.05 // of the target's diagonal
	laid, err := meshio.ReadShape(path)
	if err != nil {
		return nil, err
	}
	if len(laid.Points) != len(shapes.source.shape.Points) {
		return nil, fmt.Errorf("%s: as a map it must be %s laid onto the other shape, but it has %d vertices and not %d",
			path, shapes.source.path, len(laid.Points), len(shapes.source.shape.Points))
	}
	result, locator, reach, near := &algo.Result{}, transfer.NewLocator(shapes.target.shape), mostGap*shapes.target.shape.Diagonal(), 0
	for _, p := range laid.Points {
		place, distance := locator.Closest(p)
		if distance <= reach {
			near++
		} else {
			place = metrics.AtVertices([]int32{algo.None})[0]
		}
		result.Map, result.Positions = append(result.Map, transfer.NearestVertex(place)), append(result.Positions, place)
	}
	if near == 0 {
		return nil, fmt.Errorf("%s: as a map it must lie on %s, but no vertex is near that", path, shapes.target.path)
	}
	return result, nil
}
