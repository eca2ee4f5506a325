package study

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/app/cargo"
	"kedge/meshio"
)

// ledgerFile lists, in the folder of work, the files that were exported. Each has a digest of its content's sources, or "".
const ledgerFile = "exported.json"

// exporter writes a folder's files. It leaves alone those that have not changed, and removes those that it no longer has.
type exporter struct {
	*Results
	landmarks   *Landmarks
	before, now map[string]string
	warnings    []string
}

// Export writes the laid meshes, the landmarks and the statistics. It returns warnings about what it had to write otherwise than asked.
// progress may be nil.
func (r *Results) Export(ctx context.Context, landmarks *Landmarks, progress func(done float64)) (warnings []string, err error) {
	e, ledger := &exporter{Results: r, landmarks: landmarks, now: map[string]string{}}, filepath.Join(r.Folder, workFolder, ledgerFile)
	if readJSON(ledger, &e.before) != nil {
		e.before = nil // then all is written again
	}
	places := make([]meshio.Places, len(r.Specimens))
	for k := range r.Specimens {
		if progress != nil {
			progress(float64(k) / float64(len(places)))
		}
		if err = ctx.Err(); err == nil && r.hasMesh(k) {
			places[k], err = e.writeSpecimen(k)
		}
		if err != nil {
			break
		}
	}
	if err == nil {
		err = errors.Join(e.writeLandmarkTables(places), e.writeStatistics())
	}
	if err == nil {
		err = e.removeOutdated()
	} else { // the files that were not reached are still there
		for name, digest := range e.before {
			if _, isNew := e.now[name]; !isNew {
				e.now[name] = digest
			}
		}
	}
	return e.warnings, errors.Join(err, writeJSON(ledger, e.now))
}

// write makes a file of the folder, unless it has been made from the same sources. Without any it is always made.
func (e *exporter) write(name string, write func(path string) error, sources ...string) error {
	path, digest := filepath.Join(e.Folder, name), ""
	if name = filepath.ToSlash(name); len(sources) > 0 {
		digest = digestOfTexts(sources...)
	}
	if digest == "" || e.before[name] != digest || !isFile(path) {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := write(path); err != nil {
			return err
		}
	}
	e.now[name] = digest
	return nil
}

func digestOfTexts(texts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(texts, "\x00")))
	return hex.EncodeToString(sum[:12])
}

// removeOutdated removes the files of earlier exports that this one has not made, lest they pass for its results.
func (e *exporter) removeOutdated() error {
	kept := map[string]bool{}
	for name := range e.now {
		kept[strings.ToLower(name)] = true // on some systems those are one file
	}
	for _, name := range slices.Sorted(maps.Keys(e.before)) {
		if kept[strings.ToLower(name)] || !filepath.IsLocal(name) {
			continue
		}
		if err := os.Remove(filepath.Join(e.Folder, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// writeSpecimen writes the mesh and the landmarks on one specimen, and returns the landmarks.
func (e *exporter) writeSpecimen(k int) (meshio.Places, error) {
	s, fit := &e.Specimens[k], &e.Atlas.Fits[k]
	places, err := e.placesOn(k)
	if err != nil {
		return places, err
	}
	laid := e.Atlas.Laid(k)
	laid.Space = places.Space
	format := e.formatFor(s, laid)
	err = e.write(filepath.Join(shapesFolder, s.Name+format), func(path string) error { return e.writeLaid(path, laid, fit.Mirrored) }, fit.Key, e.Settings.Template)
	if err != nil || len(places.List) == 0 {
		return places, err
	}
	if places.Space == "" {
		places.Space = e.inferredSpace()
	}
	return places, e.write(filepath.Join(landmarksFolder, s.Name+".mrk.json"), func(path string) error { return meshio.WritePlaces(path, places) }, fmt.Sprint(places))
}

// formatFor returns the extension for the mesh on a specimen, which is PLY where the one that is wanted cannot hold it.
func (e *exporter) formatFor(s *Specimen, laid *geom.Shape) string {
	format := e.Settings.Format
	if format == "" {
		format = extensionOf(s.Path)
	}
	var cause string
	switch isGLTF := format == ".glb" || format == ".gltf"; {
	case !slices.Contains(meshio.BareExtensions(), format):
		cause = "Kedge does not write " + format + " files"
	case format == ".stl" && laid.IsCloud():
		cause = "STL cannot hold a point cloud"
	case isGLTF && slices.ContainsFunc(laid.Points, func(p geom.Vec) bool { return !p.IsFinite() }):
		cause = "glTF cannot hold a mesh with a missing part"
	default:
		return format
	}
	if warning := cause + ", so such shapes are written as PLY."; !slices.Contains(e.warnings, warning) {
		e.warnings = append(e.warnings, warning)
	}
	return ".ply"
}

// writeLaid keeps all else of the template's file if the user has chosen that, and it has the format.
func (e *exporter) writeLaid(path string, laid *geom.Shape, mirrored bool) error {
	original := e.Specimens[e.Atlas.Template].Path
	if e.Settings.Template == "" || extensionOf(original) != extensionOf(path) || !slices.Contains(meshio.WrittenExtensions(), extensionOf(path)) {
		return meshio.WriteBare(path, laid)
	}
	_, err := cargo.WriteWrapped(path, original, cargo.InSpaceOf(e.Atlas.Mesh, laid), &algo.Result{Deformed: laid.Points, Mirrored: mirrored})
	return err
}

// Cached returns what build gives for a specimen that has the mesh. It is kept with the work, and made again only if the fit
// or the facts have changed. The kind is a lower-case word.
func (r *Results) Cached(kind string, specimen int, facts string, build func() ([]byte, error)) ([]byte, error) {
	key := kind + "-" + digestOfTexts(r.Atlas.Fits[specimen].Key)
	// The stamp is of the content too, so that damage is noticed.
	if stamp, data, _ := bytes.Cut(r.store.Load(key), []byte("\n")); string(stamp) == digestOfTexts(facts, string(data)) {
		return data, nil
	}
	data, err := build()
	if err != nil {
		return nil, err
	}
	return data, r.store.Save(key, append([]byte(digestOfTexts(facts, string(data))+"\n"), data...))
}
