package algo

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"kedge/algo/internal/matching/mend"
)

// Parameter declares a tunable field of [Options]. Its default, its range, its flag, its field in
// the window and its key in a session all follow from its entry in [Parameters].
type Parameter struct {
	// Flag is also the key in a session.
	Flag, Label, Help string

	// Exactly one of these returns the field.
	Int   func(*Options) *int
	Float func(*Options) *float64
	Bool  func(*Options) *bool
	List  func(*Options) *string

	// auto and paper are a number's defaults, and most is its upper bound.
	auto, paper, most float64
	// usual is a list's default, and words are what it may hold.
	usual string
	words []string
	// zero, for a number that may be 0, returns the field that says so: in the number's own field 0 means the default.
	zero func(*Options) *bool
}

// Parameters lists the numbers and switches of [Options]; treat it as read-only. The preset, Partial,
// Points, Mirror, the scale, ignored vertices, landmarks, the initial map and the hypothesis say what to
// match, and are not among them.
var Parameters = []Parameter{
	{
		Flag: "rounds", Label: "Rounds", Help: "most rounds of anchor growth",
		Int: func(o *Options) *int { return &o.Rounds }, auto: 5000, paper: 5, most: 100000,
	},
	{
		Flag: "first-tolerance", Label: "First tolerance",
		Help:  "bound on an anchor's distortion test as growth begins; auto has anchors only between shared vertices",
		Float: func(o *Options) *float64 { return &o.FirstTolerance }, auto: 0.6, paper: 5, most: 1000,
	},
	{
		Flag: "last-tolerance", Label: "Last tolerance", Help: "the same bound as growth ends",
		Float: func(o *Options) *float64 { return &o.LastTolerance }, auto: 1.1, paper: 1, most: 1000,
	},
	{
		Flag: "test-ring", Label: "Test ring", Help: "neighbourhood, in edges, over which distortion is measured",
		Int: func(o *Options) *int { return &o.TestRing }, auto: 2, paper: 2, most: 6,
	},
	{
		Flag: "candidate-ring", Label: "Candidate ring", Help: "neighbourhood of an anchor, in edges, that gives candidates",
		Int: func(o *Options) *int { return &o.CandidateRing }, auto: 2, paper: 4, most: 8,
	},
	{
		Flag: "solver-steps", Label: "Solver steps", Help: "steps by which a round solves the QAP; 0 leaves it unsolved",
		Int: func(o *Options) *int { return &o.SolverSteps }, auto: 8, paper: 15, most: 10000,
		zero: func(o *Options) *bool { return &o.ZeroSolverSteps },
	},
	{
		Flag: "mass-weight", Label: "Mass weight", Help: "weight of the mass term against the stiffness term; 0 leaves it out",
		Float: func(o *Options) *float64 { return &o.MassWeight }, auto: 0.3, paper: 1, most: 1e6,
		zero: func(o *Options) *bool { return &o.ZeroMassWeight },
	},
	{
		Flag: "shot-radius", Label: "SHOT radius", Help: "support of the SHOT descriptor on a shape of unit area",
		Float: func(o *Options) *float64 { return &o.SHOTRadius }, auto: 0.04, paper: 0.06, most: 0.5,
	},
	{
		Flag: "eigenfunctions", Label: "Eigenfunctions", Help: "size of the basis of the paper preset's heat kernel",
		Int: func(o *Options) *int { return &o.Eigenfunctions }, auto: 300, paper: 300, most: 1000,
	},
	{
		Flag: "heat-time", Label: "Heat time", Help: "diffusion time of that kernel, times the last eigenvalue",
		Float: func(o *Options) *float64 { return &o.HeatTime }, auto: 8, paper: 8, most: 1000,
	},
	{
		Flag: "departures", Label: "Departures", Help: "where the paper preset is to differ from the printed algorithm: none, or any of " + strings.Join(allDepartures, ", "),
		List: func(o *Options) *string { return &o.Departures }, usual: usualDepartures, words: allDepartures,
	},
	{
		Flag: "random-start", Label: "Random start", Help: "start the paper preset's first round from random weights",
		Bool: func(o *Options) *bool { return &o.RandomStart },
	},
	{
		Flag: "without", Label: "Without", Help: "generators of variants that the auto preset is to leave out: any of " + strings.Join(mend.Names(), ", "),
		List: func(o *Options) *string { return &o.Without }, words: mend.Names(),
	},
	{
		Flag: "colours", Label: "Use colours", Help: "let the vertex colours or textures of both shapes count as evidence",
		Bool: func(o *Options) *bool { return &o.Colours },
	},
	{
		Flag: "keep-clutter", Label: "Keep clutter", Help: "match stray points, a table, an inner wall and flat caps too, in place of setting them aside",
		Bool: func(o *Options) *bool { return &o.KeepClutter },
	},
	{
		Flag: "skip-global-seed", Label: "Skip the global seed", Help: "seed from SHOT descriptors, with no search by distances or connectivity",
		Bool: func(o *Options) *bool { return &o.SkipGlobalSeed },
	},
	{
		Flag: "skip-grow", Label: "Skip growth", Help: "leave out anchor growth and the mending of limbs",
		Bool: func(o *Options) *bool { return &o.SkipGrow },
	},
	{
		Flag: "skip-complete", Label: "Skip completion", Help: "leave out completion from the anchors",
		Bool: func(o *Options) *bool { return &o.SkipComplete },
	},
	{
		Flag: "skip-refine", Label: "Skip refinement", Help: "leave out the final alignment",
		Bool: func(o *Options) *bool { return &o.SkipRefine },
	},
	{
		Flag: "skip-untangle", Label: "Skip untangling", Help: "leave out the untangling of the map on the target's surface",
		Bool: func(o *Options) *bool { return &o.SkipUntangle },
	},
}

