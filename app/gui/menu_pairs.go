package gui

import (
	"fyne.io/fyne/v2"

	"kedge/app/dataset"
	"kedge/app/workbench"
)

// pairsMenu goes through a data set.
type pairsMenu struct {
	menu
	open, back, next, right, wrong, matchAll, export, close *command
}

var orderNames = []string{dataset.AsListed: "As listed", dataset.ByError: "By error", dataset.ByConfidence: "By confidence"}

// newPairsMenu calls writeNote to give the keys to the note's field.
func newPairsMenu(bench *workbench.Workbench, files *fileDialogs, writeNote func()) *pairsMenu {
	c := &pairsMenu{}
	walking := func() bool { return bench.Walk() != nil }
	mark := func(label string, mark dataset.Mark, key fyne.KeyName) *command {
		return newCommand(label, func() { bench.Walk().SetMark(mark) }).on(0, key).when(walking).
			ticked(func() bool { return walking() && bench.Walk().Current.Mark == mark })
	}
	c.open = newCommand("Open a data set…", files.chooseDataSet).on(ctrl, fyne.KeyD)
	c.back = newCommand("Previous pair", func() { bench.MovePair(-1) }).on(0, fyne.KeyPageUp).
		when(func() bool { return walking() && bench.Walk().Position() > 0 })
	c.next = newCommand("Next pair", func() { bench.MovePair(1) }).on(0, fyne.KeyPageDown).
		when(func() bool { return walking() && bench.Walk().Position() < len(bench.Walk().Stops)-1 })
	c.right, c.wrong = mark("Mark as right", dataset.Right, fyne.KeyR), mark("Mark as wrong", dataset.Wrong, fyne.KeyX)
	matchesAll := func() bool { return walking() && bench.Walk().MatchesAll }
	c.matchAll = newCommand("Match all pairs in the background", func() { bench.MatchAll(!matchesAll()) }).ticked(matchesAll).
		when(func() bool { return matchesAll() || walking() && bench.Walk().Unmatched() > 0 })
	c.export = newCommand("Export the marks, notes and figures as CSV…", files.exportMarks).when(walking)
	c.close = newCommand("Close the data set", bench.LeaveDataSet).when(walking)
	var orders []*command
	for order, name := range orderNames {
		orders = append(orders, newCommand(name, func() { bench.SortPairs(dataset.Order(order)) }).when(walking).
			ticked(func() bool { return walking() && bench.Walk().Order == dataset.Order(order) }))
	}
	c.menu = menu{"Data set", []*command{
		c.open, nil, c.next, c.back, submenu("Sort", orders...).when(walking), nil,
		c.right, c.wrong, newCommand("Write a note", writeNote).on(ctrl, fyne.KeyN).when(walking), c.export, nil,
		c.matchAll, newCommand("Match all again with these options", bench.MatchAllAgain).when(func() bool { return walking() && bench.HasPair() }),
		nil, c.close,
	}}
	return c
}
