package analysis

import (
	"context"
	"fmt"
	"math"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/drought"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// DefaultSPISpan is a season of months.
const DefaultSPISpan = 3

// SPIOptions shape the observed drought index.
type SPIOptions struct {
	// Span is the number of steps that each index is of. The default is 3.
	Span int `json:"span"`
	// From and To are inclusive ISO prefixes that bound the steps which the laws are fitted to. The default is all.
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
	facts := screen.Read(tile.Whole(c), tile.Places{})
	if floor, _ := facts.Limits(); facts.Min < 0 && floor != 0 {
		return nil, fault.Of(fault.DroughtOfNegatives, "min", facts.Min)
	}
	dates, _ := c.Calendar.ParseAll(c.Time)
	from, to, err := basePeriod(c, o.From, o.To)
	if err != nil {
		return nil, err
	}
	groups, _ := prep.Groups(dates, timing.Axis)
	seasons, fitted, years := map[int][]int{}, map[int][]calendar.Date{}, 0
	for step := o.Span - 1; step < len(groups); step++ {
		// A span that lacks a step has no index.
		if group := groups[step]; timing.Axis.Slots[step]-timing.Axis.Slots[step+1-o.Span] < o.Span {
			if seasons[group] = append(seasons[group], step); step >= from && step < to {
				fitted[group] = append(fitted[group], dates[step])
			}
		}
	}
	for _, dates := range fitted {
		years = max(years, drought.Years(dates))
	}
	var notes note.List
	if err := drought.Suffice(years, &notes); err != nil {
		return nil, err
	}
	sums := spanSums(c, seasons, o.Span)
	var amounts []float64
	for cell, cells := 0, c.Cells(); cell < cells; cell++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		task.Report(ctx, "Fitting the seasons", float64(cell)/float64(cells))
		for _, steps := range seasons {
			amounts = amounts[:0]
			for _, step := range steps {
				if step >= from && step < to {
					amounts = append(amounts, sums[step*cells+cell])
				}
			}
			gamma := drought.Fit(amounts)
			for _, step := range steps {
				sums[step*cells+cell] = gamma.Index(sums[step*cells+cell])
			}
		}
	}
	result := cube.Unitless(cube.Like(c, sums, c.Time), "spi")
	result.LongName = fmt.Sprintf("%d-step standardized precipitation index", o.Span)
	if !timing.Guessed || o.Span > 1 {
		var periods []calendar.Period
		for step, slot := range timing.Axis.Slots {
			periods = append(periods, calendar.Period{From: timing.Slot(max(0, slot+1-o.Span)).From, To: timing.Periods[step].To})
		}
		cube.SetPeriods(result, periods)
	}
	result.Notes, result.NoteCodes, result.NoteValues = notes.Split()
	return result, nil
}

// spanSums returns the sum of the span that ends at each of the seasons' steps, and NaN at any other.
func spanSums(c *cube.Cube, seasons map[int][]int, span int) []float64 {
	f, cells := prep.FieldOf(c), c.Cells()
	sums, row := prep.Fill(make([]float64, c.Steps()*cells), math.NaN()), make([]float64, cells)
	for _, steps := range seasons {
		for _, step := range steps {
			sum := prep.Fill(sums[step*cells:][:cells], 0)
			for earlier := step + 1 - span; earlier <= step; earlier++ {
				f.Raw(row, earlier)
				linalg.Axpy(sum, 1, row)
			}
		}
	}
	return sums
}
