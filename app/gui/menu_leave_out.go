package gui

import (
	"fyne.io/fyne/v2"

	"kedge/app/session"
	"kedge/app/workbench"
)

// leaveOutMenu keeps parts of the shapes out of the match.
type leaveOutMenu struct {
	submenu, region, piece, takeBack *command
	// takeAllBack is indexed by Side.
	takeAllBack [2]*command
}

func newLeaveOutMenu(bench *workbench.Workbench, files *fileDialogs) *leaveOutMenu {
	c := &leaveOutMenu{}
	hasRegion := func() bool { return bench.HasRegion() }
	c.region = newCommand("Leave the brushed region out", bench.IgnoreRegion).on(0, fyne.KeyE).when(hasRegion)
	c.piece = newCommand("Leave its whole piece out", bench.IgnorePiece).on(0, fyne.KeyC).when(hasRegion)
	c.takeBack = newCommand("Take the region back in", bench.IncludeRegion).on(0, fyne.KeyI).when(func() bool { return bench.CanTakeRegionBack() })
	commands := []*command{c.region, c.piece, c.takeBack}
	for _, side := range session.Sides {
		role := side.String()
		hasAny := func() bool { return len(bench.Ignored(side)) > 0 }
		c.takeAllBack[side] = newCommand("Take all of the "+role+" back in", func() { bench.IncludeAll(side) }).when(hasAny)
		commands = append(commands, nil,
			newCommand("Load the "+role+"'s list…", func() { files.chooseIgnored(side) }).when(func() bool { return bench.Subject(side) != nil }),
			newCommand("Save the "+role+"'s list…", func() { files.saveIgnored(side) }).when(hasAny),
			c.takeAllBack[side])
	}
	c.submenu = submenu("Leave out of the match", commands...)
	return c
}