func (p Parameter) isNumber() bool { return p.Int != nil || p.Float != nil }

func (p Parameter) number(o *Options) float64 {
	if p.Int != nil {
		return float64(*p.Int(o))
	}
	return *p.Float(o)
}

func (p Parameter) setNumber(o *Options, value float64) {
	if p.Int != nil {
		*p.Int(o) = int(value)
	} else {
		*p.Float(o) = value
	}
}

func (p Parameter) isZero(o *Options) bool { return p.zero != nil && *p.zero(o) }

// fill gives the parameter its preset's value if it has none.
func (p Parameter) fill(o *Options) {
	switch {
	case p.Text(*o) != "" || p.Bool != nil:
	case p.List != nil:
		*p.List(o) = p.usual
	case o.Preset == Paper:
		p.setNumber(o, p.paper)
	default:
		p.setNumber(o, p.auto)
	}
}

func (p Parameter) validate(o *Options) error {
	if p.List != nil {
		for _, word := range splitList(*p.List(o)) {
			if !slices.Contains(p.words, word) {
				return fmt.Errorf("%s cannot hold %q: use none, or any of %s", p.inSentence(), word, strings.Join(p.words, ", "))
			}
		}
	}
	if !p.isNumber() {
		return nil
	}
	value := p.number(o)
	if !(value >= 0 && value <= p.most) {
		return fmt.Errorf("%s is %g, outside 0 to %g", p.inSentence(), value, p.most)
	}
	return nil
}

// splitList returns the words between commas; "none" has none.
func splitList(list string) []string {
	if list == "none" {
		return nil
	}
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
}

// inSentence names the parameter as a message does.
func (p Parameter) inSentence() string {
	name := p.Label
	if name[1] >= 'a' { // not an acronym
		name = strings.ToLower(name)
	}
	if p.Int != nil && strings.HasSuffix(name, "s") {
		return "the number of " + name
	}
	return "the " + name
}

// Text returns the parameter's value in options, or "" if it is left to the preset.
func (p Parameter) Text(options Options) string {
	switch {
	case p.Int != nil && *p.Int(&options) != 0:
		return strconv.Itoa(*p.Int(&options))
	case p.Float != nil && *p.Float(&options) != 0:
		return strconv.FormatFloat(*p.Float(&options), 'g', -1, 64)
	case p.List != nil:
		return *p.List(&options)
	case p.isZero(&options):
		return "0"
	case p.Bool != nil && *p.Bool(&options):
		return "true"
	}
	return ""
}

// Set is the inverse of Text. It leaves options alone if the text is not a valid value.
func (p Parameter) Set(options *Options, text string) error {
	changed := *options
	if err := p.parse(&changed, strings.TrimSpace(text)); err != nil {
		return fmt.Errorf("%s: %w", p.Label, err)
	}
	if err := changed.Validate(); err != nil {
		return err
	}
	*options = changed
	return nil
}

func (p Parameter) parse(o *Options, text string) error {
	if p.List != nil {
		*p.List(o) = text
		return nil
	}
	typed := text != ""
	if !typed {
		text = "0"
	}
	var err error
	var kind string
	switch {
	case p.Int != nil:
		kind = "a whole number"
		*p.Int(o), err = strconv.Atoi(text)
	case p.Float != nil:
		kind = "a number"
		*p.Float(o), err = strconv.ParseFloat(text, 64)
	default:
		kind = "true or false"
		*p.Bool(o), err = strconv.ParseBool(text)
	}
	if err != nil {
		return fmt.Errorf("%q is not %s", text, kind)
	}
	isZero := typed && p.isNumber() && p.number(o) == 0
	if p.zero != nil {
		*p.zero(o) = isZero
	} else if isZero {
		return errors.New("it must be above 0; leave it out for the preset's value")
	}
	return nil
}
