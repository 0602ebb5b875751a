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
	"github.com/rastercast/rastercast/core/internal/note"
)

// axis is the distinct positions along x or y, ascending, and each text's place among them.
type axis struct {
	values []float64
	places []int
}

// NoPositionNote is for values that lie nowhere. Package format knows such a field by its code.
var NoPositionNote = note.New(note.NoPosition)

// tallyAll weighs the evidence of the positions and of every column of numbers.
func (t *table) tallyAll() {
	for r, d := range map[role]*dictionary{roleX: &t.xs, roleY: &t.ys} {
		if t.has(r) {
			t.columns[t.at[r]].tally = t.tallyOf(d)
		}
	}
	for _, c := range t.columns {
		if c.tally.numbers > c.tally.texts {
			t.all.dots, t.all.commas = t.all.dots+c.tally.dots, t.all.commas+c.tally.commas
		}
	}
}

func (t *table) tallyOf(positions *dictionary) (all tally) {
	for i, text := range positions.texts {
		digits, _ := splitHemisphere(text)
		all.add(digits, t.lineOf(positions, i))
	}
	return all
}

// lineOf returns the line that first has one of the texts of xs or ys.
func (t *table) lineOf(positions *dictionary, i int) int {
	if t.isAcross(rolePlace) {
		return t.positionRow(roleX+role(btoi(positions == &t.ys)), t.runs[0].columns).line
	}
	return int(t.lines[positions.firstRows[i]])
}

// indexPlacesAcross gives each column its position, and its name from the row that is headed so, or else from one of words.
func (t *table) indexPlacesAcross() {
	columns := t.runs[0].columns
	x, y := t.positionRow(roleX, columns), t.positionRow(roleY, columns)
	var names *scanner
	best := 0
	for i := max(len(t.head)-headerRows, 0); i < len(t.head); i++ {
		s := &t.head[i]
		named := rowName(s).named
		rank := 3*btoi(named == rolePlace) + 2*btoi(named == roleID) + btoi(named.isTime() || s.cells[0] == "" || !isRecord(s) && named == roleValue)
		// Of rows that are headed alike, the names are the more various.
		if rank = rank*len(s.cells)*2 + min(rank, 1)*len(slices.Compact(slices.Sorted(slices.Values(s.cells)))); rank > best && s.cell(columns[len(columns)-1]) != "" && s != x && s != y {
			names, best = s, rank
		}
	}
	for _, i := range columns {
		t.xs.add(x.cell(i))
		t.columns[i].name = cmp.Or(names, &scanner{}).cell(i)
		if t.ys.add(y.cell(i)); names != nil {
			t.labels.add(plainName(names.cell(i)))
		}
	}
	t.isNamed = names != nil && rowName(names).named != roleID
}

// positionColumn returns the column of x or y, or a stand-in for it.
func (t *table) positionColumn(r role, d *dictionary) column {
	c := column{name: "longitude", named: roleLon}
	if r == roleY {
		c = column{name: "latitude", named: roleLat}
	}
	switch {
	case t.has(r):
		c = t.columns[t.at[r]]
	case t.isAcross(rolePlace):
		c = rowName(t.positionRow(r, t.runs[0].columns))
	}
	if !t.has(r) {
		c.tally = t.tallyOf(d)
	}
	// What the user calls x and y are degrees if they can be, unless their headings say otherwise.
	isDegrees := func(d *dictionary, most float64) bool {
		return !slices.ContainsFunc(d.texts, func(text string) bool { v, ok := Degrees(text); return !ok || math.Abs(v) > most })
	}
	if c.given && columnOf(c.title).named != r && isDegrees(&t.xs, 360) && isDegrees(&t.ys, 90) {
		c.named = roleLon + r - roleX
	}
	return c
}

