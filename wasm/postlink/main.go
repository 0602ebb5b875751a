// Command postlink rewrites a WebAssembly module that Go has linked, to make it
// faster and smaller without changing what it computes. It runs at build time:
//
//	go run ./wasm/postlink [-traces] in.wasm out.wasm
//
// The input must have its function names, so link it without -s. The passes rely
// on the code and the tables of one toolchain, and refuse the output of any other.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
)

// knownToolchain is the Go whose output the passes have been checked against.
// Another's may be rewritten into a valid module that crashes, as Go 1.26's is.
// docs/architecture.md says what to compare before changing this.
const knownToolchain = "go1.27.3"

func main() {
	traces := flag.Bool("traces", false, "keep what stack traces and profilers read")
	flag.Parse()
	if err := run(flag.Args(), *traces); err != nil {
		fmt.Fprintln(os.Stderr, "postlink:", err)
		os.Exit(1)
	}
}

func run(paths []string, traces bool) error {
	if len(paths) != 2 {
		return errors.New("give the module to read and the one to write")
	}
	linked, err := os.ReadFile(paths[0])
	if err != nil {
		return err
	}
	rewritten, err := rewrite(linked, traces)
	if err != nil {
		return err
	}
	return os.WriteFile(paths[1], rewritten, 0o644)
}

// rewrite applies every pass to a module.
func rewrite(linked []byte, traces bool) ([]byte, error) {
	m, err := parseModule(linked)
	if err != nil {
		return nil, err
	}
	if got := m.toolchain(); got != knownToolchain {
		return nil, fmt.Errorf("the module was linked by %s, and only the code of %s is known: use that Go, or skip this step with `node js/build.mjs --plain`",
			cmp.Or(got, "something other than Go"), knownToolchain)
	}
	names := m.functionNames()
	if names == nil {
		return nil, errors.New("the module has no function names: link it without -s")
	}
	code, data := m.find(codeSection), m.find(dataSection)
	code.body = eachFunction(code.body, func(body []byte) []byte { return withDirectJumps(body, names) })

	memory := memoryOf(data.body)
	if !traces {
		if err := dropTraceTables(memory); err != nil {
			return nil, err
		}
		code.body = withoutUnused(code.body, names)
		m.drop(customSection)
	}
	data.body = segmentsOf(memory)
	m.drop(dataCountSection) // optional unless the code names a segment, which Go's does not
	return m.bytes(), nil
}
