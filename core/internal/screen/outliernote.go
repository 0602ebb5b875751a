package screen

import (
	"fmt"
	"slices"
	"strings"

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
	var shown []string
	for _, place := range places[:min(count, shownOutliers)] {
		shown = append(shown, fmt.Sprintf("%.6g %s at %s", values[place], when(c.Shape, place/c.Shape.Cells()), where(c.Shape, place%c.Shape.Cells())))
	}
	list := strings.Join(shown, "; ")
	if count == 1 {
		return note.List{note.New(note.Outliers, `One value lies far from all the others, and was taken as missing: %s. If it is real, set "outliers" to "keep".`, list)}
	}
	if more := count - len(shown); more > 0 {
		list += fmt.Sprintf("; and %d more", more)
	}
	return note.List{note.New(note.Outliers, `%d values lie far from all the others, and were taken as missing: %s. If they are real, set "outliers" to "keep".`, count, list)}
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
