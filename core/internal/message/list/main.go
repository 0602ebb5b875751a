// Command list prints every note's code and every error's ID as JSON, with the English
// template and its placeholders. js/test/messages.mjs gives that to the JavaScript tests.
package main

import (
	"encoding/json"
	"log"
	"maps"
	"os"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

type entry struct {
	// Code is an error's class, or empty if it takes its cause's.
	Code         fault.Code `json:"code,omitempty"`
	Template     string     `json:"template"`
	Placeholders []string   `json:"placeholders"`
	// Keys lists those of each select, but for "other".
	Keys map[string][]string `json:"keys"`
}

func main() {
	notes, errors := map[note.Code]entry{}, map[string]entry{}
	for code, template := range note.Templates {
		notes[code] = entryOf("", template)
	}
	for id, kind := range fault.Kinds {
		errors[id] = entryOf(kind.Code, kind.Template)
	}
	out := json.NewEncoder(os.Stdout)
	out.SetIndent("", "  ")
	if err := out.Encode(map[string]any{"notes": notes, "errors": errors}); err != nil {
		log.Fatal(err)
	}
}

func entryOf(code fault.Code, template string) entry {
	e := entry{code, template, []string{}, map[string][]string{}}
	parts, err := message.Parse(template)
	if err != nil {
		log.Fatalf("%v: %s", err, template)
	}
	walk(parts, nil, func(p message.Part) {
		e.Placeholders = union(e.Placeholders, p.Name)
		for key := range p.Wordings {
			if !p.Plural && key != "other" {
				e.Keys[p.Name] = union(e.Keys[p.Name], key)
			}
		}
	})
	return e
}

func union(sorted []string, item string) []string {
	return slices.Compact(slices.Sorted(slices.Values(append(sorted, item))))
}

// walk visits the placeholders. Of a select whose key is chosen, it enters that wording alone.
func walk(parts []message.Part, chosen map[string]string, visit func(message.Part)) {
	for _, p := range parts {
		if p.Name == "" {
			continue
		}
		visit(p)
		if key := chosen[p.Name]; key != "" {
			walk(p.Choose(key), chosen, visit)
			continue
		}
		for wording := range maps.Values(p.Wordings) {
			walk(wording, chosen, visit)
		}
	}
}
