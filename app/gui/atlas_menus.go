package gui

import (
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"kedge/app/session"
	"kedge/app/study"
	"kedge/app/study/exhibit"
	"kedge/app/workbench"
)

// atlasMenus are the commands for an atlas that has been built. The fields are those that have a button too.
type atlasMenus struct {
	commandSet
	shows, colourings                      []*command
	frame, wireframe, laid, rest           *command
	back, next, play, earlier, later       *command
	place, doubtful, accept, report, build *command
}

var showNames = []string{exhibit.Mean: "Mean", exhibit.Shape: "Shape", exhibit.Gallery: "Gallery"}

var atlasPointerHelp = [][2]string{
	{"Drag", "Orbit, or move a landmark"},
	{"Right-drag", "Pan; also Shift and drag"},
	{"Scroll", "Zoom"},
	{"Click", "Select a landmark, or a shape of the gallery"},
	{"Double click", "Show a shape of the gallery alone"},
	{"Escape", "Select no landmark"},
}

// atlasFileMenu serves an atlas whether or not it has been built. more are further commands.
func atlasFileMenu(bench *workbench.Workbench, file *fileMenu, more ...*command) menu {
	commands := append([]*command{file.atlas, file.open, file.openRecent, file.openSample, nil}, more...)
	return menu{"File", append(commands,
		newCommand("Go back to the pair", func() { bench.ShowsAtlas = false }), newCommand("Close the atlas", bench.CloseAtlas).on(ctrl, fyne.KeyW), nil, file.quit)}
}

func newAtlasMenus(bench *workbench.Workbench, files *fileDialogs, file *fileMenu, stage *atlasStage, player *atlasPlayer) *atlasMenus {
	c, a := &atlasMenus{}, stage.atlas
	c.report = newCommand("Open the report", func() {
		page, _ := filepath.Abs(filepath.Join(a.Study.Folder, study.ReportFile))
		if err := fyne.CurrentApp().OpenURL(&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(page), "/")}); err != nil {
			files.refuse("The report was not opened", fmt.Errorf("%s: %w", page, err))
		}
	})
	c.build = newCommand("Take in new and changed files", func() { a.Rebuild(a.Study.Settings) }).on(0, fyne.KeyF5)
	settings := newCommand("Settings…", func() { files.askForAtlas(a.Study, true) })
	c.menus = []menu{atlasFileMenu(bench, file, c.report, c.build, settings, nil), c.viewMenu(bench, a), c.shapesMenu(a, player), c.landmarksMenu(files, stage)}
	c.pointerHelp = atlasPointerHelp
	c.others = map[fyne.KeyName]func(){
		fyne.KeyEscape: func() { stage.placing, a.Selected = false, exhibit.None },
		fyne.KeyEnter:  a.Accept,
	}
	return c
}

func (c *atlasMenus) viewMenu(bench *workbench.Workbench, a *workbench.Atlas) menu {
	for show, key := range []fyne.KeyName{exhibit.Mean: fyne.KeyM, exhibit.Shape: fyne.KeyS, exhibit.Gallery: fyne.KeyG} {
		c.shows = append(c.shows, newCommand(showNames[show], func() { a.Show = exhibit.Show(show) }).on(0, key).ticked(func() bool { return a.Show == exhibit.Show(show) }))
	}
	for i, colouring := range exhibit.Colourings {
		c.colourings = append(c.colourings, newCommand(colouring.Name(), func() { a.Colouring = colouring }).on(0, fyne.KeyName(fmt.Sprint(i+1))).
			ticked(func() bool { return a.Colouring == colouring }).when(func() bool { return a.Unavailable(colouring) == "" }))
	}
	var differences, axes []*command
	for i, d := range a.Differences {
		differences = append(differences, newCommand(fmt.Sprintf("%.24s and %.24s", d.From, d.To), func() { a.Colouring, a.Difference = exhibit.GroupDifference, i }).
			ticked(func() bool { return a.Difference == i }))
	}
	for _, axis := range session.Axes {
		axes = append(axes, newCommand(axisName(axis), func() { a.SetUp(axis) }).ticked(func() bool { return a.Up() == axis }))
	}
	c.rest = newCommand("Back to the mean", func() { a.Scores, a.Show = nil, exhibit.Mean }).on(0, fyne.Key0).when(a.IsDeformed)
	c.frame = newCommand("Frame the shapes", a.ResetCamera).on(0, fyne.KeyF)
	c.wireframe = toggle("Wireframe", func() *bool { return &a.Wireframe }).on(0, fyne.KeyW)
	c.laid = toggle("The atlas's mesh in place of the shape", func() *bool { return &a.Laid }).on(0, fyne.KeyA)
	return menu{"View", []*command{
		c.shows[0], c.shows[1], c.shows[2], c.rest, nil,
		submenu("Colour by", c.colourings...), submenu("Compare the groups", differences...).when(func() bool { return len(differences) > 0 }),
		c.laid, c.wireframe, nil, c.frame, submenu("Up axis", axes...), lookMenu(bench.Settings),
	}}
}

