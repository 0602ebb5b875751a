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
    # Imports point down only: wasm → bridge → core → forecast, analysis → the stages → model, area → dist, prep
    # → methods → linalg, cube. format stands apart: only core and the bridge import it.
    depguard:
      rules:
        portable-core:
          files: ["**/core/**"]
          deny:
            - { pkg: syscall/js, desc: only wasm/ talks to JavaScript }
        own-calendars:
          files: ["**/core/**", "**/wasm/*.go", "!$test"]
          deny:
            - { pkg: time$, desc: "use core/internal/calendar: wasm/postlink takes the text forms of time out" }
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
        a-fit-knows-no-question:
          files:
            - "**/core/internal/**"
            - "!**/core/internal/{forecast,product,verify,outlook,format}/**"
            - "!$test"
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/product, desc: a fit knows no question }
            - { pkg: github.com/rastercast/rastercast/core/internal/verify, desc: a fit knows no question }
            - { pkg: github.com/rastercast/rastercast/core/internal/outlook, desc: a fit knows no question }
        stages-in-order:
          files:
            - "**/core/internal/**"
            - "!**/core/internal/{forecast,product,calibrate}/**"
            - "!$test"
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/calibrate, desc: a stage knows no later one }
            - { pkg: github.com/rastercast/rastercast/core/internal/hindcast, desc: a stage knows no later one }
        below-models:
          files:
            - "**/core/internal/**"
            - "!**/core/internal/{forecast,product,calibrate,hindcast,source,record,request,model}/**"
            - "!$test"
          deny:
            - { pkg: github.com/rastercast/rastercast/core/internal/source, desc: a method knows nothing of models }
            - { pkg: github.com/rastercast/rastercast/core/internal/record, desc: a method knows nothing of models }
            - { pkg: github.com/rastercast/rastercast/core/internal/model, desc: a method knows nothing of models }
            - { pkg: github.com/rastercast/rastercast/core/internal/area, desc: a method knows nothing of models }
        below-preparation:
          files:
            - "**/core/internal/**"
            - "!**/core/internal/{forecast,analysis,product,verify,calibrate,hindcast,source,record,outlook,model,drought,prep}/**"
            - "!$test"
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
            - github.com/rastercast/rastercast/core/internal/units
          deny:
            - { pkg: github.com/rastercast/rastercast, desc: the lowest layer imports nothing above it }
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
