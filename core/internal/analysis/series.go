package analysis

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

const (
	// maxSeriesSteps keeps a method on one series to seconds.
	maxSeriesSteps = 100_000
	// maxSquarable leaves room to square a value.
	maxSquarable = 1e150
)

// checkFinite refuses an infinity. In a series only NaN is a gap.
func checkFinite(y []float64) error {
	if i := slices.IndexFunc(y, func(v float64) bool { return math.IsInf(v, 0) }); i >= 0 {
		return fault.Of(fault.SeriesInfinite, "index", i)
	}
	return nil
}

// checkWhole checks a series for a method that allows no gaps.
func checkWhole(method string, y []float64) error {
	err := checkFinite(y)
	if i := slices.IndexFunc(y, math.IsNaN); err == nil && i >= 0 {
		return fault.Of(fault.SeriesGap, "index", i, "method", method)
	}
	return err
}

// checkGappy checks a series for a method that allows gaps, and needs so many observations.
func checkGappy(method string, y []float64, need int) error {
	switch err := checkFinite(y); {
	case err != nil:
		return err
	case len(y) > maxSeriesSteps:
		return fault.Of(fault.SeriesTooLong, "steps", len(y), "method", method, "limit", maxSeriesSteps)
	case sequence.Observed(y) < need:
		return fault.Of(fault.SeriesTooShort, "count", sequence.Observed(y), "method", method, "needed", need)
	}
	return checkSeriesMagnitude(y)
}

func checkSeriesMagnitude(y []float64) error {
	if size := sequence.Magnitude(y); size > maxSquarable {
		return fault.Of(fault.SeriesValueTooLarge, "value", size)
	}
	return nil
}

// wholePeriod rounds a seasonal period, and adds a note if that changes it.
func wholePeriod(value any, notes *note.List) (int, error) {
	exact, ok := value.(float64)
	if !ok || exact < 2 || exact > 1e9 {
		return 0, fault.Of(fault.BadPeriod, "period", value)
	}
	period := int(math.Round(exact))
	if float64(period) != exact {
		notes.Add(note.PeriodRounded, "given", exact, "period", period)
	}
	return period, nil
}
