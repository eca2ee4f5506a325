package workbench

import (
	"context"
	"fmt"
	"image"
	"log"
	"path/filepath"
	"slices"

	"kedge/app/dataset"
	"kedge/app/internal/guard"
	"kedge/app/session"
	"kedge/app/study"
	"kedge/app/view"
	"kedge/render/scene"
)

// Walk is a data set that the user is going through. The work on each pair is kept as it
// is done, so nothing asks to be saved.
type Walk struct {
	// Stops holds the pairs in the order on show.
	Stops []*Stop
	Order dataset.Order
	// Current is the pair on show, or the one that is being read for it.
	Current *Stop
	// MatchesAll is set while all pairs are matched in the background, and not only the next.
	MatchesAll bool

	store *dataset.Store
	state dataset.State
	// open is the pair whose session the workbench holds, or nil, and kept the count of edits that the store has of it.
	open *Stop
	kept int
	// judged is the map and the truth that the open pair's figures are of.
	judged judged
	// stance is how the open pair's shapes stood when it was last kept.
	stance stance
	// problem is what went wrong in reading the open pair's truth.
	problem error
	// offered is the atlas that a folder of shapes could have, until the user has answered.
	offered *study.Study

	background
}

// Stop is a pair of a walk.
type Stop struct {
	dataset.Item
	// Label is a short name, without what all pairs share.
	Label string
	// Thumbnail is nil until it has been drawn.
	Thumbnail image.Image

	// version goes up when the pair's newest map changes, and drawn is one more than the thumbnail's.
	version, drawn int
	// declined is set once the user has cancelled the pair's match.
	declined bool
}

type judged struct {
	run   *session.Run
	truth *session.Truth
}

// stance is the part of a view that belongs to the pair, and shows in its thumbnail.
type stance struct {
	ups       [2]session.Axis
	faceAlike bool
}

func stanceIn(s *session.Session) stance {
	return stance{[2]session.Axis{s.View.UpOf(session.Source), s.View.UpOf(session.Target)}, s.View.FaceAlike}
}

func judgedIn(s *session.Session) judged { return judged{dataset.NewestMap(s), s.Truth} }

// Name names the data set.
func (k *Walk) Name() string { return filepath.Base(k.state.Path) }

// Position returns the current pair's index in Stops.
func (k *Walk) Position() int { return slices.Index(k.Stops, k.Current) }

// Walk returns the data set that is open, or nil.
func (w *Workbench) Walk() *Walk { return w.walk }

// OpenDataSet opens a folder of shapes, a list of pairs or a batch's results, at the pair where it was left.
// The results of an atlas open as that.
func (w *Workbench) OpenDataSet(path string) {
	if study.Is(path) {
		w.OpenAtlas(path)
		return
	}
	w.files.read(reading(path), func() work {
		stores, before := w.Settings.dataSetFolder(), w.walk
		w.keepPair()
		return func() (func(), error) {
			if before != nil { // it may be the same data set
				_ = before.store.Flush() // if that fails, the user is asked below
			}
			walk, err := w.readWalk(stores, path)
			return func() {
				w.Replacing(func() {
					empty := w.nextSession(session.New())
					w.Settings.applyTo(empty)
					w.adopt(view.New(empty, [2]*view.Subject{}))
					walk.context, walk.stop = context.WithCancel(w.context)
					w.walk = walk
					w.Settings.remember(walk.state.Path)
					w.GoToPair(walk.Current)
				})
			}, err
		}
	})
}

func (w *Workbench) readWalk(stores, path string) (*Walk, error) {
	if stores == "" {
		return nil, fmt.Errorf("%s: a data set needs a folder for the user's configuration, to keep its maps and marks in", path)
	}
	pairs, err := dataset.Read(path)
	if err != nil {
		return nil, err
	}
	store, err := dataset.OpenStore(stores, path, func(err error) {
		w.host.Post(func() {
			w.addFault(walkNotKept, err)
			w.keepForRecovery()
		})
	})
	if err != nil {
		return nil, err
	}
	walk := &Walk{store: store, offered: atlasToOffer(path)}
	walk.state, err = store.State()
	if err != nil {
		return nil, err
	}
	items, err := store.Items(pairs)
	if err != nil {
		return nil, err
	}
	for i, label := range dataset.Labels(pairs) {
		walk.Stops = append(walk.Stops, &Stop{Item: items[i], Label: label})
	}
	walk.state.Path, walk.Current = dataset.Root(path), walk.Stops[min(max(walk.state.Current, 0), len(items)-1)]
	return walk, nil
}

