package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
)

// Groups sorts dates into the parts of the calendar that anomalies are taken
// within, and names such a part. The finer the axis, the finer the part.
func Groups(dates []calendar.Date, axis *calendar.Axis) (groups []int, name string) {
	day, _, year := axis.Cycles()
	long := float64(axis.Length()) >= 2*year-1
	name = "year"
	of := func(calendar.Date) int { return 0 }
	switch {
	case day > 0 && long:
		name, of = "month_hour", func(d calendar.Date) int { return d.Month*24 + d.Second/3600 }
	case day > 0:
		name, of = "hour", func(d calendar.Date) int { return d.Second / 3600 }
	case year > 300:
		name, of = "day", func(d calendar.Date) int {
			if d.Month == 2 && d.Day == 29 && year > 360 {
				d.Day = 28 // leap days are too few to have a mean of their own
			}
			return d.Month*32 + d.Day
		}
	case year > 12.5:
		parts := math.Round(year)
		name, of = "step", func(d calendar.Date) int {
			since := axis.YearFraction(d) - axis.YearFraction(dates[0]) + 1
			return int(math.Round(since*parts)) % int(parts)
		}
	case year > 0:
		name, of = "month", func(d calendar.Date) int { return d.Month }
	}
	groups = make([]int, len(dates))
	for t, d := range dates {
		groups[t] = of(d)
	}
	return groups, name
}

// Anomalies returns the values of c less the mean, over steps from to to-1, of
// the steps in the same group. Where that has no value, the result is NaN.
func Anomalies(c *cube.Cube, groups []int, from, to int) []float64 {
	members := map[int][]int{}
	for t, group := range groups {
		members[group] = append(members[group], t)
	}
	f, cells := FieldOf(c), c.Cells()
	values, sum, count := make([]float64, c.Steps()*cells), make([]float64, cells), make([]float64, cells)
	for _, steps := range members {
		clear(sum)
		clear(count)
		for _, t := range steps {
			row := values[t*cells:][:cells]
			f.Read(row, t)
			for i, v := range row {
				if t >= from && t < to && !math.IsNaN(v) {
					sum[i] += v
					count[i]++
				}
			}
		}
		for _, t := range steps {
			for i := range cells {
				values[t*cells+i] -= sum[i] / count[i]
			}
		}
	}
	return values
}
