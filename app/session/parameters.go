package session

import "kedge/algo"

// Parameter describes a tunable option, for the command line's flags and the window's Advanced panel alike.
type Parameter = algo.Parameter

// Parameters lists them.
var Parameters = algo.Parameters

// SetPreset changes the preset. Parameters that held the old preset's values take the new one's.
func SetPreset(options *algo.Options, preset algo.Preset) {
	old := algo.Defaults(options.Preset)
	for _, p := range Parameters {
		if p.Text(*options) == p.Text(old) {
			_ = p.Set(options, "") // which is always valid
		}
	}
	options.Preset = preset
}
