package bridge

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	pipeline "github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/note"
)

func forecast(ctx context.Context, r Request) (any, error) {
	given := struct {
		pipeline.JSON
		Model string `json:"model"`
	}{pipeline.NewJSON(), "auto"}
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
	if o.Model = given.Model; inStrips(r.Data) {
		return forecastStrips(ctx, r, given.JSON, o)
	}
	c, err := cubeOf(r.Data)
	if err != nil {
		return nil, err
	}
	f, err := pipeline.Run(ctx, c, o)
	if err != nil {
		return nil, err
	}
	return forecastObject(f, given.Echo(f.Options)), nil
}

// optionsOf returns the options of a forecast or a backtest. The predictors come with the cube.
func optionsOf(r Request, given pipeline.JSON) (pipeline.Options, error) {
	o, err := given.Parse()
	if err != nil {
		return o, err
	}
	for _, item := range (hostValue{r.Data}).get("predictors").items() {
		predictor, err := cubeOf(item)
		if err != nil {
			return o, fault.Within(err, fault.InPredictorCube, "predictor", len(o.Predictors)+1)
		}
		o.Predictors = append(o.Predictors, predictor)
	}
	return o, nil
}

// forecastObject encodes a forecast, leaving out the layers that it lacks.
func forecastObject(f *pipeline.Result, options object) object {
	result := object{
		"model": f.Options.Model, "mean": cubeObject(f.Mean), "sd": cubeObject(f.SD), "details": f.Details, "options": options,
		"intervals": objects(f.Intervals, func(i pipeline.Interval) object {
			return object{"coverage": i.Coverage, "lower": cubeObject(i.Lower), "upper": cubeObject(i.Upper)}
		}),
	}
	for name, c := range map[string]*cube.Cube{"fitted": f.Fitted, "usual": f.Usual, "history": f.History} {
		if c != nil {
			result[name] = cubeObject(c)
		}
	}
	if f.ReferenceTime != "" {
		result["referenceTime"] = f.ReferenceTime
	}
	if t := f.Terciles; t != nil {
		result["terciles"] = object{
			"below": cubeObject(t.Below), "near": cubeObject(t.Near), "above": cubeObject(t.Above),
			"lower": cubeObject(t.Lower), "upper": cubeObject(t.Upper),
		}
	}
	if f.Exceedance != nil {
		result["exceedance"] = objects(f.Exceedance, func(e pipeline.Exceedance) object {
			return object{"threshold": e.Threshold, "probability": cubeObject(e.Probability)}
		})
	}
	if f.Quantiles != nil {
		result["quantiles"] = objects(f.Quantiles, func(q pipeline.Quantile) object {
			return object{"level": q.Level, "values": cubeObject(q.Values)}
		})
	}
	if f.Predictors != nil {
		result["predictors"] = objects(f.Predictors, func(p pipeline.Predictor) object {
			return object{"name": p.Name, "trust": plainArray(p.Trust), "pattern": cubeObject(p.Pattern)}
		})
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
