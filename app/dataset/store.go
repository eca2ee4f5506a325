package dataset

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"kedge/algo"
	"kedge/app/session"
	"kedge/app/view"
)

// State is what is kept of a data set as a whole.
type State struct {
	// Path says which data set this is, for whoever looks into the folder.
	Path string `json:"path"`
	// Current is the number of the pair that was last on show.
	Current int `json:"current"`
	// Round starts at 1, and goes up when all pairs are to be matched with other Options.
	Round   int           `json:"round"`
	Options *algo.Options `json:"options"`
}

// Store keeps the work on one data set in a folder. Each pair has files of its own, so two
// windows can share it. It writes in the background, and is safe for concurrent use.
type Store struct {
	folder string
	writer *writer
}

// OpenStore returns the store of a data set, under a folder that holds those of all. failed
// hears, on another goroutine, of each file that cannot be written.
func OpenStore(stores, path string, failed func(error)) (*Store, error) {
	root := Root(path)
	folder := filepath.Join(stores, digest(root))
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, fmt.Errorf("the work on %s cannot be kept: %w", root, err)
	}
	return &Store{folder: folder, writer: &writer{failed: failed, waiting: map[string]*content{}}}, nil
}

// Flush waits until all has been written, and tries what failed once more.
func (s *Store) Flush() error { return s.writer.flush() }

// Err returns why something that was handed to the store is not written, or nil. It does not wait.
func (s *Store) Err() error { return s.writer.failure() }

// Unwritten returns the sessions that could not be written, but for an item's, which may be nil.
func (s *Store) Unwritten(except *Item) []*session.Session {
	unwritten := s.writer.failedSessions()
	if except != nil {
		delete(unwritten, s.stampedPath(except, session.Extension))
	}
	return slices.Collect(maps.Values(unwritten))
}

func (s *Store) statePath() string            { return filepath.Join(s.folder, "state.json") }
func (s *Store) recordPath(item *Item) string { return filepath.Join(s.folder, item.key+".json") }

// stampedPath holds the stamp, so that work on files that have changed is set aside and not overwritten.
func (s *Store) stampedPath(item *Item, extension string) string {
	return filepath.Join(s.folder, item.key+"-"+item.Stamp+extension)
}

// readJSON leaves the value alone if there is no file.
func readJSON[T any](path string, value *T) error {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err == nil {
		err = json.Unmarshal(data, value)
	}
	if err != nil {
		return fmt.Errorf("%s: %w; delete that file to do without what it held", path, err)
	}
	return nil
}

func keepJSON[T any](s *Store, path string, value T) {
	s.writer.put(path, &content{write: func(w io.Writer) error { return json.NewEncoder(w).Encode(value) }})
}

// State returns the data set's state.
func (s *Store) State() (State, error) {
	state := State{Round: 1}
	err := readJSON(s.statePath(), &state)
	return state, err
}

// KeepState writes the data set's state.
func (s *Store) KeepState(state State) { keepJSON(s, s.statePath(), state) }

// Items gives each pair its record. If a pair's files have changed, only its note stays, and its mark as an earlier one.
func (s *Store) Items(pairs []Pair) ([]Item, error) {
	items, repeats := make([]Item, len(pairs)), map[string]int{}
	for i, pair := range pairs {
		name := digest(pair.Source, pair.Target, pair.Method, fmt.Sprint(pair.Partial, pair.Points))
		item := Item{Pair: pair, Number: i, key: digest(name, strconv.Itoa(repeats[name]))}
		repeats[name]++
		if err := readJSON(s.recordPath(&item), &item.Record); err != nil {
			return nil, err
		}
		if stamp := pair.stampNow(); stamp != item.Stamp {
			item.Outdate()
			item.Stamp, item.Round = stamp, 0
		}
		if item.Round == 0 && pair.IsFromBatch() {
			item.Round, item.Figures = 1, &Figures{Error: known(pair.Error), Confidence: known(pair.Confidence)}
		}
		items[i] = item
	}
	return items, nil
}

// KeepRecord writes an item's record.
func (s *Store) KeepRecord(item *Item) { keepJSON(s, s.recordPath(item), item.Record) }

// KeepSession writes a snapshot of an item's session.
func (s *Store) KeepSession(item *Item, snapshot *session.Session) {
	s.writer.put(s.stampedPath(item, session.Extension), &content{session: snapshot})
}

// Open returns an item's session as it was last kept, or else reads its pair.
func (s *Store) Open(item *Item) (Opened, error) {
	opened, err := s.open(item)
	if err == nil {
		opened.Steady = item.Shared
	}
	return opened, err
}

func (s *Store) open(item *Item) (Opened, error) {
	path := s.stampedPath(item, session.Extension)
	if waiting := s.writer.peek(path); waiting != nil {
		v, err := view.Open(waiting.session.Snapshot())
		return Opened{Viewer: v}, err
	}
	if isFile(path) {
		v, err := view.OpenFile(path)
		return Opened{Viewer: v}, err
	}
	return item.Open()
}

// KeepThumbnail writes an item's picture.
func (s *Store) KeepThumbnail(item *Item, picture image.Image) {
	s.writer.put(s.stampedPath(item, ".png"), &content{isPicture: true, write: func(w io.Writer) error { return png.Encode(w, picture) }})
}

// Thumbnail returns the picture that was kept, or nil.
func (s *Store) Thumbnail(item *Item) image.Image {
	data, err := os.ReadFile(s.stampedPath(item, ".png"))
	if err != nil {
		return nil
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil
	}
	return picture
}
