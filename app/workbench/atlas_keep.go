package workbench

import (
	"fmt"
	"slices"
	"time"

	"kedge/app/study"
	"kedge/app/study/report"
)

// keeping is the state of an atlas's files.
type keeping struct {
	// saved are the edits that the folder is known to have, and unsaved is why it lacks the latest, or nil.
	saved   study.Edits
	unsaved error
	// due is set while an export waits for a pause in the editing.
	due *time.Timer
	// remarks are what reading and writing files had to say.
	remarks []string
}

// exportPause is how long the exports wait for a further edit.
const exportPause = time.Second

// save writes the corrections at once, and all that they bear on soon.
func (a *Atlas) save() {
	w, folder := a.bench, a.Study.Folder
	w.files.write(task{"Saving the corrections", "The corrections were not saved"}, func() work {
		edits, last := a.Landmarks.Edits, a.saved
		a.saved = edits
		return func() (func(), error) {
			setAside, err := edits.Save(folder, last)
			if err != nil {
				w.host.Post(func() { a.saved, a.unsaved = last, err })
			}
			return func() {
				if a.unsaved = nil; setAside != "" {
					a.remark("The folder had other corrections, perhaps from a second window. They are now in " + setAside + ".")
				}
			}, err
		}
	})
	if a.due != nil {
		a.due.Stop()
	}
	a.due = time.AfterFunc(exportPause, func() { w.host.Post(a.exportNow) })
}

func (a *Atlas) remark(remarks ...string) {
	for _, remark := range remarks {
		if !slices.Contains(a.remarks, remark) {
			a.remarks = append(a.remarks, remark)
		}
	}
}

// exportNow starts the export that is due, if there is one.
func (a *Atlas) exportNow() {
	if a.due != nil && a.unsaved == nil {
		a.due.Stop()
		a.due = nil
		a.export(a.Results, a.Landmarks)
	}
}

func (a *Atlas) export(results *study.Results, landmarks *study.Landmarks) {
	w := a.bench
	w.files.write(task{"Writing the atlas's files", "The atlas's files were not all written"}, func() work {
		draw := w.DrawFrame
		return func() (func(), error) {
			warnings, err := results.Export(w.context, landmarks, nil)
			if err == nil {
				err = report.Write(w.context, results, landmarks, report.Options{Draw: draw})
			}
			return func() {
				a.remark(warnings...)
				if a.due == nil {
					a.Message = "The files in " + a.Name() + " are up to date"
				}
			}, err
		}
	})
}

func (a *Atlas) atStake() string {
	return fmt.Sprintf("The latest corrections of %s could not be saved: %v.", a.Name(), a.unsaved)
}

// leavingAtlas runs something that closes the atlas, once the user has heard of any corrections that could not be saved.
func (w *Workbench) leavingAtlas(proceed func()) {
	a := w.atlas
	if a != nil && a.unsaved != nil && w.ConfirmLoss != nil {
		w.ConfirmLoss(a.atStake(), proceed)
		return
	}
	if a != nil {
		a.exportNow()
	}
	proceed()
}
