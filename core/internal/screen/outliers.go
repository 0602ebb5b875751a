package screen

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// A value is wild when it lies far outside its own cell's record, outside the
// whole field's, and nothing next to it in time or space bears it out: the
// range, spike and buddy checks of station quality control. Keeping a slip does
// less harm than dropping a real extreme, so every limit errs that way.
const (
	// cellGap is how many widths of its cell's trimmed range a value must lie
	// beyond it. For normal values that is 9 standard deviations or more from the mean.
	cellGap = 1.5
	// shortRecord is the number of values at which cellGap doubles, since few values understate a range.
	shortRecord = 30
	// fieldGap is the same for the field's range, where the two tails are alike. It grows with
	// the fourth power of their ratio: to about 3 for wind speed, and to stormGap for rain.
	fieldGap = 0.25
	stormGap = 20
	// smallField is the number of values, in all cells, at which fieldGap doubles.
	smallField = 500
	// A field with fewer than stormsSeen values above its usual level may not have met its first
	// storm, and gets firstStormGap.
	stormsSeen    = 1000
	firstStormGap = 1000
	// markerGap is the most that is asked of a value such as 9999. A storm of 99 mm seldom triples the record.
	markerGap = 2
	// leastSlip is the least relative error of a wrong leading digit or point. The deepest
	// cyclones, which are far outside a tropical station's range, take 14 % off the pressure.
	leastSlip = 0.15
	// In a field without storms, a map that lies absurdGap widths off for one step is in other units.
	absurdGap = 2.5
	// A neighbour bears a value out if it leaves its own range by this share as much.
	buddyShare = 0.15
	buddies    = 8
)

// WithoutOutliers returns the survey of the record without its isolated wild values, and a note if there are any.
func (s *Survey) WithoutOutliers() (*Survey, note.List) {
	typical, gaps := s.typicalWidth(), sync.OnceValue(s.fieldGaps) // which most records never need
	var found []wild
	// Each value that stands widens the field's range, which may clear others in the next round.
	for field, last := noSpan, (span{}); field != last; {
		last, found = field, nil
		for _, own := range tile.Gather(s.set, func(i int) verdict { return (&screening{s.set.Own[i], s.ends[i], last, typical, gaps}).sift() }) {
			field, found = span{max(field[upper], own.Field[upper]), max(field[lower], own.Field[lower])}, append(found, own.Wild...)
		}
	}
	if found == nil {
		return s, nil
	}
	slices.SortFunc(found, func(a, b wild) int { return cmp.Or(a.Step-b.Step, a.Cell-b.Cell) })
	dropped := tile.Places{Cells: s.set.Shape.Cells()}
	for _, w := range found {
		dropped.List = append(dropped.List, w.Step*dropped.Cells+w.Cell)
	}
	return Read(s.set, dropped), note.List{outlierNote(s.set.Shape, found)}
}

// wild is an outlier, in a cell of the whole.
type wild struct {
	Step, Cell int
	Value      float64
}

// verdict holds a tile's outliers, and the range of the values that stand.
type verdict struct {
	Wild  []wild
	Field span
}

// screening is one round on one tile.
type screening struct {
	c    *tile.Tile
	ends []ends
	// field is the range of the values that stood in all the tiles: noSpan in the first round.
	field span
	// typical is the least width that a cell is taken to have.
	typical float64
	gaps    func() [2]float64
}

// extreme is a value in a cell's tail. size is the value times its side's sign.
type extreme struct {
	cell, side int
	size       float64
}

func (v extreme) value() float64 { return signs[v.side] * v.size }

// sift judges the values outside the field's range. In the first round, those alone stand that suit their own cells.
func (s *screening) sift() verdict {
	found := verdict{Field: s.field}
	for cell := s.c.From; cell < s.c.To; cell++ {
		for side := range signs {
			for _, size := range s.ends[cell].Tails[side].Sizes {
				switch v := (extreme{cell, side, size}); {
				case size <= found.Field[side]:
				case s.suitsCell(v):
					found.Field[side] = size
				case s.field != noSpan:
					wilds := s.judge(v)
					if found.Wild = append(found.Wild, wilds...); wilds == nil {
						found.Field[side] = size
					}
				}
			}
		}
	}
	return found
}

// suitsCell reports whether v lies in or near its cell's trimmed range.
func (s *screening) suitsCell(v extreme) bool {
	e := &s.ends[v.cell]
	own := e.trimmed()
	gap := max(cellGap*(1+shortRecord/float64(e.Count))*max(own.width(), s.typical), leastSlip*math.Abs(own[v.side]))
	return own != noSpan && (v.size <= own[v.side] || v.size-own[v.side] <= gap && !isMarker(v.size))
}

