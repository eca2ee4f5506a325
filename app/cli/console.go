package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	redrawInterval = 100 * time.Millisecond
	barCells       = 30
)

// A console is a command's standard error: lines for the user and, on a terminal,
// a progress bar below them. It is safe for concurrent use.
type console struct {
	w io.Writer
	// columns gives the terminal's present width. It is nil where there is no terminal.
	columns func() int
	started time.Time

	mu       sync.Mutex
	label    string
	done     float64
	drawn    int // the width of the bar on show
	redraw   *time.Timer
	warnings []string
}

// newConsole returns a console on which the caller must call endProgress.
func newConsole(w io.Writer) *console {
	c := &console{w: w, started: time.Now(), warnings: []string{}}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		c.columns = func() int {
			if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return c
}

// notef prints a line.
func (c *console) notef(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintf(c.w, format+"\n", args...)
}

// warn prints a warning, and keeps it for the JSON report.
func (c *console) warn(text string) {
	c.notef("warning: %s", text)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.warnings = append(c.warnings, text)
}

func (c *console) warnAll(warnings []string) {
	for _, warning := range warnings {
		c.warn(warning)
	}
}

// progress says what is going on, and the share of it that is done. It is cheap:
// the bar is drawn by a timer, so a quick command never shows one.
func (c *console) progress(label string, done float64) {
	if c.columns == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.label, c.done = label, done
	if c.redraw == nil {
		c.redraw = time.AfterFunc(redrawInterval, c.draw)
	}
}

// endProgress takes the bar away, as is needed before printing to standard output.
func (c *console) endProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.redraw != nil {
		c.redraw.Stop()
		c.redraw = nil
	}
	c.erase()
}

func (c *console) draw() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.redraw == nil {
		return
	}
	c.overwrite(progressLine(c.label, c.done, time.Since(c.started), c.columns()))
	c.redraw.Reset(redrawInterval)
}

func (c *console) erase() {
	if c.drawn > 0 {
		c.overwrite("")
		fmt.Fprint(c.w, "\r")
	}
}

// overwrite covers the bar with spaces, as a Windows console would print an escape as it is.
func (c *console) overwrite(line string) {
	fmt.Fprintf(c.w, "\r%-*s", min(c.drawn, c.columns()-1), line)
	c.drawn = len(line)
}

// progressLine stays narrower than the terminal, as a line that wraps cannot be drawn over.
func progressLine(label string, done float64, elapsed time.Duration, columns int) string {
	if !(done > 0) {
		done = 0
	}
	done = min(done, 1)
	figures := fmt.Sprintf(" %3.0f%% %5.1f s", 100*done, elapsed.Seconds())
	line := fmt.Sprintf("%-10s", label)
	if cells := min(barCells, columns-1-len(line)-len(figures)-len(" []")); cells >= 5 {
		full := int(done * float64(cells))
		line += " [" + strings.Repeat("=", full) + strings.Repeat(" ", cells-full) + "]"
	}
	return fmt.Sprintf("%.*s", max(columns-1, 0), line+figures)
}
