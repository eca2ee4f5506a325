package pipeline

import "kedge/algo/internal/seed"

// Search and then [Finish] are the auto preset. It matches unrelated meshes, parts and clouds, and is
// exact where the shapes share vertices.
var Search = []Stage{
	{Phase: Seeding, Run: sampleNodes},
	{Phase: Seeding, Run: showGuess, SkippedBy: SkipSearch | SkipGlobalSeed},
	{Phase: Seeding, Run: findPatchesByFit},
	{Phase: Seeding, Run: findPatchesByHash, SkippedBy: SkipGlobalSeed},
	{Phase: Seeding, Run: keepConsistentVotes},
	{Phase: Seeding, Run: propose(seed.GivenMap)},
	{Phase: Seeding, Run: propose(seed.SharedSampling), SkippedBy: SkipSearch},
	{Phase: Seeding, Run: propose(seed.GivenFeatures), SkippedBy: SkipSearch},
	{Phase: Seeding, Run: propose(seed.GeodesicSearch), SkippedBy: SkipSearch | SkipGlobalSeed},
	{Phase: Seeding, Run: propose(seed.LocalGrowth), SkippedBy: SkipSearch | SkipGlobalSeed},
	{Phase: Seeding, Run: propose(seed.Landmarks), SkippedBy: SkipSearch},
	{Phase: Seeding, Run: propose(seed.NearestDescriptors), SkippedBy: SkipSearch},
	{Phase: Seeding, Run: choose},
	{Phase: Growing, Run: growShared, SkippedBy: SkipGrow},
	{Phase: Growing, Run: growNodes, SkippedBy: SkipGrow},
	{Phase: Growing, Run: regrowLimbs, SkippedBy: SkipGrow},
	{Phase: Growing, Run: mendParts, SkippedBy: SkipGrow},
	{Phase: Growing, Run: tearGlue, SkippedBy: SkipGrow},
	{Run: checkMirror, SkippedBy: SkipMirrorCheck},
	{Run: checkSize, SkippedBy: SkipSizeCheck},
}

// Finish carries a coarse alignment to the vertices.
var Finish = []Stage{
	{Phase: Completing, Run: complete, SkippedBy: SkipComplete},
	{Run: rateAlignment},
	{Phase: Refining, Run: refineFinely, SkippedBy: SkipRefine},
	{Run: interpolate},
}

// Paper is Algorithm 2 of Xiang, Lai and Zhao (2020), with their post-processing.
var Paper = []Stage{
	{Phase: Seeding, Run: seedVertices},
	{Phase: Growing, Run: growVertices, SkippedBy: SkipGrow},
	{Phase: Completing, Run: completeFromAnchors, SkippedBy: SkipComplete},
	{Run: rateDistortion},
}
