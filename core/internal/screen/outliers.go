package screen

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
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
	// shownOutliers is how many the note lists.
	shownOutliers = 3
)

// Outliers returns the places, as step*cells + cell and ascending, of the
// isolated wild values in the first steps of c, and a note if there are any.
func Outliers(c *cube.Cube, steps int) ([]int, note.List) {
	s := screening{c: c, steps: steps, ends: readEnds(c, steps), field: noSpan}
	suspects := s.suspects()
	if len(suspects) == 0 || s.field == noSpan {
		return nil, nil
	}
	gaps := s.fieldGaps()
	// Going outwards, each value that stands widens the field's range for the next.
	slices.SortStableFunc(suspects, func(a, b suspect) int {
		return cmp.Compare(a.size-s.field[a.side], b.size-s.field[b.side])
	})
	var found []int
	for _, v := range suspects {
		if wild := s.judge(v, gaps[v.side]); wild != nil {
			found = append(found, wild...)
		} else {
			s.field.include(v.value())
		}
	}
	if found == nil {
		return nil, nil
	}
	slices.Sort(found)
	found = slices.Compact(found)
	return found, note.List{outlierNote(c, found)}
}

type screening struct {
	c     *cube.Cube
	steps int
	ends  []ends
	// field is the range of the values that are trusted.
	field span
}

// suspect is a value far outside its cell's range. size is the value times its side's sign.
type suspect struct {
	cell, side int
	size       float64
}

func (v suspect) value() float64 { return signs[v.side] * v.size }

// suspects returns the values that fail the check against their own cell, and sets field to the range of the rest.
func (s *screening) suspects() []suspect {
	var found []suspect
	typical := s.typicalWidth()
	for cell := range s.ends {
		e := &s.ends[cell]
		if e.count == 0 {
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
						found = append(found, v)
					}
				case excess >= 0:
					s.field.include(v.value())
				}
			}
		}
	}
	return found
}

// typicalWidth returns the median width of the cells' trimmed ranges, of those that have one.
func (s *screening) typicalWidth() float64 {
	var widths []float64
	for cell := 0; cell < len(s.ends); cell += 1 + len(s.ends)/(16*sampledCells) {
		if width := s.ends[cell].trimmed().width(); width > 0 {
			widths = append(widths, width)
		}
	}
	if widths == nil {
		return 0
	}
	slices.Sort(widths)
	return widths[len(widths)/2]
}

// fieldGaps returns, for each side, how many widths of the field's range a wild value must lie beyond it.
func (s *screening) fieldGaps() (gaps [2]float64) {
	var reach, beyond [2]float64 // from the cells' medians: how far their ranges go, and how many values
	var values []float64
	sampled, total := 0, 0
	for _, cell := range sample(s.c, s.steps) {
		own := s.ends[cell].trimmed()
		if own == noSpan {
			continue
		}
		values = series(values, s.c, s.steps, cell)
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
	for i := range s.ends {
		total += s.ends[i].count
	}
	for side := range gaps {
		gaps[side] = firstStormGap
		if reach[side]+reach[1-side] == 0 {
			continue
		}
		gap := fieldGap * (1 + smallField/float64(total)) * math.Pow(max(reach[side]/reach[1-side], 1), 4)
		if gap < stormGap || beyond[side]*float64(total)/float64(sampled) >= stormsSeen {
			gaps[side] = min(gap, stormGap)
		}
	}
	return gaps
}

// judge returns the places at which v occurs if it is wild, and otherwise nil.
func (s *screening) judge(v suspect, gap float64) []int {
	excess, marker := v.size-s.field[v.side], isMarker(v.size)
	switch {
	case marker && v.value() < 0 && s.field[lower] <= 0:
		// Nothing else is negative.
	case marker && excess > min(gap, markerGap)*s.field.width() && excess > leastSlip*math.Abs(s.field[v.side]):
	case marker, excess <= gap*s.field.width(), s.field.width() == 0:
		return nil
	}
	var places []int
	for step := range s.steps {
		if s.c.At(step, v.cell) != v.value() {
			continue
		}
		if !marker && s.borneOut(v, step, gap < 1 && excess > absurdGap*s.field.width()) {
			return nil
		}
		places = append(places, step*len(s.ends)+v.cell)
	}
	return places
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
	if step > 0 && excess(step-1, v.cell) > enough || step+1 < s.steps && excess(step+1, v.cell) > enough {
		return true
	}
	if absurd && step+1 < s.steps {
		return false
	}
	return slices.ContainsFunc(around(s.c, step, v.cell), func(cell int) bool { return excess(step, cell) > enough })
}

// around returns the cells that touch one of a grid, or the nearest points that have a value at step.
func around(c *cube.Cube, step, cell int) []int {
	var near []int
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
		if other == cell || len(near) == buddies && d >= distance(near[buddies-1]) || !cube.IsValue(c.At(step, other)) {
			continue
		}
		at, _ := slices.BinarySearchFunc(near, d, func(n int, d float64) int { return cmp.Compare(distance(n), d) })
		near = slices.Insert(near, at, other)
		near = near[:min(len(near), buddies)]
	}
	return near
}

func outlierNote(c *cube.Cube, found []int) note.Note {
	var shown []string
	for _, i := range found[:min(len(found), shownOutliers)] {
		step, cell := i/c.Cells(), i%c.Cells()
		shown = append(shown, fmt.Sprintf("%.6g %s at %s", c.At(step, cell), when(c, step), where(c, cell)))
	}
	list := strings.Join(shown, "; ")
	if len(found) == 1 {
		return note.New(note.Outliers, `One value lies far from all the others, and was taken as missing: %s. If it is real, set "outliers" to "keep".`, list)
	}
	if more := len(found) - len(shown); more > 0 {
		list += fmt.Sprintf("; and %d more", more)
	}
	return note.New(note.Outliers, `%d values lie far from all the others, and were taken as missing: %s. If they are real, set "outliers" to "keep".`, len(found), list)
}

func when(c *cube.Cube, step int) string {
	if c.Time == nil {
		return fmt.Sprintf("in step %d", step)
	}
	return "on " + c.Time[step]
}

func where(c *cube.Cube, cell int) string {
	x, y := c.Position(cell)
	switch {
	case c.Labels != nil && c.Labels[cell] != "":
		return c.Labels[cell]
	case cube.IsGeographic(c.CRS):
		return fmt.Sprintf("longitude %.6g, latitude %.6g", x, y)
	}
	return fmt.Sprintf("x %.8g, y %.8g", x, y)
}
