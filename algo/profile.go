package algo

import (
	"context"
	"math"
	"slices"

	"kedge/algo/internal/matching/pipeline"
	"kedge/algo/internal/numeric/work"
)

// Profile tells shapes apart without a match. But for Area, it is the same for any pose, units, meshing or mirroring.
type Profile struct {
	// Area is in the shape's own units. Rim is the length of its boundary over the root of that.
	Area, Rim float64
	// IsCloud says that it is matched as a cloud.
	IsCloud bool
	// Distances are evenly spaced quantiles of the geodesic distance between two points, over the root of the area (Osada et al., 2002).
	Distances [32]float64
}

// Gap returns the mean difference between two shapes' distances.
func (p *Profile) Gap(other *Profile) (gap float64) {
	for k, distance := range &p.Distances {
		gap += math.Abs(distance-other.Distances[k]) / float64(len(p.Distances))
	}
	return gap
}

// Profile returns that of the shape as a match with these options takes it, or why it cannot be matched.
func (s *Surface) Profile(ctx context.Context, options Options) (profile Profile, err error) {
	defer work.Catch(&err)
	_, p, err := s.alone(ctx, options)
	if err != nil {
		return profile, err
	}
	profile = Profile{Area: p.Area * p.Frame.Unit * p.Frame.Unit, Rim: p.RimLength, IsCloud: p.IsCloud}
	table := p.Dense(ctx).Table(ctx)
	var distances []float32
	for node := range int32(table.Nodes) {
		distances = append(distances, table.From(node)[:node+1]...)
	}
	slices.Sort(distances)
	for k := range profile.Distances {
		profile.Distances[k] = float64(distances[(2*k+1)*len(distances)/(2*len(profile.Distances))])
	}
	return profile, nil
}

// IsSymmetric reports whether the shape matches its own mirror image, so that [MirrorAuto] would never reflect it.
func (s *Surface) IsSymmetric(ctx context.Context, options Options) (_ bool, err error) {
	defer work.Catch(&err)
	r, p, err := s.alone(ctx, options)
	if err != nil {
		return false, err
	}
	task := pipeline.Task{Source: p.Dense(ctx), Target: p.Dense(ctx), Parameters: r.parameters()}
	return task.HasSymmetricShape(ctx), nil
}

// alone prepares the shape, with no other beside it.
func (s *Surface) alone(ctx context.Context, options Options) (*run, prepared, error) {
	r := &run{Options: options.WithDefaults()}
	p, err := r.prepareOne(ctx, s, nil)
	if err == nil {
		err = p.flaw()
	}
	return r, p, err
}
