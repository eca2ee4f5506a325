package cli

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"kedge/meshio"
)

// tableFlags settle what a table of values or labels leaves open.
type tableFlags struct{ options meshio.ValueOptions }

func (f *tableFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringSliceVar(&f.options.Carried, "columns", nil, "carry this `LIST` of a table's columns, each by its heading or its number from 1")
	flags.StringVar(&f.options.VertexColumn, "vertex-column", "", "the `COLUMN` of a table that has each row's vertex number")
	choiceVar(cmd, &f.options.Base, "vertex-base", "number of the first vertex in that column")
	flags.Func("header-rows", "a table has `N` rows of title and headings, apart from comments and empty rows", func(text string) error {
		rows, err := strconv.Atoi(text)
		if err != nil || rows < 0 {
			return errors.New("use a whole number from 0")
		}
		f.options.HeaderRows = &rows
		return nil
	})
}

func (f *tableFlags) isSet() bool {
	return f.options.Carried != nil || f.options.VertexColumn != "" || f.options.Base != meshio.BaseAuto || f.options.HeaderRows != nil
}