func (c *atlasMenus) shapesMenu(a *workbench.Atlas, player *atlasPlayer) menu {
	step := func(count int) func() {
		return func() {
			player.setPlaying(false)
			if a.Show == exhibit.Mean {
				a.Show = exhibit.Shape
			} else {
				a.Step(count)
			}
		}
	}
	hasPages := func() bool {
		_, pages := a.Page()
		return a.Show == exhibit.Gallery && pages > 1
	}
	c.back, c.next = newCommand("Previous shape", step(-1)).on(0, fyne.KeyLeft), newCommand("Next shape", step(1)).on(0, fyne.KeyRight)
	c.play = newCommand("Play or pause", func() { player.setPlaying(!player.isPlaying()) }).on(0, fyne.KeySpace)
	c.earlier = newCommand("Previous page of the gallery", func() { a.TurnPage(-1) }).on(0, fyne.KeyPageUp).when(hasPages)
	c.later = newCommand("Next page of the gallery", func() { a.TurnPage(1) }).on(0, fyne.KeyPageDown).when(hasPages)
	return menu{"Shapes", []*command{
		c.next, c.back, c.play, nil, c.later, c.earlier, nil,
		newCommand("The most suspect first", func() { a.SortShapes(!a.SuspectsFirst) }).ticked(func() bool { return a.SuspectsFirst }),
	}}
}

func (c *atlasMenus) landmarksMenu(files *fileDialogs, stage *atlasStage) menu {
	a := stage.atlas
	c.undo = newCommand("Undo", a.Undo).on(ctrl, fyne.KeyZ).when(a.CanUndo)
	c.redo = newCommand("Redo", a.Redo).on(ctrlShift, fyne.KeyZ).when(a.CanRedo)
	c.place = newCommand("Place a landmark", func() { stage.setPlacing(!stage.placing) }).on(0, fyne.KeyL).ticked(func() bool { return stage.placing })
	c.doubtful = newCommand("Next doubtful landmark", a.GoToDoubtful).on(0, fyne.KeyN).when(func() bool { return len(a.Landmarks.List) > 0 })
	c.accept = newCommand("Accept it where it is", a.Accept).on(0, fyne.KeyReturn).when(a.CanAccept)
	load := newCommand("Load a file for this shape…", func() {
		files.choose(request{title: "Load the landmarks of " + a.Specimens[a.Current].Name, extensions: landmarkExtensions, chosen: a.LoadLandmarks})
	}).when(func() bool { return a.CanShow(a.Current) })
	return menu{"Landmarks", []*command{
		c.undo, c.redo, nil, c.doubtful, c.accept, newCommand("Take its correction back", a.Uncorrect).when(a.IsCorrected), nil,
		c.place, newCommand("Delete it from all shapes", a.RemoveLandmark).on(0, fyne.KeyDelete).when(a.CanRemove), load, nil,
		toggle("Hide the landmarks", func() *bool { return &a.HidesLandmarks }).on(0, fyne.KeyH),
	}}
}
