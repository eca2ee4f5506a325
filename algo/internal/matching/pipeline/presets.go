package pipeline

// Search and then [Finish] are the auto preset. It matches unrelated meshes, parts and clouds, and is
// exact where the shapes share vertices.
var Search = []Stage{
	{Phase: Seeding, Run: findPatchesByFit},
	{Phase: Seeding, Run: findPatchesByHash, SkippedBy: SkipGlobalSeed},
	{Phase: Seeding, Run: propose},
	{Phase: Seeding, Run: choose},
	{Phase: Growing, Run: growFromPatches, When: hasStarters, SkippedBy: SkipGrow},
	{Run: testAnchors, When: sharesVertices},
	{Phase: Growing, Run: mendLimbs, When: isInexact, SkippedBy: SkipGrow},
	{Phase: Growing, Run: tearGlue, When: mayBeGlued, SkippedBy: SkipGrow},
	{Run: checkMirror, When: isInexact, SkippedBy: SkipMirrorCheck},
	{Run: checkSize, When: distancesDiffer, SkippedBy: SkipSizeCheck},
}

// Finish carries a coarse alignment to the vertices.
var Finish = []Stage{
	{Run: hearWitnesses},
	{Phase: Completing, Run: complete, SkippedBy: SkipComplete},
	{Run: growFromAlignment, When: hasGaps, SkippedBy: SkipGrow | SkipComplete},
	{Run: rateAlignment},
	{Phase: Refining, Run: refineFinely, SkippedBy: SkipRefine},
	{Run: interpolate},
	{Phase: Refining, Run: untangleBothWays, SkippedBy: SkipUntangle},
}

// Refit is [Finish] for an alignment that needs no search, and is not to be rated.
var Refit = []Stage{
	{Phase: Completing, Run: complete, SkippedBy: SkipComplete},
	{Phase: Refining, Run: refineFinely, SkippedBy: SkipRefine},
	{Run: closeIn, When: isRigid, SkippedBy: SkipRefine},
	{Run: interpolate},
	{Phase: Refining, Run: untangleBothWays, SkippedBy: SkipUntangle},
}

// Paper is Algorithm 2 of Xiang, Lai and Zhao (2020), with their post-processing.
var Paper = []Stage{
	{Phase: Seeding, Run: seedVertices},
	{Phase: Growing, Run: growVertices, SkippedBy: SkipGrow},
	{Phase: Completing, Run: completeFromAnchors, When: hasAnchors, SkippedBy: SkipComplete},
	{Run: rateDistortion},
}
