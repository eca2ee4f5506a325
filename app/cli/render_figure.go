package cli

import (
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"kedge/app/picture"
	"kedge/app/view"
	"kedge/render"
)

// figureFlags ask for maps side by side.
type figureFlags struct {
	all     bool
	methods methodsValue
}

func (f *figureFlags) add(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.all, "figure", false, "draw the source, the truth and every map side by side")
	cmd.Flags().Var(&f.methods, "method", "add a map to that figure; may be repeated, and implies --figure")
}

func (f *figureFlags) wanted() bool { return f.all || len(f.methods) > 0 }

func (f *figureFlags) save(path string, renderer *render.Renderer, v *view.Viewer, options picture.Options, fitSize bool) error {
	if !slices.Contains(view.LineupModes, v.Mode()) {
		return usageErrorf("the figure cannot show %s: give --show one of %v", v.Mode(), view.LineupModes)
	}
	if fitSize {
		options.Size = picture.FigureSize(v, len(v.Session.Runs))
	}
	return picture.SaveFigure(path, renderer, v, v.Entrants(), options)
}

// A method is a map's file with its caption, which may be empty.
type method struct{ caption, path string }

type methodsValue []method

func (*methodsValue) Type() string { return "[CAPTION=]FILE" }

func (m *methodsValue) String() string { return strings.Join(m.paths(), ",") }

// Set takes the name of an existing file whole, even if it holds an equals sign.
func (m *methodsValue) Set(text string) error {
	caption, path, captioned := strings.Cut(text, "=")
	if _, err := os.Stat(text); err == nil || !captioned {
		caption, path = "", text
	}
	if path == "" {
		return errors.New("the file's name is missing")
	}
	*m = append(*m, method{caption, path})
	return nil
}

func (m *methodsValue) paths() (paths []string) {
	for _, method := range *m {
		paths = append(paths, method.path)
	}
	return paths
}
