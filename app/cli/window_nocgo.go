//go:build !cgo

package cli

import "errors"

func openWindow(launch) error {
	return errors.New("this Kedge was built without cgo, so it has no window: use a full build, which make gives.\n" +
		"The commands match, eval, info, transfer and batch work here: see kedge --help")
}
