package align

import (
	"math"

	"kedge/algo/internal/numeric/geodesic"
	"kedge/algo/internal/numeric/linalg"
)

// sideNode is a node of the source, on side 0, or one of the target, on side 1.
type sideNode struct {
	side  int
	index int32
}

func (a *Alignment) sides() [2]*Deformation { return [2]*Deformation{a.Forward, a.Backward} }

// sideEvidence is the evidence at the nodes of both shapes.
type sideEvidence [2][]Evidence

func (a *Alignment) sideEvidence() sideEvidence {
	return sideEvidence{a.NodeEvidence(), a.Swapped().NodeEvidence()}
}

// regions returns the parts of both shapes that another alignment on the same level places differently.
// Such nodes join their neighbours, and their matches in both alignments.
func (a *Alignment) regions(other *Alignment) (regions [][]sideNode) {
	first := [2]int32{0, int32(a.Forward.Level.Len())}
	sets := geodesic.NewSets(a.Forward.Level.Len() + a.Backward.Level.Len())
	for k, d := range a.sides() {
		theirs := other.sides()[k]
		for i := range int32(d.Level.Len()) {
			if d.Placed[i].Dist(theirs.Placed[i]) < tuning.differentPlace*d.Level.Step || d.Trust[i]+theirs.Trust[i] == 0 {
				continue
			}
			for _, j := range d.Level.Graph.Row(i) {
				sets.Join(first[k]+i, first[k]+j)
			}
			sets.Join(first[k]+i, first[1-k]+d.Match[i])
			sets.Join(first[k]+i, first[1-k]+theirs.Match[i])
		}
	}
	for _, members := range sets.Members() {
		if len(members) == 1 {
			continue
		}
		region := make([]sideNode, len(members))
		for n, member := range members {
			side := int(min(1, member/first[1]))
			region[n] = sideNode{side, member - first[side]}
		}
		regions = append(regions, region)
	}
	return regions
}

// exchange returns a sum of evidence with a region's replaced by that of another alignment, and the factor by which that changes the cost.
func (w *Weighing) exchange(sum Evidence, region []sideNode, mine, theirs sideEvidence) (trial Evidence, factor float64) {
	trial = sum
	for _, n := range region {
		trial.Add(-1, &mine[n.side][n.index])
		trial.Add(1, &theirs[n.side][n.index])
	}
	return trial, w.cost(&trial) * math.Pow(trial.Area/sum.Area, w.FusedArea) / w.cost(&sum)
}

// Disputes reports whether a rival on the coarse level sends one of the source's coarse nodes elsewhere, or nowhere.
func (a *Alignment) Disputes(rival *Alignment, i int32) bool {
	to := a.Pair.Target
	return rival.Forward.Trust[i] == 0 || to.Table.Distance(to.Coarse.CellOf(a.Backward.Level, a.Forward.Match[i]), rival.Forward.Match[i]) > tuning.otherPlace
}

// Margins returns, for the nodes of the source and of the target, how much dearer the cheapest region is in which a variant
// sends them elsewhere. That is the logarithm of a factor on the cost, over the share of the overlap that the region
// has, and +Inf if there is none. All the alignments are coarse.
func (a *Alignment) Margins(variants []*Alignment) (margins [2][]float64) {
	const leastShare = 0.05
	mine, sum, w := a.sideEvidence(), a.Evidence(), a.Pair.weighing()
	views := [2]*Alignment{a, a.Swapped()}
	for k, d := range a.sides() {
		margins[k] = linalg.Filled(d.Level.Len(), math.Inf(1))
	}
	for _, variant := range variants {
		theirs, rivals := variant.sideEvidence(), [2]*Alignment{variant, variant.Swapped()}
		for _, region := range a.regions(variant) {
			_, factor := w.exchange(sum, region, mine, theirs)
			share := leastShare
			for _, n := range region {
				share += mine[n.side][n.index].Area / sum.Area
			}
			margin := math.Log(factor) / share
			for _, n := range region {
				if margin < margins[n.side][n.index] && views[n.side].Disputes(rivals[n.side], n.index) {
					margins[n.side][n.index] = margin
				}
			}
		}
	}
	return margins
}
