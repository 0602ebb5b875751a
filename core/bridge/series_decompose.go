package bridge

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/stl"
)

const maxDecomposePeriods = 8

type decomposeOptions struct {
	Period         any    `json:"period"`
	Method         string `json:"method"`
	SeasonalWindow any    `json:"seasonalWindow"`
	Robust         bool   `json:"robust"`
	Multiplicative bool   `json:"multiplicative"`
}

func decomposeMethod(_ context.Context, r Request) (any, error) {
	options := decomposeOptions{Method: "stl"}
	y, err := gappySeriesOf(r, &options, 4)
	if err != nil {
		return nil, err
	}
	settings, err := options.settings()
	if err != nil {
		return nil, err
	}
	periods, notes, err := options.periods(y)
	if err != nil {
		return nil, err
	}
	if window := settings.SeasonalWindow; window > 0 && window%2 == 0 {
		notes = append(notes, fmt.Sprintf("The seasonal window must be odd, so %d was widened to %d.", window, window+1))
	}
	split := func(y []float64) stl.Parts {
		if options.Method == "classical" {
			return stl.Classical(y, periods)
		}
		return stl.Decompose(y, periods, settings)
	}

	var parts stl.Parts
	switch low, _ := sequence.Range(y); {
	case !options.Multiplicative:
		parts = split(y)
	case low <= 0:
		return nil, fault.New(fault.BadOption, `the series falls to %g, and "multiplicative" needs positive values: leave it out`, low)
	case options.Method == "classical" && len(periods) == 1:
		parts = stl.ClassicalRatios(y, periods[0])
	default:
		parts = stl.InLogarithms(y, split)
	}
	return object{"trend": parts.Trend, "seasonal": parts.Seasonal, "remainder": parts.Remainder, "notes": notes}, nil
}

func (o decomposeOptions) settings() (stl.Options, error) {
	settings := stl.Options{Robust: o.Robust}
	if err := oneOf("method", o.Method, "stl", "classical"); err != nil {
		return settings, err
	}
	window, ok := wholeNumberIn(o.SeasonalWindow, 3, math.MaxInt32)
	switch {
	case o.SeasonalWindow == "periodic":
		settings.SeasonalWindow = stl.Periodic
	case ok:
		settings.SeasonalWindow = window
	case o.SeasonalWindow != nil:
		return settings, fault.New(fault.BadOption, `"seasonalWindow" is %v: give "periodic" or a whole number from 3`, o.SeasonalWindow)
	}
	if o.Method == "classical" && (o.Robust || ok) {
		return settings, fault.New(fault.BadOption, `the classical method has no "robust" or "seasonalWindow": leave them out, or use the method "stl"`)
	}
	return settings, nil
}

// periods returns whole periods of which y holds two cycles, with a note for each that was rounded.
func (o decomposeOptions) periods(y []float64) (periods []int, notes []string, err error) {
	given := itemsOf(o.Period)
	if o.Period == nil || len(given) == 0 || len(given) > maxDecomposePeriods {
		return nil, nil, fault.New(fault.BadOption, `decompose needs a "period": give the steps in a cycle, such as 12 for monthly data, or a list of up to %d`, maxDecomposePeriods)
	}
	from, to := sequence.Extent(y)
	for _, item := range given {
		period, note, err := wholePeriod(item)
		switch {
		case err != nil:
			return nil, nil, err
		case 2*period > to-from:
			return nil, nil, fault.New(fault.TooShort, `the series spans %d steps, and a "period" of %v needs two cycles: give a longer series or a shorter period`, to-from, item)
		case slices.Contains(periods, period):
			return nil, nil, fault.New(fault.BadOption, `"period" holds %d twice: give each period once`, period)
		}
		periods, notes = append(periods, period), append(notes, note...)
	}
	return periods, notes, nil
}
