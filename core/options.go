package core

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

const (
	mostLevels    = 8
	mostIntervals = 20
	mostPeriods   = 4
)

// ForecastOptions shape a forecast. The zero value gives the defaults.
type ForecastOptions struct {
	// Model is a name such as "tpca" or "lim". The default is "auto".
	Model string
	// Horizon is the number of steps ahead. The default is 6.
	Horizon int
	// Intervals are coverages in percent. Nil is 80 and 95; empty skips the
	// work of calibrating them.
	Intervals []float64
	// Periods are the seasonal periods in steps. Nil takes them from the dates,
	// or else from the data; empty is none.
	Periods []float64
	// Components is the number of principal components. The default is the
	// scree rule's, capped at 25.
	Components int
	// Published runs the paper's algorithm as printed.
	Published bool
	// WaveletFamily and WaveletLevels shape the bands of "tpca", "spca" and
	// "stpca". The defaults are "haar", or "c6" when Published, and 2.
	WaveletFamily string
	WaveletLevels int
	// Log forecasts the logarithm of the values.
	Log bool
	// Lower and Upper are physical limits, or nil.
	Lower, Upper *float64
	// Fitted asks for one-step in-sample maps too.
	Fitted bool
	// Seed seeds the nets. The same input, options and seed give the same bits.
	Seed uint64
}

// checked returns the options with their defaults filled in, and the model that they name.
func (o ForecastOptions) checked() (ForecastOptions, *model.Spec, error) {
	o.Model, o.Horizon, o.Seed = cmp.Or(o.Model, "auto"), cmp.Or(o.Horizon, option.DefaultHorizon), cmp.Or(o.Seed, 1)
	if o.Intervals == nil {
		o.Intervals = option.DefaultIntervals()
	}
	spec := model.Find(o.Model)
	if spec == nil {
		var names []string
		for _, s := range model.Table {
			names = append(names, s.Name)
		}
		return o, nil, fault.New(fault.BadOption, "there is no model %q: use one of %s", o.Model, strings.Join(names, ", "))
	}
	return o, spec, cmp.Or(option.CheckHorizon(o.Horizon), o.checkRanges())
}

func (o ForecastOptions) checkRanges() error {
	badCoverage := func(c float64) bool { return !(c >= 1 && c < 100) }
	badPeriod := func(p float64) bool { return !(p >= 2 && p < math.MaxInt32) }
	switch {
	case slices.ContainsFunc(o.Intervals, badCoverage) || len(o.Intervals) > mostIntervals:
		return fault.New(fault.BadOption, `"intervals" is %v: give up to %d percentages from 1 to below 100, such as [80, 95]`, o.Intervals, mostIntervals)
	case slices.ContainsFunc(o.Periods, badPeriod) || len(o.Periods) > mostPeriods:
		return fault.New(fault.BadOption, `"period" is %v: give up to %d periods of 2 steps or more, or 0 for none`, o.Periods, mostPeriods)
	case o.Components < 0:
		return fault.New(fault.BadOption, `"components" is %d: give a whole number from 1`, o.Components)
	case o.WaveletFamily != "" && wavelet.Scaling(wavelet.Family(o.WaveletFamily)) == nil:
		return fault.New(fault.BadOption, `the wavelet "family" is %q: use one of %v`, o.WaveletFamily, wavelet.Families)
	case o.WaveletLevels < 0 || o.WaveletLevels > mostLevels:
		return fault.New(fault.BadOption, `the wavelet "levels" is %d: give 1 to %d`, o.WaveletLevels, mostLevels)
	}
	if low, high := o.bounds(); !(low < high) {
		return fault.New(fault.BadOption, `"bounds" is [%v, %v]: the lower must be below the upper`, low, high)
	}
	return nil
}

func (o ForecastOptions) bounds() (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if o.Lower != nil {
		low = *o.Lower
	}
	if o.Upper != nil {
		high = *o.Upper
	}
	return low, high
}

func (o ForecastOptions) forModel() model.Options {
	return model.Options{Components: o.Components, Family: wavelet.Family(o.WaveletFamily), Levels: o.WaveletLevels, Seed: o.Seed}
}

func (o ForecastOptions) clamp(v float64) float64 {
	low, high := o.bounds()
	return min(max(v, low), high)
}
