package gui

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"kedge/app/batch"
	"kedge/app/cargo"
	"kedge/app/session"
	"kedge/app/workbench"
	"kedge/meshio"
)

// newTransferMenu puts things on the source, and saves them as they land on the target.
func newTransferMenu(bench *workbench.Workbench, files *fileDialogs) menu {
	return menu{"Transfer", []*command{
		newCommand("Carry landmarks, values or labels…", files.chooseCargo).on(ctrl, fyne.KeyL).when(bench.HasSource),
		newCommand("Carry what lies inside…", files.chooseInside).on(ctrlShift, fyne.KeyI).when(bench.HasSource),
		newCommand("Project a picture on the source…", files.choosePicture).on(ctrl, fyne.KeyP).when(bench.HasSource),
		newCommand("Take it off the source", bench.Unload).when(bench.CanUnload),
		nil,
		newCommand("Save what lands on the target…", files.saveCarried).on(ctrlShift, fyne.KeyL).when(func() bool { return bench.HasMap() && bench.Carriable() != nil }),
		newCommand("Save the source laid onto the target…", files.saveWrapped).when(bench.CanWrap),
	}}
}

func (f *fileDialogs) chooseCargo() {
	f.choose(request{
		title: "Carry landmarks, or a value or a label for each source vertex", extensions: append(meshio.PlaceExtensions(), ".npy", ".npz", ".mat"),
		chosen: func(path string) { f.bench.LoadCargo(path, cargo.Auto) },
	})
}

func (f *fileDialogs) chooseInside() {
	f.choose(request{
		title: "Carry points or a second shape that lie within the source or round it", extensions: append(meshio.PlaceExtensions(), meshio.ShapeExtensions()...),
		chosen: f.bench.LoadInside,
	})
}

func (f *fileDialogs) choosePicture() {
	f.choose(request{title: "Project a picture on the source, as it is seen now", extensions: meshio.PictureExtensions(), chosen: f.bench.ProjectPicture})
}

// nameAfter suggests a name that starts with a side's.
func (f *fileDialogs) nameAfter(side session.Side, ending string) string {
	return batch.Stem(f.bench.Session.Shapes[side].Name) + ending
}

func (f *fileDialogs) saveCarried() {
	load := f.bench.Carriable()
	endings := load.Extensions()
	named := slices.DeleteFunc(slices.Clone(endings), func(ending string) bool { return ending == ".json" })
	f.choose(request{
		title: "Save the " + string(load.Kind) + " as " + strings.Join(named, " "), extensions: endings,
		suggested: f.nameAfter(session.Target, "-"+string(load.Kind)+endings[0]), chosen: f.bench.SaveCarried,
		written: func(path string) []string {
			shape := cmp.Or(load.Painted, load.Body)
			if shape == nil {
				return []string{path}
			}
			return append([]string{path}, meshio.CompanionFiles(path, shape)...)
		},
	})
}

func (f *fileDialogs) saveWrapped() {
	ending := strings.ToLower(filepath.Ext(f.bench.Session.Shapes[session.Source].Path))
	if !slices.Contains(meshio.WrittenExtensions(), ending) {
		ending = ".ply"
	}
	f.choose(request{
		title: "Save the source laid onto the target", extensions: append([]string{ending}, meshio.WrittenExtensions()...),
		suggested: f.nameAfter(session.Source, "-wrapped"+ending), chosen: f.bench.SaveWrapped,
	})
}

// choosePlaces asks for the source's file of landmarks, and then for the target's.
func (f *fileDialogs) choosePlaces() {
	f.choose(request{title: "Load the source's landmarks", extensions: meshio.PlaceExtensions(), chosen: func(source string) {
		f.choose(request{title: "Load the target's landmarks", extensions: meshio.PlaceExtensions(), chosen: func(target string) {
			f.bench.LoadLandmarks(source + "," + target)
		}})
	}})
}

func (f *fileDialogs) savePlaces(side session.Side) {
	f.choose(request{
		title: "Save the " + side.String() + "'s landmarks as places", extensions: cargo.Extensions(cargo.Landmarks),
		suggested: f.nameAfter(side, "-landmarks.mrk.json"), chosen: func(path string) { f.bench.SavePlaces(side, path) },
	})
}
