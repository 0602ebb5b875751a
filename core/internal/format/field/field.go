// Package field is what every format's reader shares: the file that goes in, and
// the description of a variable that comes out. Readers only describe and fetch;
// selecting, orienting and joining are left to package format.
package field

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/note"
)

// MaxAxis is the length of the longest axis, and the most points in a file.
// Coordinates are held whole even when little of the file is read.
const MaxAxis = 20_000_000

// MaxSteps is the length of the longest time axis.
const MaxSteps = 2_000_000

// The axes of a Window.
const (
	Step = iota
	Row
	Column
)

// Field is a variable whose values are still in its file, in the file's order.
type Field struct {
	// Name is empty when the format names nothing; the file's name then serves.
	Name, Units, CRS string
	// Aliases are other names by which the variable may be asked for.
	Aliases []string
	// StandardName and LongName are CF's attributes of those names, or empty.
	StandardName, LongName string
	// Shape counts steps, rows and columns. Stations lie in one row.
	Shape [3]int
	// X and Y have one entry per column and per row or, with Points, per cell.
	X, Y   []float64
	Points bool
	Labels []string
	// Station is the name that the text above a table gives to its one place, or "".
	Station string

	// Dates has one entry per step, or is nil.
	Dates    []calendar.Date
	Calendar calendar.Calendar
	// Periods, if not nil, has the period that each of the Dates stands for.
	Periods []calendar.Period
	// Statistic is as in a cube.
	Statistic string
	// MayRunOn says that the values are totals up to their dates, and perhaps since midnight.
	MayRunOn bool
	// DatesErr says why dates that the file does give cannot be used.
	DatesErr error
	// Starts is nil unless the steps are a physical model's forecasts. Then it says when each began.
	Starts []Start
	// End, if not nil, returns the date of the last step that is not mere padding, or nil if there is none.
	End func() *calendar.Date
	// Covers, if not nil, dates a lone step that neither the file's axes nor its name date.
	Covers *calendar.Date

	// Levels are the coordinates on the further axis LevelName, if there is one.
	Levels    []float64
	LevelName string
	// LevelUnits are those of Levels, if the file states them.
	LevelUnits string
	// LevelNames, if not nil, name the Levels.
	LevelNames []string
	// Members are the numbers of an ensemble's forecasts, on the axis MemberName, or nil.
	Members    []float64
	MemberName string
	// MergeLevels says that the levels fill each other's gaps.
	MergeLevels bool
	// Unfolded, if not nil, is the field with its levels laid out as steps. It serves unless a level is chosen.
	Unfolded *Field
	// AsRuns, if not nil, is the field with every lead of every start as a step. It serves if a season or a month of issue is chosen.
	AsRuns *Field
	// Mosaic says that steps of one date are tiles, of which the first counts where they overlap.
	Mosaic bool

	// Err says why a field that can be listed cannot be opened. Without Read,
	// the field has only this and its Name, and is not listed.
	Err error
	// Secondary marks a variable that is opened only by name when there are others.
	Secondary bool
	// Numbered says that X and Y merely count the cells.
	Numbered bool
	// Exact says that Read leaves no undeclared markers of missing values to look for.
	Exact bool
	// Scale, unless it is 0, and Offset are what Read applies to the stored numbers.
	Scale, Offset float64
	// Single says that float32 holds the values without loss.
	Single bool
	// Chunk is the shape of the blocks that are stored together; 0 is any length.
	Chunk [3]int
	// Notes may grow while the values are read.
	Notes note.List

	// Read fills dst with the window's values, by step, then row, then column.
	// Missing values are NaN.
	Read func(w Window, dst []float64) error
	// Setting, which is nil unless the file is an export, returns one of its attributes, or "".
	Setting func(name string) string
	// Release, if not nil, drops what Read keeps between calls.
	Release func()
}

// Start is when a model's forecast began.
type Start struct {
	// Moment is its own start. Issued is the first day of the month whose forecast it is a part of,
	// which for some centres' members is the next.
	Moment, Issued calendar.Date
}

// Window is a box of a field's values, on one level and of one member.
type Window struct {
	Level, Member int
	Start, Count  [3]int
}

// Size returns the number of values in the window.
func (w Window) Size() int { return w.Count[Step] * w.Count[Row] * w.Count[Column] }

// Hints are the options that bear on how a file is understood.
type Hints struct {
	// DateOrder is "dmy", "mdy" or empty.
	DateOrder string
	// KeepMarkers forbids a guess that a number such as -9999 means missing.
	KeepMarkers bool
	// Markers are the numbers that the user says mean missing.
	Markers []float64
	// Variable is the one that is asked for, or "".
	Variable string
	// Encoding, Header and Columns are the user's word on a table, as in core.OpenOptions.
	Encoding string
	Header   *int
	Columns  map[string]string
}

// Axis returns n evenly spaced coordinates.
func Axis(first, spacing float64, n int) []float64 {
	axis := make([]float64, n)
	for i := range axis {
		axis[i] = first + float64(i)*spacing
	}
	return axis
}

// NumberCells gives a grid without coordinates the numbers of its columns and
// rows, such that the first row stays on top.
func (f *Field) NumberCells() {
	f.X, f.Y = Axis(0, 1, f.Shape[Column]), Axis(float64(f.Shape[Row]-1), -1, f.Shape[Row])
	f.Numbered = true
	f.Notes.Add(note.NoCoordinates)
}

// PerDay corrects the units of means of daily totals, which some files give as those of a total.
func (f *Field) PerDay() {
	total := f.Units
	if f.Units, f.Statistic = total+"/day", "mean"; strings.Contains(total, " ") {
		f.Units = total + " day-1"
	}
	f.Notes = append(slices.Clip(f.Notes), note.New(note.UnitsPerDay, "from", total, "to", f.Units))
}

// Order returns 0 to n-1 sorted by compare. Ties keep their order.
func Order(n int, compare func(i, j int) int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		if c := compare(i, j); c != 0 {
			return c
		}
		return i - j
	})
	return order
}

// Fill sets every element of values to v.
func Fill[T float32 | float64](values []T, v T) {
	for n := copy(values, []T{v}); n < len(values); n *= 2 {
		copy(values[n:], values[:n])
	}
}
