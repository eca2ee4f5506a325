package workbench

import (
	"cmp"
	"context"
	"image"
	"slices"
	"sync"

	"kedge/algo"
	"kedge/app/dataset"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/view"
)

const (
	// pairsAhead is how many pairs after the current one are matched unasked.
	pairsAhead = 2
	// keptThumbnails bounds their memory; the store has the rest.
	keptThumbnails = 200
)

// background is the work of a walk that goes on unseen: one match, one measurement and one thumbnail at a time.
type background struct {
	context context.Context
	stop    context.CancelFunc

	// ahead is the match, in the queue, of the pair aheadOf, or nil.
	ahead   *match
	aheadOf *Stop

	measuring, drawing bool
	// inSight lists the pairs whose thumbnails are wanted, and pictured those that have one, oldest first.
	inSight, pictured []*Stop
}

func (k *Walk) needsMatch(stop *Stop) bool {
	return stop.Round < k.state.Round && stop.Failure == "" && !stop.declined
}

// IsMatching reports whether a pair is being matched in the background.
func (k *Walk) IsMatching(stop *Stop) bool { return k.ahead != nil && k.aheadOf == stop }

// Unmatched counts the pairs that are still to be matched.
func (k *Walk) Unmatched() (count int) {
	for _, stop := range k.Stops {
		if k.needsMatch(stop) {
			count++
		}
	}
	return count
}

func (k *Walk) setOptions(s *session.Session) { setOptions(s, k.state.Options) }

// setOptions gives a session the options that were chosen for all pairs, if any were. Its marks stay.
func setOptions(s *session.Session, shared *algo.Options) {
	if shared != nil {
		s.Options = session.MarksOf(s.Options).On(*shared)
	}
}

// MatchAll starts or stops matching every pair that has not been.
func (w *Workbench) MatchAll(on bool) {
	w.walk.MatchesAll = on
	w.carryOn()
}

// MatchAllAgain matches every pair with the options of the one on show. Their earlier maps stay.
func (w *Workbench) MatchAllAgain() {
	if err := w.checkParameters(); err != nil {
		w.host.Failed(&ActionError{"The pairs were not matched again", err})
		return
	}
	walk, options := w.walk, session.Marks{}.On(w.Session.Options)
	options.Init, options.Hypothesis = nil, 0
	options.SourceFeatures, options.TargetFeatures = nil, nil
	walk.state.Round++
	walk.state.Options, walk.MatchesAll = &options, true
	walk.store.KeepState(walk.state)
	for _, stop := range walk.Stops {
		stop.Failure, stop.declined = "", false
	}
	w.cancelAhead()
	w.Match(0)
}

func (w *Workbench) cancelAhead() {
	w.matches.cancel(w.walk.ahead)
	w.walk.ahead, w.walk.aheadOf = nil, nil
}

// matchOpenPair lets a match that is under way for the pair go on, or else starts one that can be watched.
func (w *Workbench) matchOpenPair() {
	if walk := w.walk; walk.aheadOf == walk.open {
		w.watch(walk.ahead)
		return
	}
	w.cancelAhead()
	w.Match(0)
}

// ShowThumbnails says which pairs' thumbnails are in sight, and so are to be drawn.
func (w *Workbench) ShowThumbnails(stops []*Stop) {
	if !slices.Equal(stops, w.walk.inSight) {
		w.walk.inSight = slices.Clone(stops)
		w.carryOn()
	}
}

// carryOn starts whatever a walk has to do and has room for.
func (w *Workbench) carryOn() {
	walk := w.walk
	if walk == nil || walk.open == nil {
		return
	}
	first := func(stops []*Stop, needs func(*Stop) bool) *Stop {
		if at := slices.IndexFunc(stops, needs); at >= 0 {
			return stops[at]
		}
		return nil
	}
	later := walk.Stops[walk.Position()+1:]
	due := later[:min(len(later), pairsAhead)]
	if walk.MatchesAll {
		due = slices.Concat(later, walk.Stops)
	}
	toMatch := first(due, func(s *Stop) bool { return walk.needsMatch(s) && s != walk.open && s != walk.Current })
	if toMatch != nil && walk.ahead == nil && !w.Matching() {
		w.matchAhead(toMatch)
	}
	toMeasure := first(walk.Stops, func(s *Stop) bool { return s.Round > 0 && s.Figures == nil })
	if toMeasure != nil && !walk.measuring {
		w.measureStop(toMeasure)
	}
	toDraw := first(walk.inSight, func(s *Stop) bool { return s.drawn != s.version+1 })
	if toDraw != nil && !walk.drawing && w.DrawThumbnail != nil {
		w.drawStop(toDraw)
	}
	if walk.MatchesAll && toMatch == nil && toMeasure == nil && walk.ahead == nil && !w.Matching() {
		walk.MatchesAll = false
		walk.sort(walk.Order)
	}
}

// opener returns a way to get a pair's viewer on another goroutine.
func (w *Workbench) opener(stop *Stop) func() (*view.Viewer, error) {
	if stop == w.walk.open && w.HasPair() {
		snapshot := w.Snapshot()
		return func() (*view.Viewer, error) { return snapshot, nil }
	}
	store, item := w.walk.store, stop.Item
	return func() (*view.Viewer, error) {
		opened, err := store.Open(&item)
		return opened.Viewer, err
	}
}

