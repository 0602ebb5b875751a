package screen

import (
	"slices"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/strip"
)

// shownOutliers is how many the note lists.
const shownOutliers = 3

// outlierNote names the first values that were found in any strip.
func outlierNote(c *strip.Set, found [][]int) note.List {
	count, values := 0, map[int]float64{} // by place in the whole
	var places []int
	// A strip gives its number, and then the place and the value of its first few.
	for _, part := range c.Map(func(i int) []float64 {
		own, part := c.Own[i], []float64{float64(len(found[i]))}
		for _, place := range found[i][:min(len(found[i]), shownOutliers)] {
			step, cell := place/own.Cells(), place%own.Cells()
			part = append(part, float64(step*c.Shape.Cells()+own.First+cell), own.At(step, cell))
		}
		return part
	}) {
		count += int(part[0])
		for i := 1; i < len(part); i += 2 {
			places, values[int(part[i])] = append(places, int(part[i])), part[i+1]
		}
	}
	if count == 0 {
		return nil
	}
	slices.Sort(places)
	shown := places[:min(count, shownOutliers)]
	pairs := []any{"count", count, "more", count - len(shown), "predictor", 0, "dated", c.Shape.Time != nil, "place", placeKey(c.Shape, shown)}
	for i, place := range shown {
		step, cell, n := place/c.Shape.Cells(), place%c.Shape.Cells(), strconv.Itoa(i+1)
		var date any = step
		if c.Shape.Time != nil {
			date = c.Shape.Time[step]
		}
		x, y := c.Shape.Position(cell)
		pairs = append(pairs, "value"+n, values[place], "date"+n, date, "x"+n, x, "y"+n, y)
		if c.Shape.Labels != nil {
			pairs = append(pairs, "label"+n, c.Shape.Labels[cell])
		}
	}
	return note.List{note.New(note.Outliers, pairs...)}
}

// placeKey says how the note tells where the values lie.
func placeKey(c *cube.Cube, places []int) string {
	switch {
	case c.Labels != nil && !slices.ContainsFunc(places, func(place int) bool { return c.Labels[place%c.Cells()] == "" }):
		return "label"
	case cube.IsGeographic(c.CRS):
		return "degrees"
	}
	return "xy"
}
