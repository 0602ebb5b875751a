// Package request holds the options of a forecast: those that shape the fit, and the question that is asked of it.
package request

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// This file is the one declaration of a forecast's options in Go. A field with
// a JSON name is decoded, echoed and exported under it with no more code, and
// `go generate ./core` gives the public package its copy.

// Options shape a forecast. The zero value gives the defaults.
type Options struct {
	// Model is a name such as "tpca" or "lim". The default is "auto".
	Model string `json:"-"`
	// Horizon is the number of steps in the result. The default is 6.
	Horizon int `json:"-"`
	// Intervals are coverages in percent. Nil is 80 and 95; empty skips the
	// work of calibrating them.
	Intervals []float64 `json:"intervals"`
	// Periods are the seasonal periods in steps. Nil takes them from the dates,
	// or else from the data; empty is none.
	Periods []float64 `json:"-"`
	// Components is the number of principal components. The default is the
	// scree rule's, capped at 25.
	Components int `json:"-"`
	// Published runs the paper's algorithm as printed.
	Published bool `json:"-"`
	// WaveletFamily and WaveletLevels shape the bands of "tpca", "spca" and
	// "stpca". The defaults are "haar", or "c6" when Published, and 2.
	WaveletFamily string `json:"-"`
	WaveletLevels int    `json:"-"`
	// Log is short for Transform "log", and overrides Transform.
	Log bool `json:"-"`
	// Lower and Upper are physical limits. When both are nil, 0, 1 or 100 is a
	// limit if the record nears it and never passes it, unless NoBounds is set.
	Lower, Upper *float64 `json:"-"`
	// Fitted asks for one-step in-sample maps too.
	Fitted bool `json:"fitted"`
	// Seed seeds the nets. The same input, options and seed give the same bits.
	Seed uint64 `json:"-"`

	// Transform is "none", "sqrt", "log" or "auto", the default, which validation decides.
	Transform string `json:"transform"`
	// NoBounds makes a nil Lower and Upper mean no limits.
	NoBounds bool `json:"-"`
	// Outliers is "keep", or "drop", the default: an isolated value far beyond
	// anything else in the field counts as missing.
	Outliers string `json:"outliers"`

	// Span makes each step of the result the mean of this many consecutive
	// steps, dated by the first. The default is 1.
	Span int `json:"span"`
	// Total makes it their sum instead.
	Total bool `json:"total"`
	// Terciles asks for the chances of below, near and above normal.
	Terciles bool `json:"terciles"`
	// NormalFrom and NormalTo are inclusive ISO prefixes that bound the period
	// which "normal" and "usual" refer to. The default is the last 30 years.
	NormalFrom, NormalTo string `json:"-"`
	// Thresholds asks for the chances of exceeding these values.
	Thresholds []float64 `json:"thresholds"`
	// Quantiles asks for the values at these levels, between 0 and 1.
	Quantiles []float64 `json:"quantiles"`
	// Areas asks for the mean over each too. They are in the cube's own coordinates.
	Areas []area.Area `json:"-"`
	// Predictors are other dated fields or indices that may foretell this one, on
	// any grid. They are read up to the start of the first step that is forecast.
	Predictors []*cube.Cube `json:"-"`

	// Guidance holds physical models' forecasts, one cube per model, on any grid: its
	// hindcasts and its current forecast, dated by the period that they forecast.
	Guidance []*cube.Cube `json:"-"`
	// Amount makes each step a sum as Total does, of a rate times each step's length: mm/day gives mm.
	Amount bool `json:"-"`
	// Start is the date of the first span's first step. Steps that the cube
	// holds count as known. The default is the step after its last.
	Start string `json:"start"`
	// Drought asks for each span's Standardized Precipitation Index.
	Drought bool `json:"drought"`
	// Past asks for each span's values in the years of the normal period.
	Past bool `json:"past"`
}

// The words that options take.
const (
	auto         = "auto"
	logarithm    = "log"
	dropOutliers = "drop"
	KeepOutliers = "keep"
)

// Transforms are the words of that option, in the order of package dist's kinds.
var Transforms = []string{"none", "sqrt", logarithm}

// Limits that keep a mistyped option from taking all the memory or time.
const (
	mostLevels    = 8
	mostIntervals = 20
	mostLayers    = 100 // thresholds or quantiles
	mostPeriods   = 4
)

