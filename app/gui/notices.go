package gui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/workbench"
	"kedge/icons"
)

// noticesBench is what the bars use of the workbench.
type noticesBench interface {
	Dismiss(n workbench.Notice)
	Notices() []workbench.Notice
}

// noticeBars lie above the stage, and are as wide.
type noticeBars struct {
	*kit
	bench   noticesBench
	content fyne.CanvasObject
}

func newNoticeBars(k *kit, bench noticesBench, stage fyne.CanvasObject) *noticeBars {
	p := &noticeBars{kit: k, bench: bench}
	type state struct {
		notices []workbench.Notice
		width   float32
	}
	get := func() state { return state{p.bench.Notices(), stage.Size().Width} }
	same := func(a, b state) bool {
		return a.width == b.width && slices.EqualFunc(a.notices, b.notices, sameNotice)
	}
	bars := column(0)
	watchWith(p.kit, get, same, func(now state) {
		bars.Objects, bars.Hidden = nil, len(now.notices) == 0
		for _, notice := range now.notices {
			bars.Objects = append(bars.Objects, p.noticeBar(notice, now.width))
		}
		bars.Refresh()
	})
	p.content = bars
	return p
}

func sameNotice(a, b workbench.Notice) bool {
	return a.Text == b.Text && slices.EqualFunc(a.Actions, b.Actions, func(x, y workbench.Action) bool { return x.Label == y.Label })
}

func (p *noticeBars) noticeBar(notice workbench.Notice, width float32) fyne.CanvasObject {
	tint := p.look.Accent
	if notice.Warning {
		tint = warningAmber
	}
	buttons := row(4)
	for i, action := range notice.Actions {
		buttons.Add(newChip(p.kit, chipFace{label: action.Label, primary: i == 0}, action.Do))
	}
	buttons.Add(newChip(p.kit, chipFace{icon: icons.Close, hint: "Hide this notice"}, func() { p.bench.Dismiss(notice) }))
	words := paragraph(notice.Text, 12.5, max(width-buttons.MinSize().Width-36, 200), p.look.Text)
	// The words are wrapped to the window's width, and must not keep it from shrinking.
	body := sized(0, words.MinSize().Height, container.New(floating{}, column(0, spacer(), words, spacer())))
	return card(translucent(tint, 0x38), 0, inset(5, 12, container.NewBorder(nil, nil, nil, container.NewCenter(buttons), body)))
}
