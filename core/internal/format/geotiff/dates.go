package geotiff

import (
	"cmp"
	"math"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// groups dates the bands and sorts them into variables. With an error it returns
// them all, undated.
func (s *stack) groups(hints field.Hints) ([]bands.Group, error) {
	n := len(s.bands)
	labels, names, times := make([]string, n), make([]string, n), make([]float64, n)
	// GDAL keeps the time axis of a NetCDF file that it converts.
	axis := "time"
	if s.items["valid_time#units"] != "" {
		axis = "valid_time"
	}
	for i, b := range s.bands {
		labels[i], names[i], times[i] = b.items.Label(), b.items["description"], b.items.Number("netcdf_dim_"+axis, math.NaN())
	}
	all := bands.All(n)
	var err error
	if name := cmp.Or(s.items["calendar"], s.items[axis+"#calendar"]); name != "" {
		all.Calendar, err = dates.Calendar(name)
	}
	switch units := s.items[axis+"#units"]; {
	case err != nil:
		all.Calendar = ""
	case dates.IsUnits(units) && !math.IsNaN(times[0]):
		all.Calendar = cmp.Or(all.Calendar, calendar.Standard)
		all.Dates, err = dates.Decode(times, units, all.Calendar, false)
	default:
		var groups []bands.Group
		if groups, err = bands.Groups(labels, hints.DateOrder, all.Calendar); len(groups) == 1 && !groups[0].Mosaic {
			groups = groups[0].Split(names)
		}
		return groups, err
	}
	return []bands.Group{all}, err
}