// typicalWidth returns the median width of the sample's trimmed ranges, of those that have one.
func (s *Survey) typicalWidth() float64 {
	var widths []float64
	for _, e := range s.sampleEnds {
		if width := e.trimmed().width(); width > 0 {
			widths = append(widths, width)
		}
	}
	if len(widths) == 0 {
		return 0
	}
	return median(widths)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// fieldGaps returns, for each side, how many widths of the field's range a wild value must lie beyond it.
func (s *Survey) fieldGaps() (gaps [2]float64) {
	var reach, beyond [2]float64 // from the cells' medians: how far their ranges go, and how many values
	sampled, total := 0.0, float64(s.Count)
	for cell, values := range s.sample {
		own, middle := s.sampleEnds[cell].trimmed(), median(values)
		if own == noSpan {
			continue
		}
		sampled += float64(len(values))
		for side, sign := range signs {
			reach[side] += max(own[side]-sign*middle, 0)
			for _, v := range values {
				if sign*v > sign*middle {
					beyond[side]++
				}
			}
		}
	}
	for side := range gaps {
		gaps[side] = firstStormGap
		if reach[side]+reach[1-side] == 0 {
			continue
		}
		gap := fieldGap * (1 + smallField/total) * math.Pow(max(reach[side]/reach[1-side], 1), 4)
		if gap < stormGap || beyond[side]*total/sampled >= stormsSeen {
			gaps[side] = min(gap, stormGap)
		}
	}
	return gaps
}

// judge returns the occurrences of v if it is wild, and otherwise nil.
func (s *screening) judge(v extreme) (wilds []wild) {
	excess, gap, marker := v.size-s.field[v.side], s.gaps()[v.side], isMarker(v.size)
	switch {
	case marker && v.value() < 0 && s.field[lower] <= 0:
		// Nothing else is negative.
	case marker && excess > min(gap, markerGap)*s.field.width() && excess > leastSlip*math.Abs(s.field[v.side]):
	case marker, excess <= gap*s.field.width(), s.field.width() == 0:
		return nil
	}
	for step := range s.c.Steps() {
		if s.c.At(step, v.cell) != v.value() {
			continue
		}
		if !marker && s.borneOut(v, step, gap < 1 && excess > absurdGap*s.field.width()) {
			return nil
		}
		wilds = append(wilds, wild{step, s.c.First + v.cell, v.value()})
	}
	return wilds
}

// borneOut reports whether the steps on either side, or the cells around, leave their ranges as v does.
// For a value that is absurd, and gone by the next step, the cells do not count.
func (s *screening) borneOut(v extreme, step int, absurd bool) bool {
	excess := func(step, cell int) float64 {
		own, other := s.ends[cell].trimmed(), s.c.At(step, cell)
		// The very same number in another cell, or again in one that otherwise varies, is a fill and not weather.
		if own == noSpan || isMarker(other) || other == v.value() && (cell != v.cell || own.width() > 0) {
			return 0
		}
		return signs[v.side]*other - own[v.side]
	}
	enough := buddyShare * (v.size - s.ends[v.cell].trimmed()[v.side])
	if step > 0 && excess(step-1, v.cell) > enough || step+1 < s.c.Steps() && excess(step+1, v.cell) > enough {
		return true
	}
	if absurd && step+1 < s.c.Steps() {
		return false
	}
	return slices.ContainsFunc(around(s.c, step, v.cell), func(cell int) bool { return excess(step, cell) > enough })
}

// around returns the cells of a tile that touch one, or the nearest points that have a value at step.
func around(t *tile.Tile, step, cell int) (near []int) {
	c := t.Shape
	if c.Layout != cube.Points {
		row, column := cell/len(c.X), cell%len(c.X)
		for i := max(row-1, 0); i <= min(row+1, len(c.Y)-1); i++ {
			for j := max(column-1, 0); j <= min(column+1, len(c.X)-1); j++ {
				if i != row || j != column {
					near = append(near, i*len(c.X)+j)
				}
			}
		}
		return near
	}
	distance := func(other int) float64 {
		dx, dy := c.X[other]-c.X[cell], c.Y[other]-c.Y[cell]
		return dx*dx + dy*dy
	}
	for other := range c.X {
		d := distance(other)
		if other == cell || len(near) == buddies && d >= distance(near[buddies-1]) || !cube.IsValue(t.At(step, other)) {
			continue
		}
		at, _ := slices.BinarySearchFunc(near, d, func(n int, d float64) int { return cmp.Compare(distance(n), d) })
		near = slices.Insert(near, at, other)
		near = near[:min(len(near), buddies)]
	}
	return near
}
