package format

import (
	"math"
	"slices"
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
	pool := newPool(c)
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
			pool.add(pl)
		case i == 0:
			c.X, c.Y, c.Labels = pl.x, pl.y, pl.labels
		case !sameAxis(pl.x, c.X) || !sameAxis(pl.y, c.Y):
			return nil, p.source.Fail(fault.OtherGrid, "rows", p.Shape[field.Row], "columns", p.Shape[field.Column], "extent", p.coverage(), "other", first.source.Base(),
				"otherRows", first.Shape[field.Row], "otherColumns", first.Shape[field.Column], "otherExtent", first.coverage())
		}
	}
	v.found.Extend(pool.notes...)
	if len(c.X) == 0 || len(c.Y) == 0 {
		if o.BBox == nil {
			return nil, first.source.Damaged("all its positions are missing")
		}
		return nil, first.source.Fail(fault.BoxEmpty, withBox([]any{"asked", boxText([4]float64(o.BBox))}, first.extent())...)
	}
	if !slices.ContainsFunc(c.Labels, func(label string) bool { return label != "" }) {
		c.Labels = nil
	}
	return placements, nil
}

func (p *part) agreesWith(first *part) error {
	differ := func(a, b string) bool { return a != "" && b != "" && !strings.EqualFold(a, b) }
	switch {
	case p.Points != first.Points:
		return p.source.Fail(fault.OtherLayout, "other", first.source.Base())
	case differ(p.Units, first.Units):
		return p.source.Fail(fault.OtherUnits, "units", p.Units, "other", first.source.Base(), "otherUnits", first.Units)
	case differ(p.CRS, first.CRS):
		return p.source.Fail(fault.OtherCRS, "other", first.source.Base())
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
