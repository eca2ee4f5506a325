package algo

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"kedge/algo/internal/matching/pipeline"
)

// sizes bound the search for a scale, as the root of the ratio of two areas.
var sizes = struct {
	// A part is from smallest to largest of a whole, and one part within the factor apart of another.
	smallest, largest, apart float64
	// Sizes within the factor same of each other need no search.
	same float64
	// trimmed is the length by which ignoring must lengthen a rim, on a shape of unit area, to make a part.
	trimmed float64
}{smallest: 0.22, largest: 1.05, apart: 2.2, same: 1.04, trimmed: 0.1}

// givenSimilarity is how the options take the source, before any search.
func (r *run) givenSimilarity() pipeline.Similarity {
	similarity := pipeline.Similarity{Mirrored: r.Mirror == MirrorAlways, Size: 1}
	if r.Partial {
		similarity.Size = cmp.Or(r.Scale, 1) * r.source.Frame.Unit / r.target.Frame.Unit
	}
	return similarity
}

// findSimilarity settles what the options leave open, for a job whose shapes have unit area.
func (r *run) findSimilarity(ctx context.Context, job *pipeline.Job) pipeline.Similarity {
	similarity := r.givenSimilarity()
	least, most := r.sizeRange()
	if most < sizes.same*least {
		similarity.Size = math.Sqrt(least * most)
		similarity.Mirrored = similarity.Mirrored || r.Mirror == MirrorAuto && job.Transformed(similarity).PrefersMirror(ctx)
		return similarity
	}
	best := job.FindSize(ctx, similarity.Mirrored, least, most)
	if r.Mirror == MirrorAuto && !job.HasSymmetricShape(ctx) {
		mirrored := job.FindSize(ctx, true, least, most)
		if mirrored.Cost < best.Cost {
			return mirrored.Similarity
		}
	}
	return best.Similarity
}

// sizeRange returns the sizes that the source may have.
func (r *run) sizeRange() (least, most float64) {
	if !r.Partial {
		// What was ignored may belong to the object, as a damaged wing does, or not, as a mount.
		return r.source.kept, 1 / r.target.kept
	}
	if !r.AutoScale {
		size := r.givenSimilarity().Size
		return size, size
	}
	switch sourceIsPart, targetIsPart := r.source.isPart(), r.target.isPart(); {
	case sourceIsPart && targetIsPart:
		return 1 / sizes.apart, sizes.apart
	case sourceIsPart || r.source.isOpen() && !r.target.isOpen():
		return sizes.smallest, sizes.largest
	case targetIsPart || r.target.isOpen() && !r.source.isOpen():
		return 1 / sizes.largest, 1 / sizes.smallest
	}
	return 1, 1
}

// read returns the job for a similarity, whose shapes the run then has.
func (r *run) transform(job *pipeline.Job, similarity pipeline.Similarity) *pipeline.Job {
	job = job.Transformed(similarity)
	r.source.Shape, r.target.Shape = job.Source, job.Target
	r.similarity, r.result.Mirrored, r.result.Scale = similarity, similarity.Mirrored, r.target.Frame.Unit/r.source.Frame.Unit
	return job
}

// checkSize refuses a similarity in which one shape is a speck beside the other.
func checkSize(similarity pipeline.Similarity) error {
	role, area := "source", similarity.Size*similarity.Size
	if area > 1 {
		role, area = "target", 1/area
	}
	if area < leastArea {
		return &ShapeError{role, fmt.Errorf("it has %.2g of the other shape's area; %w", area, ErrUnits)}
	}
	return nil
}
