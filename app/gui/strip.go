package gui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"kedge/app/dataset"
	"kedge/app/view"
	"kedge/app/workbench"
	"kedge/icons"
)

// stripBench is what the strip uses of the workbench.
type stripBench interface {
	SortPairs(order dataset.Order)
	Walk() *workbench.Walk
}

// strip shows a data set: the controls for the current pair, beside a row of thumbnails.
type strip struct {
	*kit
	bench   stripBench
	note    *entry
	content fyne.CanvasObject
}

func newStrip(k *kit, bench stripBench, menu *pairsMenu, tiles *filmstrip) *strip {
	s := &strip{kit: k, bench: bench}
	position := s.live(bold(text("", 12, s.look.Text)), s.about(func(walk *workbench.Walk) string {
		return view.Count(walk.Position()+1) + " of " + view.Count(len(walk.Stops))
	}))
	position.Alignment = fyne.TextAlignCenter
	moves := container.NewBorder(nil, nil, s.button(chipFace{icon: icons.Back}, menu.back), s.button(chipFace{icon: icons.Next}, menu.next),
		container.New(floating{}, position))
	marks := container.NewGridWithRows(1,
		s.button(chipFace{label: "Right", icon: icons.Tick, filled: true}, menu.right),
		s.button(chipFace{label: "Wrong", icon: icons.Close, filled: true}, menu.wrong))
	current := sized(controlsWidth, 0, inset(4, panelMargin, column(3, moves, marks, s.noteField(menu))))

	order := s.choice(func() []string { return orderNames }, func() int {
		if walk := bench.Walk(); walk != nil {
			return int(walk.Order)
		}
		return 0
	}, func(i int) { bench.SortPairs(dataset.Order(i)) })
	matchAll := s.chip(func() chipFace {
		face := chipFace{label: "Match all", filled: true, hint: menu.matchAll.hint(), disabled: !menu.matchAll.isEnabled()}
		if menu.matchAll.checked() {
			face.label, face.on, face.hint = view.Count(bench.Walk().Unmatched())+" to go", true, "Stop matching all pairs"
		}
		return face
	}, menu.matchAll.do)
	ends := container.NewBorder(nil, nil, nil, s.button(chipFace{icon: icons.Close}, menu.close),
		s.button(chipFace{label: "CSV", icon: icons.Export}, menu.export))
	whole := sized(152, 0, inset(4, panelMargin, column(3, ends, matchAll, order)))

	s.content = s.when(func() bool { return bench.Walk() != nil },
		column(0, s.rule(), container.New(edges{left: current, right: whole}, current, whole, tiles)))
	return s
}

// about returns a text of the data set, which is empty while none is open.
func (s *strip) about(describe func(*workbench.Walk) string) func() string {
	return func() string {
		if walk := s.bench.Walk(); walk != nil {
			return describe(walk)
		}
		return ""
	}
}

func (s *strip) noteField(menu *pairsMenu) fyne.CanvasObject {
	// The field lets go of the keys when the pair changes, or it would keep the last one's note.
	watch(s.kit, s.about(func(walk *workbench.Walk) string { return fmt.Sprint(walk.Name(), walk.Current.Number) }), func(string) {
		if s.note.focused() {
			s.canvas.Unfocus()
		}
	})
	s.note = s.boundEntry(s.about(func(walk *workbench.Walk) string { return walk.Current.Note }), func(note string) error {
		if walk := s.bench.Walk(); walk != nil {
			walk.SetNote(note)
		}
		return nil
	})
	s.note.PlaceHolder = "Note"
	s.note.onKey = func(key fyne.KeyName) bool {
		for _, move := range []*command{menu.back, menu.next} {
			if key == move.key && move.isEnabled() {
				move.do()
				return true
			}
		}
		return false
	}
	return s.note
}
