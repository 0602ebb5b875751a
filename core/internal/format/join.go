package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// join gives c the cells of a variable and returns each part's placement among
// them. Grids must agree; the stations of different files are pooled.
func (v *variable) join(c *cube.Cube, o *Options) ([]*placement, error) {
	first := v.parts[0]
	placements := make([]*placement, len(v.parts))
	pool := map[string]int{}
	for i, p := range v.parts {
		if err := p.agreesWith(first); err != nil {
			return nil, err
		}
		if i > 0 && p.Shape[field.Column] == first.Shape[field.Column] && slices.Equal(p.Labels, first.Labels) && sameNumbers(p.X, first.X) && sameNumbers(p.Y, first.Y) {
			placements[i] = placements[0]
			continue
		}
		pl, err := p.place(o.BBox, max(o.Coarsen, 1))
		if err != nil {
			return nil, err
		}
		switch placements[i] = pl; {
		case p.Points && p.Shape[field.Row] == 1 && len(v.parts) > 1:
			poolStations(c, pool, pl)
		case i == 0:
			c.X, c.Y, c.Labels = pl.x, pl.y, pl.labels
		case !sameAxis(pl.x, c.X) || !sameAxis(pl.y, c.Y):
			return nil, p.source.Fault(fault.BadFile, "is on another grid (%s) than %s (%s): open files of one grid together, or regrid them with `gdalwarp`",
				p.gridText(), first.source.Base(), first.gridText())
		}
	}
	if len(c.X) == 0 || len(c.Y) == 0 {
		if o.BBox == nil {
			return nil, first.source.Damaged("all its positions are missing")
		}
		return nil, first.source.Fault(fault.BadOption, `has no cell centre inside "bbox" %v: it covers %s, as [west, south, east, north]`, o.BBox, first.coverage())
	}
	if !slices.ContainsFunc(c.Labels, func(label string) bool { return label != "" }) {
		c.Labels = nil
	}
	return placements, nil
}

func (p *part) gridText() string {
	return strconv.Itoa(p.Shape[field.Row]) + " × " + strconv.Itoa(p.Shape[field.Column]) + " cells over " + p.coverage()
}

func (p *part) agreesWith(first *part) error {
	differ := func(a, b string) bool { return a != "" && b != "" && !strings.EqualFold(a, b) }
	switch {
	case p.Points != first.Points:
		return p.source.Fault(fault.BadFile, "and %s are not both on a grid or both at stations: open them apart", first.source.Base())
	case differ(p.Units, first.Units):
		return p.source.Fault(fault.BadFile, "is in units of %q and %s in %q: convert one, or open them apart", p.Units, first.source.Base(), first.Units)
	case differ(p.CRS, first.CRS):
		return p.source.Fault(fault.BadFile, "has its grid in another CRS than %s: reproject one with `gdalwarp`", first.source.Base())
	}
	return nil
}

// sameNumbers is equality in which NaN equals NaN.
func sameNumbers(a, b []float64) bool { return slices.Compare(a, b) == 0 }

// sameAxis allows for rounding, up to a fiftieth of a cell.
func sameAxis(a, b []float64) bool {
	if len(a) != len(b) {
		return false
	}
	for i, v := range a {
		slack := math.Abs(v) / (1 << 22)
		if len(a) > 1 {
			slack = max(slack, math.Abs(a[max(i, 1)]-a[max(i, 1)-1])/50)
		}
		if math.Abs(v-b[i]) > slack {
			return false
		}
	}
	return true
}

// poolStations adds to c the stations that it lacks, known by their labels or else
// by their positions, and points the placement at c's.
func poolStations(c *cube.Cube, pool map[string]int, pl *placement) {
	targets, uses := make([]int, len(pl.x)), map[string]int{}
	for i, x := range pl.x {
		label := ""
		if pl.labels != nil {
			label = pl.labels[i]
		}
		key := label
		if key == "" {
			key = number(x) + " " + number(pl.y[i])
		}
		uses[key]++
		key += " " + strconv.Itoa(uses[key])
		if _, known := pool[key]; !known {
			pool[key] = len(c.X)
			c.X, c.Y, c.Labels = append(c.X, x), append(c.Y, pl.y[i]), append(c.Labels, label)
		}
		targets[i] = pool[key]
	}
	for i, k := range pl.points {
		if k >= 0 {
			pl.points[i] = targets[k]
		}
	}
}

// checkSize refuses a cube past the limit, and says what would fit.
func (v *variable) checkSize(c *cube.Cube, steps int, pl *placement, o *Options) error {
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
	return fault.New(fault.TooLarge, `%s has %.0f values of %s (%d steps of %d cells) and the limit is %d: open it with %s, or fewer steps with "from" and "to"`,
		title(v.parts), size, v.name, steps, c.Cells(), cube.MaxValues, cure)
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
