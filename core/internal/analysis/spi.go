package analysis

import (
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/drought"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// An index needs fewestYears of each season, and the WMO asks for soundYears.
const fewestYears, soundYears = 5, 30

// SPIOptions shape the observed drought index.
type SPIOptions struct {
	// Span is the number of steps that each index is of.
	Span int `json:"span"`
	// From and To bound the steps that the laws are fitted to.
	From string `json:"from"`
	To   string `json:"to"`
}

// SPI returns the Standardized Precipitation Index of the span that ends at each step of c.
func SPI(ctx context.Context, c *cube.Cube, o SPIOptions) (*cube.Cube, error) {
	timing := cube.TimingOf(c)
	if err := option.InRange("span", o.Span, 1, option.MaxHorizon); err != nil {
		return nil, err
	}
	if timing == nil || timing.Axis.Step == 0 {
		return nil, fault.Of(fault.DroughtUndated)
	}
	facts := screen.Describe(tile.Whole(c), tile.Places{})
	if floor, _ := facts.Limits(); facts.Min < 0 && floor != 0 {
		return nil, fault.Of(fault.DroughtOfNegatives, "min", facts.Min)
	}
	dates, _ := c.Calendar.ParseAll(c.Time)
	from, to, err := basePeriod(c, dates, o.From, o.To)
	if err != nil {
		return nil, err
	}
	groups, _ := prep.Groups(dates, timing.Axis)
	seasons, years := map[int][]int{}, map[int]int{}
	sums, most := spanSums(c, timing.Axis, o.Span), 0
	for step, group := range groups {
		if seasons[group] = append(seasons[group], step); step >= max(from, o.Span-1) && step < to {
			years[group]++
			most = max(most, years[group])
		}
	}
	if most < fewestYears {
		return nil, fault.Of(fault.DroughtTooShort, "years", most, "needed", fewestYears)
	}
	var amounts []float64
	for cell, cells := 0, c.Cells(); cell < cells; cell++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		task.Report(ctx, "Fitting the seasons", float64(cell)/float64(cells))
		for _, steps := range seasons {
			amounts = amounts[:0]
			for _, step := range steps {
				if v := sums[step*cells+cell]; step >= from && step < to && !math.IsNaN(v) {
					amounts = append(amounts, v)
				}
			}
			if len(amounts) < fewestYears {
				amounts = amounts[:0]
			}
			gamma := drought.Fit(amounts)
			for _, step := range steps {
				sums[step*cells+cell] = gamma.Index(sums[step*cells+cell])
			}
		}
	}
	result := cube.Unitless(cube.Like(c, sums, c.Time), "spi")
	var notes note.List
	if result.LongName = "standardized precipitation index"; most < soundYears-1 {
		notes.Add(note.DroughtRough, "years", most, "sound", soundYears)
	}
	result.Notes, result.NoteCodes, result.NoteValues = notes.Split()
	return result, nil
}

// spanSums returns the sum of the span that ends at each step, which is NaN if it lacks any.
func spanSums(c *cube.Cube, axis *calendar.Axis, span int) []float64 {
	f, cells := prep.FieldOf(c), c.Cells()
	sums, row := prep.Fill(make([]float64, c.Steps()*cells), math.NaN()), make([]float64, cells)
	for step := span - 1; step < c.Steps(); step++ {
		if axis.Slots[step]-axis.Slots[step+1-span] >= span {
			continue
		}
		sum := sums[step*cells:][:cells]
		clear(sum)
		for earlier := step + 1 - span; earlier <= step; earlier++ {
			f.Raw(row, earlier)
			for cell, v := range row {
				sum[cell] += v
			}
		}
	}
	return sums
}
