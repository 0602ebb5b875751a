# Needs Go, Node 20 and make. Everything else is fetched as it is needed.

LINT = $(or $(shell command -v golangci-lint),build/bin/golangci-lint)
FUZZTIME = 10m
# Every test file, at any depth, but those that have a target of their own.
JS_TESTS = $(shell find js/test released -name '*.test.mjs' -not -path 'js/test/webkit/*' -not -path 'js/test/recipes/*' | sort)
# The property tests draw the same cases on every run. Give another seed to explore.
export RAPID_SEED ?= 1
export RAPID_NOFAILFILE = true

.PHONY: demo build site test test-go test-js test-recipes test-webkit lint linter lint-go lint-js browsers bench bench-file skill papers fuzz clean

# Build, and serve the page on this machine.
demo: build
	@sh .ci/browsers any || true
	node dist/cli.js demo $(if $(PORT),--port $(PORT))

# Write the package to dist/.
build: node_modules/.package-lock.json
	node js/build.mjs

# Write dist/site/, for any static host, and dist/rastercast.html.
site: build
	@echo "Copy dist/site/ to any static host, or open dist/rastercast.html."

# Run every test.
test: test-go test-js

# `make lint` runs vet, which here would analyse gonum and the standard library twice more.
test-go:
	go test -vet=off ./...
	node js/gotest.mjs -vet=off ./wasm/postlink ./core/internal/linalg

# The browser tests often wait, so three files at once keep two cores busy.
test-js: build browsers
	node --test --test-concurrency=3 --test-reporter=spec $(JS_TESTS)

# Run the docs' slow recipes: Next.js, Leaflet, MapLibre and installing from a git URL.
test-recipes: build browsers js/test/recipes/next/node_modules/.package-lock.json
	node --test --test-concurrency=1 --test-reporter=spec js/test/recipes/*.test.mjs
	TEST_GIT_URL=1 node --test --test-name-pattern="git URL" --test-reporter=spec js/test/package.test.mjs

# Walk the page's main journey in WebKit. Needs Debian's webkit2gtk-driver, xvfb and xauth.
test-webkit: build
	xvfb-run -a node --test --test-reporter=spec js/test/webkit/*.test.mjs

# Run golangci-lint, Biome and tsc.
lint: lint-go lint-js

linter: $(LINT)

lint-go: linter
	$(LINT) run ./...
	GOOS=js GOARCH=wasm $(LINT) run ./wasm

lint-js: node_modules/.package-lock.json
	npx biome check --error-on-warnings .
	npx tsc

# Install Chromium and Firefox for the tests, if they are missing.
browsers:
	@sh .ci/browsers

# Print the speed table; SECTIONS="raster size" picks parts.
bench: build browsers bench/peers/node_modules/.package-lock.json
	node bench/speed/run.mjs $(SECTIONS)

# Open a small box of a 2 GB file, and print the memory that it took.
bench-file: build
	node bench/large-file.mjs

# Print the skill table.
skill: build
	node bench/skill.mjs

# Rerun the papers' experiments.
papers: build
	node bench/papers/run.mjs

# Run each fuzz target for FUZZTIME. By default Go would spend up to a minute of it shrinking each new input.
fuzz: build
	node js/test/fuzz.mjs $(FUZZTIME)
	@for package in $$(go list ./core/...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 1s $$package || exit; \
		done; \
	done

clean:
	rm -rf build dist

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund

bench/peers/node_modules/.package-lock.json: bench/peers/package-lock.json
	cd bench/peers && npm ci --ignore-scripts --no-audit --no-fund

js/test/recipes/next/node_modules/.package-lock.json: js/test/recipes/next/package-lock.json
	cd js/test/recipes/next && npm ci --ignore-scripts --no-audit --no-fund

build/bin/golangci-lint:
	sh .ci/linter
