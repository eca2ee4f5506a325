package algo

import (
	"context"
	"math"

	"kedge/algo/internal/geometry/surface"
	"kedge/algo/internal/numeric/work"
)

// SuggestPartial returns a sentence that says why the shapes seem to need Options.Partial, or "".
func SuggestPartial(source, target *Surface) string {
	if source.ownSifted().IsDust || target.ownSifted().IsDust {
		return ""
	}
	return partHint(work.Both(context.Background(), source, target, (*Surface).own))
}

func partHint(a, b *surface.Surface) string {
	const otherRim = 0.2 // two teeth, each cut at its neck, differ by less
	switch aIsPart, bIsPart := a.IsPart(), b.IsPart(); {
	case aIsPart && !bIsPart:
		return "The source has a long open boundary and the target has none, so it looks like a part."
	case bIsPart && !aIsPart:
		return "The target has a long open boundary and the source has none, so it looks like a part."
	case aIsPart && math.Abs(math.Log(a.RimLength/b.RimLength)) > otherRim:
		return "The shapes have long open boundaries that differ, so they look like parts."
	}
	return ""
}

// IsPart reports whether the shape seems to be cut from something larger, and is not a whole with holes.
func (s *Surface) IsPart() bool { return !s.ownSifted().IsDust && s.own().IsPart() }
