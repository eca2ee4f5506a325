package workbench

import (
	"context"
	"slices"
	"strings"
	"testing"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
)

// awaitFault waits for a notice of a panic, and dismisses it.
func (h *harness) awaitFault() {
	h.t.Helper()
	isFault := func(n Notice) bool { return n.Warning && strings.Contains(n.Text, "internal error") }
	h.until(func() bool { return slices.ContainsFunc(h.Notices(), isFault) })
	h.settle()
	h.Dismiss(h.Notices()[slices.IndexFunc(h.Notices(), isFault)])
}

func TestAPanicInAnExportIsANoticeAndLaterJobsStillRun(t *testing.T) {
	h := opened(t, false)
	h.Export("x.png", func(context.Context, *view.Viewer) error { panic("out of ink") })
	h.Save("work.kedge", func() {})
	h.awaitFault()
	if h.Path != "work.kedge" || h.failures != nil {
		t.Errorf("saved as %q, with failures %v", h.Path, h.failures)
	}
}

func TestAPanicInAMatchEndsOnlyThatMatch(t *testing.T) {
	h := opened(t, false)
	whole := h.Subjects[session.Target]
	h.Subjects[session.Target] = nil
	h.Match(0)
	h.awaitFault()
	h.Subjects[session.Target] = whole
	h.Match(0)
	h.settle()
	if h.Result() == nil {
		t.Error("the next match did not finish")
	}
}

func TestAPanicInAMeasurementIsNotTriedForEver(t *testing.T) {
	h := opened(t, false)
	truth := smallFigure().Truth
	h.Session.AddRun(&session.Run{Steps: []algo.Step{{Map: truth}}})
	h.Session.Truth, h.Session.View.Mode = &session.Truth{Map: truth}, session.Error
	h.Subjects[session.Target] = nil
	h.Measured()
	h.awaitFault()
	if h.Measured() != 1 {
		t.Error("the measurement is still under way")
	}
}

func TestAPanicWhileKeepingWorkForRecoveryIsANotice(t *testing.T) {
	h := opened(t, false)
	h.recovery.Keep(&session.Session{Shapes: [2]*session.Shape{{}}})
	h.awaitFault()
	h.Session.AddLandmark(algo.Landmark{Source: 1, Target: 2})
	h.Edited()
	check(t, h.Close(false))
	if len(start(t).orphans) != 1 {
		t.Error("later work was not kept")
	}
}
