package bearing

import (
	"math"

	"kedge/algo/internal/proxy"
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
		for r, radius := range ballRadii {
			var area float32
			for j, distance := range p.Table.From(int32(i)) {
				if share := 1.5 - distance/radius; share > 0 {
					area += float32(p.Coarse.Mass[j]) * min(share, 1)
				}
			}
			l.logAreas[r] = float32(0.5 * math.Log(float64(area)))
			if !isCut || p.Table.ToRim[i] > radius {
				l.whole++
			}
		}
	}
	return signatures
}

func (l *signature) distance(other *signature) (sum float32) {
	for c, x := range l.features {
		sum += max(x-other.features[c], other.features[c]-x)
	}
	// A ball that a cut has clipped can only be too small.
	for r, x := range l.logAreas {
		if gap := x - other.logAreas[r]; gap > 0 && r < other.whole {
			sum += gap
		} else if gap < 0 && r < l.whole {
			sum -= gap
		}
	}
	return sum
}
