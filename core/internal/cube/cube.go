// Package cube defines the one data type of the project: a field through time.
package cube

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// MaxValues is the size of the largest cube.
const MaxValues = 100_000_000

// Layout says how a cube's cells lie in space.
type Layout string

// In a Grid, cell = row*len(X) + column. With Points, cell i lies at (X[i], Y[i]).
const (
	Grid   Layout = "grid"
	Points Layout = "points"
)

// Cube is a field through time.
type Cube struct {
	// Exactly one of Float32 and Float64 holds the values, at
	// [step*cells + cell]. NaN is missing.
	Float32 []float32
	Float64 []float64

	// Layout is "grid" when empty.
	Layout Layout
	// X and Y are the cells' centres.
	X, Y []float64
	// Time has one ISO date or date-time per step, or is nil.
	Time []string
	// TimeBounds has the period that each step stands for, from its start up to its end, or is nil
	// if that is unknown. October to December is {"1982-10-01", "1983-01-01"}. A cube whose
	// values and Time were cut may keep all its bounds: those of its dates are found again.
	TimeBounds [][2]string
	// BoundedTime is the Time that TimeBounds was made for. It is set only where the dates
	// alone could not tell after a cut, as when periods overlap. Programs need not touch it.
	BoundedTime []string
	// Calendar is the CF calendar of Time; "standard" when empty.
	Calendar calendar.Calendar
	// CRS is a code such as "EPSG:4326", or WKT, and empty when unknown. It may be
	// geographic or projected.
	CRS         string
	Name, Units string
	// StandardName and LongName are the CF attributes of those names, or empty.
	StandardName, LongName string
	// Statistic is what each value is of its period, if that is known: "mean", "sum", "min", "max",
	// "count", "dry-spell" or "onset". An onset counts days from the period's start.
	Statistic string
	// Labels are the names of the points, or nil.
	Labels []string
	// Notes say what was assumed or changed on the way.
	Notes []string
	// NoteCodes holds one stable code per note, for programs to read.
	NoteCodes []string
	// NoteValues holds, for each note, the numbers, dates and names in its text, so that
	// it can be said in other words. Each is a string or a float64.
	NoteValues []map[string]any
}

// Cells returns the number of cells in one step.
func (c *Cube) Cells() int {
	if c.Layout == Points {
		return len(c.X)
	}
	return len(c.X) * len(c.Y)
}

// Steps returns the number of time steps.
func (c *Cube) Steps() int {
	return (len(c.Float32) + len(c.Float64)) / max(c.Cells(), 1)
}

// At returns the value of a cell at a step.
func (c *Cube) At(step, cell int) float64 {
	if c.Float32 != nil {
		return float64(c.Float32[step*c.Cells()+cell])
	}
	return c.Float64[step*c.Cells()+cell]
}

// Position returns the centre of a cell.
func (c *Cube) Position(cell int) (x, y float64) {
	if c.Layout == Points {
		return c.X[cell], c.Y[cell]
	}
	return c.X[cell%len(c.X)], c.Y[cell/len(c.X)]
}

// ReadStep copies one step of c into dst, which has one entry per cell.
func ReadStep(dst []float64, c *Cube, step int) {
	n := len(dst)
	if c.Float32 == nil {
		copy(dst, c.Float64[step*n:(step+1)*n])
		return
	}
	for i, v := range c.Float32[step*n:][:n] {
		dst[i] = float64(v)
	}
}

// Like returns a cube on the cells of c with other values and dates, and no notes.
// It keeps the periods only if the dates are those of c.
func Like(c *Cube, values []float64, time []string) *Cube {
	like := *c
	like.Float32, like.Float64, like.Time = nil, values, time
	like.Notes, like.NoteCodes, like.NoteValues = nil, nil, nil
	if !slices.Equal(time, c.Time) {
		like.TimeBounds, like.BoundedTime = nil, nil
	}
	return &like
}

// Empty returns c without its values and notes.
func Empty(c *Cube) *Cube {
	empty := *c
	empty.Float32, empty.Float64, empty.Notes, empty.NoteCodes, empty.NoteValues = nil, nil, nil, nil, nil
	return &empty
}

