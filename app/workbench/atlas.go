package workbench

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"kedge/algo"
	"kedge/algo/atlas"
	"kedge/app/study"
	"kedge/app/study/exhibit"
)

// Atlas is a collection that is open. Its corrections are kept as they are made, so nothing asks to be saved.
type Atlas struct {
	// Viewer is nil until the atlas has been built for the first time. A later build makes a new one.
	*exhibit.Viewer
	// Study is the one that is being built, or else the last that was.
	Study *study.Study
	// Message is the latest news.
	Message string
	// SuspectsFirst orders the shapes by [study.Results.BySuspicion].
	SuspectsFirst bool

	bench *Workbench
	// build is nil unless one is under way. finished has what it has done so far, the latest first.
	build    *match
	finished []FinishedShape
	// dismissed are the warnings that the user has hidden.
	dismissed map[string]bool

	corrections
	keeping
}

// FinishedShape tells of one that a build has just fitted.
type FinishedShape struct {
	Name   string
	Status atlas.Status
}

const atlasNotBuilt = "The atlas was not built"

// Atlas returns the one that is open, or nil.
func (w *Workbench) Atlas() *Atlas { return w.atlas }

// Name names the collection.
func (a *Atlas) Name() string { return filepath.Base(a.Study.Folder) }

// State returns what follows the name in a title while there is work under way, or "".
func (a *Atlas) State() string {
	switch {
	case a.build != nil:
		return " (building)"
	case a.due != nil || a.Working() != "":
		return " (writing)"
	}
	return ""
}

// OpenAtlas opens a folder of results, and finishes what it lacks.
func (w *Workbench) OpenAtlas(path string) {
	w.files.read(reading(path), func() work {
		return func() (func(), error) {
			s, err := study.Open(path)
			return func() { w.BuildAtlas(s) }, err
		}
	})
}

// BuildAtlas opens a study in place of any other, and builds it in the background.
func (w *Workbench) BuildAtlas(s *study.Study) {
	w.leavingAtlas(func() {
		w.closeAtlas()
		w.atlas, w.ShowsAtlas = &Atlas{Study: s, bench: w, dismissed: map[string]bool{}}, true
		if w.walk != nil {
			w.walk.offered = nil
		}
		w.atlas.Rebuild(s.Settings)
	})
}

// CloseAtlas goes back to the pair. What a build has finished stays in its folder.
func (w *Workbench) CloseAtlas() { w.leavingAtlas(w.closeAtlas) }

func (w *Workbench) closeAtlas() {
	if a := w.atlas; a != nil {
		a.Stop()
		a.exportNow()
	}
	w.atlas, w.ShowsAtlas = nil, false
	w.host.Changed()
}

// Progress returns that of the build under way, or nil.
func (a *Atlas) Progress() *Progress {
	if a.build == nil {
		return nil
	}
	return &a.build.progress
}

// Doing says what the build under way is at, or is empty.
func (a *Atlas) Doing() string {
	if a.build == nil {
		return ""
	}
	p := a.build.progress
	doing := map[atlas.Stage]string{
		study.Checking: "Checking the files", atlas.Surveying: "Measuring the shapes", atlas.Linking: "Matching the core",
		atlas.Fitting: "Matching the other shapes", study.Analysing: "Finding the mean and its modes",
	}[atlas.Stage(p.Stage)]
	if doing == "" {
		return "Waiting for another match"
	}
	return fmt.Sprintf("%s, %.0f%%", doing, 100*p.Done)
}

// Finished returns the shapes that the last build has fitted, the latest first.
func (a *Atlas) Finished() []FinishedShape { return a.finished }

// Stop ends the build under way. Another goes on from where it was.
func (a *Atlas) Stop() {
	if a.build != nil {
		a.bench.matches.cancel(a.build)
		a.build, a.Message = nil, "Stopped"
		a.bench.host.Changed()
	}
}

// Rebuild builds the atlas with some settings, and with the shapes that its folder has now. It does only what is missing.
// What is on show stays until that is done.
func (a *Atlas) Rebuild(settings study.Settings) {
	a.Stop()
	s, w := *a.Study, a.bench
	s.Settings, a.finished, a.Message = settings, nil, ""
	var (
		built   *study.Study
		results *study.Results
		viewer  *exhibit.Viewer
	)
	m := &match{}
	m.many = func(ctx context.Context, tell func(func())) error {
		own := a.watched(s, m, tell)
		r, v, err := buildAtlas(ctx, own)
		tell(func() { built, results, viewer = own, r, v })
		return err
	}
	m.finished = func(_ *algo.Result, err error) {
		a.build = nil
		a.finish(built, results, viewer, err)
		w.host.Changed()
	}
	a.build = m
	w.matches.add(m)
	w.host.Changed()
}

