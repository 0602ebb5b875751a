package forecast

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/source"
	"github.com/rastercast/rastercast/core/internal/tile"
)

const defaultOrigins = 12

// chooseOrigins checks those that were given, or else finds some. neediest is the model that needs the most steps, which is fewest.
func (b *backtest) chooseOrigins(fewest int, neediest string) error {
	steps := b.observed.Steps()
	switch {
	case b.Window < 0 || b.Count < 0 || b.Origins != nil && len(b.Origins) == 0:
		return fault.New(fault.BadOption, `"origins" and "window" must be 1 or more`)
	case steps <= fewest:
		return fault.Of(fault.BacktestTooShort, "model", neediest, "needed", fewest+1, "steps", steps)
	case b.Window > 0 && b.Window < fewest:
		return fault.Of(fault.WindowTooShort, "model", neediest, "needed", fewest, "window", b.Window)
	case b.Window >= steps:
		return fault.Of(fault.WindowTooLong, "window", b.Window, "steps", steps)
	}
	for _, origin := range b.Origins {
		if origin < 1 || origin >= steps {
			return fault.Of(fault.OriginOutside, "origin", origin, "first", fewest, "last", steps-1)
		}
		if origin < fewest {
			return fault.Of(fault.OriginTooEarly, "model", neediest, "needed", fewest, "origin", origin)
		}
	}
	if err := b.findShift(); err != nil || b.Origins != nil {
		return err
	}
	if len(b.Forecast.Guidance) > 0 {
		return b.guidedOrigins(max(fewest, b.Window))
	}
	// They start late enough to have the normals that terciles need, if any does.
	if b.Origins = b.spreadOrigins(max(fewest, b.Window)); b.Forecast.Terciles && b.check(b.Origins[0]) != nil {
		if first := b.Origins[0] + sort.Search(steps-b.Origins[0], func(i int) bool { return b.check(b.Origins[0]+i) == nil }); first < steps {
			b.Origins = b.spreadOrigins(first)
		}
	}
	return nil
}

// check returns the error, if any, that the question or the sources meet at an origin before anything is fitted.
func (b *backtest) check(origin int) error {
	o := b.optionsAt(origin)
	o.Model, o.Outliers, o.Areas = "climatology", "keep", nil
	j, err := newJob(tile.Whole(b.past(origin)), o, nil)
	if err == nil && len(o.Guidance) > 0 {
		_, err = source.Match(j.r, o)
	}
	return err
}

// spreadOrigins returns the default ones: evenly spread over the last 30 % of the record, or further
// back to fewest steps if that is too short for them. The last leaves room for the horizon if it can.
func (b *backtest) spreadOrigins(fewest int) []int {
	steps, count := b.observed.Steps(), cmp.Or(b.Count, defaultOrigins)
	last := max(steps-max(1, b.shift+b.Forecast.Horizon+b.Forecast.Span-1), min(max(fewest, steps*7/10), steps-1))
	first := min(max(fewest, steps/2, min(steps*7/10, last-count+1)), last)
	count = min(count, last-first+1)
	origins := make([]int, count)
	for i := range origins {
		origins[count-1-i] = last - (last-first)*i/max(1, count-1)
	}
	if b.observed.Timing == nil {
		return origins
	}
	// Origins that lie about whole or half cycles apart would test one season alone. Each then moves on by another part of the cycle.
	day, _, year := b.observed.Timing.Axis.Cycles()
	for _, period := range []float64{year, day} {
		var halves complex128
		for _, origin := range origins {
			halves += cmplx.Rect(1/float64(count), 4*math.Pi*float64(b.observed.Timing.Axis.Slots[origin])/period)
		}
		if gap := (last - first) / max(1, count-1); count > 2 && cmplx.Abs(halves) > 0.5 && 3*float64(gap) > period {
			for i := range origins[:count-1] {
				origins[i] += int(float64(i)*min(period, float64(gap))/float64(count-1)) % gap
			}
		}
	}
	return origins
}

// guidedOrigins takes the latest of those whose first span starts where a season of the models does.
func (b *backtest) guidedOrigins(fewest int) (err error) {
	candidates := source.Starts(b.observed.Timing, b.Forecast.Guidance)
	if candidates == nil {
		return b.check(b.observed.Steps() - 1)
	}
	// In a season under way, the models may have only the steps that are left of it.
	end, late := b.observed.Timing.Axis.Length(), 0
	if i, _ := slices.BinarySearch(candidates, end+b.shift); b.shift < 0 && i < len(candidates) {
		late = candidates[i] - end - b.shift
	}
	for _, start := range slices.Backward(candidates) {
		start -= late
		origin, _ := slices.BinarySearch(b.observed.Timing.Axis.Slots, start-b.shift)
		if origin < fewest || origin >= b.observed.Steps() || start+b.Forecast.Span > end || slices.Contains(b.Origins, origin) {
			continue
		}
		if failed := b.check(origin); failed != nil {
			err = cmp.Or(err, fault.Within(failed, fault.AtOrigin, "origin", origin))
		} else if b.Origins = slices.Insert(b.Origins, 0, origin); len(b.Origins) == cmp.Or(b.Count, defaultOrigins) {
			break
		}
	}
	if b.Origins == nil {
		return cmp.Or(err, b.check(b.observed.Steps()-1), fault.Of(fault.BacktestTooShort, "model", b.Models[0], "needed", fewest+1, "steps", b.observed.Steps()))
	}
	return nil
}
