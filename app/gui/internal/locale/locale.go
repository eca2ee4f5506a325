// Package locale keeps Fyne from printing errors before main when the locale is
// C.UTF-8, which it takes for a language. Go initialises a package as soon as its imports
// are ready, so one that imports only os comes well before Fyne's translations.
package locale

import "os"

func init() {
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		if value := os.Getenv(name); value != "" {
			if len(value) > 1 && value[:2] == "C." && os.Getenv("LANGUAGE") == "" {
				_ = os.Setenv("LANGUAGE", "en") // at worst Fyne complains
			}
			return
		}
	}
}
