package cli

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"kedge/algo"
	"kedge/algo/geom"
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

func readInput(path string, asCloud, withTexture bool) (input, error) {
	read := meshio.ReadUntextured
	if withTexture {
		read = meshio.ReadTextured
	}
	shape, warnings, err := read(path)
	if err != nil {
		return input{}, err
	}
	used := shape
	if asCloud {
		used = &geom.Shape{Points: shape.Points}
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
			p.source, sourceErr = guard.Value(func() (input, error) { return readInput(source, options.Points, wanted.source) })
		})
		p.target, targetErr = readInput(target, options.Points, wanted.target)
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
