package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

// computed lists the messages whose names are made in a loop. Their own packages test their texts.
var computed = []string{"note.Outliers"}

// program is the source of core, as far as it makes messages.
type program struct {
	positions *token.FileSet
	files     []*ast.File
	// templates are by the names of their variables, such as "note.Skill".
	templates map[string]string
	// helpers are the functions that take a message's values, as a parameter "pairs",
	// or that take a "place" for an error. They may add values of their own.
	helpers map[string][]*ast.FuncDecl
}

func readProgram(t *testing.T, extra string) *program {
	t.Helper()
	p := &program{positions: token.NewFileSet(), templates: map[string]string{}, helpers: map[string][]*ast.FuncDecl{}}
	read := func(path string, source any) {
		file, err := parser.ParseFile(p.positions, path, source, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		p.add(file)
	}
	err := filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") {
			read(path, nil)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	read("extra.go", "package extra; func _() {"+extra+"}")
	return p
}

func (p *program) add(file *ast.File) {
	p.files = append(p.files, file)
	in := file.Name.Name
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			name := n.Name.Name
			if n.Recv == nil && (in == "note" || in == "fault") {
				name = in + "." + name
			}
			for _, field := range n.Type.Params.List {
				if last := field.Names; last != nil && (last[0].Name == "pairs" || types.ExprString(field.Type) == "*fault.Kind") && !slices.Contains(p.helpers[name], n) {
					p.helpers[name] = append(p.helpers[name], n)
				}
			}
		case *ast.ValueSpec:
			for i, value := range n.Values {
				call, ok := value.(*ast.CallExpr)
				if ok && in == "note" && calleeOf(call) == "define" {
					p.templates["note."+n.Names[i].Name] = note.Templates[note.Code(textOf(call.Args[0]))]
				} else if ok && in == "fault" && calleeOf(call) == "define" {
					p.templates["fault."+n.Names[i].Name] = fault.Kinds[textOf(call.Args[1])].Template
				}
			}
		}
		return true
	})
}

// textOf returns the text of a string literal, or "".
func textOf(e ast.Expr) string {
	if literal, ok := e.(*ast.BasicLit); ok {
		text, _ := strconv.Unquote(literal.Value)
		return text
	}
	return ""
}

// calleeOf returns a function's bare name, but with its package if that is note or fault.
func calleeOf(call *ast.CallExpr) string {
	name := types.ExprString(call.Fun)
	if strings.HasPrefix(name, "note.") || strings.HasPrefix(name, "fault.") {
		return name
	}
	return name[strings.LastIndex(name, ".")+1:]
}

// given holds the names that a call gives, each with its value if that is a literal text.
// The name "" stands for those that cannot be read from the source.
type given map[string]string

func (p *program) addPairs(g given, pairs []ast.Expr, spread bool) {
	if !spread {
		for i := 0; i < len(pairs); i += 2 {
			if i+1 == len(pairs) {
				g[""] = ""
			} else {
				g[textOf(pairs[i])] = textOf(pairs[i+1])
			}
		}
		return
	}
	switch list := pairs[0].(type) {
	case *ast.CompositeLit:
		p.addPairs(g, list.Elts, false)
	case *ast.CallExpr:
		p.addPairs(g, list.Args[:1], true)
		p.addHelper(g, calleeOf(list))
	default:
		if types.ExprString(list) != "nil" {
			g[""] = ""
		}
	}
}

// addHelper adds the names that a helper gives, and those of the helpers that it calls.
func (p *program) addHelper(g given, name string) {
	for _, helper := range p.helpers[name] {
		ast.Inspect(helper.Body, func(node ast.Node) bool {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				return true
			}
			callee := calleeOf(call)
			last := slices.IndexFunc(call.Args, func(e ast.Expr) bool {
				return slices.Contains([]string{"pairs", "kind", "place"}, types.ExprString(e))
			})
			if last >= 0 && !call.Ellipsis.IsValid() && (callee == "append" || callee == "fault.Within" || callee == "fault.Of") {
				p.addPairs(g, call.Args[last+1:], false)
			}
			if callee != name {
				p.addHelper(g, callee)
			}
			return true
		})
	}
}

// problems lists the calls that do not match their templates, and the templates that nothing uses.
func (p *program) problems() (problems []string) {
	unused := maps.Clone(p.templates)
	for _, file := range p.files {
		ast.Inspect(file, func(node ast.Node) bool {
			if name, ok := node.(*ast.SelectorExpr); ok {
				delete(unused, types.ExprString(name))
			}
			call, ok := node.(*ast.CallExpr)
			if !ok || p.helpers[calleeOf(call)] == nil {
				return true
			}
			for i, arg := range call.Args {
				if name := types.ExprString(arg); p.templates[name] != "" && !slices.Contains(computed, name) {
					g := given{}
					p.addPairs(g, call.Args[i+1:], call.Ellipsis.IsValid())
					p.addHelper(g, calleeOf(call))
					for _, problem := range mismatches(p.templates[name], g) {
						problems = append(problems, fmt.Sprintf("%v: %s %s", p.positions.Position(call.Pos()), name, problem))
					}
				}
			}
			return true
		})
	}
	for name := range unused {
		problems = append(problems, name+" is never used")
	}
	return problems
}

func mismatches(template string, g given) (problems []string) {
	if _, hidden := g[""]; hidden {
		return []string{"is not given pairs of a literal name and a value"}
	}
	parts, _ := message.Parse(template)
	spare := maps.Clone(g)
	walk(parts, g, func(p message.Part) {
		delete(spare, p.Name)
		key, ok := g[p.Name]
		if _, known := p.Wordings[key]; !ok {
			problems = append(problems, "lacks "+p.Name)
		} else if key != "" && p.Wordings != nil && !known {
			problems = append(problems, "has no wording "+key)
		}
	})
	for name := range spare {
		problems = append(problems, "does not use "+name)
	}
	return problems
}

func TestEveryCallGivesTheValuesOfItsTemplate(t *testing.T) {
	for _, problem := range readProgram(t, "").problems() {
		t.Error(problem)
	}
}

func TestACallThatDoesNotIsFound(t *testing.T) {
	wrong := [][2]string{
		{`notes.Add(note.PeriodRounded, "given", 1.5)`, "lacks period"},
		{`note.New(note.PeriodRounded, "given", 1.5, "period", 2, "steps", 3)`, "does not use steps"},
		{`notes.Add(note.PeriodRounded, "The period is %d.", 2, 3)`, "is not given pairs"},
		{`notes.Add(note.GapsInterpolated, "case", "spline")`, "has no wording spline"},
		{`fault.Of(fault.FileEmpty)`, "lacks file"},
		{`file.Fail(fault.FileTruncated)`, "lacks bytes"},
	}
	var source string
	for _, each := range wrong {
		source += each[0] + "\n"
	}
	found := slices.DeleteFunc(readProgram(t, source).problems(), func(problem string) bool { return !strings.HasPrefix(problem, "extra.go") })
	for i, each := range wrong {
		if len(found) != len(wrong) || !strings.Contains(found[i], each[1]) {
			t.Fatalf("%s gave %q", each[0], found)
		}
	}
}

// ICU reads an apostrophe before a brace, a # or another apostrophe as a quotation mark, and "<" as a tag.
func TestEveryTemplateMeansTheSameToICU(t *testing.T) {
	special := regexp.MustCompile(`'[{}#']|<`)
	for name, template := range readProgram(t, "").templates {
		if _, err := message.Parse(template); err != nil || special.MatchString(template) {
			t.Errorf("%s (%v): %s", name, err, template)
		}
	}
}
