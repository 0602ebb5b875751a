package format

import (
	"math"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// checkSize refuses a cube past the limit, and says what would fit.
func (r *reading) checkSize(p *periods, o *Options) error {
	v, c, steps, pl := r.variable, r.cube, r.steps, r.placements[0]
	if p != nil {
		steps = len(p.starts)
	}
	size := float64(steps) * float64(c.Cells())
	if size <= cube.MaxValues {
		return nil
	}
	cure := `a smaller "bbox"`
	if first := v.parts[0]; !first.Points || first.Shape[field.Row] > 1 {
		n := max(o.Coarsen, 1) + 1
		for float64(steps)*float64((pl.extent[0]+n-1)/n+pl.margin())*float64((pl.extent[1]+n-1)/n+pl.margin()) > cube.MaxValues {
			n++
		}
		cure = `"coarsen": ` + strconv.Itoa(n) + `, or ` + cure
	}
	if c.Layout == cube.Grid {
		cure += " such as " + boxText(centralBox(c, steps))
	}
	if every := r.periodThatFits(); every != "" {
		cure = `"every": "` + string(every) + `" (and "reduce": "sum" for totals), or ` + cure
	}
	return fault.New(fault.TooLarge, `%s has %.0f values of %s (%d steps of %d cells) and the limit is %d: open it with %s, or fewer steps with "from" and "to"`,
		title(v.parts), size, v.name, steps, c.Cells(), cube.MaxValues, cure)
}

// periodThatFits returns the shortest of the usual periods that keeps within the limit, or "".
func (r *reading) periodThatFits() calendar.Period {
	for _, every := range []calendar.Period{calendar.Daily, calendar.Monthly, calendar.Yearly} {
		p, err := r.periods(&Options{Every: string(every)}, "")
		if err == nil && len(p.starts)*r.cube.Cells() <= cube.MaxValues {
			return every
		}
	}
	return ""
}

// margin is the further block that a curvilinear grid's cut may reach into.
func (pl *placement) margin() int { return min(len(pl.points), 1) }

// centralBox returns a box in the middle of a grid that keeps within the limit.
func centralBox(c *cube.Cube, steps int) [4]float64 {
	cells := cube.MaxValues / steps
	columns := min(len(c.X), cells, max(1, int(float64(len(c.X))*math.Sqrt(float64(cells)/float64(c.Cells())))))
	rows := min(len(c.Y), cells/columns)
	// One cell less all round allows for the rounding of the numbers as printed.
	west, north := (len(c.X)-columns)/2+min(1, columns/3), (len(c.Y)-rows)/2+min(1, rows/3)
	east, south := west+columns-1-2*min(1, columns/3), north+rows-1-2*min(1, rows/3)
	return [4]float64{c.X[west], c.Y[south], c.X[east], c.Y[north]}
}
