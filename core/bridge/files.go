package bridge

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

func openFiles(ctx context.Context, r Request) (any, error) {
	options := format.Options{Coarsen: 1}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	if err := inRange("coarsen", options.Coarsen, 1, field.MaxAxis); err != nil {
		return nil, err
	}
	c, err := format.Open(ctx, sourcesOf(r.Data), options)
	return cubeObject(c), err
}

func inspectFiles(ctx context.Context, r Request) (any, error) {
	var options struct {
		DateOrder string `json:"dateOrder"`
	}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	name, summaries, err := format.Inspect(ctx, sourcesOf(r.Data), options.DateOrder)
	variables := make([]any, len(summaries))
	for i, s := range summaries {
		variable := object{
			"name": s.Name, "units": s.Units, "shape": s.Shape, "first": nil, "last": nil,
			"layout": string(s.Layout), "crs": s.CRS, "bbox": plainArray(s.BBox[:]), "secondary": s.Secondary,
		}
		if s.First != "" {
			variable["first"], variable["last"] = s.First, s.Last
		}
		if s.Levels != nil {
			variable["levels"] = plainArray(s.Levels)
		}
		variables[i] = variable
	}
	return object{"format": name, "variables": variables}, err
}

// plainArray makes numbers cross as an Array, not as a Float64Array.
func plainArray(numbers []float64) []any {
	items := make([]any, len(numbers))
	for i, v := range numbers {
		items[i] = v
	}
	return items
}
