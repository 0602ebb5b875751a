package bridge

import (
	"context"
	"math"
	"strconv"

	"github.com/rastercast/rastercast/core"
	"github.com/rastercast/rastercast/core/internal/fault"
)

var forecastMethods = map[string]method{
	"forecast":  forecast,
	"backtest":  backtest,
	"anomalies": anomalies,
	"pca":       principalComponents,
	"modwt":     waveletTransform,
	"dwt":       waveletTransform,
	"arnn":      neuralNet,
}

func forecast(ctx context.Context, r Request) (any, error) {
	given := struct {
		forecastOptions
		Model string `json:"model"`
	}{defaultForecastOptions(), "auto"}
	if err := decode(r, &given); err != nil {
		return nil, err
	}
	if given.Model == "" {
		return nil, fault.New(fault.BadOption, `"model" is empty: name one, or leave it out`)
	}
	o, err := given.core()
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
		"details": f.Details, "notes": f.Notes, "options": given.object(o.Model),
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
		forecastOptions
		Models  []string `json:"models"`
		Origins any      `json:"origins"`
		Window  *int     `json:"window"`
	}{forecastOptions: defaultForecastOptions(), Origins: 12.0}
	if err = decode(r, &given); err != nil {
		return o, err
	}
	if o.Forecast, err = given.core(); err != nil {
		return o, err
	}
	o.Models = given.Models
	if given.Window != nil {
		if o.Window = *given.Window; o.Window < 1 {
			return o, fault.New(fault.BadOption, `"window" is %d: give a number of steps from 1, or leave it out`, o.Window)
		}
	}
	numbers, ok := numbersOf(given.Origins)
	o.Origins = make([]int, len(numbers))
	for i, n := range numbers {
		ok = ok && n >= 1 && n < math.MaxInt32 && n == math.Floor(n)
		o.Origins[i] = int(n)
	}
	if !ok || len(numbers) == 0 {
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
