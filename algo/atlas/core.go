package atlas

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/work"
	"kedge/algo/metrics"
)

// coreRecord is the solved core. Its slices have an entry for each shape of it.
type coreRecord struct {
	Mean   []geom.Vec
	Mirror algo.Mirror
	Usual  Figures
	// Fits are pending for the shapes that have dropped out, which are then fitted as any other is.
	Fits    []Fit
	Layings []laying
}

// solveCore lays the mesh on the core, and finds its mean.
func (b *builder) solveCore(ctx context.Context) (err error) {
	b.areas = b.mesh.VertexAreas()
	floats.Scale(1/floats.Sum(b.areas), b.areas)
	record := load[coreRecord](b.Store, b.coreKey)
	if record == nil && b.Gather {
		return ErrNoCore
	}
	isNew := record == nil
	if isNew {
		if record, err = (&coreSolver{builder: b, links: map[[2]*member]*link{}}).solve(ctx); err != nil {
			return err
		}
		if err := save(b.Store, b.coreKey, record); err != nil {
			return err
		}
	}
	b.mirror, b.usual = record.Mirror, record.Usual
	for k, m := range b.core {
		if m.fit, m.laying = record.Fits[k], nil; m.fit.Status == Pending {
			continue
		}
		if m.laying = &record.Layings[k]; isNew {
			b.finish(m, m.fit)
		}
	}
	return b.setMean(record.Mean)
}

func (b *builder) setMean(points []geom.Vec) (err error) {
	b.mean, err = algo.NewSurface(&geom.Shape{Points: points, Triangles: b.mesh.Shape().Triangles})
	return err
}

// partners returns the shapes of the core that have the mesh.
func (b *builder) partners() []*member {
	return slices.DeleteFunc(slices.Clone(b.core), func(m *member) bool { return m.laying == nil })
}

// coreSolver keeps the matches within the core, each under its source and its target. One that has failed is nil.
type coreSolver struct {
	*builder
	links map[[2]*member]*link
}

func (c *coreSolver) solve(ctx context.Context) (*coreRecord, error) {
	c.progress(Linking, 0, 1)
	if c.mirror == algo.MirrorAuto {
		isSymmetric, err := c.mesh.IsSymmetric(ctx, c.Match)
		if err != nil {
			return nil, err
		}
		if isSymmetric { // then the others are too, and no match needs to ask
			c.mirror = algo.MirrorNever
		}
	}
	c.core[0].laying = c.ownLaying()
	if err := errors.Join(c.start(ctx), c.grow(ctx)); err != nil {
		return nil, err
	}
	for {
		if len(c.partners()) < 2 {
			return c.templateAlone()
		}
		votes, err := c.sweep(ctx)
		if err != nil {
			return nil, err
		}
		record, err := c.conclude(ctx, votes)
		if err != nil || !c.dropStrangers(record) {
			return record, err
		}
	}
}

// templateAlone returns the core that no other shape has joined, whose mean is the template itself.
func (c *coreSolver) templateAlone() (*coreRecord, error) {
	points, laying := c.mesh.Shape().Points, c.ownLaying()
	record := c.newRecord(points)
	fit := Fit{
		Status: Whole, Key: keyOf("fit", c.coreKey, c.core[0].Key), Points: metrics.Blend(laying.Places, points), Size: laying.Size,
		Confidence: slices.Repeat([]float32{1}, len(points)), Scatter: make([]float32, len(points)), Figures: Figures{MeanConfidence: 1},
	}
	record.Fits[0], record.Layings[0] = fit, *laying
	// With no other shape to say what is usual, only the matches' confidence can mark a stranger.
	record.Usual = Figures{MeanConfidence: 1, Strain: math.Inf(1)}
	return record, nil
}

// newRecord returns one in which no shape has a fit.
func (c *coreSolver) newRecord(mean []geom.Vec) *coreRecord {
	return &coreRecord{Mean: mean, Mirror: c.mirror, Fits: slices.Repeat([]Fit{{Status: Pending}}, len(c.core)), Layings: make([]laying, len(c.core))}
}

