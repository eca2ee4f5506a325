// Kedge finds dense correspondences between 3D shapes. Run "kedge --help" for its commands.
package main

import (
	"os"

	"kedge/app/cli"
)

func main() { os.Exit(cli.Main()) }
