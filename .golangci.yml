version: "2"

run:
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - forbidigo
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign

  settings:
    # Imports go one way: algo, meshio, render, app/session, the rest of app, app/gui, app/cli.
    depguard:
      rules:
        algo:
          files: ["${config-path}/algo/**", "!$test", "!${config-path}/algo/internal/fit/**"]
          list-mode: strict
          allow: [$gostd, kedge/algo, gonum.org/v1/gonum, golang.org/x/sys/cpu]
        sample:
          files: ["${config-path}/algo/sample/**", "${config-path}/algo/geom/**"]
          list-mode: lax
          deny:
            - { pkg: kedge/algo$, desc: "the matcher and its tests import this package" }
        meshio:
          files: ["${config-path}/meshio/**", "!$test"]
          list-mode: lax
          allow: [kedge/meshio, kedge/algo/geom]
          deny:
            - { pkg: kedge/, desc: "of the project, meshio knows only algo/geom" }
        library:
          files: ["${config-path}/algo/**", "${config-path}/meshio/**"]
          list-mode: lax
          deny:
            - { pkg: kedge/app, desc: "the library does not know the program" }
            - { pkg: kedge/render, desc: "the library does not draw" }
            - { pkg: github.com/go-gl, desc: "the library knows no OpenGL" }
        render:
          files: ["${config-path}/render/**"]
          list-mode: lax
          deny:
            - { pkg: kedge/app, desc: "the renderer is given a scene and knows no more" }
        session:
          files: ["${config-path}/app/session/**"]
          list-mode: lax
          allow: [kedge/app/session, kedge/app/cargo]
          deny:
            - { pkg: kedge/app, desc: "the rest of app, but for cargo, is built on session" }
            - { pkg: kedge/render$, desc: "session stays free of cgo" }
        opengl:
          files: ["!${config-path}/render/**"]
          list-mode: lax
          deny:
            - { pkg: github.com/go-gl/gl/, desc: "only render calls OpenGL" }
        fyne:
          files: ["!${config-path}/app/gui/**", "!${config-path}/icons/**"]
          list-mode: lax
          deny:
            - { pkg: fyne.io/, desc: "only app/gui has widgets" }
        gui:
          files: ["${config-path}/app/**", "!${config-path}/app/cli/*.go", "!${config-path}/app/gui/**"]
          list-mode: lax
          deny:
            - { pkg: kedge/app/gui, desc: "only the command line opens the window" }
        cli:
          files: ["${config-path}/app/**", "!${config-path}/app/cli/*.go"]
          list-mode: lax
          deny:
            - { pkg: kedge/app/cli, desc: "only main imports the command line" }
            - { pkg: github.com/spf13/, desc: "flags belong to the command line" }
    errcheck:
      # These writers keep their first error for the Flush or the check at the end.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
    gocognit:
      min-complexity: 45
    nolintlint:
      require-explanation: true
      require-specific: true

  exclusions:
    rules:
      - path: _test\.go
        linters: [gocognit, unparam]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