// CloseDataSet ends the walk. The pair on show stays, and counts as saved if all could be kept.
func (w *Workbench) CloseDataSet() { w.closeDataSet(false) }

// LeaveDataSet is CloseDataSet, once the user has heard of any work that could not be kept.
func (w *Workbench) LeaveDataSet() { w.Replacing(w.CloseDataSet) }

// closeDataSet keeps the marked pairs that could not be written for recovery, unless they are to be discarded.
func (w *Workbench) closeDataSet(discard bool) {
	walk := w.walk
	if walk == nil {
		return
	}
	var shown *dataset.Item
	if walk.open != nil {
		shown = &walk.open.Item
	}
	w.leavePair()
	w.cancelAhead()
	walk.stop()
	w.walk, w.saved = nil, w.edits
	if err := walk.store.Flush(); err != nil && !discard {
		log.Print(err) // the window may be closing
		w.addFault(walkNotKept, err)
		w.edits++
		for _, s := range walk.store.Unwritten(shown) {
			if w.recovery != nil && !session.MarksOf(s.Options).IsEmpty() { // a map alone can be made again
				w.recovery.Leave(s)
			}
		}
	}
	w.host.Changed()
}

const walkNotKept = "The work on this data set could not be kept"

// MovePair goes some pairs on, or back, stopping at the ends.
func (w *Workbench) MovePair(by int) {
	walk := w.walk
	if stop := walk.Stops[min(max(walk.Position()+by, 0), len(walk.Stops)-1)]; stop != walk.Current {
		w.GoToPair(stop)
	}
}

// GoToPair shows a pair of the walk, and matches it if that is still to do.
func (w *Workbench) GoToPair(stop *Stop) {
	walk := w.walk
	walk.Current, walk.state.Current = stop, stop.Number
	walk.store.KeepState(walk.state)
	isWanted := func() bool { return w.walk == walk && walk.Current == stop && walk.open != stop }
	w.files.read(task{"Reading " + stop.Name(), stop.Name() + " was not opened"}, func() work {
		if !isWanted() { // the user has gone on
			return func() (func(), error) { return nil, nil }
		}
		item, version := stop.Item, stop.version
		return func() (func(), error) {
			opened, err := guard.Value(func() (dataset.Opened, error) { return walk.store.Open(&item) })
			return func() {
				switch {
				case !isWanted():
				case stop.version != version: // its match has ended meanwhile
					w.GoToPair(stop)
				default:
					w.showPair(stop, opened, err)
				}
			}, nil
		}
	})
}

func (w *Workbench) showPair(stop *Stop, opened dataset.Opened, err error) {
	walk := w.walk
	w.leavePair()
	if err != nil {
		stop.Failure, opened.Viewer = err.Error(), view.New(session.New(), [2]*view.Subject{})
	}
	w.nextSession(opened.Session)
	holdSteady(w.Viewer, opened.Viewer)
	w.show(opened.Viewer)
	walk.open, walk.kept, walk.judged, walk.problem = stop, w.edits, judgedIn(w.Session), opened.Problem
	walk.stance = stanceIn(w.Session)
	if walk.needsMatch(stop) {
		walk.setOptions(w.Session)
		w.matchOpenPair()
	}
	w.carryOn()
}

// holdSteady shows a shape that two pairs share as the user had turned it, unless the next pair has a view of its own.
func holdSteady(last, next *view.Viewer) {
	side := next.Steady
	if side == nil || last.Subjects[*side] == nil || last.Subjects[*side].Shape.Path != next.Subjects[*side].Shape.Path {
		return
	}
	from, to := last.Display(), next.Display()
	if to.UpOf(*side) == session.AutoAxis {
		to.SetUp(*side, from.UpOf(*side))
	}
	if camera := from.Cameras[*side]; !camera.IsZero() && to.Cameras == [2]scene.Camera{} {
		to.Cameras[*side], to.Cameras[side.Other()] = camera, roundAbout(camera)
	}
}

// roundAbout returns a camera that looks as another does, and shows all of a shape however that is turned later.
func roundAbout(like scene.Camera) scene.Camera {
	return scene.Camera{Yaw: like.Yaw, Pitch: like.Pitch, Extent: [2]float32{1, 1}}
}