// dropStrangers takes the mesh from the shapes that do not belong in the core, and reports whether there were any.
func (c *coreSolver) dropStrangers(record *coreRecord) (dropped bool) {
	for k, m := range c.core {
		if record.Fits[k].Status == Stranger {
			m.laying, dropped = nil, true
		}
	}
	return dropped
}

// ownLaying returns that of the template, in which each vertex stays where it is.
func (c *coreSolver) ownLaying() *laying {
	vertices, clutter := make([]int32, len(c.areas)), c.mesh.Clutter()
	for v, p := range c.mesh.Shape().Points {
		if vertices[v] = int32(v); clutter[v] || !p.IsFinite() {
			vertices[v] = algo.None
		}
	}
	return &laying{Places: metrics.AtVertices(vertices), Size: math.Sqrt(c.core[0].profile.Area)}
}

// waysTo returns the ways to a shape by some others, and makes the matches that those lack side by side.
func (c *coreSolver) waysTo(ctx context.Context, m *member, partners []*member) ([]*way, error) {
	missing := slices.DeleteFunc(slices.Clone(partners), func(p *member) bool { return c.isLinked(p, m) })
	links, errs := make([]*link, len(missing)), make([]error, len(missing))
	work.Each(ctx, len(missing), c.sideBySide(m), func(k int) {
		key := c.linkKey(missing[k], m)
		if links[k] = load[link](c.Store, key); links[k] != nil {
			return
		}
		// A shape that no match reaches drops out of the core, and is reported when it is fitted alone.
		if links[k], _ = c.match(ctx, missing[k], m, false); links[k] != nil {
			errs[k] = save(c.Store, key, links[k])
		}
	})
	for k, p := range missing {
		c.links[[2]*member{p, m}] = links[k]
	}
	var ways []*way
	for _, p := range partners {
		if l, mirrored := c.leg(p, m); l != nil {
			w, err := c.carry(ctx, p, l, mirrored)
			if err != nil {
				return nil, err
			}
			ways = append(ways, w)
		}
	}
	return ways, errors.Join(errs...)
}

func (c *coreSolver) isLinked(m, n *member) bool {
	_, there := c.links[[2]*member{m, n}]
	_, back := c.links[[2]*member{n, m}]
	return there || back
}

// leg returns nil if no match leads from one shape to the other.
func (c *coreSolver) leg(from, to *member) (_ *leg, mirrored bool) {
	if l := c.links[[2]*member{from, to}]; l != nil {
		return l.There, l.Mirrored
	}
	if l := c.links[[2]*member{to, from}]; l != nil {
		return l.Back, l.Mirrored
	}
	return nil, false
}

// linked returns the shapes that have the mesh, and have been matched with one.
func (c *coreSolver) linked(m *member) []*member {
	return slices.DeleteFunc(c.partners(), func(p *member) bool { return !c.isLinked(p, m) })
}

func (c *coreSolver) lay(ctx context.Context, m *member, ways []*way) error {
	consensus, err := c.consent(ctx, m, ways)
	if err == nil {
		m.laying = &consensus.laying
	}
	return err
}

// start lays the mesh on two shapes that close a cycle with the template. Were it laid on one by a wrong map, that
// would be handed on. If no cycle closes, it takes the surest match from the template.
func (c *coreSolver) start(ctx context.Context) error {
	var surest *way
	var surestTo *member
	var direct []*way
	others := c.core[1:]
	for k, m := range others {
		ways, err := c.waysTo(ctx, m, c.core[:1])
		if err != nil {
			return err
		}
		if direct = append(direct, nil); len(ways) == 0 {
			continue
		}
		if direct[k] = ways[0]; surest == nil || ways[0].overall > surest.overall {
			surest, surestTo = ways[0], m
		}
		for j := max(0, k-tuning.ways); j < k; j++ {
			if isClosed, err := c.tryCycle(ctx, others[j], m, direct[j], direct[k]); isClosed || err != nil {
				return err
			}
		}
	}
	if surest == nil {
		return nil
	}
	return c.lay(ctx, surestTo, []*way{surest})
}

