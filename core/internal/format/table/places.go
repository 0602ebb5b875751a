package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// axis is the distinct positions along x or y, ascending, and each text's place among them.
type axis struct {
	values []float64
	places []int
}

// tallyAll weighs the evidence of the positions and of every column of numbers.
func (t *table) tallyAll() {
	positions := []struct {
		*dictionary
		column int
	}{{&t.xs, t.x}, {&t.ys, t.y}}
	if t.locate != nil {
		positions = nil
	}
	for _, position := range positions {
		for i, text := range position.texts {
			digits, _ := splitHemisphere(text)
			t.columns[position.column].tally.add(digits, int(t.lines[position.firstRows[i]]))
		}
	}
	for _, c := range t.columns {
		if c.tally.numbers > c.tally.texts {
			t.all.dots, t.all.commas = t.all.dots+c.tally.dots, t.all.commas+c.tally.commas
		}
	}
}

// positionColumns returns the columns of x and y, or stand-ins for them.
func (t *table) positionColumns() (x, y column) {
	if t.locate == nil {
		return t.columns[t.x], t.columns[t.y]
	}
	x, y = column{name: "longitude", role: roleLon}, column{name: "latitude", role: roleLat}
	for _, text := range slices.Concat(t.xs.texts, t.ys.texts) {
		x.tally.add(text, 0)
	}
	y.tally = x.tally
	return x, y
}

func (t *table) axisOf(d *dictionary, c column) (axis, error) {
	if (c.role == roleLon || c.role == roleLat) && c.tally.mark() == 0 && c.tally.doubt != "" {
		// Degrees have no thousands.
		c.tally.dots, c.tally.commas = strings.Count(c.tally.doubt, "."), 1
	}
	mark, err := t.markOf(c.tally)
	if err != nil {
		return axis{}, err
	}
	numbers := make([]float64, len(d.texts))
	for i, text := range d.texts {
		digits, sign := splitHemisphere(text)
		v, ok := parseNumber(digits, mark)
		if !ok || math.IsInf(v, 0) || c.role == roleLat && math.Abs(v) > 90.5 || c.role == roleLon && math.Abs(v) > 720 {
			return axis{}, t.faultAt(int(t.lines[d.firstRows[i]]), fault.BadFile, "%q is not a possible %s. Give a decimal number, and check which column is which", text, c.name)
		}
		numbers[i] = sign * v
	}
	a := axis{places: make([]int, len(numbers))}
	for _, i := range field.Order(len(numbers), func(i, j int) int { return cmp.Compare(numbers[i], numbers[j]) }) {
		if n := len(a.values); n == 0 || numbers[i]-a.values[n-1] > 1e-12*math.Abs(numbers[i]) {
			a.values = append(a.values, numbers[i])
		}
		a.places[i] = len(a.values) - 1
	}
	return a, nil
}

// fillGaps adds the positions that an evenly spaced axis lacks because they have
// no row, and reports whether it is such an axis.
func (a *axis) fillGaps() bool {
	n := len(a.values)
	if n < 3 {
		return true
	}
	spacing := math.Inf(1)
	for i := 1; i < n; i++ {
		spacing = min(spacing, a.values[i]-a.values[i-1])
	}
	filled, places := []float64{a.values[0]}, make([]int, n)
	for i := 1; i < n; i++ {
		gap := a.values[i] - a.values[i-1]
		steps := math.Round(gap / spacing)
		if !(math.Abs(gap/spacing-steps) <= 0.03*steps && float64(len(filled))+steps <= 1.5*float64(n)) {
			return false
		}
		filled = append(append(filled, field.Axis(a.values[i-1], gap/steps, int(steps))[1:]...), a.values[i])
		places[i] = len(filled) - 1
	}
	for i, place := range a.places {
		a.places[i] = places[place]
	}
	a.values = filled
	return true
}

