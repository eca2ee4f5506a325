package atlas

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"kedge/algo"
	"kedge/algo/geom"
)

// builder is an atlas in progress.
type builder struct {
	Options
	members []*member
	// usable are those that can be matched, in an order that does not depend on the one given unless that is a sequence.
	usable []*member
	// settings stands in each key for the options that bear on the result.
	settings string
	matches  atomic.Int64
	shelf    shelf

	// core begins with the template, and mesh is its surface.
	core []*member
	mesh *algo.Surface
	// areas has the share of the mesh's area that each vertex stands for.
	areas []float64
	// usualRim is the median of the usable shapes'.
	usualRim float64
	// mirror is how the matches take left and right.
	mirror algo.Mirror

	// coreKey names the solved core. mean is the mesh in its mean form, and usual has the medians of its figures.
	coreKey string
	mean    *algo.Surface
	usual   Figures
}

// member is a specimen, with what is known of it so far.
type member struct {
	Specimen
	index   int
	profile algo.Profile
	// laying is nil until the mesh has reached it, and again once it is no longer needed as a partner.
	laying *laying
	fit    Fit
}

func newBuilder(specimens []Specimen, options Options) *builder {
	options.Match.OnStep, options.Match.OnProgress, options.Match.KeepSteps = nil, nil, false
	if options.Matcher == nil {
		options.Matcher = algo.MatchSurfaces
	}
	b := &builder{Options: options, mirror: cmp.Or(options.Match.Mirror, algo.MirrorAuto)}
	if options.Sequence {
		b.mirror = cmp.Or(options.Match.Mirror, algo.MirrorNever)
	}
	settings := options.Match
	settings.Preset, settings.Mirror = cmp.Or(settings.Preset, algo.Auto), b.mirror
	text, _ := json.Marshal(settings) // valid options are finite
	b.settings = fmt.Sprint(string(text), options.Sequence)
	for k, specimen := range specimens {
		if options.Store == nil {
			specimen.Key = fmt.Sprint(k)
		}
		b.members = append(b.members, &member{Specimen: specimen, index: k, fit: Fit{Status: Pending}})
	}
	return b
}

func (b *builder) progress(stage Stage, done, all int) {
	if b.OnProgress != nil {
		b.OnProgress(stage, float64(done)/float64(max(all, 1)))
	}
}

// finish gives a member a fit that this call has made.
func (b *builder) finish(m *member, fit Fit) {
	if m.fit = fit; b.OnFit != nil {
		b.OnFit(m.index, b.named(fit))
	}
}

// named returns a fit whose ways have names. Until then they have keys, so that a record outlasts a renaming.
func (b *builder) named(fit Fit) Fit {
	fit.Ways = slices.Clone(fit.Ways)
	for k, way := range fit.Ways {
		if m := b.withKey(way.Via); m != nil {
			fit.Ways[k].Via = m.Name
		}
	}
	return fit
}

// withKey returns the first usable member that has a key, or nil.
func (b *builder) withKey(key string) *member {
	if k := slices.IndexFunc(b.usable, func(m *member) bool { return m.Key == key }); k >= 0 {
		return b.usable[k]
	}
	return nil
}

// shelf keeps the prepared shapes that were last used.
type shelf struct {
	mutex sync.Mutex
	kept  []shelved
}

type shelved struct {
	owner   *member
	surface *algo.Surface
}

// surface returns a member's. An error names it.
func (s *shelf) surface(m *member) (*algo.Surface, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	entry := shelved{owner: m}
	if k := slices.IndexFunc(s.kept, func(e shelved) bool { return e.owner == m }); k >= 0 {
		entry = s.kept[k]
		s.kept = slices.Delete(s.kept, k, k+1)
	} else {
		shape, err := m.Load()
		if err != nil {
			return nil, err
		}
		if entry.surface, err = algo.NewSurface(shape); err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	s.kept = slices.Insert(s.kept, 0, entry)
	vertices := 0
	for k, e := range s.kept {
		if vertices += max(len(e.surface.Shape().Points), tuning.fewestVertices); k > 1 && vertices > tuning.keptVertices {
			s.kept = slices.Delete(s.kept, k, len(s.kept))
			break
		}
	}
	return entry.surface, nil
}

var nowhere = geom.Vec{X: nan, Y: nan, Z: nan}
