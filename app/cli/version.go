package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// version is also in FyneApp.toml, where the packaging reads it; a test keeps the two alike.
const version = "0.1.0"

// fullVersion adds what a bug report needs: the commit, if the build recorded it, and the platform.
func fullVersion() string {
	commit := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				commit = fmt.Sprintf("commit %.10s, ", setting.Value)
			}
		}
	}
	return fmt.Sprintf("%s (%s%s, %s/%s)", version, commit, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
