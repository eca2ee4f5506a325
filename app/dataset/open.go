package dataset

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/app/batch"
	"kedge/app/session"
	"kedge/app/view"
	"kedge/meshio"
)

// Opened is a pair, ready to be looked at.
type Opened struct {
	*view.Viewer
	// Problem is why a truth that is there could not be read, or nil.
	Problem error
}

// Open reads the pair's shapes, its truth if one is found, and a batch's map.
func (p *Pair) Open() (Opened, error) {
	s := session.New()
	var subjects [2]*view.Subject
	for side, path := range []string{p.Source, p.Target} {
		subject, err := view.ReadSubject(path)
		if err != nil {
			return Opened{}, err
		}
		subjects[side], s.Shapes[side] = subject, subject.Shape
	}
	source, target := subjects[session.Source], subjects[session.Target]
	s.Options.Partial, s.Options.Points = p.Partial || p.Unlisted && areParts(source, target), p.Points
	s.Options.Scale = p.Scale
	if p.Mirrored {
		s.Options.Mirror = algo.MirrorAlways
	}
	opened := Opened{Viewer: view.New(s, subjects)}
	s.Truth, opened.Problem = p.readTruth(s)
	if p.Map == "" {
		return opened, nil
	}
	mapping, info, err := meshio.ReadMap(p.Map, sized(p.MapOptions, s))
	if err != nil {
		return Opened{}, err
	}
	run := session.ImportedRun(p.Map, mapping, info)
	run.Name = "Batch: " + p.Method
	run.Steps[0].Name = run.Name
	if err := run.Measure(source.Surface, target.Surface, s.Options); err != nil {
		return Opened{}, fmt.Errorf("%s: %w", p.Map, err)
	}
	s.AddRun(run)
	return opened, nil
}

// areParts reports whether either shape seems to lack parts of the other. Two teeth are both cut at the neck, and
// do not; two pieces of animals do, even if their cuts happen to be as long.
func areParts(source, target *view.Subject) bool {
	if source.IsOpen() != target.IsOpen() {
		return true
	}
	return source.IsOpen() && (algo.SuggestPartial(source.Surface, target.Surface) != "" ||
		source.Surface.IsPart() && target.Surface.IsPart() && (source.HasLimbs() || target.HasLimbs()))
}

func sized(options meshio.MapOptions, s *session.Session) meshio.MapOptions {
	return options.Between(s.Shapes[session.Source].Geometry, s.Shapes[session.Target].Geometry)
}

// readTruth returns nil if there is none. Meshes with the very same triangles are poses of one, as in TOSCA.
func (p *Pair) readTruth(s *session.Session) (*session.Truth, error) {
	spec, options := p.Truth, p.TruthOptions
	if spec == "" {
		spec, options.Direction = FindTruth(p.Source, p.Target)
	}
	source, target := s.Shapes[session.Source].Geometry, s.Shapes[session.Target].Geometry
	if spec == "" && !source.IsCloud() && len(source.Points) == len(target.Points) && slices.Equal(source.Triangles, target.Triangles) {
		spec = batch.IdentityTruth
	}
	if spec == "" {
		return nil, nil
	}
	mapping, info, err := meshio.ReadTruth(spec, sized(options, s))
	if err != nil {
		return nil, err
	}
	return session.NewTruth(spec, mapping, info), nil
}

// stampNow changes when any of the pair's files does.
func (p *Pair) stampNow() string {
	truth := p.Truth
	if truth == "" {
		truth, _ = FindTruth(p.Source, p.Target)
	}
	var facts []string
	for _, path := range slices.Concat([]string{p.Source, p.Target, p.Map}, meshio.TruthFiles(truth)) {
		if info, err := os.Stat(path); err == nil {
			facts = append(facts, fmt.Sprint(info.Size(), info.ModTime().UnixNano()))
		}
	}
	return digest(facts...)
}

// digest returns a short name for some texts.
func digest(texts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(texts, "\x00")))
	return hex.EncodeToString(sum[:8])
}
