package atlas

import (
	"context"
	"errors"
	"slices"

	"kedge/algo/internal/numeric/work"
)

// fitRecord is the fit of a shape outside the core. Only a frame keeps its laying, which the next one needs.
type fitRecord struct {
	Fit    Fit
	Laying *laying
}

// fitOthers fits the mean to each shape that the core has left.
func (b *builder) fitOthers(ctx context.Context) error {
	core, chains, done, all := b.partners(), b.chains(), 0, 0
	isMine := func(chain int) bool { return !b.Gather && (b.Shards == 0 || chain%b.Shards == b.Shard-1) }
	for k, chain := range chains {
		if isMine(k) {
			all += len(chain)
		}
	}
	for k, chain := range chains {
		for _, m := range chain {
			if isMine(k) {
				b.progress(Fitting, done, all)
				done++
			}
			if err := b.fitOther(ctx, m, core, isMine(k)); err != nil {
				return err
			}
		}
		chain[len(chain)-1].laying = nil
	}
	b.progress(Fitting, 1, 1)
	return nil
}

// chains returns the shapes that have no fit, in runs that depend on nothing but the core. Only frames make runs of more than one.
func (b *builder) chains() (chains [][]*member) {
	isOpen := false
	for _, m := range b.usable {
		switch {
		case m.fit.Status != Pending:
			isOpen = false
		case isOpen:
			chains[len(chains)-1] = append(chains[len(chains)-1], m)
		default:
			chains, isOpen = append(chains, []*member{m}), b.Sequence
		}
	}
	return chains
}

// previous returns the frame before one, or nil.
func (b *builder) previous(m *member) *member {
	if k := slices.Index(b.usable, m); b.Sequence && k > 0 {
		return b.usable[k-1]
	}
	return nil
}

// fitOther gives a shape the fit that the store has or, if it may match, a new one.
func (b *builder) fitOther(ctx context.Context, m *member, core []*member, mayMatch bool) error {
	key, partners := keyOf("fit", b.coreKey, m.Key), b.nearest(m, core)
	if previous := b.previous(m); previous != nil && !slices.Contains(core, previous) {
		if previous.fit.Status == Pending {
			return nil
		}
		if key = keyOf("fit", b.coreKey, m.Key, previous.fit.Key); previous.fit.Status == Whole {
			partners = slices.Insert(partners, 0, previous)
		}
		defer func() { previous.laying = nil }()
	}
	if k := slices.IndexFunc(partners, func(p *member) bool { return p.Key == m.Key }); k >= 0 { // a copy of that file
		m.fit, m.laying = partners[k].fit, partners[k].laying
		return nil
	}
	if record := load[fitRecord](b.Store, key); record != nil {
		m.fit, m.laying = record.Fit, record.Laying
		return nil
	}
	if !mayMatch {
		return nil
	}
	record, err := b.fitAlone(ctx, m, partners)
	if work.Check(ctx); err != nil { // not recorded, as the cause may pass
		b.finish(m, Fit{Status: Broken, Reason: err.Error()})
		return nil
	}
	if record.Fit.Key = key; !b.Sequence {
		record.Laying = nil
	}
	if err := save(b.Store, key, record); err != nil {
		return err
	}
	m.laying = record.Laying
	b.finish(m, record.Fit)
	return nil
}

// fitAlone takes a shape for a whole one or for a fragment, whichever its rim makes likelier, and if that fails for the other.
func (b *builder) fitAlone(ctx context.Context, m *member, partners []*member) (*fitRecord, error) {
	if b.Match.Partial {
		return b.fitAs(ctx, m, partners, true)
	}
	asFragment := func() *fitRecord {
		// A shape that cannot be matched as a part is reported as it fares whole.
		if record, err := b.fitAs(ctx, m, partners, true); err == nil && record.Fit.Status == Fragment {
			return record
		}
		return nil
	}
	if b.seemsCut(m) {
		if record := asFragment(); record != nil {
			return record, nil
		}
	}
	whole, err := b.fitAs(ctx, m, partners, false)
	if err == nil && whole.Fit.Status == Stranger && !b.seemsCut(m) { // a cut may have been capped
		if record := asFragment(); record != nil {
			return record, nil
		}
	}
	return whole, err
}

// fitAs matches a shape with as many partners as it takes, and fits the mean to it.
func (b *builder) fitAs(ctx context.Context, m *member, partners []*member, asPart bool) (*fitRecord, error) {
	var failure error
	v, err := b.poll(partners, 0, func(partners []*member) (ways []*way, _ error) {
		links, errs := make([]*link, len(partners)), make([]error, len(partners))
		work.Each(ctx, len(partners), b.sideBySide(m), func(k int) {
			if !asPart && slices.Contains(b.core, m) { // it has dropped out of the core, which may have made this match
				links[k] = load[link](b.Store, b.linkKey(partners[k], m))
			}
			if links[k] == nil {
				links[k], errs[k] = b.match(ctx, partners[k], m, asPart)
			}
		})
		for k, l := range links {
			if l == nil {
				failure = errs[k]
				continue
			}
			w, err := b.carry(ctx, partners[k], l.There, l.Mirrored)
			if err != nil {
				return nil, err
			}
			ways = append(ways, w)
		}
		return ways, nil
	})
	if err != nil || len(v.ways) == 0 {
		return nil, errors.Join(err, failure)
	}
	fit, laying, err := b.fitMean(ctx, m, v, asPart)
	if err != nil {
		return nil, err
	}
	fit.Status, fit.Reason = b.judge(fit.Figures, v)
	return &fitRecord{fit, laying}, nil
}
