package bridge

import (
	"context"
	"reflect"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	pipeline "github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/tile"
)

func forecast(ctx context.Context, r Request) (any, error) {
	return withForecastOptions(r, func(o request.Options, encode encoder) (any, error) {
		if inTiles(r.Data) {
			return asPeer(ctx, r, func(ctx context.Context, set *tile.Set) (any, error) { return encode(pipeline.RunTiles(ctx, set, o)) })
		}
		c, err := cubeOf(r.Data)
		if err != nil {
			return nil, err
		}
		return encode(pipeline.Run(ctx, c, o))
	})
}

// fit returns a fitted forecast, which JavaScript keeps and gives back with each question.
func fit(ctx context.Context, r Request) (any, error) {
	encode := func(f *pipeline.Fit, err error) (any, error) { return treeOf(reflect.ValueOf(f)), err }
	return withForecastOptions(r, func(o request.Options, _ encoder) (any, error) {
		if inTiles(r.Data) {
			return asPeer(ctx, r, func(ctx context.Context, set *tile.Set) (any, error) { return encode(pipeline.FitTiles(ctx, set, o)) })
		}
		c, err := cubeOf(r.Data)
		if err != nil {
			return nil, err
		}
		return encode(pipeline.NewFit(ctx, c, o))
	})
}

// ask takes a cube that has its "fit" beside its own fields.
func ask(ctx context.Context, r Request) (any, error) {
	r.Method = "forecast" // as the caller knows it
	return withForecastOptions(r, func(o request.Options, encode encoder) (any, error) {
		c, err := cubeOf(r.Data)
		if err != nil {
			return nil, err
		}
		var f pipeline.Fit
		if err := fromTree(reflect.ValueOf(&f).Elem(), hostValue{r.Data}.get("fit").any); err != nil {
			return nil, err
		}
		return encode(f.Ask(ctx, c, o))
	})
}

// encoder returns a forecast as JavaScript gets it, or passes its error on.
type encoder func(*outlook.Result, error) (any, error)

// withForecastOptions decodes those of a request, and calls run with them.
func withForecastOptions(r Request, run func(request.Options, encoder) (any, error)) (any, error) {
	given := struct {
		request.JSON
		Model string `json:"model"`
	}{request.NewJSON(), "auto"}
	if err := decode(r, &given); err != nil {
		return nil, err
	}
	if given.Model == "" {
		return nil, fault.New(fault.BadOption, `"model" is empty: name one, or leave it out`)
	}
	o, err := optionsOf(r, given.JSON)
	if err != nil {
		return nil, err
	}
	o.Model = given.Model
	return run(o, func(f *outlook.Result, err error) (any, error) {
		if err != nil {
			return nil, err
		}
		return forecastObject(f, given.Echo(f.Options)), nil
	})
}

// optionsOf returns the options of a forecast or a backtest. The predictors and the guidance come with the cube.
func optionsOf(r Request, given request.JSON) (request.Options, error) {
	o, err := given.Parse()
	cubes := func(name string) (all []*cube.Cube) {
		for i, item := range (hostValue{r.Data}).get(name).items() {
			c, failed := cubeOf(item)
			if err == nil {
				all, err = append(all, c), fault.Within(failed, fault.InPredictorCube, "guidance", name == "guidance", "predictor", i+1)
			}
		}
		return all
	}
	o.Predictors, o.Guidance = cubes("predictors"), cubes("guidance")
	return o, err
}

// forecastObject encodes a forecast, leaving out the layers that it lacks.
func forecastObject(f *outlook.Result, options object) object {
	result := treeOf(reflect.ValueOf(f), "Options", "Areas").(object)
	result["model"], result["options"], result["sd"] = f.Options.Model, options, cubeObject(f.SD)
	if f.Intervals == nil {
		result["intervals"] = []any{}
	}
	if f.ReferenceTime == "" {
		delete(result, "referenceTime")
	}
	for i, p := range f.Predictors {
		result["predictors"].([]any)[i].(object)["trust"] = plainArray(p.Trust)
	}
	if f.Areas != nil {
		result["areas"] = forecastObject(f.Areas, options)
	}
	return withNotes(result, note.Zip(f.Notes, f.NoteCodes, f.NoteValues))
}

// objects encodes each of items.
func objects[T any](items []T, encode func(T) object) []any {
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = encode(item)
	}
	return list
}
