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
	change := func(label string, do func() error) *command {
		return newCommand(label, func() { bench.ChangeIgnored(do) })
	}
	hasRegion := func() bool { return bench.HasRegion() }
	c.region = change("Leave the brushed region out", func() error { return bench.LeaveRegionOut() }).on(0, fyne.KeyE).when(hasRegion)
	c.piece = change("Leave its whole piece out", func() error { return bench.LeavePieceOut() }).on(0, fyne.KeyC).when(hasRegion)
	c.takeBack = change("Take the region back in", func() error {
		bench.TakeRegionBack()
		return nil
	}).on(0, fyne.KeyI).when(func() bool { return bench.CanTakeRegionBack() })
	commands := []*command{c.region, c.piece, c.takeBack}
	for _, side := range session.Sides {
		role := side.String()
		hasAny := func() bool { return len(bench.Session.Ignored(side)) > 0 }
		c.takeAllBack[side] = change("Take all of the "+role+" back in", func() error { return bench.SetIgnored(side, nil) }).when(hasAny)
		commands = append(commands, nil,
			newCommand("Load the "+role+"'s list…", func() { files.chooseIgnored(side) }).when(func() bool { return bench.Subjects[side] != nil }),
			newCommand("Save the "+role+"'s list…", func() { files.saveIgnored(side) }).when(hasAny),
			c.takeAllBack[side])
	}
	c.submenu = submenu("Leave out of the match", commands...)
	return c
}
