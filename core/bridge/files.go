package bridge

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/option"
)

func openFiles(ctx context.Context, r Request) (any, error) {
	options := struct {
		format.Options
		NoData any `json:"nodata"`
		Level  any `json:"level"`
	}{Options: format.Options{Coarsen: 1}}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	if err := option.InRange("coarsen", options.Coarsen, 1, field.MaxAxis); err != nil {
		return nil, err
	}
	switch level := options.Level.(type) {
	case nil:
	case float64:
		options.Options.Level = &level
	case string:
		options.LevelName = level
	default:
		return nil, fault.New(fault.BadOption, `open: "level" must be a number or a name, not %v`, level)
	}
	var err error
	if options.Options.NoData, err = markersOf(options.NoData); err != nil {
		return nil, err
	}
	c, err := format.Open(ctx, sourcesOf(r.Data), options.Options)
	return cubeObject(c), err
}

// markersOf reads "nodata": nil stands for "auto", and an empty list for "none".
func markersOf(given any) ([]float64, error) {
	if given == nil || given == "auto" {
		return nil, nil
	}
	markers := []float64{}
	if given == "none" {
		return markers, nil
	}
	for _, item := range option.ItemsOf(given) {
		v, ok := item.(float64)
		if !ok {
			return nil, fault.New(fault.BadOption, `"nodata" is %v: give "auto", "none" or a list of numbers, such as [-9999]`, given)
		}
		markers = append(markers, v)
	}
	return markers, nil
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
		if s.AmountUnits != "" {
			variable["amountUnits"] = s.AmountUnits
		}
		if s.Levels != nil {
			variable["levels"], variable["levelUnits"] = plainArray(s.Levels), s.LevelUnits
		}
		if s.LevelNames != nil {
			variable["levelNames"] = s.LevelNames
		}
		if s.Members > 0 {
			variable["members"] = s.Members
		}
		if s.StepDays > 0 {
			variable["stepDays"] = s.StepDays
		}
		for _, issue := range s.Issues {
			runs, _ := variable["runs"].([]any)
			variable["runs"] = append(runs, object{"issued": issue.Month, "season": issue.Season, "steps": issue.Steps})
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
