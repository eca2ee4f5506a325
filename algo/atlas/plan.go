package atlas

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"kedge/algo"
	"kedge/algo/internal/numeric/work"
)

// survey takes each specimen's profile, and finds those that are broken.
func (b *builder) survey(ctx context.Context) error {
	var reasons []error
	for k, m := range b.members {
		b.progress(Surveying, k, len(b.members))
		key := keyOf("profile", b.settings, m.Key)
		profile := load[algo.Profile](b.Store, key)
		if profile == nil {
			var err error
			profile, err = b.profileOf(ctx, m)
			if work.Check(ctx); err != nil {
				reasons = append(reasons, err)
				b.finish(m, Fit{Status: Broken, Reason: err.Error()})
				continue
			}
			if err := save(b.Store, key, profile); err != nil {
				return err
			}
		}
		m.profile, b.usable = *profile, append(b.usable, m)
	}
	if len(b.usable) < 2 {
		return errors.Join(append(reasons, fmt.Errorf("an atlas needs two shapes that can be matched, and has %d", len(b.usable)))...)
	}
	if !b.Sequence {
		slices.SortStableFunc(b.usable, func(m, n *member) int { return slices.Compare(m.profile.Distances[:], n.profile.Distances[:]) })
	}
	b.usualRim = median(each(b.usable, func(m *member) float64 { return m.profile.Rim }))
	return nil
}

func (b *builder) profileOf(ctx context.Context, m *member) (*algo.Profile, error) {
	surface, err := b.shelf.surface(m)
	if err != nil {
		return nil, err
	}
	profile, err := surface.Profile(ctx, b.Match)
	if err == nil && b.Match.Colours && !algo.HasColours(surface.Shape()) {
		err = errors.New("it has neither vertex colours nor a texture to match by")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.Name, err)
	}
	return &profile, nil
}

// planRecord has the keys of the core, the template's first.
type planRecord struct {
	Core     []string
	UsualRim float64
}

// plan settles the template and the core.
func (b *builder) plan(context.Context) (err error) {
	var template *member
	key := keyOf("plan", b.settings)
	if b.Template != nil {
		if template = b.members[*b.Template]; template.fit.Status == Broken {
			return fmt.Errorf("the template cannot be used: %s", template.fit.Reason)
		}
		key = keyOf("plan", b.settings, template.Key)
	}
	record := load[planRecord](b.Store, key)
	if record != nil && !b.Anew {
		b.core = each(record.Core, b.withKey)
	}
	if len(b.core) == 0 || slices.Contains(b.core, nil) {
		b.core = b.chooseCore(template)
		record = &planRecord{each(b.core, func(m *member) string { return m.Key }), b.usualRim}
		if err := save(b.Store, key, record); err != nil {
			return err
		}
	}
	b.usualRim, b.coreKey = record.UsualRim, keyOf("core", b.settings, strings.Join(record.Core, " "))
	b.mesh, err = b.shelf.surface(b.core[0])
	return err
}

// seemsCut reports whether a shape has a longer rim than the others.
func (b *builder) seemsCut(m *member) bool {
	return m.profile.Rim > max(tuning.longerRim*b.usualRim, b.usualRim+tuning.cut)
}

// chooseCore returns the template, or the most central shape, and then those that bring the most others
// nearer to the core. That is the first phase of Kaufman and Rousseeuw's k-medoids, which passes over lone strangers.
func (b *builder) chooseCore(template *member) []*member {
	// Twins would only confirm each other.
	seen := map[string]bool{}
	candidates := slices.DeleteFunc(slices.Clone(b.usable), func(m *member) bool {
		isTwin := seen[m.Key] || template != nil && m.Key == template.Key
		seen[m.Key] = true
		return isTwin || b.seemsCut(m)
	})
	nearest := slices.Repeat([]float64{math.MaxFloat32}, len(b.usable))
	var core []*member
	add := func(m *member) {
		for k, other := range b.usable {
			nearest[k] = min(nearest[k], b.gap(m, other))
		}
		core, candidates = append(core, m), slices.DeleteFunc(candidates, func(c *member) bool { return c == m })
	}
	best := func(among []*member, gap func(m, n *member) float64) *member {
		return among[floats.MinIdx(each(among, func(m *member) (sum float64) {
			for k, other := range b.usable {
				sum += min(nearest[k], gap(m, other))
			}
			return sum
		}))]
	}
	if template == nil {
		template = best(b.templates(candidates), profileGap)
	}
	add(template)
	for len(core) < tuning.core && len(candidates) > 0 {
		add(best(candidates, b.gap))
	}
	// The most typical go first, as the later ones are laid from them.
	slices.SortStableFunc(core[1:], func(m, n *member) int { return cmp.Compare(b.gap(template, m), b.gap(template, n)) })
	return core
}

// templates returns those of some shapes that would serve as one: meshes if there are any, and of parts the larger half.
func (b *builder) templates(among []*member) []*member {
	if meshes := slices.DeleteFunc(slices.Clone(among), func(m *member) bool { return m.profile.IsCloud }); len(meshes) > 0 {
		among = meshes
	}
	if b.Match.Partial {
		usual := median(each(among, func(m *member) float64 { return m.profile.Area }))
		among = slices.DeleteFunc(slices.Clone(among), func(m *member) bool { return m.profile.Area < usual })
	}
	return among
}

// gap says how unlike two shapes are likely to be. Frames differ in pose, which a profile does not see.
func (b *builder) gap(m, n *member) float64 {
	if b.Sequence {
		return math.Abs(float64(m.index - n.index))
	}
	return profileGap(m, n)
}

func profileGap(m, n *member) float64 { return m.profile.Gap(&n.profile) }

// nearest returns some members, the likest to one first.
func (b *builder) nearest(m *member, among []*member) []*member {
	return slices.SortedStableFunc(slices.Values(among), func(p, q *member) int { return cmp.Compare(b.gap(m, p), b.gap(m, q)) })
}

func each[In, Out any](values []In, f func(In) Out) []Out {
	out := make([]Out, len(values))
	for k, value := range values {
		out[k] = f(value)
	}
	return out
}

// median returns the lower of two middle values.
func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}
