// Package option holds what package core and its bridge must agree on: the
// defaults and limit of a horizon, and a forecast's options as JavaScript names them.
package option

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/fault"
)

const (
	// DefaultHorizon is the number of steps ahead when none is asked for.
	DefaultHorizon = 6
	maxHorizon     = 10_000
)

// CheckHorizon refuses a horizon that is not a whole number of steps within the limit.
func CheckHorizon[T int | float64](horizon T) error {
	switch {
	case horizon < 1 || float64(horizon) != math.Floor(float64(horizon)):
		return fault.New(fault.BadOption, `"horizon" is %v: give a whole number of steps from 1`, horizon)
	case horizon > maxHorizon:
		return fault.New(fault.TooLarge, `"horizon" is over the limit of %d steps: ask for fewer`, maxHorizon)
	}
	return nil
}

// Forecast holds the options that forecast and backtest share, in the shapes that JavaScript gives them.
type Forecast struct {
	Horizon   float64   `json:"horizon"`
	Intervals []float64 `json:"intervals"`
	// Period and Components are "auto" if nil.
	Period     any    `json:"period"`
	Components any    `json:"components"`
	Variant    string `json:"variant"`
	Wavelet    struct {
		Family string `json:"family"`
		Levels *int   `json:"levels"`
	} `json:"wavelet"`
	Transform string     `json:"transform"`
	Bounds    []*float64 `json:"bounds"`
	Fitted    bool       `json:"fitted"`
	Seed      int64      `json:"seed"`
}

// The words that Forecast.Variant and Forecast.Transform take.
const (
	Tuned       = "tuned"
	Published   = "published"
	NoTransform = "none"
	Log         = "log"
)

// DefaultIntervals returns the coverages, in percent, that nil intervals stand for.
func DefaultIntervals() []float64 { return []float64{80, 95} }

// DefaultForecast returns the options of a forecast that is given none.
func DefaultForecast() Forecast {
	return Forecast{Horizon: DefaultHorizon, Variant: Tuned, Transform: NoTransform, Seed: 1}
}

// Record returns the options with their defaults, as plain JSON that forecast
// accepts. Exported files store it. Fitted is left out: it changes no forecast,
// and no file holds its maps.
func (f Forecast) Record(model string) map[string]any {
	if f.Intervals == nil {
		f.Intervals = DefaultIntervals()
	}
	intervals := make([]any, len(f.Intervals))
	for i, coverage := range f.Intervals {
		intervals[i] = coverage
	}
	record := map[string]any{
		"model": model, "horizon": f.Horizon, "intervals": intervals, "period": orAuto(f.Period), "components": orAuto(f.Components),
		"variant": f.Variant, "transform": f.Transform, "seed": float64(f.Seed),
	}
	wavelet := map[string]any{}
	if f.Wavelet.Family != "" {
		wavelet["family"], record["wavelet"] = f.Wavelet.Family, wavelet
	}
	if f.Wavelet.Levels != nil {
		wavelet["levels"], record["wavelet"] = *f.Wavelet.Levels, wavelet
	}
	if f.Bounds != nil {
		bounds := make([]any, len(f.Bounds))
		for i, bound := range f.Bounds {
			if bound != nil {
				bounds[i] = *bound
			}
		}
		record["bounds"] = bounds
	}
	return record
}

func orAuto(value any) any {
	if value == nil {
		return "auto"
	}
	return value
}
