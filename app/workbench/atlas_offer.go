package workbench

import (
	"fmt"
	"os"
	"path/filepath"

	"kedge/app/batch"
	"kedge/app/internal/demo"
	"kedge/app/study"
)

// groupsFile is taken for the groups of the shapes in its folder, unless the user says otherwise.
const groupsFile = "groups.csv"

// withFolder gives a study of the shapes in some folder its usual place, beside that. It takes the settings of an atlas that is there.
func withFolder(s *study.Study, source string) *study.Study {
	if full, err := filepath.Abs(source); err == nil {
		source = full
	}
	s.Folder = source + "-atlas"
	if saved, err := study.SavedSettings(s.Folder); err == nil {
		s.Settings = saved
	} else if _, err := os.Stat(filepath.Join(source, groupsFile)); err == nil {
		s.Groups = filepath.Join(source, groupsFile)
	}
	return s
}

// atlasToOffer returns nil unless a path is a folder of more than a pair.
func atlasToOffer(path string) *study.Study {
	if s, err := study.Collect(path); err == nil && s.Source != "" && len(s.Files) > 2 {
		return withFolder(s, path)
	}
	return nil
}

// OfferAtlas asks how to build the atlas of a folder or of a list of files. It opens a folder of results at once.
func (w *Workbench) OfferAtlas(path string) {
	if study.Is(path) {
		w.OpenAtlas(path)
		return
	}
	w.files.read(task{"Reading " + filepath.Base(path), atlasNotBuilt}, func() work {
		return func() (func(), error) {
			s, err := study.Collect(path)
			if err != nil {
				return nil, err
			}
			if s.Source == "" {
				path = filepath.Join(filepath.Dir(path), batch.Stem(path))
			}
			return func() { w.offer(withFolder(s, path)) }, nil
		}
	})
}

func (w *Workbench) offer(s *study.Study) {
	if w.AskForAtlas == nil {
		w.BuildAtlas(s)
	} else {
		w.AskForAtlas(s)
	}
}

// offerNotice returns that of a data set's folder, or nil.
func (w *Workbench) offerNotice() *Notice {
	if w.walk == nil || w.walk.offered == nil {
		return nil
	}
	s := w.walk.offered
	return &Notice{
		Text:    fmt.Sprintf("An atlas brings all %d shapes into correspondence, with their mean and their landmarks.", len(s.Files)),
		Actions: []Action{{"Make the atlas…", func() { w.offer(s) }}},
	}
}

// atlasNotices are for the pair's side of the window.
func (w *Workbench) atlasNotices() (notices []Notice) {
	if offer := w.offerNotice(); offer != nil {
		notices = append(notices, *offer)
	}
	if a := w.atlas; a != nil {
		words := "The atlas " + a.Name() + " is open."
		if a.build != nil {
			words = "The atlas " + a.Name() + " is being built."
		}
		notices = append(notices, Notice{Text: words, Actions: []Action{{"Show it", func() { w.ShowsAtlas = true }}}})
	}
	return notices
}

// SampleAtlas is a built-in collection.
type SampleAtlas struct {
	Name   string
	folder string
	write  func(folder string) error
}

// SampleAtlases lists the built-in collections.
var SampleAtlases = []SampleAtlas{{"A collection", demo.Heads, demo.WriteHeads}, {"A sequence", demo.Frames, demo.WriteFrames}}

// OpenSampleAtlas writes a built-in collection beside the settings, and builds its atlas there.
func (w *Workbench) OpenSampleAtlas(which SampleAtlas) {
	w.files.read(task{"Making the sample", "The sample was not opened"}, func() work {
		samples := filepath.Join(filepath.Dir(w.Settings.path), "samples")
		return func() (_ func(), err error) {
			if w.Settings.path == "" {
				if samples, err = os.MkdirTemp("", "kedge-samples-"); err != nil {
					return nil, err
				}
			}
			folder := filepath.Join(samples, which.folder)
			if err := which.write(folder); err != nil {
				return nil, err
			}
			s, err := study.Collect(folder)
			if err != nil {
				return nil, err
			}
			withFolder(s, folder).Sequence = which.folder == demo.Frames
			return func() { w.BuildAtlas(s) }, nil
		}
	})
}
