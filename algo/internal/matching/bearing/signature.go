package bearing

import (
	"math"

	"kedge/algo/internal/geometry/proxy"
)

// ballRadii are the geodesic balls whose areas tell tips from limbs from trunks.
var ballRadii = [...]float32{0.08, 0.16, 0.32, 0.64}

// signature is how the surface looks round a coarse node, whatever the pose.
type signature struct {
	features [proxy.FeatureCount]float32
	// logAreas has an entry for each of ballRadii; only the first whole ones are clear of a cut.
	logAreas [len(ballRadii)]float32
	whole    int
}

func describe(p *proxy.Proxy, isCut bool) []signature {
	signatures := make([]signature, p.Table.Nodes)
	for i := range signatures {
		l := &signatures[i]
		copy(l.features[:], p.Coarse.Features.Row(i))
		l.features[proxy.Girth] *= placing.girth
		var areas [len(ballRadii)]float32
		for j, distance := range p.Table.From(int32(i)) {
			// Radii double, so a node beyond one ball's soft edge is beyond those of the smaller ones.
			for r := len(ballRadii) - 1; r >= 0 && distance < 1.5*ballRadii[r]; r-- {
				areas[r] += float32(p.Coarse.Mass[j]) * min(1.5-distance/ballRadii[r], 1)
			}
		}
		for r, radius := range ballRadii {
			l.logAreas[r] = float32(0.5 * math.Log(float64(areas[r])))
			if !isCut || p.Table.ToRim[i] > radius {
				l.whole++
			}
		}
	}
	return signatures
}

func (l *signature) distance(other *signature) (sum float32) {
	size := func(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
	for c, x := range &l.features {
		sum += size(x - other.features[c])
	}
	for r, x := range &l.logAreas {
		gap := x - other.logAreas[r]
		// A ball that a cut has clipped can only be too small.
		if r < l.whole && r < other.whole || gap > 0 && r < other.whole || gap < 0 && r < l.whole {
			sum += size(gap)
		}
	}
	return sum
}
