package align

// tuning holds the numbers that every schedule shares. Lengths are for shapes of unit area.
var tuning = struct {
	// pinStiffness is relative to that of an edge. Higher holds landmarks closer, and creases round them.
	pinStiffness float64
	// A hint pulls hintPull times as hard as a match, while its node is within the length hintReach of it.
	hintPull, hintReach float64
	// idlePull is the share of the pull left on a node with no counterpart. Lower lets it follow its
	// neighbours more freely.
	idlePull float64
	// smoothing weighs the neighbours' rotations beside a node's own edges. Higher resists bending.
	smoothing float64
	// rigidSmoothing takes its place for a nearly rigid pair, whose shapes would otherwise slide bump onto bump.
	rigidSmoothing float64
	// rigidCosine is the mean cosine, between the nodes' rotations and one for all, above which a pair is such.
	rigidCosine float64
	// momentum is the share of the last move that is made again. A limb turns about its own axis
	// very slowly without it.
	momentum float64
	// scaleBlur is the length over which the scale is smoothed, and mostScale bounds it either way.
	scaleBlur, mostScale float64
	// descriptors is the length that the whole spread of the user's descriptors counts as.
	descriptors float32
	// A match slides at most longestSlide steps off its node, and slideDamping shortens it on flat ground.
	longestSlide float64
	slideDamping float32
	// blendSoftness, in squared steps, evens out the weights of the nodes that carry a vertex.
	blendSoftness float64
	// differentPlace is the distance, in steps, at which two alignments disagree about a node.
	differentPlace float64
	// otherPlace is the length at which they disagree so much that one of them is wrong.
	otherPlace float32
}{
	pinStiffness: 30, hintPull: 1, hintReach: 0.08, idlePull: 0.05, smoothing: 1.2, rigidSmoothing: 12, rigidCosine: 0.93,
	momentum:  0.8,
	scaleBlur: 0.06, mostScale: 2, descriptors: 0.2,
	longestSlide: 0.8, slideDamping: 0.01, blendSoftness: 0.1, differentPlace: 0.6, otherPlace: 0.12,
}
