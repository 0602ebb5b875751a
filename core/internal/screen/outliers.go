package screen

import (
	"cmp"
	"maps"
	"math"
	"slices"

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

// Outliers returns the places of the isolated wild values, and a note if there are any.
func Outliers(c *tile.Set) (tile.Places, note.List) {
	own, found := make([]screening, len(c.Own)), make([][]float64, len(c.Own))
	for i, t := range c.Own {
		own[i] = screening{c: t, whole: c.Shape.Cells(), ends: readEnds(t), field: noSpan}
	}
	typical := typicalWidth(c, own)
	var suspects, total float64
	for _, counts := range c.Map(func(i int) []float64 {
		values := own[i].suspect(typical)
		return []float64{float64(len(own[i].suspects)), float64(values)}
	}) {
		suspects, total = suspects+counts[0], total+counts[1]
	}
	if shareField(c, own); suspects == 0 || own[0].field == noSpan {
		return tile.Places{}, nil
	}
	// A value that stands in one tile may clear others in another.
	for gaps, widened := fieldGaps(Sample(c), total), true; widened; widened = shareField(c, own) {
		for i := range own {
			found[i] = own[i].sift(gaps)
		}
	}
	dropped, values := tile.Places{Cells: c.Shape.Cells()}, map[int]float64{}
	for pair := range slices.Chunk(c.Collect(func(i int) []float64 { return found[i] }), 2) {
		values[int(pair[0])] = pair[1]
	}
	dropped.List = slices.Sorted(maps.Keys(values))
	return dropped, outlierNote(c.Shape, dropped.List, values)
}

// screening is that of one tile.
type screening struct {
	c *tile.Tile
	// whole is the number of cells in all the tiles.
	whole int
	ends  []ends
	// field is the range of the values that are trusted, and suspects are those that are not yet.
	field    span
	suspects []suspect
}

// shareField gives each tile the range that any trusts, and reports whether that widened one.
func shareField(c *tile.Set, own []screening) (widened bool) {
	fields, widest := c.Map(func(i int) []float64 { return own[i].field[:] }), noSpan
	for _, field := range fields {
		widest = span{max(widest[upper], field[upper]), max(widest[lower], field[lower])}
	}
	widened = slices.ContainsFunc(fields, func(field []float64) bool { return span(field) != widest })
	for i := range own {
		own[i].field = widest
	}
	return widened
}

// sift keeps the suspects that are wild, and returns the place and the value of each.
func (s *screening) sift(gaps [2]float64) (found []float64) {
	// Going outwards, each value that stands widens the field's range for the next.
	slices.SortStableFunc(s.suspects, func(a, b suspect) int {
		return cmp.Compare(a.size-s.field[a.side], b.size-s.field[b.side])
	})
	kept := s.suspects[:0]
	for _, v := range s.suspects {
		steps := s.judge(v, gaps[v.side])
		if steps == nil {
			s.field.include(v.value())
			continue
		}
		kept = append(kept, v)
		for _, step := range steps {
			found = append(found, float64(step*s.whole+s.c.First+v.cell), v.value())
		}
	}
	s.suspects = kept
	return found
}

// suspect is a value far outside its cell's range. size is the value times its side's sign.
type suspect struct {
	cell, side int
	size       float64
}

func (v suspect) value() float64 { return signs[v.side] * v.size }

// suspect finds the values that fail the check against their own cell, and sets field to the range of the rest. It returns the number of all.
func (s *screening) suspect(typical float64) (total int) {
	for cell := s.c.From; cell < s.c.To; cell++ {
		e := &s.ends[cell]
		if total += e.count; e.count == 0 {
			continue
		}
		own := e.trimmed()
		gap := cellGap * (1 + shortRecord/float64(e.count)) * max(own.width(), typical)
		for side, t := range e.tails {
			for _, size := range t {
				v, excess := suspect{cell, side, size}, size-own[side]
				switch {
				case math.IsInf(size, -1):
				case own == noSpan, excess > 0 && isMarker(size), excess > gap && excess > leastSlip*math.Abs(own[side]):
					if own != noSpan || v.size > 0 {
						s.suspects = append(s.suspects, v)
					}
				case excess >= 0:
					s.field.include(v.value())
				}
			}
		}
	}
	return total
}

// typicalWidth returns the median width of the cells' trimmed ranges, of those that have one.
func typicalWidth(c *tile.Set, own []screening) float64 {
	widths := c.Collect(func(i int) (widths []float64) {
		// The same cells are taken however the grid is cut.
		t, stride := c.Own[i], 1+c.Shape.Cells()/(16*sampledCells)
		for cell := (t.First+t.From+stride-1)/stride*stride - t.First; cell < t.To; cell += stride {
			if width := own[i].ends[cell].trimmed().width(); width > 0 {
				widths = append(widths, width)
			}
		}
		return widths
	})
	if len(widths) == 0 {
		return 0
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

// fieldGaps returns, for each side, how many widths of the field's range a wild value must lie beyond it.
// few is a sample of the field's cells, and total the number of its values.
func fieldGaps(few *tile.Tile, total float64) (gaps [2]float64) {
	var reach, beyond [2]float64 // from the cells' medians: how far their ranges go, and how many values
	var values []float64
	sampled := 0
	for cell, e := range readEnds(few) {
		own := e.trimmed()
		if own == noSpan {
			continue
		}
		values = series(values, few, cell)
		slices.Sort(values)
		median := values[len(values)/2]
		sampled += len(values)
		for side, sign := range signs {
			reach[side] += max(own[side]-sign*median, 0)
			for _, v := range values {
				if sign*v > sign*median {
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
		if gap < stormGap || beyond[side]*total/float64(sampled) >= stormsSeen {
			gaps[side] = min(gap, stormGap)
		}
	}
	return gaps
}

// judge returns the steps at which v occurs if it is wild, and otherwise nil.
func (s *screening) judge(v suspect, gap float64) []int {
	excess, marker := v.size-s.field[v.side], isMarker(v.size)
	switch {
	case marker && v.value() < 0 && s.field[lower] <= 0:
		// Nothing else is negative.
	case marker && excess > min(gap, markerGap)*s.field.width() && excess > leastSlip*math.Abs(s.field[v.side]):
	case marker, excess <= gap*s.field.width(), s.field.width() == 0:
		return nil
	}
	var steps []int
	for step := range s.c.Steps() {
		if s.c.At(step, v.cell) != v.value() {
			continue
		}
		if !marker && s.borneOut(v, step, gap < 1 && excess > absurdGap*s.field.width()) {
			return nil
		}
		steps = append(steps, step)
	}
	return steps
}

// borneOut reports whether the steps on either side, or the cells around, leave their ranges as v does.
// For a value that is absurd, and gone by the next step, the cells do not count.
func (s *screening) borneOut(v suspect, step int, absurd bool) bool {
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
