package bridge

import (
	"context"
	"math"
	"strconv"

	"github.com/rastercast/rastercast/core"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
)

func forecast(ctx context.Context, r Request) (any, error) {
	given := struct {
		option.Forecast
		Model string `json:"model"`
	}{option.DefaultForecast(), "auto"}
	if err := decode(r, &given); err != nil {
		return nil, err
	}
	if given.Model == "" {
		return nil, fault.New(fault.BadOption, `"model" is empty: name one, or leave it out`)
	}
	o, err := coreOptions(given.Forecast)
	if err != nil {
		return nil, err
	}
	o.Model = given.Model
	c, err := cubeOf(r.Data)
	if err != nil {
		return nil, err
	}
	f, err := core.Forecast(ctx, c, o)
	if err != nil {
		return nil, err
	}

	intervals := make([]any, len(f.Intervals))
	for i, interval := range f.Intervals {
		intervals[i] = object{"coverage": interval.Coverage, "lower": cubeObject(interval.Lower), "upper": cubeObject(interval.Upper)}
	}
	result := object{
		"model": o.Model, "mean": cubeObject(f.Mean), "sd": cubeObject(f.SD), "intervals": intervals,
		"details": f.Details, "notes": f.Notes, "options": given.Record(o.Model),
	}
	if f.Fitted != nil {
		result["fitted"] = cubeObject(f.Fitted)
	}
	return result, nil
}

func backtest(ctx context.Context, r Request) (any, error) {
	o, err := backtestOptionsOf(r)
	if err != nil {
		return nil, err
	}
	c, err := cubeOf(r.Data)
	if err != nil {
		return nil, err
	}
	b, err := core.Backtest(ctx, c, o)
	if err != nil {
		return nil, err
	}

	results := make([]any, len(b.Results))
	for m, result := range b.Results {
		byLead := make([]any, len(result.ByLead))
		for lead, scores := range result.ByLead {
			byLead[lead] = scoresObject(scores, b.Intervals)
		}
		results[m] = object{
			"model": result.Model, "overall": scoresObject(result.Overall, b.Intervals), "byLead": byLead,
			"rmseMap": cubeObject(result.RMSEMap), "skillMap": cubeObject(result.SkillMap),
		}
	}
	return object{"origins": b.Origins, "results": results}, nil
}

func backtestOptionsOf(r Request) (o core.BacktestOptions, err error) {
	given := struct {
		option.Forecast
		Models  []string `json:"models"`
		Origins any      `json:"origins"`
		Window  *int     `json:"window"`
	}{Forecast: option.DefaultForecast(), Origins: 12.0}
	if err = decode(r, &given); err != nil {
		return o, err
	}
	if o.Forecast, err = coreOptions(given.Forecast); err != nil {
		return o, err
	}
	o.Models = given.Models
	if given.Window != nil {
		if o.Window = *given.Window; o.Window < 1 {
			return o, fault.New(fault.BadOption, `"window" is %d: give a number of steps from 1, or leave it out`, o.Window)
		}
	}
	items := itemsOf(given.Origins)
	for _, item := range items {
		if origin, ok := wholeNumberIn(item, 1, math.MaxInt32); ok {
			o.Origins = append(o.Origins, origin)
		}
	}
	if len(items) == 0 || len(o.Origins) < len(items) {
		return o, fault.New(fault.BadOption, `"origins" is %v: give a count, or a list of whole numbers of steps, from 1`, given.Origins)
	}
	if _, list := given.Origins.([]any); !list {
		o.Count, o.Origins = o.Origins[0], nil
	}
	return o, nil
}

func scoresObject(s core.Scores, intervals []float64) object {
	coverage := object{}
	for i, percent := range intervals {
		coverage[strconv.FormatFloat(percent, 'f', -1, 64)] = s.Coverage[i]
	}
	return object{
		"rmse": s.RMSE, "mae": s.MAE, "mape": s.MAPE, "rmsle": s.RMSLE, "correlation": s.Correlation, "crps": s.CRPS,
		"skill": object{"persistence": s.SkillPersistence, "climatology": s.SkillClimatology}, "coverage": coverage,
	}
}
