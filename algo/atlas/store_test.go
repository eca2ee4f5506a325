package atlas_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"kedge/algo/atlas"
)

func checkSame(t *testing.T, got, want *atlas.Atlas) {
	t.Helper()
	for k, fit := range want.Fits {
		if got.Fits[k].Status != fit.Status || !slices.Equal(got.Fits[k].Points, fit.Points) {
			t.Errorf("shape %d has another fit", k)
		}
	}
}

func TestStoredWorkIsNotDoneAgain(t *testing.T) {
	skipIfShort(t)
	atlas.SmallCore(t, 3)
	all, store := heads()[:5], newMemory()
	whole := (&oracle{all: all}).build(t, atlas.Options{Store: store})

	t.Run("a second run", func(t *testing.T) {
		again := (&oracle{all: all}).build(t, atlas.Options{Store: store})
		if checkSame(t, again, whole); again.Matches != 0 {
			t.Errorf("it made %d matches", again.Matches)
		}
	})
	t.Run("a further shape", func(t *testing.T) {
		o := &oracle{all: heads()[:6]}
		checkSame(t, o.build(t, atlas.Options{Store: store}), whole)
		if len(o.asked) != 3 || slices.ContainsFunc(o.asked, func(pair [2]int) bool { return pair[1] != 5 }) {
			t.Errorf("it matched %v, want three to the new shape", o.asked)
		}
	})
	t.Run("damaged records", func(t *testing.T) {
		for key, record := range store.records {
			if strings.HasPrefix(key, "fit-") {
				record[len(record)/2]++
			}
		}
		again := (&oracle{all: all}).build(t, atlas.Options{Store: store})
		if checkSame(t, again, whole); again.Matches != 6 {
			t.Errorf("it made %d matches, want those of the two shapes outside the core", again.Matches)
		}
	})
	t.Run("a cancelled run", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		o, store := &oracle{all: all}, newMemory()
		_, err := atlas.Build(ctx, specimensOf(all), atlas.Options{Store: store, Matcher: o.match, OnFit: func(k int, _ atlas.Fit) {
			if !slices.Contains(whole.Core, k) {
				cancel()
			}
		}})
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v", err)
		}
		rest := o.build(t, atlas.Options{Store: store})
		if checkSame(t, rest, whole); rest.Matches != 3 {
			t.Errorf("it made %d more matches, want those of the last shape", rest.Matches)
		}
	})
	t.Run("shards", func(t *testing.T) {
		o, store := &oracle{all: all}, newMemory()
		if _, err := atlas.Build(t.Context(), specimensOf(all), atlas.Options{Store: store, Gather: true}); !errors.Is(err, atlas.ErrNoCore) {
			t.Fatalf("gathering nothing gives %v", err)
		}
		first := o.build(t, atlas.Options{Store: store, Shard: 1, Shards: 2})
		if !slices.ContainsFunc(first.Fits, func(f atlas.Fit) bool { return f.Status == atlas.Pending }) {
			t.Error("the first shard has done all")
		}
		o.build(t, atlas.Options{Store: store, Shard: 2, Shards: 2})
		if checkSame(t, o.build(t, atlas.Options{Store: store, Gather: true}), whole); len(o.asked) != whole.Matches {
			t.Errorf("the shards made %d matches, and one run %d", len(o.asked), whole.Matches)
		}
	})
}
