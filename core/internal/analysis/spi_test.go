package analysis_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/rastercast/rastercast/core/internal/analysis"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// gauges returns 30 years of months at a wet place, at one where four months in five are dry, and in a desert.
func gauges() *cube.Cube {
	c := &cube.Cube{X: []float64{0, 1, 2}, Y: []float64{0}, Units: "mm"}
	for t := range 360 {
		wet, dry := math.Pow(float64(1+(7*t*t+13*t)%101), 1.5)/10*(2+math.Cos(float64(t)*math.Pi/6)), 0.0
		if (t*t+t/7)%5 == 4 {
			dry = wet
		}
		c.Time, c.Float64 = append(c.Time, fmt.Sprintf("%d-%02d-01", 1991+t/12, t%12+1)), append(c.Float64, wet, dry, 0)
	}
	return c
}

func spi(t *testing.T, c *cube.Cube, o analysis.SPIOptions) (*cube.Cube, error) {
	t.Helper()
	c, err := cube.Checked(c)
	if err != nil {
		t.Fatal(err)
	}
	return analysis.SPI(t.Context(), c, o)
}

// The values are SciPy 1.10's, for each series x of gauges:
//
//	s = numpy.convolve(x, numpy.ones(3))[:360]; s[:2] = numpy.nan
//	for k in 2, 100, 206, 311, 359:
//	    v = s[k % 12::12]; v = v[v == v]; q = (v == 0).mean()
//	    a, _, b = scipy.stats.gamma.fit(v[v > 0], floc=0)
//	    print(scipy.stats.norm.ppf(q + (1 - q) * scipy.stats.gamma.cdf(s[k], a, scale=b)))
func TestSPIIsSciPys(t *testing.T) {
	index, err := spi(t, gauges(), analysis.SPIOptions{Span: 3})
	if err != nil {
		t.Fatal(err)
	}
	for cell, want := range [][]float64{{-1.7243, -0.4145, -0.4069, -1.1637, 0.1229}, {0.9285, 1.3856, 0.2156, 0.3211, 0.1679}} {
		for k, step := range []int{2, 100, 206, 311, 359} {
			if got := index.At(step, cell); !(math.Abs(got-want[k]) < 1e-3) {
				t.Errorf("cell %d at step %d has %v, want %v", cell, step, got, want[k])
			}
		}
	}
	if want := [2]string{"2020-10-01", "2021-01-01"}; index.Time[359] != "2020-12-01" || index.TimeBounds[359] != want {
		t.Errorf("the last index is dated %s, and is of %v", index.Time[359], index.TimeBounds[359])
	}
	if !math.IsNaN(index.At(1, 0)) || !math.IsNaN(index.At(100, 2)) || index.Units != "" || len(index.Notes) > 0 {
		t.Errorf("a span that is not whole has %v and a desert %v, in %q; %q", index.At(1, 0), index.At(100, 2), index.Units, index.Notes)
	}
}

func TestSPIIsFittedToItsPeriodAlone(t *testing.T) {
	short, _ := spi(t, cube.Cut(gauges(), 0, 240), analysis.SPIOptions{Span: 3})
	long, _ := spi(t, gauges(), analysis.SPIOptions{Span: 3, To: "2010"})
	if fmt.Sprint(long.Float64[:720]) != fmt.Sprint(short.Float64) || math.IsNaN(long.At(359, 0)) || !slices.Equal(long.NoteCodes, []string{"drought-rough"}) {
		t.Errorf("2010 ends with %v, want %v; %q", long.At(239, 0), short.At(239, 0), long.Notes)
	}
}

func TestSPINeedsEveryStepOfASpan(t *testing.T) {
	c := gauges()
	c.Float64[3*50] = math.NaN()
	c.Float64, c.Time = slices.Delete(c.Float64, 3*100, 3*101), slices.Delete(c.Time, 100, 101)
	index, _ := spi(t, c, analysis.SPIOptions{Span: 3})
	for step := range index.Steps() {
		if lacks := slices.Contains([]int{0, 1, 50, 51, 52, 100, 101}, step); math.IsNaN(index.At(step, 0)) != lacks {
			t.Errorf("%s has %v", index.Time[step], index.At(step, 0))
		}
	}
}

func TestSPIRefusesByTheCause(t *testing.T) {
	anomalies, undated, days, summers := gauges(), gauges(), &cube.Cube{X: []float64{0}, Y: []float64{0}}, gauges()
	for i := range anomalies.Float64 {
		anomalies.Float64[i] -= 50
	}
	for day := range 1461 { // with five days like 28 February
		days.Time, days.Float64 = append(days.Time, time.Date(2001, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)), append(days.Float64, float64(day%7))
	}
	for step := range summers.Time {
		summers.Time[step] = fmt.Sprintf("%d-%02d-01", 1901+step/2, 7+step%2)
	}
	undated.Time = nil
	for _, c := range []struct {
		*cube.Cube
		analysis.SPIOptions
		id string
	}{
		{anomalies, analysis.SPIOptions{Span: 3}, "drought-of-negatives"},
		{undated, analysis.SPIOptions{Span: 3}, "drought-undated"},
		{gauges(), analysis.SPIOptions{Span: 3, From: "2017"}, "drought-too-short"},
		{gauges(), analysis.SPIOptions{Span: 400}, "drought-too-short"},
		{days, analysis.SPIOptions{Span: 30}, "drought-too-short"},
		{summers, analysis.SPIOptions{Span: 3}, "drought-too-short"},
	} {
		if _, err := spi(t, c.Cube, c.SPIOptions); err == nil || fault.From(err).ID != c.id {
			t.Errorf("%+v: want %s, got %v", c.SPIOptions, c.id, err)
		}
	}
}
