package format

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/cf"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// series is one cell of a NetCDF file, whose value is 1 more than the day of each step.
func series(name, calendarName, units string, days ...float64) file {
	values := make([]float64, len(days))
	for i, day := range days {
		values[i] = day + 1
	}
	return file{name, nc{dims: fmt.Sprintf("time=%d lat=1 lon=1", len(days)), vars: []ncVar{
		{"lat", "lat", []float32{0}, nil}, {"lon", "lon", []float32{0}, nil},
		{"time", "time", days, attrs{"units": "days since 2001-01-01", "calendar": calendarName}},
		{"pr", "time lat lon", values, attrs{"units": units}},
	}}.bytes()}
}

func daily(name string, first, n int) file {
	return series(name, "standard", "mm/day", field.Axis(float64(first), 1, n)...)
}

// The sums are of runs of whole numbers: 1 to 31 give 496, 32 to 59 give 1274, 60 to 90 give 2325.
func TestEvery(t *testing.T) {
	by := func(every, reduce string) Options { return Options{Every: every, Reduce: reduce} }
	quarter, sums := []file{daily("a.nc", 0, 90)}, by("month", "sum")
	on := func(days ...float64) []file { return []file{series("a.nc", "standard", "mm", days...)} }
	check(t, []example{
		{"mean", quarter, by("month", ""), has("units=mm/day", "time=[2001-01-01 2001-02-01 2001-03-01]", "values=[16 45.5 75]")},
		{"sum", quarter, sums, has("units=mm;", "values=[496 1274 2325]")},
		{"min", quarter, by("month", "min"), has("values=[1 32 60]")},
		{"max", quarter, by("dekad", "max"), has("2001-02-21 2001-03-01", "values=[10 20 31 41 51 59 69 79 90]")},
		{"weeks from Monday", []file{daily("a.nc", -1, 9)}, by("week", "sum"), has("time=[2000-12-25 2001-01-01 2001-01-08]", "values=[NaN 28 NaN]")},
		{"hours", on(field.Axis(0, 0.25, 9)...), by("day", "sum"), has("values=[5.5 9.5 NaN]")},
		{"360 days", []file{series("a.nc", "360_day", "mm", field.Axis(0.5, 1, 60)...)}, sums, has("values=[480 1380]")},
		{"files that overlap", []file{daily("a.nc", 40, 50), daily("b.nc", 0, 45)}, sums, has("values=[496 1274 2325]")},
		{"partial sums", []file{daily("a.nc", 1, 88)}, sums, has("values=[NaN 1274 NaN]", "no value is given: 2001-01-01, 2001-03-01.")},
		{"partial means", []file{daily("a.nc", 11, 50)}, by("month", ""), has("values=[21.5 45.5 NaN]", "count: 2001-01-01.", "most of its steps, no value is given: 2001-03-01.")},
		{"an absent day", []file{daily("a.nc", 0, 31), daily("b.nc", 32, 58)}, sums, has("values=[496 NaN 2325]")},
		{"an absent month", []file{daily("a.nc", 0, 31), daily("b.nc", 59, 31)}, sums, has("values=[496 NaN 2325]")},
		{"a missing value", one("a.csv", "time,x,y,v\n2001-01-01T00,0,0,1\n2001-01-01T12,0,0,NA\n2001-01-02T00,0,0,1\n2001-01-02T12,0,0,2\n"), by("day", "sum"), has("values=[NaN 3]", "a cell lacks")},
		{"cut", quarter, Options{Every: "month", Reduce: "sum", From: "2001-01-02", To: "2001-02"}, has("values=[NaN 1274]")},
		{"dekads", on(0, 10, 20, 31, 41, 51, 69, 79), sums, has("values=[33 126 NaN]")},
		{"dekads from the second", on(10, 20, 31, 41, 51, 59, 69, 79), sums, has("values=[NaN 126 210]")},
		{"weeks into months", on(field.Axis(0, 7, 13)...), sums, has("some sums hold more steps")},
		{"scenes", on(2, 5, 13, 17, 40, 47), by("month", "max"), has("values=[18 48]")},
		{"coarsened first", holding(-9999), Options{Every: "year", Reduce: "min", Coarsen: 2}, has("values=[1.5 3]")},
		{"too fine", holding(), by("day", ""), has("bad-option", "days apart")},
		{"undated", one("a.asc", plainASC), sums, has("bad-option", `"time"`)},
		{"no period", quarter, by("", "sum"), has("bad-option", `"every"`)},
		{"unknown period", quarter, by("season", ""), has("bad-option", `"dekad"`)},
	})
}

// generated is a daily variable that is computed as it is read. Its value is its step.
func generated(steps, side int) []*Source {
	axis := func(name, units string, n int) *cf.Variable {
		return &cf.Variable{
			Name: name, Dims: []string{name}, Shape: []int{n}, Type: field.Type{Kind: 'f', Size: 8}, Attributes: cf.Attributes{"units": {Text: units}},
			Read: func(_, _ []int, dst []float64) error { copy(dst, field.Axis(0, 1, n)); return nil },
		}
	}
	rain := &cf.Variable{
		Name: "pr", Dims: []string{"time", "y", "x"}, Shape: []int{steps, side, side}, Type: field.Type{Kind: 'f', Size: 4},
		Read: func(start, count []int, dst []float64) error {
			for i := range count[0] {
				field.Fill(dst[i*count[1]*count[2]:][:count[1]*count[2]], float64(start[0]+i))
			}
			return nil
		},
	}
	variables := []*cf.Variable{axis("time", "days since 1981-01-01", steps), axis("y", "m", side), axis("x", "m", side), rain}
	return []*Source{{File: field.File{Name: "rain.nc"}, Dataset: &cf.Dataset{Variables: variables}}}
}

func TestFortyYearsOfDaysOpenAsMonths(t *testing.T) {
	const days, side = 14610, 84
	_, err := Open(t.Context(), generated(days, side), Options{})
	if fault.CodeOf(err) != fault.TooLarge || !strings.Contains(err.Error(), `"every": "month"`) {
		t.Fatalf("without every: %v", err)
	}
	before := allocated()
	c, err := Open(t.Context(), generated(days, side), Options{Every: "month", Reduce: "sum"})
	if err != nil {
		t.Fatal(err)
	}
	if size := allocated() - before; size > days*side*side { // A quarter of the days as float32.
		t.Errorf("allocated %d bytes", size)
	}
	total := 0.0
	for step := range c.Steps() {
		total += c.At(step, side*side-1)
	}
	if c.Steps() != 480 || total != days*(days-1)/2 || slices.Contains(c.NoteCodes, "partial-periods") {
		t.Errorf("%d steps sum to %v: %q", c.Steps(), total, c.Notes)
	}
}
