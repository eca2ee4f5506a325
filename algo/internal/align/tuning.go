package align

// tuning holds the numbers that every schedule shares.
var tuning = struct {
	// pinStiffness is relative to that of an edge. Higher holds landmarks closer, and creases round them.
	pinStiffness float64
	// idlePull is the share of the pull left on a node with no counterpart. Lower lets it follow its
	// neighbours more freely.
	idlePull float64
	// smoothing weighs the neighbours' rotations beside a node's own edges. Higher resists bending.
	smoothing float64
	// momentum is the share of the last move that is made again. A limb turns about its own axis
	// very slowly without it.
	momentum float64
	// Matches are sought everywhere once in exhaustiveEvery iterations, on levels with at most
	// exhaustivePairs pairs of nodes; otherwise they walk downhill.
	exhaustiveEvery, exhaustivePairs int
	// A match slides at most longestSlide steps off its node, and slideDamping shortens it on flat ground.
	longestSlide float64
	slideDamping float32
	// blendSoftness, in squared steps, evens out the weights of the nodes that carry a vertex.
	blendSoftness float64
	// differentPlace is the distance, in steps, at which two alignments disagree about a node.
	differentPlace float64
}{
	pinStiffness: 30, idlePull: 0.05, smoothing: 1, momentum: 0.8, exhaustiveEvery: 4, exhaustivePairs: 3000 * 3000,
	longestSlide: 0.8, slideDamping: 0.01, blendSoftness: 0.1, differentPlace: 0.6,
}

// starting tunes the first deformation from rough maps. Those are noisy, so it is stiff.
var starting = struct {
	// reach is as in a [leg], and smoothing as in [tuning].
	reach, smoothing float64
	// facing weighs the matches' normals in the first rotations.
	facing float64
	// rotationSteps are local steps alone, and steps are both of ARAP's.
	rotationSteps, steps int
}{reach: 0.07, smoothing: 8, facing: 2, rotationSteps: 3, steps: 2}
