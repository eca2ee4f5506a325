package gui

import "fyne.io/fyne/v2"

// stepMenu moves through the steps of a match.
type stepMenu struct {
	menu
	play, first, back, next, last *command
}

func newStepMenu(player *player) *stepMenu {
	c := &stepMenu{}
	move := func(label string, key fyne.KeyName, to func(shown, count int) int) *command {
		return newCommand(label, func() { player.seek(to(player.position())) }).on(0, key).when(player.hasSteps)
	}
	c.play = newCommand("Play or pause", func() { player.setPlaying(!player.playing) }).on(0, fyne.KeySpace).when(player.hasSteps)
	c.first = move("First step", fyne.KeyHome, func(_, _ int) int { return 0 })
	c.back = move("Step back", fyne.KeyLeft, func(shown, _ int) int { return shown - 1 })
	c.next = newCommand("Step on", player.stepOn).on(0, fyne.KeyRight).when(player.hasSteps)
	c.last = move("Last step", fyne.KeyEnd, func(_, count int) int { return count - 1 })
	c.menu = menu{"Steps", []*command{c.play, c.first, c.back, c.next, c.last}}
	return c
}
