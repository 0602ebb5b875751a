package bridge

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// forecastOptions are the options that forecast and backtest share. Package core
// checks their ranges; here they get their shapes, and zeros that core would
// take for defaults are refused.
type forecastOptions struct {
	Horizon    float64   `json:"horizon"`
	Intervals  []float64 `json:"intervals"`
	Period     any       `json:"period"`
	Components any       `json:"components"`
	Variant    string    `json:"variant"`
	Wavelet    struct {
		Family string `json:"family"`
		Levels *int   `json:"levels"`
	} `json:"wavelet"`
	Transform string     `json:"transform"`
	Bounds    []*float64 `json:"bounds"`
	Fitted    bool       `json:"fitted"`
	Seed      int64      `json:"seed"`
}

func defaultForecastOptions() forecastOptions {
	return forecastOptions{
		Horizon: 6, Intervals: []float64{80, 95}, Period: "auto", Components: "auto", Variant: "tuned", Transform: "none", Seed: 1,
	}
}

func (f forecastOptions) core() (core.ForecastOptions, error) {
	o := core.ForecastOptions{
		Horizon: int(min(f.Horizon, math.MaxInt32)), Intervals: f.Intervals, Published: f.Variant == "published",
		WaveletFamily: f.Wavelet.Family, Log: f.Transform == "log", Fitted: f.Fitted, Seed: uint64(f.Seed),
	}
	if f.Seed == 0 {
		o.Seed = math.MaxInt64 // core takes 0 for 1, and no JavaScript integer is this large
	}
	var errs [7]error
	o.Components, errs[0] = countOrAuto("components", f.Components)
	o.Periods, errs[1] = periodsOf(f.Period)
	errs[2] = oneOf("variant", f.Variant, "tuned", "published")
	errs[3] = oneOf("transform", f.Transform, "none", "log")
	if f.Horizon < 1 || f.Horizon != math.Floor(f.Horizon) {
		errs[4] = fault.New(fault.BadOption, `"horizon" is %v: give a whole number of steps from 1`, f.Horizon)
	}
	if f.Wavelet.Levels != nil {
		o.WaveletLevels = *f.Wavelet.Levels
		errs[5] = inRange("levels", o.WaveletLevels, 1, 8)
	}
	if len(f.Bounds) == 2 {
		o.Lower, o.Upper = f.Bounds[0], f.Bounds[1]
	} else if f.Bounds != nil {
		errs[6] = fault.New(fault.BadOption, `"bounds" has %d entries: give [lower, upper], with null for no limit`, len(f.Bounds))
	}
	return o, cmp.Or(errs[:]...)
}

// object returns the options with their defaults, as plain JSON that forecast accepts.
func (f forecastOptions) object(model string) object {
	intervals := make([]any, len(f.Intervals))
	for i, coverage := range f.Intervals {
		intervals[i] = coverage
	}
	o := object{
		"model": model, "horizon": f.Horizon, "intervals": intervals, "period": f.Period, "components": f.Components,
		"variant": f.Variant, "transform": f.Transform, "seed": float64(f.Seed),
	}
	wavelet := object{}
	if f.Wavelet.Family != "" {
		wavelet["family"], o["wavelet"] = f.Wavelet.Family, wavelet
	}
	if f.Wavelet.Levels != nil {
		wavelet["levels"], o["wavelet"] = *f.Wavelet.Levels, wavelet
	}
	if f.Bounds != nil {
		bounds := make([]any, len(f.Bounds))
		for i, bound := range f.Bounds {
			if bound != nil {
				bounds[i] = *bound
			}
		}
		o["bounds"] = bounds
	}
	return o
}

func periodsOf(value any) ([]float64, error) {
	if value == nil || value == "auto" {
		return nil, nil
	}
	periods, ok := numbersOf(value)
	if !ok {
		return nil, fault.New(fault.BadOption, `"period" is %v: give "auto", a number of steps or a list of them`, value)
	}
	return slices.DeleteFunc(periods, func(p float64) bool { return p == 0 }), nil
}

// numbersOf reads an option that is a number or a list of them.
func numbersOf(value any) ([]float64, bool) {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	numbers := make([]float64, len(items))
	for i, item := range items {
		var ok bool
		if numbers[i], ok = item.(float64); !ok {
			return nil, false
		}
	}
	return numbers, true
}
