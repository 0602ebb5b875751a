package screen

import (
	"slices"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
)

// shownOutliers is how many the note lists.
const shownOutliers = 3

// outlierNote names the first few of them.
func outlierNote(c *cube.Cube, found []wild) note.Note {
	shown, place := found[:min(len(found), shownOutliers)], "xy"
	if c.Labels != nil && !slices.ContainsFunc(shown, func(w wild) bool { return c.Labels[w.Cell] == "" }) {
		place = "label"
	} else if cube.IsGeographic(c.CRS) {
		place = "degrees"
	}
	pairs := []any{"count", len(found), "more", len(found) - len(shown), "predictor", 0, "dated", c.Time != nil, "place", place}
	for i, w := range shown {
		var date any = w.Step
		if c.Time != nil {
			date = c.Time[w.Step]
		}
		x, y := c.Position(w.Cell)
		n := strconv.Itoa(i + 1)
		pairs = append(pairs, "value"+n, w.Value, "date"+n, date, "x"+n, x, "y"+n, y)
		if c.Labels != nil {
			pairs = append(pairs, "label"+n, c.Labels[w.Cell])
		}
	}
	return note.New(note.Outliers, pairs...)
}
