package workbench

import (
	"errors"
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/app/internal/advice"
	"kedge/app/internal/guard"
	"kedge/app/session"
)

// Notice is something that the user should know, and perhaps act on.
type Notice struct {
	Text    string
	Warning bool
	Actions []Action
}

// Action is an answer to a notice.
type Action struct {
	Label string
	Do    func()
}

// Notices returns those that apply now and were not dismissed.
func (w *Workbench) Notices() []Notice {
	notices := slices.Concat(w.files.notices(), w.atlasNotices(), w.walkNotices(), w.fileNotices())
	for _, fault := range w.faults {
		notices = append(notices, Notice{Text: fault, Warning: true})
	}
	if len(w.orphans) > 0 {
		notices = append(notices, w.recoveryNotice(w.orphans[0]))
	}
	if notice, due := w.optionsNotice(); due {
		notices = append(notices, notice)
	}
	if w.unitsProblem != "" {
		notices = append(notices, Notice{Text: w.unitsProblem, Warning: true, Actions: []Action{{Label: findScale, Do: func() {
			w.TypeScale(session.AutoScale)
			w.Match(0)
		}}}})
	}
	result := w.Result()
	// A finished match knows better whether a part is missing.
	if w.partHint != "" && !w.Session.Options.Partial && (result == nil || result.Cause == "") {
		notices = append(notices, Notice{Text: w.partHint, Actions: []Action{{Label: "Match with Partial on", Do: func() {
			w.SetPartial(true)
			w.Match(0)
		}}}})
	}
	if result != nil {
		if result.Cause != "" && !w.Matching() {
			notices = append(notices, w.doubtNotice(result))
		}
		for _, warning := range result.Warnings {
			if result.Cause == "" || warning != result.Cause.Warning() {
				notices = append(notices, Notice{Text: withinReach(warning, result), Warning: true})
			}
		}
	}
	return slices.DeleteFunc(notices, func(n Notice) bool { return w.dismissed[n.Text] })
}

// withinReach takes the advice to try another hypothesis out of a warning about a match
// that has none, as the sessions of the first release have it.
func withinReach(warning string, result *algo.Result) string {
	if len(result.Hypotheses) > 1 {
		return warning
	}
	return strings.Replace(warning, " or try another hypothesis", "", 1)
}

// Dismiss hides a notice until other shapes are opened.
func (w *Workbench) Dismiss(n Notice) {
	w.dismissed[n.Text] = true
	if offer := w.offerNotice(); offer != nil && offer.Text == n.Text {
		w.walk.offered = nil
	}
	w.faults = slices.DeleteFunc(w.faults, func(fault string) bool { return fault == n.Text })
	w.host.Changed()
}

func (w *Workbench) recoveryNotice(orphan Orphan) Notice {
	forget := func() {
		orphan.Discard()
		w.orphans = slices.DeleteFunc(w.orphans, func(o Orphan) bool { return o == orphan })
		w.host.Changed()
	}
	restore := func() {
		w.openSession(orphan.Path, func() {
			// The file changes hands at once, so that another crash right now loses nothing.
			w.recovery.Adopt(orphan)
			w.Edited()
			forget()
		})
	}
	return Notice{
		Text:    "Kedge closed with unsaved work on " + orphan.Written.Format("2 January at 15:04") + ".",
		Actions: []Action{{Label: "Restore", Do: restore}, {Label: "Discard", Do: forget}},
	}
}

func isPanic(err error) bool {
	_, caught := errors.AsType[*guard.PanicError](err)
	return caught
}

// Fail tells the user of an error. A panic is no answer to anything that they asked, and
// may recur, so it is a notice and not a dialog.
func (w *Workbench) Fail(err error) {
	if isPanic(err) {
		w.addFault("Some work in the background failed; what is open is unharmed", err)
	} else {
		w.host.Failed(err)
	}
}

func (w *Workbench) addFault(what string, err error) {
	fault := fmt.Sprintf("%s: %v", what, err)
	if slices.Contains(w.faults, fault) {
		return
	}
	if caught, ok := errors.AsType[*guard.PanicError](err); ok {
		log.Printf("%v\n%s", err, caught.Stack)
	}
	w.faults = append(w.faults, fault)
	w.host.Changed()
}

// fileNotices are about the files that are open, and the last one that was read or written.
func (w *Workbench) fileNotices() (notices []Notice) {
	warn := func(warnings []string) {
		for _, warning := range warnings {
			notices = append(notices, Notice{Text: warning, Warning: true})
		}
	}
	for _, subject := range w.Subjects {
		if subject != nil {
			warn(subject.Warnings)
			if warning := advice.LoosePieces(subject.Shape.Name, subject.Surface.Repairs()); warning != "" {
				warn([]string{warning})
			}
		}
	}
	warn(w.fileWarnings)
	if load := w.Session.Cargo; load != nil {
		warn(load.Warnings)
		if load.Assumed {
			notices = append(notices, Notice{
				Text:    filepath.Base(load.Path) + " holds whole numbers, so they are carried as labels.",
				Actions: []Action{{Label: "Interpolate them", Do: w.interpolateCargo}},
			})
		}
	}
	return notices
}
