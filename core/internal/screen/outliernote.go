package screen

import (
	"slices"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
)

// shownOutliers is how many the note lists.
const shownOutliers = 3

// outlierNote names the first of some ascending places, whose values are given.
func outlierNote(c *cube.Cube, places []int, values map[int]float64) note.List {
	count := len(places)
	if count == 0 {
		return nil
	}
	shown := places[:min(count, shownOutliers)]
	pairs := []any{"count", count, "more", count - len(shown), "predictor", 0, "dated", c.Time != nil, "place", placeKey(c, shown)}
	for i, place := range shown {
		step, cell, n := place/c.Cells(), place%c.Cells(), strconv.Itoa(i+1)
		var date any = step
		if c.Time != nil {
			date = c.Time[step]
		}
		x, y := c.Position(cell)
		pairs = append(pairs, "value"+n, values[place], "date"+n, date, "x"+n, x, "y"+n, y)
		if c.Labels != nil {
			pairs = append(pairs, "label"+n, c.Labels[cell])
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
