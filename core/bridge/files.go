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

// tableOptions are those that bear on what a file is found to hold.
type tableOptions struct {
	DateOrder string            `json:"dateOrder"`
	Encoding  string            `json:"encoding"`
	Header    *int              `json:"header"`
	Columns   map[string]string `json:"columns"`
}

func (o tableOptions) internal() *format.Options {
	return &format.Options{DateOrder: o.DateOrder, Encoding: o.Encoding, Header: o.Header, Columns: o.Columns}
}

func previewFiles(ctx context.Context, r Request) (any, error) {
	options := struct {
		tableOptions
		Rows int `json:"rows"`
	}{Rows: 30}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	if err := option.InRange("rows", options.Rows, 1, 1000); err != nil {
		return nil, err
	}
	previews, err := format.Preview(ctx, sourcesOf(r.Data), options.internal(), options.Rows)
	tables := make([]any, len(previews))
	for i, p := range previews {
		rows, columns := make([]any, len(p.Rows)), make([]any, len(p.Columns))
		for k, cells := range p.Rows {
			rows[k] = append([]string{}, cells...)
		}
		for k, c := range p.Columns {
			column := object{"heading": c.Heading, "role": c.Role}
			if columns[k] = column; c.Across != "" {
				column["across"] = c.Across
			}
		}
		table := object{"name": p.Name, "encoding": p.Encoding, "header": p.Header, "start": p.Start, "rows": rows, "columns": columns}
		if tables[i] = table; p.Err != nil {
			e := fault.From(p.Err)
			table["error"] = object{"code": string(e.Code), "id": e.ID, "message": e.Message, "values": e.Values()}
		}
	}
	return object{"tables": tables}, err
}

func inspectFiles(ctx context.Context, r Request) (any, error) {
	var options tableOptions
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	name, summaries, err := format.Inspect(ctx, sourcesOf(r.Data), options.internal())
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
