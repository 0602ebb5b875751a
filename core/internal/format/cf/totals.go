package cf

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// This file knows what ECMWF's totals mean. Their NetCDF files tell it only in attributes that are left over from GRIB.

func accumulates(v *Variable) bool { return v.lower("GRIB_stepType") == "accum" }

// totalUnits are those in which ECMWF gives what it adds up over time.
var totalUnits = []string{"m", "m of water equivalent", "J m**-2", "N m**-2 s"}

// readTotals gives hourly totals their periods, and monthly means of daily totals their true units.
func (d *decoder) readTotals(f *field.Field, v *Variable) {
	if f.Exact || f.Dates == nil || !slices.Contains(totalUnits, f.Units) {
		return
	}
	gap, isRain := shortestGap(f.Calendar, f.Dates), v.base() == "tp"
	// Files from before 2024 keep nothing of GRIB but the name of the program that made them.
	history := d.Attributes.Text("history")
	isPlain := isRain && f.Statistic == "" && v.lower("GRIB_stepType") == "" && strings.Contains(history, "grib_to_netcdf") && !strings.Contains(history, "cdo ")
	switch {
	case v.lower("GRIB_stepType") == "avgad" && f.Statistic != "sum" && (gap == 0 || gap >= calendar.ShortestMonth), isPlain && gap >= calendar.ShortestMonth && gap < 32*calendar.Day:
		f.PerDay()
	case f.Periods == nil && gap > 0 && gap < calendar.Day && (accumulates(v) || isRain):
		f.MayRunOn = true
		for i := 0; i < len(f.Dates) && gap == 3600 && accumulates(v); i++ {
			f.Periods = append(f.Periods, calendar.Period{From: f.Calendar.Later(f.Dates[i], -gap), To: f.Dates[i]})
		}
	}
}

// shortestGap returns the fewest seconds between neighbouring dates, or 0 if there is one date.
func shortestGap(c calendar.Calendar, all []calendar.Date) (shortest int64) {
	for i := 1; i < len(all); i++ {
		gap := c.Seconds(all[i]) - c.Seconds(all[i-1])
		if gap = max(gap, -gap); i == 1 || gap < shortest {
			shortest = gap
		}
	}
	return shortest
}