// Checked returns the options with their defaults filled in, and the model that they name.
func (o Options) Checked() (Options, *model.Spec, error) {
	o.Model, o.Horizon, o.Seed = cmp.Or(o.Model, auto), cmp.Or(o.Horizon, option.DefaultHorizon), cmp.Or(o.Seed, 1)
	o.Transform, o.Outliers, o.Span = cmp.Or(o.Transform, auto), cmp.Or(o.Outliers, dropOutliers), cmp.Or(o.Span, 1)
	if o.Log {
		o.Transform = logarithm
	}
	if o.Total = o.Total || o.Amount; o.Intervals == nil {
		o.Intervals = []float64{80, 95}
	}
	spec := model.Find(o.Model)
	if spec == nil {
		var names []string
		for _, s := range model.Table {
			names = append(names, s.Name)
		}
		return o, nil, fault.Of(fault.NoSuchModel, "model", o.Model, "names", strings.Join(names, ", "))
	}
	return o, spec, cmp.Or(option.CheckHorizon(o.Horizon), o.checkWords(), option.InRange("span", o.Span, 1, option.MaxHorizon), o.checkRanges())
}

func (o Options) checkWords() error {
	return cmp.Or(
		option.OneOf("transform", o.Transform, append([]string{auto}, Transforms...)...),
		option.OneOf("outliers", o.Outliers, dropOutliers, KeepOutliers),
	)
}

func (o Options) checkRanges() error {
	bad := func(values []float64, most int, good func(float64) bool) bool {
		return len(values) > most || slices.ContainsFunc(values, func(v float64) bool { return !good(v) })
	}
	switch {
	case bad(o.Intervals, mostIntervals, func(c float64) bool { return c >= 1 && c < 100 }):
		return fault.New(fault.BadOption, `"intervals" is %v: give up to %d percentages from 1 to below 100, such as [80, 95]`, o.Intervals, mostIntervals)
	case bad(o.Periods, mostPeriods, func(p float64) bool { return p >= 2 && p < math.MaxInt32 }):
		return fault.New(fault.BadOption, `"period" is %v: give up to %d periods of 2 steps or more, or 0 for none`, o.Periods, mostPeriods)
	case bad(o.Quantiles, mostLayers, func(p float64) bool { return p > 0 && p < 1 }):
		return fault.New(fault.BadOption, `"quantiles" is %v: give up to %d levels between 0 and 1, such as [0.1, 0.5, 0.9]`, o.Quantiles, mostLayers)
	case bad(o.Thresholds, mostLayers, cube.IsValue):
		return fault.New(fault.BadOption, `"thresholds" is %v: give up to %d finite values`, o.Thresholds, mostLayers)
	case o.Components < 0:
		return fault.New(fault.BadOption, `"components" is %d: give a whole number from 1`, o.Components)
	case o.WaveletFamily != "" && wavelet.Scaling(wavelet.Family(o.WaveletFamily)) == nil:
		return fault.New(fault.BadOption, `the wavelet "family" is %q: use one of %v`, o.WaveletFamily, wavelet.Families)
	case o.WaveletLevels < 0 || o.WaveletLevels > mostLevels:
		return fault.New(fault.BadOption, `the wavelet "levels" is %d: give 1 to %d`, o.WaveletLevels, mostLevels)
	}
	if low, high := o.Bounds(); !(low < high) {
		return fault.Of(fault.BoundsReversed, "lower", low, "upper", high)
	}
	return nil
}

// Bounds returns the limits that were given, which are infinite for none.
func (o Options) Bounds() (low, high float64) {
	return option.ValueOr(o.Lower, math.Inf(-1)), option.ValueOr(o.Upper, math.Inf(1))
}

// AutoBounds reports whether the limits are left to the record.
func (o Options) AutoBounds() bool { return o.Lower == nil && o.Upper == nil && !o.NoBounds }

// DropsOutliers reports whether wild values count as missing.
func (o Options) DropsOutliers() bool { return o.Outliers == dropOutliers }

// ForModel returns the choices that a model reads.
func (o Options) ForModel() model.Options {
	return model.Options{Components: o.Components, Family: wavelet.Family(o.WaveletFamily), Levels: o.WaveletLevels, Seed: o.Seed}
}

// WantsSpread reports whether any layer needs more than the mean.
func (o Options) WantsSpread() bool {
	return len(o.Intervals)+len(o.Thresholds)+len(o.Quantiles) > 0 || o.Terciles || o.Drought
}

// Asking returns the options that shape a fit, with the question of others.
func (o Options) Asking(q Options) Options {
	o.Horizon, o.Intervals, o.Span, o.Total, o.Amount, o.Start = cmp.Or(q.Horizon, o.Horizon), q.Intervals, q.Span, q.Total, q.Amount, q.Start
	o.Terciles, o.NormalFrom, o.NormalTo, o.Thresholds, o.Quantiles = q.Terciles, q.NormalFrom, q.NormalTo, q.Thresholds, q.Quantiles
	o.Areas, o.Drought, o.Past = q.Areas, q.Drought, q.Past
	return o
}