// forWalk runs work in the background, and then done with its error, unless the walk has ended.
func (w *Workbench) forWalk(work func() error, done func(error)) {
	walk := w.walk
	var err error
	w.InBackground(func() { err = guard.Run(work) }, func() {
		if w.walk == walk {
			done(err)
			w.carryOn()
		}
	})
}

// matchAhead queues a pair's match. If the user turns to that pair meanwhile, it ends as any other of the pair on show.
func (w *Workbench) matchAhead(stop *Stop) {
	walk, open, shared := w.walk, w.opener(stop), w.walk.state.Options
	// The session is read once, however often the match is interrupted.
	opened := sync.OnceValues(func() (*view.Viewer, error) {
		v, err := open()
		if err == nil {
			setOptions(v.Session, shared)
		}
		return v, err
	})
	m := &match{prepare: func() ([2]*view.Subject, *session.Run, error) {
		v, err := opened()
		if err != nil {
			return [2]*view.Subject{}, nil, err
		}
		return v.Subjects, session.NewRun(v.Session.NextMatchName(), v.Session.Options), nil
	}}
	m.finished = func(result *algo.Result, err error) {
		walk.ahead, walk.aheadOf = nil, nil
		switch {
		case w.match == m:
			w.finishMatch(result, err)
			return
		case err != nil:
			stop.Failure = err.Error()
		default:
			v, _ := opened() // it has been matched
			hadMap := dataset.NewestMap(v.Session) != nil
			m.run.Steps, m.run.Result = result.Steps, result
			v.Session.AddRun(m.run)
			walk.store.KeepSession(&stop.Item, v.Session.Snapshot())
			walk.mapChanged(stop, hadMap, true)
		}
		w.carryOn()
		w.host.Changed()
	}
	walk.ahead, walk.aheadOf = m, stop
	w.matches.add(m)
}

func (w *Workbench) measureStop(stop *Stop) {
	walk, open, pair, version := w.walk, w.opener(stop), stop.Pair, stop.version
	walk.measuring = true
	var figures *dataset.Figures
	w.forWalk(func() error {
		v, err := open()
		if err == nil {
			figures, err = pair.Measure(walk.context, v)
		}
		return err
	}, func(err error) {
		walk.measuring = false
		switch {
		case stop.version != version:
		case err != nil:
			stop.Figures, stop.Failure = cmp.Or(figures, &dataset.Figures{}), err.Error()
		default:
			stop.Figures = figures
			walk.store.KeepRecord(&stop.Item)
		}
	})
}

func (w *Workbench) drawStop(stop *Stop) {
	walk, open, item, version, draw := w.walk, w.opener(stop), stop.Item, stop.version, w.DrawThumbnail
	walk.drawing = true
	var (
		picture    image.Image
		unreadable error
	)
	w.forWalk(func() error {
		if item.Pictured {
			picture = walk.store.Thumbnail(&item)
			if picture != nil {
				return nil
			}
		}
		v, err := open()
		if err != nil {
			unreadable = err
			return err
		}
		picture, err = draw(plainly(v))
		if err == nil && item.Round > 0 {
			walk.store.KeepThumbnail(&item, picture)
		}
		return err
	}, func(err error) {
		walk.drawing, stop.drawn = false, version+1
		if unreadable != nil {
			stop.Failure = cmp.Or(stop.Failure, unreadable.Error())
			return
		}
		if err != nil {
			w.addFault("A thumbnail could not be drawn", err)
			return
		}
		if stop.Thumbnail == nil {
			walk.pictured = append(walk.pictured, stop)
		}
		stop.Thumbnail = picture
		if isCurrent := stop.version == version && item.Round > 0; isCurrent && !stop.Pictured {
			stop.Pictured = true
			walk.store.KeepRecord(&stop.Item)
		}
		if len(walk.pictured) > keptThumbnails {
			oldest := walk.pictured[0]
			oldest.Thumbnail, oldest.drawn, walk.pictured = nil, 0, walk.pictured[1:]
		}
	})
}

// plainly returns a viewer of the newest map with no settings touched, but for how the shapes stand.
func plainly(v *view.Viewer) *view.Viewer {
	s := session.New()
	s.Shapes, s.Options.Partial, s.Options.Points = v.Session.Shapes, v.Session.Options.Partial, v.Session.Options.Points
	s.Options.IgnoreSource, s.Options.IgnoreTarget = v.Session.Options.IgnoreSource, v.Session.Options.IgnoreTarget
	s.Options.KeepClutter, s.Options.Mirror, s.Options.Scale = v.Session.Options.KeepClutter, v.Session.Options.Mirror, v.Session.Options.Scale
	s.View.Up, s.View.Ups, s.View.FaceAlike = v.Session.View.Up, v.Session.View.Ups, v.Session.View.FaceAlike
	if run := dataset.NewestMap(v.Session); run != nil {
		s.AddRun(run)
	}
	plain := view.New(s, v.Subjects)
	plain.Steady = v.Steady
	return plain
}
