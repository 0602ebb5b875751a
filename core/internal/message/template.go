package message

import (
	"errors"
	"strings"
)

// Part is a piece of a template: a text, or a placeholder.
type Part struct {
	Text string
	// Name is a placeholder's, and Skeleton its number format, if any.
	Name, Skeleton string
	// Wordings are those of a select or a Plural, by their keys.
	Wordings map[string][]Part
	Plural   bool
}

// Choose returns the wording for a value, by the plural rule of English.
func (p Part) Choose(value any) []Part {
	key := spell(value, "")
	if p.Plural {
		key = "=" + key
	}
	if wording, ok := p.Wordings[key]; ok {
		return wording
	}
	if wording, ok := p.Wordings["one"]; ok && key == "=1" {
		return wording
	}
	return p.Wordings["other"]
}

// Select returns a select's template, given each key and then its wording.
// Any other key stands for itself.
func Select(name string, wordings ...string) string {
	template := "{" + name + ", select,"
	for i := 0; i+1 < len(wordings); i += 2 {
		template += " " + wordings[i] + " {" + wordings[i+1] + "}"
	}
	return template + " other {{" + name + "}}}"
}

// Cases returns the template of a message with several wordings, of which the value "case" names one.
func Cases(wordings ...string) string { return Select("case", wordings...) }

// Words returns the template of a value that is one of a few keys, each of which is its own English.
func Words(name string, keys ...string) string {
	var wordings []string
	for _, key := range keys {
		wordings = append(wordings, key, key)
	}
	return Select(name, wordings...)
}

var errSyntax = errors.New("the template is not in the subset of ICU MessageFormat that is read here")

// Parse splits a template into its parts.
func Parse(template string) ([]Part, error) {
	p := parser{rest: template}
	parts := p.parts("")
	if p.failed || p.rest != "" {
		return nil, errSyntax
	}
	return parts, nil
}

type parser struct {
	rest   string
	failed bool
}

// parts reads up to a closing brace. In a plural's wording, counted is the name that # stands for.
func (p *parser) parts(counted string) (parts []Part) {
	stops := "{}"
	if counted != "" {
		stops += "#"
	}
	for !p.failed {
		if text := p.until(stops); text != "" {
			parts = append(parts, Part{Text: text})
		}
		switch {
		case p.skip("#"):
			parts = append(parts, Part{Name: counted})
		case p.skip("{"):
			parts = append(parts, p.placeholder())
		default:
			return parts
		}
	}
	return nil
}

func (p *parser) placeholder() Part {
	part := Part{Name: p.until(" ,{}")}
	switch {
	case p.skip(", number, ::"):
		part.Skeleton = p.until("}")
	case p.skip(", plural,"):
		part.Wordings, part.Plural = p.wordings(part.Name), true
	case p.skip(", select,"):
		part.Wordings = p.wordings("")
	}
	p.require(part.Name != "" && p.skip("}"))
	return part
}

func (p *parser) wordings(counted string) map[string][]Part {
	wordings := map[string][]Part{}
	for !p.failed && p.skip(" ") {
		key := p.until(" -{}")
		p.require(p.skip(" {"))
		wordings[key] = p.parts(counted)
		p.require(p.skip("}"))
	}
	_, hasOther := wordings["other"]
	p.require(hasOther)
	return wordings
}

// until takes the text before the first of some characters, or all that is left.
func (p *parser) until(stops string) (text string) {
	end := strings.IndexAny(p.rest, stops)
	if end < 0 {
		end = len(p.rest)
	}
	text, p.rest = p.rest[:end], p.rest[end:]
	return text
}

func (p *parser) skip(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *parser) require(met bool) { p.failed = p.failed || !met }
