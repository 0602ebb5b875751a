// Package testlint checks the Go tests themselves.
package testlint

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Every comparison with NaN is false, so `if got > limit { t.Error(…) }` lets NaN pass.
func TestNoCheckPassesOnNaN(t *testing.T) {
	positions, packages := token.NewFileSet(), map[string][]*ast.File{}
	imports := []string{}
	read := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		name := filepath.Join(filepath.Dir(path), file.Name.Name)
		packages[name] = append(packages[name], file)
		for _, spec := range file.Imports {
			imports = append(imports, strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	}
	for _, folder := range []string{"core", "released", "wasm"} {
		if err := filepath.WalkDir(filepath.Join("../../..", folder), read); err != nil {
			t.Fatal(err)
		}
	}
	compiled := compiledImporter(t, positions, slices.Compact(slices.Sorted(slices.Values(imports))))
	for _, files := range packages {
		for _, c := range laxComparisons(positions, files, compiled) {
			t.Errorf("%v: %s is false for NaN: write the opposite comparison inside !( )", positions.Position(c.Pos()), types.ExprString(c))
		}
	}
}

func TestALaxCheckIsFound(t *testing.T) {
	const source = `package p
		import ("math"; "testing")
		func _(t *testing.T, x float64, n int) {
			if math.Abs(x) > 1 || !(x < 2) || n > 3 { t.Error() }
			if !(n == 0 || !(x >= 4)) { t.Fatalf("") }
			switch { case x < 5: t.Errorf("") }
			if x > 6 { n++ }
		}`
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, "p_test.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, c := range laxComparisons(positions, []*ast.File{file}, compiledImporter(t, positions, []string{"math", "testing"})) {
		found = append(found, types.ExprString(c))
	}
	if want := []string{"math.Abs(x) > 1", "x >= 4", "x < 5"}; !slices.Equal(found, want) {
		t.Errorf("found %q", found)
	}
}

// compiledImporter reads the types of packages from Go's build cache.
func compiledImporter(t *testing.T, positions *token.FileSet, paths []string) types.Importer {
	t.Helper()
	// -e passes over the packages that exist only in wasm.
	listing, err := exec.Command("go", append([]string{"list", "-e", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	return importer.ForCompiler(positions, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
}

// laxComparisons returns the comparisons of floats that must be true for a test to fail.
func laxComparisons(positions *token.FileSet, files []*ast.File, compiled types.Importer) (found []*ast.BinaryExpr) {
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	// Files for other platforms declare some things twice. The compiler reports real errors.
	config := types.Config{Importer: compiled, Error: func(error) {}}
	_, _ = config.Check("", positions, files, info)

	var visit func(condition ast.Expr, failsIf bool)
	visit = func(condition ast.Expr, failsIf bool) {
		switch e := ast.Unparen(condition).(type) {
		case *ast.UnaryExpr:
			visit(e.X, !failsIf)
		case *ast.BinaryExpr:
			switch e.Op {
			case token.LAND, token.LOR:
				visit(e.X, failsIf)
				visit(e.Y, failsIf)
			case token.LSS, token.LEQ, token.GTR, token.GEQ:
				if failsIf && isFloat(info.TypeOf(e.X)) {
					found = append(found, e)
				}
			}
		}
	}
	for _, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			if s, ok := node.(*ast.IfStmt); ok && fails(s.Body.List) {
				visit(s.Cond, true)
			} else if s, ok := node.(*ast.CaseClause); ok && fails(s.Body) {
				for _, condition := range s.List {
					visit(condition, true)
				}
			}
			return true
		})
	}
	return found
}

func isFloat(t types.Type) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsFloat != 0
}

var failure = regexp.MustCompile(`^\w+\.(Error|Fatal|Fail)(f|Now)?\(`)

// fails reports whether a block calls t.Error or the like.
func fails(block []ast.Stmt) bool {
	return slices.ContainsFunc(block, func(s ast.Stmt) bool {
		call, ok := s.(*ast.ExprStmt)
		return ok && failure.MatchString(types.ExprString(call.X))
	})
}
