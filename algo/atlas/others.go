package atlas

import (
	"context"
	"errors"

	"kedge/algo/internal/numeric/work"
)

func (b *builder) fitOthers(ctx context.Context) error {
	for _, m := range b.usable {
		if m.fit.Status != Pending {
			continue
		}
		v, err := b.poll(b.nearest(m, b.partners()), 0, func(partners []*member) ([]*way, error) {
			ways, errs := make([]*way, len(partners)), make([]error, len(partners))
			work.Each(ctx, len(partners), b.sideBySide(m), func(k int) {
				key := keyOf("link", b.settings, string(b.mirror), partners[k].Key, m.Key)
				l := load[link](b.records, key)
				if l == nil {
					l, errs[k] = b.match(ctx, partners[k], m, false)
					_ = save(b.records, key, l)
				}
				ways[k], errs[k] = b.carry(ctx, partners[k], l.There, l.Mirrored)
			})
			return ways, errors.Join(errs...)
		})
		if err != nil {
			return err
		}
		fit, _, err := b.fitMean(ctx, m, v, false)
		if err != nil {
			return err
		}
		b.finish(m, fit)
	}
	return nil
}