// Blank returns a cube that is Like c, with its dates and that many steps of NaN.
func Blank(c *Cube, steps int) *Cube {
	return Like(c, slices.Repeat([]float64{math.NaN()}, steps*c.Cells()), c.Time)
}

// Unitless renames a cube of chances or scores, which is not in the units of the field that it is like, and returns it.
func Unitless(c *Cube, name string) *Cube {
	c.Name, c.Units, c.StandardName, c.LongName, c.Statistic = name, "", "", "", ""
	return c
}

// Cut returns steps from to to-1 of c. It shares c's values.
func Cut(c *Cube, from, to int) *Cube {
	cut, n := *c, c.Cells()
	if c.Float32 != nil {
		cut.Float32 = c.Float32[from*n : to*n]
	} else {
		cut.Float64 = c.Float64[from*n : to*n]
	}
	if c.Time != nil {
		cut.Time = c.Time[from:to]
	}
	if c.TimeBounds != nil {
		cut.TimeBounds = c.TimeBounds[from:to]
	}
	if c.BoundedTime != nil {
		cut.BoundedTime = cut.Time
	}
	return &cut
}

// Checked returns a copy of c, sharing its values, with the defaults filled in and
// one period for each date or none, or an error if its parts disagree.
func Checked(c *Cube) (*Cube, error) {
	if c == nil {
		return nil, fault.New(fault.BadOption, "the cube is nil: give one that Open returned, or make one")
	}
	checked := *c
	if c.Layout == "" {
		checked.Layout = Grid
	}
	if c.Calendar == "" {
		checked.Calendar = calendar.Standard
	}
	if err := checked.checkSizes(); err != nil {
		return nil, err
	}
	if err := checked.checkTime(); err != nil {
		return nil, err
	}
	return &checked, nil
}

func (c *Cube) checkSizes() error {
	size := len(c.Float32) + len(c.Float64)
	notFinite := func(v float64) bool { return !IsValue(v) }
	switch {
	case c.Layout != Grid && c.Layout != Points:
		return fault.New(fault.BadOption, `the cube's layout is %q: use "grid" or "points"`, c.Layout)
	case c.Float32 != nil && c.Float64 != nil:
		return fault.New(fault.BadOption, "the cube has both Float32 and Float64 values: give one")
	case len(c.X) == 0 || len(c.Y) == 0:
		return fault.New(fault.BadOption, "the cube has no cells: give at least one x and one y")
	case slices.ContainsFunc(c.X, notFinite) || slices.ContainsFunc(c.Y, notFinite):
		return fault.New(fault.BadOption, "the cube's x or y holds NaN or infinity: give every cell a finite position")
	case c.Layout == Points && len(c.X) != len(c.Y):
		return fault.New(fault.BadOption, "the cube has %d x and %d y: points need one of each", len(c.X), len(c.Y))
	case size == 0 || size%c.Cells() != 0:
		return fault.New(fault.BadOption, "the cube has %d values, which is not a whole number of steps of %d cells: check values, x, y and layout", size, c.Cells())
	case size > MaxValues:
		return fault.Of(fault.CubeTooLarge, "count", size, "limit", MaxValues)
	case c.Labels != nil && len(c.Labels) != c.Cells():
		return fault.New(fault.BadOption, "the cube has %d labels for %d cells: give one per cell", len(c.Labels), c.Cells())
	}
	return nil
}

func (c *Cube) checkTime() error {
	if !slices.Contains(calendar.All, c.Calendar) {
		return fault.New(fault.BadOption, "the cube's calendar is %q: use one of %q", c.Calendar, calendar.All)
	}
	if c.Time != nil && len(c.Time) != c.Steps() {
		return fault.New(fault.BadOption, "the cube has %d dates in time but %d steps of values: give one date per step", len(c.Time), c.Steps())
	}
	dates, err := c.Calendar.ParseAll(c.Time)
	if err != nil {
		return err
	}
	for i := 1; i < len(dates); i++ {
		if c.Calendar.Seconds(dates[i]) <= c.Calendar.Seconds(dates[i-1]) {
			return fault.Of(fault.DatesOutOfOrder, "from", c.Time[i-1], "to", c.Time[i])
		}
	}
	if len(c.TimeBounds) == 0 {
		c.TimeBounds, c.BoundedTime = nil, nil
		return nil
	}
	return c.matchBounds(dates)
}
