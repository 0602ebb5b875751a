package product

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/drought"
	"github.com/rastercast/rastercast/core/internal/outlook"
)

// sheet is a result being filled in, on the cells of a tile or on the areas.
type sheet struct {
	*outlook.Result
	places *cube.Cube
	// levels are those of the layers in quantiles.
	levels    []float64
	quantiles []*cube.Cube
	tally
}

// tally counts the values that have a Forecast, and those of them without terciles, with ties on a limit, and without a drought index.
type tally struct{ Forecast, Undivided, Tied, Unindexed float64 }

// newSheet returns the layers that the question asks for, all NaN.
func (q *Question) newSheet(places *cube.Cube) *sheet {
	var firsts []int
	for _, w := range q.windows {
		firsts = append(firsts, w.first)
	}
	like := q.like(places, firsts)
	blank := func() *cube.Cube { return cube.Blank(like, q.Horizon) }
	chance := func() *cube.Cube { return cube.Unitless(blank(), "probability") }
	s := &sheet{Result: &outlook.Result{Mean: blank(), Usual: blank()}, places: places}
	if dates := q.r.Shape.Time; dates != nil {
		s.ReferenceTime = dates[len(dates)-1]
	}
	quantile := func(level float64) *cube.Cube {
		s.levels, s.quantiles = append(s.levels, level), append(s.quantiles, blank())
		return s.quantiles[len(s.quantiles)-1]
	}
	for _, coverage := range q.Intervals {
		s.Intervals = append(s.Intervals, outlook.Interval{Coverage: coverage, Lower: quantile(0.5 - coverage/200), Upper: quantile(0.5 + coverage/200)})
	}
	for _, level := range q.Quantiles {
		s.Quantiles = append(s.Quantiles, outlook.Quantile{Level: level, Values: quantile(level)})
	}
	for _, threshold := range q.Thresholds {
		s.Exceedance = append(s.Exceedance, outlook.Exceedance{Threshold: threshold, Probability: chance()})
	}
	if len(q.Intervals) > 0 {
		s.SD = blank()
	}
	if q.windows[0].known > 0 {
		s.Known = blank()
	}
	if q.Terciles {
		s.Terciles = &outlook.Terciles{Below: chance(), Near: chance(), Above: chance(), Lower: blank(), Upper: blank()}
		s.UsualChances = &outlook.UsualChances{Below: chance(), Above: chance()}
	}
	if q.Drought {
		s.Drought = &outlook.Drought{SPI: cube.Unitless(blank(), "spi"), Moderate: chance(), Severe: chance(), Extreme: chance()}
	}
	return s
}

// fill writes one step of the result. The laws of all its places have the shape of family, and familyOf gives each one's support.
func (s *sheet) fill(index int, st step, family *dist.Family, familyOf func(place int) *dist.Family) {
	levels, median := make([]dist.Level, len(s.levels)), family.Level(0.5)
	for k, p := range s.levels {
		levels[k] = family.Level(p)
	}
	var past []float64
	for place, mean := range st.mean {
		if math.IsNaN(mean) {
			continue
		}
		i, known := index*len(st.mean)+place, 0.0
		if st.known != nil {
			known = st.known[place]
		}
		law := familyOf(place).At(mean, math.Sqrt(st.own[place]*st.own[place]+st.shared[place]*st.shared[place])).Plus(known)
		s.Mean.Float64[i], s.Usual.Float64[i] = law.Mean, st.usual[place]
		if s.Forecast++; s.SD != nil {
			s.SD.Float64[i] = law.SD
		}
		if s.Known != nil {
			s.Known.Float64[i] = known
		}
		for k, level := range levels {
			s.quantiles[k].Float64[i] = law.Quantile(level)
		}
		for _, e := range s.Exceedance {
			e.Probability.Float64[i] = 1 - law.CDF(e.Threshold)
		}
		past = past[:0]
		for _, values := range st.past {
			if !math.IsNaN(values[place]) {
				past = append(past, values[place])
			}
		}
		if s.Drought != nil {
			s.fillDrought(i, law, median, past)
		}
		if s.Terciles != nil {
			s.fillTerciles(i, law, thirdsOf(past))
		}
	}
}

func (s *sheet) fillTerciles(i int, law dist.Law, t thirds) {
	if s.Terciles.Lower.Float64[i], s.Terciles.Upper.Float64[i] = t.lower, t.upper; !(t.lower < t.upper) {
		s.Undivided++
		return
	}
	low, high := law.CDF(t.lower), law.CDF(t.upper)
	s.Terciles.Below.Float64[i], s.Terciles.Near.Float64[i], s.Terciles.Above.Float64[i] = low, max(0, high-low), 1-high
	if s.UsualChances.Below.Float64[i], s.UsualChances.Above.Float64[i] = t.below, t.above; t.below != 1.0/3 || t.above != 1.0/3 {
		s.Tied++
	}
}

func (s *sheet) fillDrought(i int, law dist.Law, median dist.Level, past []float64) {
	gamma, d := drought.Fit(past), s.Drought
	if d.SPI.Float64[i] = gamma.Index(law.Quantile(median)); math.IsNaN(d.SPI.Float64[i]) {
		s.Unindexed++
	}
	for k, layer := range [...]*cube.Cube{d.Moderate, d.Severe, d.Extreme} {
		layer.Float64[i] = law.CDF(gamma.Amount(-1 - float64(k)/2))
	}
}

// addPast adds a step's values at the lags of its window, oldest first.
func (s *sheet) addPast(q *Question, w window, lags []int, st step) {
	var firsts []int
	var values []float64
	for _, lag := range slices.Backward(slices.Sorted(slices.Values(lags))) {
		firsts, values = append(firsts, w.first-lag), append(values, st.past[slices.Index(lags, lag)]...)
	}
	c := q.like(s.places, firsts)
	c.Float64 = values
	s.Past = append(s.Past, c)
}
