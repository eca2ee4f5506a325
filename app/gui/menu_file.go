package gui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"kedge/app/chart"
	"kedge/app/picture"
	"kedge/app/session"
	"kedge/app/workbench"
)

// fileMenu opens, saves and exports. Its fields are the commands that have a button too.
type fileMenu struct {
	menu
	open, saveMap, importMap, loadTruth, figure, quit *command
	atlas, openRecent, openSample                     *command
	openShape                                         [2]*command
	samples, sampleAtlases                            []*command
	exportPlots                                       map[chart.Kind]*command
	recent                                            func() []*command
}

func newFileMenu(bench *workbench.Workbench, files *exportDialogs, player *player, quit func()) *fileMenu {
	c := &fileMenu{exportPlots: map[chart.Kind]*command{}}
	c.recent = func() []*command { return recentCommands(bench) }
	c.open = newCommand("Open…", files.chooseToOpen).on(ctrl, fyne.KeyO)
	for _, side := range session.Sides {
		c.openShape[side] = newCommand("Open the "+side.String()+"…", func() { files.chooseShape(side) }).on(ctrl, fyne.KeyName(fmt.Sprint(int(side)+1)))
	}
	for _, sample := range workbench.Samples {
		c.samples = append(c.samples, newCommand(sample.Name, func() { bench.OpenSample(sample) }))
	}
	for _, sample := range workbench.SampleAtlases {
		c.sampleAtlases = append(c.sampleAtlases, newCommand(sample.Name, func() { bench.OpenSampleAtlas(sample) }))
	}
	c.atlas = newCommand("Open a collection as an atlas…", files.chooseCollection).on(ctrlShift, fyne.KeyO)
	var plots []*command
	for _, kind := range append([]chart.Kind{chart.AllErrorCurves}, chart.Kinds...) {
		c.exportPlots[kind] = newCommand(kind.Title()+"…", func() { files.exportPlot(kind) }).when(func() bool {
			return bench.HasMap() && (!kind.NeedsTruth() || bench.Truth() != nil)
		})
		plots = append(plots, c.exportPlots[kind])
	}
	c.importMap = newCommand("Load another tool's map…", files.chooseMap).on(ctrl, fyne.KeyI).when(bench.HasPair)
	c.loadTruth = newCommand("Load a truth…", files.chooseTruth).on(ctrl, fyne.KeyT).when(bench.HasPair)
	c.saveMap = newCommand("Save the map…", files.saveMap).on(ctrl, fyne.KeyM).when(bench.HasMap)
	c.figure = newCommand("Maps side by side as PNG…", files.exportFigure).on(ctrlShift, fyne.KeyE).when(bench.HasMap)
	c.quit = newCommand("Quit", quit).on(ctrl, fyne.KeyQ)
	hasRecent := func() bool { return len(bench.Settings.Recent) > 0 }
	c.openRecent = &command{label: "Open recent", children: c.recent, enabled: hasRecent}
	c.openSample = submenu("Open a sample", slices.Concat(c.samples, []*command{nil}, c.sampleAtlases)...)
	c.menu = menu{"File", []*command{
		c.open, c.openShape[0], c.openShape[1], c.atlas, c.openRecent, c.openSample,
		newCommand("Reload the shapes", bench.Reload).on(0, fyne.KeyF5).when(func() bool { return bench.ShapePaths() != [2]string{} }),
		nil, c.importMap, c.loadTruth,
		newCommand("Take equal vertex numbers as the truth", func() { bench.LoadTruth("identity") }).when(func() bool {
			return bench.HasPair() && bench.Session.Size(session.Source) == bench.Session.Size(session.Target)
		}),
		nil,
		newCommand("Save the session", func() { files.save(func() {}) }).on(ctrl, fyne.KeyS).when(bench.HasShape),
		newCommand("Save the session as…", func() { files.saveAs(func() {}) }).on(ctrlShift, fyne.KeyS).when(bench.HasShape),
		c.saveMap,
		submenu("Export",
			newCommand("Picture as PNG…", files.exportPNG).on(ctrl, fyne.KeyE).when(bench.HasShape),
			c.figure,
			newCommand("Growth as an animation…", func() { files.exportAnimation(picture.Growth) }).when(player.hasSteps),
			newCommand("Morph as an animation…", func() { files.exportAnimation(picture.Morph) }).when(bench.HasMap),
			newCommand("Turntable as an animation…", func() { files.exportAnimation(picture.Turntable) }).when(bench.HasShape),
			newCommand("Both shapes as coloured PLY…", files.exportPLY).when(bench.HasPair),
			submenu("A plot as SVG, PDF or CSV", plots...)),
		nil, c.quit,
	}}
	return c
}

func recentCommands(bench *workbench.Workbench) []*command {
	var commands []*command
	for _, paths := range bench.Settings.Recent {
		var names []string
		for _, path := range paths {
			names = append(names, shorten(filepath.Base(path), textSize, 220))
		}
		commands = append(commands, newCommand(strings.Join(names, " to "), func() { bench.Open(paths, false) }))
	}
	return commands
}
