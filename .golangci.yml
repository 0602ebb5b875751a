version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
    # Imports point down only: wasm → bridge → core → verify, model → prep, format, methods → linalg, cube.
    depguard:
      rules:
        portable-core:
          files: ["**/core/**"]
          deny:
            - { pkg: syscall/js, desc: only wasm/ talks to JavaScript }
        internal-below-api:
          files: ["**/core/internal/**"]
          deny:
            - { pkg: github.com/rastercast/rastercast/core$, desc: internal packages lie below the public API }
            - { pkg: github.com/rastercast/rastercast/core/bridge, desc: internal packages lie below the bridge }
        below-models:
          files: ["**/core/internal/**", "!**/core/internal/model/**", "!**/core/internal/verify/**"]
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/model, desc: a method knows nothing of models }
            - { pkg: github.com/rastercast/rastercast/core/internal/verify, desc: a method knows nothing of models }
        no-files:
          files: ["**/core/internal/**", "!**/core/internal/format/**"]
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/format, desc: statistics know nothing of files }
        foundations:
          files: ["**/core/internal/{calendar,cube,fault,linalg,note,task}/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/rastercast/rastercast/core/internal/calendar
            - github.com/rastercast/rastercast/core/internal/fault
            - github.com/rastercast/rastercast/core/internal/note
            - github.com/rastercast/rastercast/core/internal/task
          deny:
            - { pkg: github.com/rastercast/rastercast, desc: the lowest layer imports nothing above it }
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
