package geom

// Space is a convention for the axes of medical data. The zero value is none.
type Space string

// The two conventions, which differ in the signs of x and y.
const (
	LPS Space = "LPS"
	RAS Space = "RAS"
)