func (t *table) axisOf(d *dictionary, c column, notes *note.List) (axis, error) {
	inDegrees := c.named.isDegrees()
	if inDegrees && c.tally.mark() == 0 && c.tally.doubt != "" {
		// Degrees have no thousands.
		c.tally.dots, c.tally.commas = strings.Count(c.tally.doubt, "."), 1
	}
	mark, err := t.markOf(c.tally)
	if err != nil {
		return axis{}, err
	}
	numbers := make([]float64, len(d.texts))
	for i, text := range withEast(c.name, d.texts) {
		v, ok := degreesOf(text, mark)
		if (!ok && t.isPlaced()) || math.IsInf(v, 0) || c.named == roleLat && math.Abs(v) > 90.5 || c.named == roleLon && math.Abs(v) > 720 {
			return axis{}, t.file.Fail(fault.TableBadPosition, "line", t.lineOf(d, i), "text", excerpt(text), "column", cmp.Or(c.name, "position"))
		}
		numbers[i] = v
	}
	// Numbers that are all negative have their sign already, as have those with a compass letter.
	if inDegrees && saysSouthOrWest(c.title) && slices.Max(numbers) > 0 && !strings.ContainsAny(d.texts[0], compassLetters) {
		notes.Add(note.HemisphereInHeading, "column", c.title)
		for i, v := range numbers {
			numbers[i] = 0 - v
		}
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

// place gives f its cells, and each entry of xs its cell. It returns the notes on that.
func (t *table) place(f *field.Field) (notes note.List, err error) {
	if t.isAcross(rolePlace) {
		t.indexPlacesAcross()
	} else {
		t.isNamed = t.has(rolePlace) && !t.is(roleID)
	}
	xColumn := t.positionColumn(roleX, &t.xs)
	x, err := t.axisOf(&t.xs, xColumn, &notes)
	if err != nil {
		return nil, err
	}
	y, err := t.axisOf(&t.ys, t.positionColumn(roleY, &t.ys), &notes)
	if err != nil {
		return nil, err
	}
	if f.CRS = crs.Name(t.setting(roleCRS)); xColumn.named == roleLon {
		f.CRS = cube.LonLat
	}
	f.X, f.Y, f.Labels = nil, nil, nil
	entries := len(t.xs.ids)
	onGrid := func(row int) int { return y.places[t.ys.ids[row]]*len(x.values) + x.places[t.xs.ids[row]] }
	positions, firstRows := number(entries, onGrid)
	if !t.isNamed && !t.has(roleVersion) && len(firstRows) < entries && !t.isAcross(rolePlace) && t.labelsFollowTime() {
		t.labels = dictionary{}
	}
	if (t.has(roleX) || t.isAcross(rolePlace) || len(firstRows) > 1) && t.isGrid(&x, &y, len(firstRows)) {
		for row := range positions {
			positions[row] = int32(onGrid(row))
		}
		t.cells, f.X, f.Y, f.Shape[field.Row], f.Shape[field.Column] = positions, x.values, y.values, len(y.values), len(x.values)
		return notes, nil
	}

	// Some services write 0, 0 for every position.
	isNowhere := !t.isPlaced() || len(firstRows) == 1 && x.values[0] == 0 && y.values[0] == 0 && len(t.labels.texts) > 1 && !t.has(roleVersion)
	if t.cells = positions; t.labels.ids != nil {
		t.joinSpellings(positions)
		t.cells, firstRows = number(entries, func(row int) int { return int(positions[row])*len(t.labels.texts) + int(t.labels.ids[row]) })
		if len(firstRows) > len(t.labels.texts) {
			notes.Extend(field.SharedNamesNote)
		}
	}
	if t.exports == 1 && entries > len(t.times.texts)*len(firstRows) {
		t.cells, firstRows = t.separateTwins(len(firstRows))
	}
	for _, row := range firstRows {
		f.X, f.Y = append(f.X, x.values[x.places[t.xs.ids[row]]]), append(f.Y, y.values[y.places[t.ys.ids[row]]])
		if t.labels.ids != nil {
			f.Labels = append(f.Labels, unguard(t.labels.texts[t.labels.ids[row]]))
		}
	}
	if f.Points, f.Shape[field.Row], f.Shape[field.Column] = true, 1, len(firstRows); isNowhere {
		f.X, f.CRS, f.Numbered = field.Axis(0, 1, len(f.X)), "", true
		notes.Extend(NoPositionNote)
	}
	return notes, nil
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
	if layout := t.setting(roleLayout); t.has(roleVersion) {
		return layout == string(cube.Grid) && nx*ny <= field.MaxAxis
	}
	if t.isNamed || len(t.labels.texts) > positions || t.labels.ids != nil && min(nx, ny) < 2 {
		return false
	}
	if !whole && (2*positions < 3*max(nx, ny) || nx*ny > 20*positions) {
		return false
	}
	even := []bool{x.fillGaps(), y.fillGaps()}
	return whole || !slices.Contains(even, false) || nx*ny <= 2*positions
}
