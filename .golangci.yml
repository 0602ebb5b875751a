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
    # Imports point down only: wasm → bridge → core → forecast, analysis → verify, model, predictor, area → dist, prep
    # → methods → linalg, cube. format stands apart: only core and the bridge import it.
    depguard:
      rules:
        portable-core:
          files: ["**/core/**"]
          deny:
            - { pkg: syscall/js, desc: only wasm/ talks to JavaScript }
        internal-below-api:
          files: ["**/core/internal/**", "!$test"]
          deny:
            - { pkg: github.com/rastercast/rastercast/core$, desc: internal packages lie below the public API }
            - { pkg: github.com/rastercast/rastercast/core/bridge, desc: internal packages lie below the bridge }
        thin-bridge:
          files: ["**/core/bridge/**", "!$test"]
          deny:
            - { pkg: gonum.org, desc: "the bridge decodes, calls and encodes: compute in core/internal/analysis" }
        below-pipelines:
          files: ["**/core/internal/**", "!**/core/internal/{forecast,analysis}/**"]
          deny:
            - {
                pkg: github.com/rastercast/rastercast/core/internal/forecast,
                desc: only the public API and the bridge run a pipeline,
              }
            - {
                pkg: github.com/rastercast/rastercast/core/internal/analysis,
                desc: only the public API and the bridge run a pipeline,
              }
        below-models:
          files: ["**/core/internal/**", "!**/core/internal/{forecast,analysis,verify,model,predictor,area}/**"]
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/verify, desc: a method knows nothing of models }
            - { pkg: github.com/rastercast/rastercast/core/internal/model, desc: a method knows nothing of models }
            - { pkg: github.com/rastercast/rastercast/core/internal/predictor, desc: a method knows nothing of models }
            - { pkg: github.com/rastercast/rastercast/core/internal/area, desc: a method knows nothing of models }
        below-preparation:
          files:
            [
              "**/core/internal/**",
              "!**/core/internal/{forecast,analysis,verify,model,predictor,area,dist,prep}/**",
              "!$test",
            ]
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/dist, desc: a method takes data that is ready }
            - { pkg: github.com/rastercast/rastercast/core/internal/prep, desc: a method takes data that is ready }
        no-files:
          files: ["**/core/internal/**", "!**/core/internal/format/**"]
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/format, desc: statistics know nothing of files }
        foundations:
          files: ["**/core/internal/{calendar,cube,fault,linalg,message,note,option,task,units}/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/rastercast/rastercast/core/internal/calendar
            - github.com/rastercast/rastercast/core/internal/fault
            - github.com/rastercast/rastercast/core/internal/message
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
