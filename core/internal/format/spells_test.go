package format

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

// showers is the rain of testdata/spells.py.
func showers() []file {
	const days, cells = 2200, 6
	var time, values []float64
	state := 1
	for day := range days {
		row := make([]float64, cells)
		for cell := range row {
			if state = state * 48271 % 2147483647; state%100 < 8+9*cell {
				row[cell] = float64(state/100%150) / 10
			}
			if slices.Contains([][2]int{{700, 1}, {805, 2}, {810, 2}, {1540, 3}}, [2]int{day, cell}) {
				row[cell] = math.NaN()
			}
		}
		if !slices.Contains([]int{400, 401, 1171}, day) {
			time, values = append(time, float64(day)), append(values, row...)
		}
	}
	return one("rain.nc", nc{dims: fmt.Sprintf("time=%d lat=1 lon=%d", len(time), cells), vars: []ncVar{
		{"lat", "lat", []float32{0}, nil}, {"lon", "lon", ramp[float32](cells), nil},
		{"time", "time", time, attrs{"units": "days since 1999-11-20"}},
		{"pr", "time lat lon", values, attrs{"units": "mm", "standard_name": "precipitation_amount"}},
	}}.bytes())
}

// The answers are from: python3 testdata/spells.py > testdata/spells.json
func TestSpellsAgainstNumPy(t *testing.T) {
	var cases []struct {
		Options       Options
		First, Values string
	}
	data, err := os.ReadFile("testdata/spells.json")
	if err != nil || json.Unmarshal(data, &cases) != nil || len(cases) == 0 {
		t.Fatal(len(cases), err)
	}
	rain := showers()
	for _, want := range cases {
		c := mustOpen(t, rain, want.Options)
		if got := strings.Trim(fmt.Sprint(c.Float64), "[]"); got != want.Values || c.Time[0] != want.First {
			t.Errorf("%+v from %s:\n got %s\nwant %s", want.Options, c.Time[0], got, want.Values)
		}
	}
}

func TestSpellsSayWhatTheyAre(t *testing.T) {
	rain := showers()
	c := mustOpen(t, rain, Options{Season: "Dec-Feb", Reduce: "onset"})
	got := fmt.Sprint(c.Name, " ", c.Units, " ", c.Statistic, " ", c.TimeBounds[0], c.StandardName, c.NoteCodes)
	if want := "pr_onset days onset [1999-12-01 2000-03-01][steps-counted partial-periods partial-periods no-onset]"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	by := func(reduce string) Options { return Options{Season: "Jan-Mar", Reduce: reduce} }
	single := one("a.nc", plainNC(ncVar{"tas", "time lat lon", slices.Repeat([]float32{0.7}, 18), nil}).bytes())
	check(t, []example{
		{"a threshold that float32 rounds down", single, Options{Season: "JFM", Reduce: "count", Threshold: new(0.7)}, has("name=tas_count; units=months", "values=[3 3")},
		{"an onset from months", single, by("onset"), has("bad-option", "daily")},
		{"a threshold for a mean", rain, Options{Season: "Jul", Threshold: new(1.0)}, has("bad-option", `"reduce"`)},
		{"a rule for a count", rain, Options{Season: "Jul", Reduce: "count", Onset: &Onset{}}, has("bad-option", `"onset"`)},
		{"a rule of no days", rain, Options{Season: "Jul", Reduce: "onset", Onset: &Onset{Days: new(0)}}, has("bad-option", `"days"`)},
		{"a rule of years", rain, Options{Season: "Jul", Reduce: "onset", Onset: &Onset{Within: new(math.MaxInt)}}, has("bad-option", "366")},
	})
}
