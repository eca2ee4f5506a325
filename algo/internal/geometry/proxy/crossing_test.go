package proxy_test

import (
	"slices"
	"testing"

	"kedge/algo/internal/geometry/proxy"
	"kedge/algo/internal/testkit/figure"
	"kedge/algo/internal/testkit/pairtest"
)

func TestOnlySwappedLimbsCross(t *testing.T) {
	c := pairtest.Poses(t, figure.Person)
	from, to := c.Source, c.Target
	image := func(node int32) int32 { return to.Coarse.Cell[c.Truth[from.Coarse.Vertices[node]]] }
	right := from.Table.Crossing(to.Table, image, proxy.LikeTips)
	if right.Degree > 0 {
		t.Fatalf("the true map crosses by %.2f", right.Degree)
	}
	twins := right.Twins[0]
	swapped := from.Table.Crossing(to.Table, func(node int32) int32 {
		if k := slices.Index(twins[:], node); k >= 0 {
			node = twins[1-k]
		}
		return image(node)
	}, proxy.LikeTips)
	if swapped.Degree < 1 || swapped.Degree <= right.Degree+2 {
		t.Errorf("with the tips %v swapped it crosses by %.2f, and otherwise by %.2f", twins, swapped.Degree, right.Degree)
	}
}
