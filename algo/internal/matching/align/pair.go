package align

import (
	"slices"

	"kedge/algo/internal/geometry/proxy"
)

// Pair is what is to be aligned.
type Pair struct {
	Source, Target *proxy.Proxy
	// SourceIsCut and TargetIsCut say that a shape may lack parts of the other.
	SourceIsCut, TargetIsCut bool
	// SourceIsGlued and TargetIsGlued say that a shape's limbs may be fused, so that only the other can deform.
	SourceIsGlued, TargetIsGlued bool
	// IsRigid says that the shapes differ in form but not in pose, as two bones do.
	IsRigid bool
	// Landmarks are the user's pairs of a source and a target vertex.
	Landmarks [][2]int32
	// Hints are the pairs of a map that the user gave to start from. They pull only gently.
	Hints [][2]int32
	// Anchors are pairs that the matcher is sure of.
	Anchors [][2]int32
}

// Pins returns the pairs of vertices that an alignment holds together.
func (p Pair) Pins() [][2]int32 { return slices.Concat(p.Anchors, p.Landmarks) }

// WithAnchors returns the pair with other anchors.
func (p Pair) WithAnchors(anchors [][2]int32) Pair {
	p.Anchors = anchors
	return p
}

// Swapped returns the pair with source and target exchanged.
func (p Pair) Swapped() Pair {
	return Pair{
		Source: p.Target, Target: p.Source, SourceIsCut: p.TargetIsCut, TargetIsCut: p.SourceIsCut,
		SourceIsGlued: p.TargetIsGlued, TargetIsGlued: p.SourceIsGlued, IsRigid: p.IsRigid,
		Landmarks: Reversed(p.Landmarks), Hints: Reversed(p.Hints), Anchors: Reversed(p.Anchors),
	}
}

// Reversed returns pairs of vertices with their ends exchanged.
func Reversed(pairs [][2]int32) (out [][2]int32) {
	for _, pair := range pairs {
		out = append(out, [2]int32{pair[1], pair[0]})
	}
	return out
}

// TargetLeads reports whether the target is the shape whose nodes are surer to have counterparts.
func (p Pair) TargetLeads() bool {
	return p.TargetIsCut && (!p.SourceIsCut || p.Source.Surface.Area > p.Target.Surface.Area)
}

// IsGlued reports whether either shape is.
func (p Pair) IsGlued() bool { return p.SourceIsGlued || p.TargetIsGlued }

// IsPartial reports whether either shape is cut.
func (p Pair) IsPartial() bool { return p.SourceIsCut || p.TargetIsCut }