// tryCycle lays the mesh on two shapes, given the template's way to each, if their match agrees with those.
func (c *coreSolver) tryCycle(ctx context.Context, first, second *member, toFirst, toSecond *way) (isClosed bool, _ error) {
	if toFirst == nil {
		return false, nil
	}
	if err := c.lay(ctx, first, []*way{toFirst}); err != nil {
		return false, err
	}
	ways, err := c.waysTo(ctx, second, []*member{first})
	if err != nil || len(ways) == 0 || !c.agree(ways[0], toSecond) {
		first.laying = nil
		return false, err
	}
	return true, c.lay(ctx, second, append(ways, toSecond))
}

// grow lays the mesh on each shape whose ways are confirmed. The others wait until there are more shapes to come by.
func (c *coreSolver) grow(ctx context.Context) error {
	for laid := 0; laid < len(c.partners()); {
		laid = len(c.partners())
		for _, m := range c.core {
			if m.laying != nil {
				continue
			}
			c.progress(Linking, len(c.partners()), len(c.core)*4/3)
			linked := c.linked(m)
			others := slices.DeleteFunc(c.nearest(m, c.partners()), func(p *member) bool { return slices.Contains(linked, p) })
			v, err := c.poll(slices.Concat(linked, others), len(linked), func(partners []*member) ([]*way, error) { return c.waysTo(ctx, m, partners) })
			if err == nil && v.isConfirmed() {
				err = c.lay(ctx, m, v.winners)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// sweep lays the mesh again on each shape, the template too, from all its matches. That spreads each
// cycle's gap evenly round it, and lets later shapes outvote a mistake. It returns the votes.
func (c *coreSolver) sweep(ctx context.Context) (map[*member]vote, error) {
	votes := map[*member]vote{}
	for _, m := range slices.Backward(c.partners()) {
		ways, err := c.waysTo(ctx, m, c.linked(m))
		if err != nil {
			return nil, err
		}
		if votes[m] = c.vote(ways); len(ways) > 0 && (m != c.core[0] || votes[m].isConfirmed() && !votes[m].winners[0].mirrored) {
			if err := c.lay(ctx, m, votes[m].winners); err != nil {
				return nil, err
			}
		}
	}
	return votes, nil
}

// conclude finds the mean of the shapes that have the mesh, fits it to them and judges them.
func (c *coreSolver) conclude(ctx context.Context, votes map[*member]vote) (*coreRecord, error) {
	if err := c.average(ctx, c.partners()); err != nil {
		return nil, err
	}
	record := c.newRecord(c.mean.Shape().Points)
	var figures []Figures
	for k, m := range c.core {
		c.progress(Linking, 3*len(c.core)+k, 4*len(c.core))
		if m.laying == nil {
			continue
		}
		fit, laying, err := c.fitMean(ctx, m, votes[m], false)
		if err != nil {
			return nil, err
		}
		fit.Key = keyOf("fit", c.coreKey, m.Key)
		record.Fits[k], record.Layings[k], figures = fit, *laying, append(figures, fit.Figures)
	}
	c.usual = Figures{
		MeanConfidence: median(each(figures, func(f Figures) float64 { return f.MeanConfidence })),
		Strain:         median(each(figures, func(f Figures) float64 { return f.Strain })),
	}
	record.Usual = c.usual
	for k, m := range c.core {
		if fit := &record.Fits[k]; k > 0 && m.laying != nil { // the template says what kind the collection is
			fit.Status, fit.Reason = c.judge(fit.Figures, votes[m])
		}
	}
	return record, nil
}

// average sets the mean to that of some shapes, at the template's size and of its hand.
func (c *coreSolver) average(ctx context.Context, members []*member) error {
	var poses [][]geom.Vec
	for _, m := range members {
		surface, err := c.shelf.surface(m)
		if err != nil {
			return err
		}
		scale := c.core[0].laying.Size / m.laying.Size
		if m.laying.Mirrored { // in three dimensions, negating all coordinates is a reflection
			scale = -scale
		}
		poses = append(poses, each(metrics.Blend(m.laying.Places, surface.Shape().Points), func(p geom.Vec) geom.Vec { return p.Scale(scale) }))
	}
	mean, err := c.mesh.MeanForm(ctx, poses)
	if err != nil {
		return err
	}
	return c.setMean(mean)
}
