package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// placement says where the cells of a part go in the cube. -1 is nowhere.
type placement struct {
	// x, y and labels are the cube's.
	x, y   []float64
	labels []string
	// rows and columns map those of a grid to the cube's.
	rows, columns []int
	// points maps each cell of a part that is not a grid.
	points []int
	// spans are the runs of the part's rows and columns that are to be read.
	rowSpans, columnSpans []span
	// extent counts the rows and columns chosen, before coarsening.
	extent [2]int
}

// span is the indices from first to end-1.
type span struct{ first, end int }

// spansOf returns the runs of indices whose targets are not -1, bridging short gaps.
func spansOf(targets []int, bridge int) []span {
	var spans []span
	for i, target := range targets {
		switch last := len(spans) - 1; {
		case target < 0:
		case last >= 0 && i-spans[last].end <= bridge:
			spans[last].end = i + 1
		default:
			spans = append(spans, span{i, i + 1})
		}
	}
	return spans
}

// interval is one side of a box.
type interval struct {
	low, high float64
	// circular says that coordinates are longitudes.
	circular bool
}

// unplaced reports whether a coordinate is NaN, infinite, or so large that it can
// only be a fill value, and sums of it could overflow.
func unplaced(v float64) bool { return !(math.Abs(v) < 1e30) }

// locate reports whether v lies inside, and returns it as it lies there: a
// longitude is turned to the first at or east of low.
func (in interval) locate(v float64) (float64, bool) {
	if unplaced(v) {
		return v, false
	}
	// Coordinates are often float32, and must match the decimals that people type.
	slack := math.Abs(v) / (1 << 23)
	if !in.circular || math.IsInf(in.low, 0) {
		return v, v >= in.low-slack && v <= in.high+slack
	}
	slack += 1e-9
	v -= 360 * math.Floor((v-in.low+slack)/360)
	return v, v <= in.high+slack
}

func (p *part) box(bbox []float64) (x, y interval, err error) {
	x = interval{math.Inf(-1), math.Inf(1), cube.IsGeographic(p.CRS)}
	y = interval{low: x.low, high: x.high}
	if bbox == nil {
		return x, y, nil
	}
	x.low, y.low, x.high, y.high = bbox[0], bbox[1], bbox[2], bbox[3]
	if x.low > x.high {
		if !x.circular {
			return x, y, p.source.Fail(fault.BoxReversed, withBox(nil, p.extent())...)
		}
		x.high += 360 * math.Ceil((x.low-x.high)/360)
	}
	return x, y, nil
}