// nextSession gives a session the display's settings, which stay from pair to pair, and returns it.
func (w *Workbench) nextSession(s *session.Session) *session.Session {
	own, settings := s.View, w.Session.Snapshot().View
	settings.At, settings.Against, settings.AgainstChosen = own.At, own.Against, own.AgainstChosen
	settings.Up, settings.Ups, settings.Cameras, settings.Morph = own.Up, own.Ups, own.Cameras, 0
	settings.FaceAlike, settings.Landing = own.FaceAlike, own.Landing
	s.View = settings
	return s
}

// leavePair keeps the open pair. A match that the walk began and did not finish leaves no trace, as it will begin again.
func (w *Workbench) leavePair() {
	walk, m := w.walk, w.match
	if walk.open == nil {
		return
	}
	if m != nil && walk.needsMatch(walk.open) {
		if at := slices.Index(w.Session.Runs, m.run); at >= 0 {
			w.Session.RemoveRun(at)
		}
	}
	w.abandonMatch()
	w.keepPair()
	walk.open = nil
}

// keepPair hands what has changed of the open pair, if there is one, to the store.
func (w *Workbench) keepPair() {
	walk := w.walk
	if walk == nil || walk.open == nil || walk.kept == w.edits && walk.stance == stanceIn(w.Session) || !w.HasPair() {
		return
	}
	stop, before, now := walk.open, walk.judged, judgedIn(w.Session)
	walk.store.KeepSession(&stop.Item, w.Session.Snapshot())
	switch {
	case now.run != before.run:
		walk.mapChanged(stop, before.run != nil, now.run != nil)
	case now.truth != before.truth:
		walk.mapChanged(stop, false, false)
	case walk.stance != stanceIn(w.Session):
		stop.version++
		stop.Pictured = false
		walk.store.KeepRecord(&stop.Item)
	}
	walk.kept, walk.judged, walk.stance = w.edits, now, stanceIn(w.Session)
}

// mapChanged outdates a pair's figures and thumbnail, and its mark too if that was of a map that has been replaced.
func (k *Walk) mapChanged(stop *Stop, isReplaced, isMatched bool) {
	stop.version++
	stop.Figures, stop.Pictured = nil, false
	if isReplaced {
		stop.Outdate()
	}
	if isMatched {
		stop.Round, stop.Failure = k.state.Round, ""
	}
	k.store.KeepRecord(&stop.Item)
}

// SetMark judges the current pair. The same mark again takes it back.
func (k *Walk) SetMark(mark dataset.Mark) {
	if k.Current.Mark == mark {
		mark = dataset.Unmarked
	}
	k.Current.Mark = mark
	k.store.KeepRecord(&k.Current.Item)
}

// SetNote writes the current pair's note.
func (k *Walk) SetNote(note string) {
	k.Current.Note = note
	k.store.KeepRecord(&k.Current.Item)
}

// SortPairs puts the pairs in an order, and goes to the worst if it is by a figure. They
// then stay put as figures come in, so that going on passes none over.
func (w *Workbench) SortPairs(order dataset.Order) {
	w.walk.sort(order)
	if order != dataset.AsListed {
		w.GoToPair(w.walk.Stops[0])
	}
}

func (k *Walk) sort(order dataset.Order) {
	k.Order = order
	slices.SortFunc(k.Stops, func(a, b *Stop) int { return order.Compare(&a.Item, &b.Item) })
}

// ExportMarks writes each pair's mark, note and figures as CSV, in the data set's own order.
func (w *Workbench) ExportMarks(path string) {
	items := make([]dataset.Item, len(w.walk.Stops))
	for _, stop := range w.walk.Stops {
		items[stop.Number] = stop.Item
	}
	w.Export(path, func(context.Context, *view.Viewer) error { return dataset.WriteCSV(path, items) })
}

// walkNotices are those about the open pair of a walk.
func (w *Workbench) walkNotices() (notices []Notice) {
	walk := w.walk
	if walk == nil || walk.open == nil {
		return nil
	}
	if walk.open.Failure != "" {
		notices = append(notices, Notice{Text: walk.open.Name() + ": " + walk.open.Failure, Warning: true})
	}
	if walk.problem != nil {
		notices = append(notices, Notice{Text: "The truth could not be read: " + walk.problem.Error(), Warning: true})
	}
	return notices
}
