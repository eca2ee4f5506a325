//go:build linux

package gui

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience is how long a condition may take on a machine that is very busy.
const patience = 4 * time.Minute

// program is the real kedge, built once.
var program string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "kedge-window-")
	if err != nil {
		panic(err)
	}
	program = filepath.Join(folder, "kedge")
	status := 1
	if out, err := exec.Command("go", "build", "-o", program, "kedge").CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "building the program: %v\n%s", err, out)
	} else {
		status = m.Run()
	}
	_ = os.RemoveAll(folder) // it is only temporary
	os.Exit(status)
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// screen is a private X server of 1280 by 720, and a folder to work in.
type screen struct {
	tb     testing.TB
	folder string
	env    []string
	pixels []byte

	kedge  *exec.Cmd
	exited chan struct{}
}

func newScreen(tb testing.TB) *screen {
	tb.Helper()
	s := &screen{tb: tb, folder: tb.TempDir()}
	// -r turns key repeat off, which a stall between press and release would set going.
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-fbdir", s.folder, "-nolisten", "tcp", "-noreset", "-r")
	server.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	out, err := server.StdoutPipe()
	check(tb, err)
	if err := server.Start(); err != nil {
		tb.Fatalf("%v: make test installs Xvfb and xdotool", err)
	}
	tb.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM) // it may be gone
		_ = server.Wait()
	})
	number, err := bufio.NewReader(out).ReadString('\n')
	check(tb, err)
	s.env = append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(number), "XDG_CONFIG_HOME="+s.path("config"),
		"FYNE_THEME=light", "FYNE_SCALE=1", "FYNE_DISABLE_DPI_DETECTION=1", "LANG=C.UTF-8", "LANGUAGE=")
	return s
}

func (s *screen) path(name string) string { return filepath.Join(s.folder, name) }

func (s *screen) launch(args ...string) {
	s.tb.Helper()
	log, err := os.Create(s.path("log"))
	check(s.tb, err)
	kedge, exited := exec.Command(program, args...), make(chan struct{})
	kedge.Dir, kedge.Env, kedge.Stdout, kedge.Stderr = s.folder, s.env, log, log
	check(s.tb, kedge.Start())
	check(s.tb, log.Close())
	go func() {
		_ = kedge.Wait() // expectExit reads the status
		close(exited)
	}()
	s.kedge, s.exited = kedge, exited
	s.tb.Cleanup(func() {
		_ = kedge.Process.Kill() // it may be gone
		<-exited
	})
}

// start runs the program and waits until its window is drawn and has the keys.
func (s *screen) start(args ...string) {
	s.tb.Helper()
	s.launch(args...)
	s.await("the window", func() bool { return s.title() != "" && s.look().RGBAAt(1270, 8).R == 0xff })
	s.xdotool("search", "--onlyvisible", "--name", "Kedge$", "windowfocus", "--sync")
}

func (s *screen) log() string {
	text, err := os.ReadFile(s.path("log"))
	check(s.tb, err)
	return string(text)
}

func (s *screen) hasExited() bool {
	select {
	case <-s.exited:
		return true
	default:
		return false
	}
}

// expectExit waits for the program to end well and in silence.
func (s *screen) expectExit() {
	s.tb.Helper()
	s.await("the program's end", s.hasExited)
	if status := s.kedge.ProcessState.ExitCode(); status != 0 || strings.Contains(s.log(), "Fyne error") {
		s.tb.Fatalf("exit status %d:\n%s", status, s.log())
	}
}

func (s *screen) await(what string, condition func() bool) {
	s.tb.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(50 * time.Millisecond) {
		gone := s.hasExited()
		if condition() {
			return
		}
		if gone || time.Now().After(deadline) {
			shot, err := os.CreateTemp("", "kedge-window-*.png")
			check(s.tb, err)
			check(s.tb, png.Encode(shot, s.look()))
			check(s.tb, shot.Close())
			s.tb.Fatalf("waited in vain for %s; the title is %q, the screen is in %s, and the program said:\n%s", what, s.title(), shot.Name(), s.log())
		}
	}
}

func (s *screen) awaitTitle(want string) {
	s.tb.Helper()
	s.await("the title "+want, func() bool { return s.title() == want+" - Kedge" })
}

func (s *screen) tryXdotool(args ...string) (string, error) {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = s.env
	out, err := cmd.CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

func (s *screen) xdotool(args ...string) {
	s.tb.Helper()
	if out, err := s.tryXdotool(args...); err != nil {
		s.tb.Fatalf("xdotool %v: %v\n%s", args, err, out)
	}
}

func (s *screen) title() string {
	title, err := s.tryXdotool("search", "--onlyvisible", "--name", "Kedge$", "getwindowname")
	if err != nil {
		return ""
	}
	return title
}

func (s *screen) press(keys ...string) { s.xdotool(append([]string{"key"}, keys...)...) }

// answer types into the open file dialog and accepts.
func (s *screen) answer(name string) {
	s.xdotool("type", name)
	s.press("Return")
}

func (s *screen) moveTo(p image.Point) { s.xdotool("mousemove", fmt.Sprint(p.X), fmt.Sprint(p.Y)) }

func (s *screen) click(p image.Point) {
	s.moveTo(p)
	s.xdotool("click", "1")
}

// framebuffer returns the server's own pixels, which it keeps as an XWD file: blue, green, red and a spare byte.
func (s *screen) framebuffer() []byte {
	file, err := os.Open(s.path("Xvfb_screen0"))
	check(s.tb, err)
	defer func() { check(s.tb, file.Close()) }()
	info, err := file.Stat()
	check(s.tb, err)
	xwd, err := syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_SHARED)
	check(s.tb, err)
	s.tb.Cleanup(func() { check(s.tb, syscall.Munmap(xwd)) })
	return xwd[binary.BigEndian.Uint32(xwd)+12*binary.BigEndian.Uint32(xwd[76:]):]
}

func (s *screen) look() *image.RGBA {
	if s.pixels == nil {
		s.pixels = s.framebuffer()
	}
	shot := image.NewRGBA(image.Rect(0, 0, 1280, 720))
	for i := 0; i < len(shot.Pix); i += 4 {
		shot.Pix[i], shot.Pix[i+1], shot.Pix[i+2], shot.Pix[i+3] = s.pixels[i+2], s.pixels[i+1], s.pixels[i], 0xff
	}
	return shot
}

// find counts the pixels of a part of the screen that pass a test, and returns their middle.
func (s *screen) find(part image.Rectangle, passes func(color.RGBA) bool) (count int, middle image.Point) {
	shot := s.look()
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			if passes(shot.RGBAAt(x, y)) {
				count, middle = count+1, middle.Add(image.Pt(x, y))
			}
		}
	}
	return count, middle.Div(max(count, 1))
}

// awaitPixels waits for a count of pixels within bounds, and returns their middle.
func (s *screen) awaitPixels(what string, part image.Rectangle, passes func(color.RGBA) bool, least, most int) (middle image.Point) {
	s.tb.Helper()
	s.await(what, func() bool {
		var count int
		count, middle = s.find(part, passes)
		return count >= least && count <= most
	})
	return middle
}