// number gives equal keys equal numbers, in the order that they come, and returns
// each row's number and the first row of each.
func number(rows int, key func(row int) int) (ids, firstRows []int32) {
	ids, index := make([]int32, rows), map[int]int{}
	for row := range ids {
		k := key(row)
		id, known := index[k]
		if !known {
			id = len(firstRows)
			index[k], firstRows = id, append(firstRows, int32(row))
		}
		ids[row] = int32(id)
	}
	return ids, firstRows
}

// place gives f its cells, and each row its cell.
func (t *table) place(f *field.Field) error {
	xColumn, yColumn := t.positionColumns()
	x, err := t.axisOf(&t.xs, xColumn)
	if err != nil {
		return err
	}
	y, err := t.axisOf(&t.ys, yColumn)
	if err != nil {
		return err
	}
	if f.CRS = crs.Name(t.setting(roleCRS)); xColumn.role == roleLon {
		f.CRS = cube.LonLat
	}
	onGrid := func(row int) int { return y.places[t.ys.ids[row]]*len(x.values) + x.places[t.xs.ids[row]] }
	positions, firstRows := number(len(t.lines), onGrid)
	if t.at[roleStation] < 0 && t.at[roleVersion] < 0 && len(firstRows) < len(t.lines) && t.labelsFollowTime() {
		t.labels = dictionary{}
	}
	if (t.locate == nil || len(firstRows) > 1) && t.isGrid(&x, &y, len(firstRows)) {
		for row := range positions {
			positions[row] = int32(onGrid(row))
		}
		t.cells, f.X, f.Y, f.Shape[field.Row], f.Shape[field.Column] = positions, x.values, y.values, len(y.values), len(x.values)
		return nil
	}

	if t.cells = positions; t.labels.ids != nil {
		t.joinSpellings(positions)
		t.cells, firstRows = number(len(t.lines), func(row int) int { return int(positions[row])*len(t.labels.texts) + int(t.labels.ids[row]) })
		if len(firstRows) > len(t.labels.texts) {
			t.notes.Extend(field.SharedNamesNote)
		}
	}
	if t.exports == 1 && len(t.lines) > len(t.times.texts)*len(firstRows) {
		t.cells, firstRows = t.separateTwins(len(firstRows))
	}
	for _, row := range firstRows {
		f.X, f.Y = append(f.X, x.values[x.places[t.xs.ids[row]]]), append(f.Y, y.values[y.places[t.ys.ids[row]]])
		if t.labels.ids != nil {
			f.Labels = append(f.Labels, unguard(t.labels.texts[t.labels.ids[row]]))
		}
	}
	f.Points, f.Shape[field.Row], f.Shape[field.Column] = true, 1, len(firstRows)
	if t.locate != nil && !t.placed {
		lineUp(f)
		t.notes.Extend(NoPositionNote)
	}
	return nil
}

// separateTwins renumbers the cells of an export in which some points share a position
// and a label. They are told apart by their order within each step.
func (t *table) separateTwins(cells int) (ids, firstRows []int32) {
	earlier := map[int]int{}
	return number(len(t.lines), func(row int) int {
		key := int(t.times.ids[row])*cells + int(t.cells[row])
		earlier[key]++
		return earlier[key]*cells + int(t.cells[row])
	})
}

// isGrid decides whether positions that have no station names lie on a grid, of
// which a part, such as the land, may have no rows. It may lengthen the axes.
func (t *table) isGrid(x, y *axis, positions int) bool {
	nx, ny := len(x.values), len(y.values)
	whole := nx*ny == positions
	if layout := t.setting(roleLayout); t.at[roleVersion] >= 0 {
		return layout == string(cube.Grid) && nx*ny <= field.MaxAxis
	}
	if t.at[roleStation] >= 0 || len(t.labels.texts) > positions || t.labels.ids != nil && min(nx, ny) < 2 {
		return false
	}
	if !whole && (2*positions < 3*max(nx, ny) || nx*ny > 20*positions) {
		return false
	}
	even := []bool{x.fillGaps(), y.fillGaps()}
	return whole || !slices.Contains(even, false) || nx*ny <= 2*positions
}
