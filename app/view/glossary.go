package view

import (
	"regexp"
	"strings"
)

// terms holds the words that need explaining, each with what finds it in a text.
var terms = []struct {
	found   *regexp.Regexp
	meaning string
}{
	{words(`torn|tears?`), "Torn: the share of the matched vertices whose neighbours land far apart, so that the local distortion is 1 or more. A map that swaps left and right may tear little."},
	{words(`keys?`), "Key: one of a few places, far apart, that are matched first. The rest is laid out from them."},
	{words(`nodes?`), "Node: one of some hundreds or thousands of vertices, evenly spread, that stand for a shape while it is aligned. There are three levels, from coarse to fine."},
	{words(`anchors?`), "Anchor: a vertex whose match is fixed at this step. Either the matcher holds it, as it does keys and landmarks, or it has passed the distortion test."},
	{words(`distortion test`), "Distortion test: a pair passes if the distances to its neighbours stay nearly the same on the target."},
	{words(`distortion`), "Distortion: how much the map changes the distances round a vertex. It is 0 for a change of pose alone, about 0.3 for a good map between unrelated meshes, and 1 or more at a tear."},
	{words(`confidence|doubtful`), "Confidence: how likely the finished map is to be right, from 0 to 1. Kedge judges it without knowing the answer, and calls a map doubtful if it is low."},
	{words(`qap|weights?`), "QAP: the sparse quadratic assignment, which chooses among a vertex's candidates so that its neighbours agree. A vertex's weights add up to 1 at most."},
	{words(`fus(ion|ed|ing|es)`), "Fusion: a variant of the alignment is tried, and the regions where it fits better are taken over."},
	{words(`alignment`), "Alignment: the source, bent as little as possible to lie on the target. The map takes each vertex to where it then lies."},
	{words(`hypothes[ie]s`), "Hypothesis: one way to lay the source on the target. Kedge weighs several, and goes on with the cheapest."},
	{words(`costs?`), "Cost: how badly an alignment fits, from its stretch and its distance from the target. Lower is better."},
	{words(`folds?|face down|crushed`), "Folds: the share of the source's triangles that land face down on the target, or crushed to under a tenth of their area."},
	{words(`seams?`), "Seam: a line along which the map tears, because the shapes are joined differently there, as at fused limbs or round a hole."},
	{words(`round trip`), "Round trip: how far from a vertex one ends after going to the target and back, in percent of the square root of the source's area."},
	{words(`stretch factor`), "Stretch factor: by how much a triangle is stretched or squeezed in its worst direction. It is 1 where only the pose changes."},
	{regexp.MustCompile(`(?i)\bstretch($|[^\w ]| [^f])`), "Stretch: how much longer or shorter the source's edges become where it lies on the target. A wrong patch must stretch to fit."},
	{words(`where matched`), "Where matched: the match is still under way, so vertices that have no place yet are left out. The unit is a percent of the square root of the target's area."},
	{words(`error`), "Error: the distance along the target from where a vertex lands to where the truth puts it, in percent of the square root of the target's area."},
	{words(`exactly right`), "Exactly right: the share of the vertices that land on the very vertex that the truth names."},
	{words(`apart,|apart where`), "Apart: the distance along the target between the two maps' answers, in percent of the square root of its area."},
	{regexp.MustCompile(`^Matched$`), "Matched: the share of the source's vertices that have a counterpart."},
	{words(`target covered`), "Target covered: the share of the target's area that the source lands on."},
}

func words(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?i)\b(` + pattern + `)(\W|$)`) }

// Explain returns the meanings of the field's terms in a text, one a line, or "" if it has none.
func Explain(text string) string {
	var meanings []string
	for _, term := range terms {
		if term.found.MatchString(text) {
			meanings = append(meanings, term.meaning)
		}
	}
	return strings.Join(meanings, "\n")
}