// extent returns the box of the cells' centres.
func (p *part) extent() [4]float64 {
	box := [4]float64{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for side, axis := range [][]float64{p.X, p.Y} {
		for _, v := range axis {
			if !unplaced(v) {
				box[side], box[side+2] = min(box[side], v), max(box[side+2], v)
			}
		}
	}
	return box
}

func (p *part) coverage() string { return boxText(p.extent()) }

// place chooses, orients and coarsens the cells of a part.
func (p *part) place(bbox []float64, coarsen int) (*placement, error) {
	x, y, err := p.box(bbox)
	if err != nil {
		return nil, err
	}
	pl := &placement{}
	switch {
	case p.Points && coarsen > 1 && p.Shape[field.Row] == 1:
		return nil, p.source.Fail(fault.CoarsenStations)
	case p.Points:
		p.placePoints(pl, x, y, coarsen)
	case slices.ContainsFunc(p.X, unplaced) || slices.ContainsFunc(p.Y, unplaced):
		return nil, p.source.Damaged("some coordinates of its grid are missing")
	default:
		pl.columns, pl.x, pl.extent[1] = placeAxis(p.X, x, 1, coarsen)
		pl.rows, pl.y, pl.extent[0] = placeAxis(p.Y, y, -1, coarsen)
		extendLast(pl.x, pl.extent[1], coarsen, false)
		extendLast(pl.y, pl.extent[0], coarsen, x.circular)
		pl.rowSpans, pl.columnSpans = spansOf(pl.rows, 8), spansOf(pl.columns, 64)
	}
	return pl, nil
}

// placeAxis sorts the coordinates inside an interval, upwards for direction 1 and
// downwards for -1, and averages them in blocks. It returns each one's block, the
// blocks' centres, and how many were inside.
func placeAxis(axis []float64, in interval, direction, block int) (targets []int, centres []float64, inside int) {
	targets = make([]int, len(axis))
	var kept []int
	var located []float64
	turned := false
	for i, v := range axis {
		targets[i] = -1
		if at, ok := in.locate(v); ok {
			kept, located = append(kept, i), append(located, at)
			turned = turned || math.Abs(at-v-(located[0]-axis[kept[0]])) > 180
		}
	}
	if !turned {
		// Longitudes keep the file's convention unless the box joins its two ends.
		for k, i := range kept {
			located[k] = axis[i]
		}
		if in.circular {
			closeSeam(located)
		}
	}
	var members []int
	previous := math.NaN()
	for _, k := range field.Order(len(kept), func(i, j int) int { return direction * cmp.Compare(located[i], located[j]) }) {
		if turned && math.Abs(located[k]-previous) < 1e-4 {
			continue // The file has this meridian at both ends.
		}
		if previous = located[k]; inside%block == 0 {
			centres, members = append(centres, 0), append(members, 0)
		}
		last := inside / block
		members[last]++
		centres[last] += (located[k] - centres[last]) / float64(members[last])
		targets[kept[k]], inside = last, inside+1
	}
	return targets, centres, inside
}

// extendLast moves the centre of a short last block to where a whole one's would be,
// so that an even grid stays even. A latitude is not moved past the pole.
func extendLast(centres []float64, cells, block int, latitude bool) {
	last, members := len(centres)-1, cells%block
	if last < 1 || members == 0 {
		return
	}
	centre := centres[last-1] + (centres[last]-centres[last-1])*float64(2*block)/float64(block+members)
	if !latitude || centre >= -90 {
		centres[last] = centre
	}
}

// closeSeam overwrites the longitudes of a region that lies across the ends of its
// convention, such as 170 to 180 and -175 to -170, with ones that run on.
func closeSeam(lons []float64) {
	if len(lons) < 3 {
		return
	}
	sorted := slices.Clone(lons)
	slices.Sort(sorted)
	narrowest, widest, east := 360.0, 0.0, 0.0
	for i, lon := range sorted[1:] {
		gap := lon - sorted[i]
		if narrowest = min(narrowest, gap); gap > widest {
			widest, east = gap, lon
		}
	}
	seam := sorted[0] + 360 - sorted[len(sorted)-1]
	if seam < narrowest/2 || seam > 1.5*narrowest || widest < 2.5*narrowest {
		return
	}
	for i, lon := range lons {
		if east <= 180 && lon < east {
			lons[i] += 360
		} else if east > 180 && lon >= east {
			lons[i] -= 360
		}
	}
}

// placePoints keeps the file's order. Blocks of a curvilinear grid are those of
// its rows and columns.
func (p *part) placePoints(pl *placement, x, y interval, block int) {
	width := p.Shape[field.Column]
	pl.points = make([]int, len(p.X))
	blocks := make([]int, (p.Shape[field.Row]/block+1)*(width/block+1))
	var members []int
	rows, columns := span{len(p.X), 0}, span{width, 0}
	for i, lon := range p.X {
		pl.points[i] = -1
		_, inX := x.locate(lon)
		_, inY := y.locate(p.Y[i])
		if !inX || !inY {
			continue
		}
		row, column := i/width, i%width
		rows, columns = span{min(rows.first, row), row + 1}, span{min(columns.first, column), max(columns.end, column+1)}
		slot := &blocks[row/block*(width/block+1)+column/block]
		if *slot == 0 {
			pl.x, pl.y, members = append(pl.x, lon), append(pl.y, p.Y[i]), append(members, 0)
			if *slot = len(pl.x); p.Labels != nil {
				pl.labels = append(pl.labels, p.Labels[i])
			}
		}
		k := *slot - 1
		pl.points[i] = k
		members[k]++
		east := lon - pl.x[k]
		if x.circular {
			east -= 360 * math.Round(east/360)
		}
		pl.x[k] += east / float64(members[k])
		pl.y[k] += (p.Y[i] - pl.y[k]) / float64(members[k])
	}
	if members != nil {
		pl.rowSpans, pl.columnSpans = []span{rows}, []span{columns}
		pl.extent = [2]int{rows.end - rows.first, columns.end - columns.first}
	}
}
