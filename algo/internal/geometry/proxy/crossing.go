package proxy

// tipping tunes the test for crossed limbs. Lengths are for shapes of unit area.
var tipping = struct {
	// A tip is one of the first candidates nodes, and no node within reach of it is more remote by the length level.
	candidates   int
	reach, level float32
	// noise is the length by which a pose may change a sum of two paths between tips, beside another such sum.
	noise float32
	// Paths along a trunk are together longer by the length trunk, at least, than those across its two ends.
	trunk float32
	// The lengths of twins differ by less than the share unlike of the path between their tips.
	unlike float32
	// most bounds a crossing, since limbs that touch change all paths.
	most float32
}{candidates: 10, reach: 0.15, level: 0.01, noise: 0.03, trunk: 0.25, unlike: 0.3, most: 3}

// findTips returns the ends of the shape's limbs.
func (t *Table) findTips() (tips []int32) {
	remoteness := make([]float32, t.Nodes)
	for i := range remoteness {
		for _, distance := range t.From(int32(i)) {
			remoteness[i] += distance / float32(t.Nodes)
		}
	}
	for i := range int32(min(tipping.candidates, t.Nodes)) {
		isTip := true
		for j, distance := range t.From(i) {
			isTip = isTip && (distance > tipping.reach || remoteness[j] < remoteness[i]+tipping.level)
		}
		if isTip {
			tips = append(tips, i)
		}
	}
	return tips
}

// Crossing is the clearest sign that a map crosses two limbs at their roots.
type Crossing struct {
	// Degree is above 1 if few poses would explain it, and below -1 if the limbs clearly do not cross.
	Degree float32
	// Twins are the tips at the trunk's two ends, such as the hands and the feet. The one pair or the other is swapped.
	Twins [2][2]int32
}

// Tips says which tips may count as twins.
type Tips int

const (
	// AnyTips are enough to raise a suspicion.
	AnyTips Tips = iota
	// LikeTips are about equally long. Only those prove a crossing: a head and a leg have another order in another species.
	LikeTips
)

// Uncrossed is what a shape with fewer than four limbs gives.
var Uncrossed = Crossing{Degree: -tipping.most}

// Crossing tests a map of the nodes to those of another table.
//
// The paths from the left hand to the left foot and from the right hand to the right foot are together shorter
// than the two that change sides. That order holds whatever the limbs' lengths are, and swapped legs reverse it.
func (t *Table) Crossing(to *Table, image func(node int32) int32, among Tips) Crossing {
	worst := Uncrossed
	for a, w := range t.tips {
		for b, x := range t.tips[:a] {
			for c, y := range t.tips[:b] {
				for _, z := range t.tips[:c] {
					for _, twins := range [3][2][2]int32{{{w, x}, {y, z}}, {{w, y}, {x, z}}, {{w, z}, {x, y}}} {
						if degree := t.reversal(to, image, twins, among); degree > worst.Degree {
							worst = Crossing{degree, twins}
						}
					}
				}
			}
		}
	}
	worst.Degree = min(worst.Degree, tipping.most)
	return worst
}

// reversal returns the degree to which a map crosses two pairs of tips.
func (t *Table) reversal(to *Table, image func(node int32) int32, twins [2][2]int32, among Tips) float32 {
	a, b, c, d := twins[0][0], twins[0][1], twins[1][0], twins[1][1]
	here, areTwins := t.sidedness(a, b, c, d, among)
	if !areTwins {
		return Uncrossed.Degree
	}
	there, areTwins := to.sidedness(image(a), image(b), image(c), image(d), among)
	if !areTwins {
		return Uncrossed.Degree
	}
	return max(min(here, -there), min(-here, there)) / tipping.noise
}

// sidedness returns how much shorter the paths are if a goes with c and b with d, than the other way. It reports whether a and b are
// twins at one end of a trunk, and c and d at the other.
func (t *Table) sidedness(a, b, c, d int32, among Tips) (length float32, areTwins bool) {
	ab, cd, ac, ad, bc, bd := t.Distance(a, b), t.Distance(c, d), t.Distance(a, c), t.Distance(a, d), t.Distance(b, c), t.Distance(b, d)
	areAlike := func(one, other, between float32) bool {
		return among == AnyTips || max(one-other, other-one)/2 < tipping.unlike*between
	}
	return ad + bc - ac - bd, min(ac+bd, ad+bc) > ab+cd+tipping.trunk && areAlike(ac+ad, bc+bd, ab) && areAlike(ac+bc, ad+bd, cd)
}
