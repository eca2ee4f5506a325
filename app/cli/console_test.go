package cli

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestProgressLineFitsAnyTerminal(t *testing.T) {
	if got, want := progressLine("grow", 0.5, 1500*time.Millisecond, 37), "grow       [=====     ]  50%   1.5 s"; got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	for columns := 1; columns < 100; columns++ {
		for _, done := range []float64{-1, 0, 0.999, 1, 7, math.NaN()} {
			if line := progressLine("a rather long label", done, time.Hour, columns); len(line) >= columns {
				t.Fatalf("%q fills %d columns", line, columns)
			}
		}
	}
}

func TestBarMakesWayForNotesAndLeavesNoTrace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		con := newConsole(&screen)
		con.columns = func() int { return 24 }
		con.progress("seed", 0.25)
		time.Sleep(redrawInterval * 3 / 2)
		con.warn("Careful.")
		con.progress("grow", 1)
		time.Sleep(redrawInterval)
		con.endProgress()
		time.Sleep(time.Minute)
		erased := "\r" + strings.Repeat(" ", 23) + "\r"
		want := "\rseed        25%   0.1 s" + erased + "warning: Careful.\n\rgrow       100%   0.2 s" + erased
		if got := screen.String(); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	})
}