// watched returns a copy of a study that reports to a match of the queue.
func (a *Atlas) watched(s study.Study, m *match, tell func(func())) *study.Study {
	var last time.Time
	var lastStage atlas.Stage
	s.OnProgress = func(stage atlas.Stage, done float64) {
		if stage != lastStage || time.Since(last) > progressInterval {
			lastStage, last = stage, time.Now()
			tell(func() {
				m.progress.Stage, m.progress.Done = algo.Stage(stage), done
				a.bench.host.Changed()
			})
		}
	}
	s.OnFit = func(name string, fit atlas.Fit) {
		tell(func() { a.finished = slices.Insert(slices.Clone(a.finished), 0, FinishedShape{name, fit.Status}) })
	}
	return &s
}

// buildAtlas returns no viewer for results without a mean.
func buildAtlas(ctx context.Context, s *study.Study) (*study.Results, *exhibit.Viewer, error) {
	if s.Source != "" {
		listed, err := study.Collect(s.Source)
		if err != nil {
			return nil, nil, err
		}
		s.Files = listed.Files
	}
	results, err := s.Run(ctx)
	if err != nil || results.Model == nil {
		return results, nil, err
	}
	viewer, err := exhibit.New(results, results.Landmarks(results.Edits))
	return results, viewer, err
}

func (a *Atlas) finish(built *study.Study, results *study.Results, viewer *exhibit.Viewer, err error) {
	w := a.bench
	if err == nil && viewer == nil {
		a.export(results, results.Landmarks(results.Edits))
		err = errors.New(strings.Join(results.Warnings, " ") + " " + exhibit.Census(results) + ". " + filepath.Join(results.Folder, study.ReportFile) + " says why.")
	}
	if err != nil {
		if a.Viewer == nil {
			w.closeAtlas()
		}
		w.Fail(&ActionError{atlasNotBuilt, err})
		return
	}
	viewer.Background, viewer.Look, viewer.Colormap = w.InBackground, w.Look, w.Settings.Colormap
	if before := a.Viewer; before != nil {
		viewer.Landmarks = results.Landmarks(before.Landmarks.Edits)
		viewer.TakeChoices(before)
	} else {
		a.saved = results.Edits
	}
	a.Study, a.Viewer, a.Message = built, viewer, ""
	a.SortShapes(a.SuspectsFirst)
	w.Settings.remember(built.Folder)
	a.export(results, viewer.Landmarks)
}

// SortShapes puts the most suspect first, or else all in the order of their files.
func (a *Atlas) SortShapes(suspectsFirst bool) {
	if a.SuspectsFirst, a.Order = suspectsFirst, a.BySuspicion(); !suspectsFirst {
		slices.Sort(a.Order)
	}
}

// Notices returns those of the atlas. Of its warnings, which may be many, it has the first that was not dismissed.
func (a *Atlas) Notices() []Notice {
	notices := a.bench.files.notices()
	for _, fault := range a.bench.faults {
		notices = append(notices, Notice{Text: fault, Warning: true})
	}
	if a.unsaved != nil {
		notices = append(notices, Notice{Text: a.atStake(), Warning: true, Actions: []Action{{"Try again", a.save}}})
	}
	if a.Viewer == nil {
		return notices
	}
	if a.build != nil {
		notices = append(notices, Notice{Text: "The atlas is being built again.", Actions: []Action{{"Stop", a.Stop}}})
	}
	warnings := slices.Concat(a.Warnings, a.Landmarks.Warnings, a.remarks)
	if problem := a.Problem(); problem != nil {
		warnings = append(warnings, problem.Error())
	}
	for _, warning := range warnings {
		if a.Study.Source != "" { // all files are there, and the path would fill the bar
			warning = strings.ReplaceAll(warning, filepath.Clean(a.Study.Source)+string(filepath.Separator), "")
		}
		if !a.dismissed[warning] {
			notices = append(notices, Notice{Text: warning, Warning: true})
			break
		}
	}
	return slices.DeleteFunc(notices, func(n Notice) bool { return a.dismissed[n.Text] })
}

// Dismiss hides a notice for as long as the atlas is open.
func (a *Atlas) Dismiss(n Notice) {
	a.dismissed[n.Text] = true
	a.bench.Dismiss(n)
}

// Working names the file work under way, or is empty.
func (a *Atlas) Working() string { return a.bench.Working() }
