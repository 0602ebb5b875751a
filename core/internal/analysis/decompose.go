package analysis

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/stl"
)

const maxDecomposePeriods = 8

// DecomposeOptions shape a seasonal decomposition. Period is a number or a list,
// and SeasonalWindow a number or "periodic".
type DecomposeOptions struct {
	Period         any    `json:"period"`
	Method         string `json:"method"`
	SeasonalWindow any    `json:"seasonalWindow"`
	Robust         bool   `json:"robust"`
	Multiplicative bool   `json:"multiplicative"`
}

// DefaultDecompose returns the options of a call that gives none.
func DefaultDecompose() DecomposeOptions { return DecomposeOptions{Method: "stl"} }

// Decomposition is a series' trend, seasons and remainder.
type Decomposition struct {
	stl.Parts
	Notes note.List
}

// Decompose splits y, which may have gaps, by STL or by classical moving averages.
func Decompose(y []float64, options DecomposeOptions) (*Decomposition, error) {
	if err := checkGappy("decompose", y, 4); err != nil {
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
		notes.Add(note.WindowWidened, "case", "odd", "from", window, "to", window+1)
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
		return nil, fault.Of(fault.MultiplicativeOfNegatives, "min", low)
	case options.Method == "classical" && len(periods) == 1:
		parts = stl.ClassicalRatios(y, periods[0])
	default:
		parts = stl.InLogarithms(y, split)
	}
	return &Decomposition{parts, notes}, nil
}

func (o DecomposeOptions) settings() (stl.Options, error) {
	settings := stl.Options{Robust: o.Robust}
	if err := option.OneOf("method", o.Method, "stl", "classical"); err != nil {
		return settings, err
	}
	window, ok := option.WholeNumberIn(o.SeasonalWindow, 3, math.MaxInt32)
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
func (o DecomposeOptions) periods(y []float64) (periods []int, notes note.List, err error) {
	given := option.ItemsOf(o.Period)
	if o.Period == nil || len(given) == 0 || len(given) > maxDecomposePeriods {
		return nil, nil, fault.New(fault.BadOption, `decompose needs a "period": give the steps in a cycle, such as 12 for monthly data, or a list of up to %d`, maxDecomposePeriods)
	}
	from, to := sequence.Extent(y)
	for _, item := range given {
		period, err := wholePeriod(item, &notes)
		switch {
		case err != nil:
			return nil, nil, err
		case 2*period > to-from:
			return nil, nil, fault.Of(fault.UnderTwoCycles, "steps", to-from, "period", item)
		case slices.Contains(periods, period):
			return nil, nil, fault.New(fault.BadOption, `"period" holds %d twice: give each period once`, period)
		}
		periods = append(periods, period)
	}
	return periods, notes, nil
}
