package bridge

import (
	"cmp"
	"math"

	"github.com/rastercast/rastercast/core"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
)

// coreOptions converts the options that forecast and backtest share. Package core
// checks their ranges; here they get their shapes, and zeros that core would
// take for defaults are refused.
func coreOptions(f option.Forecast) (core.ForecastOptions, error) {
	o := core.ForecastOptions{
		Horizon: int(f.Horizon), Intervals: f.Intervals, Published: f.Variant == option.Published,
		WaveletFamily: f.Wavelet.Family, Log: f.Transform == option.Log, Fitted: f.Fitted, Seed: uint64(f.Seed),
	}
	if f.Seed == 0 {
		o.Seed = math.MaxInt64 // core takes 0 for 1, and no JavaScript integer is this large
	}
	var errs [7]error
	o.Components, errs[0] = countOrAuto("components", f.Components)
	o.Periods, errs[1] = periodsOf(f.Period)
	errs[2] = oneOf("variant", f.Variant, option.Tuned, option.Published)
	errs[3] = oneOf("transform", f.Transform, option.NoTransform, option.Log)
	errs[4] = option.CheckHorizon(f.Horizon)
	if f.Wavelet.Levels != nil {
		o.WaveletLevels = *f.Wavelet.Levels
		errs[5] = positive("levels", float64(o.WaveletLevels))
	}
	if len(f.Bounds) == 2 {
		o.Lower, o.Upper = f.Bounds[0], f.Bounds[1]
	} else if f.Bounds != nil {
		errs[6] = fault.New(fault.BadOption, `"bounds" has %d entries: give [lower, upper], with null for no limit`, len(f.Bounds))
	}
	return o, cmp.Or(errs[:]...)
}

func periodsOf(value any) ([]float64, error) {
	if value == nil || value == "auto" {
		return nil, nil
	}
	periods := []float64{} // not nil, which core takes for "auto"
	for _, item := range itemsOf(value) {
		period, ok := item.(float64)
		if !ok {
			return nil, fault.New(fault.BadOption, `"period" is %v: give "auto", a number of steps or a list of them`, value)
		}
		if period != 0 {
			periods = append(periods, period)
		}
	}
	return periods, nil
}
