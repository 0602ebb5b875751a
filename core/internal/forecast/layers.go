package forecast

import (
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
)

// levelsOf returns the two ends of each central interval.
func levelsOf(coverages []float64) [][2]dist.Level {
	var levels [][2]dist.Level
	for _, coverage := range coverages {
		levels = append(levels, [2]dist.Level{dist.NewLevel(0.5 - coverage/200), dist.NewLevel(0.5 + coverage/200)})
	}
	return levels
}

// unitless renames a map of chances or scores, which is not in the units of the field that it is like.
func unitless(c *cube.Cube, name string) *cube.Cube {
	c.Name, c.Units, c.StandardName, c.LongName = name, "", "", ""
	return c
}

// layers returns what the options ask for of p, on the places of like. It takes over the memory of p and usual.
func (j *job) layers(p *prediction, usual []float64, like *cube.Cube) *Result {
	o, time, times := j.options, j.axis.Next(j.options.Horizon), j.options.times()
	blank := func() *cube.Cube { return cube.Like(like, make([]float64, len(p.mean)), time) }
	chance := func() *cube.Cube { return unitless(blank(), "probability") }
	r := &Result{Options: o}
	if dates := j.field.Shape.Time; dates != nil {
		r.ReferenceTime = dates[len(dates)-1]
	}
	var quantiles []*cube.Cube
	var levels []dist.Level
	for i, ends := range levelsOf(o.Intervals) {
		r.Intervals = append(r.Intervals, Interval{o.Intervals[i], blank(), blank()})
		quantiles, levels = append(quantiles, r.Intervals[i].Lower, r.Intervals[i].Upper), append(levels, ends[:]...)
	}
	for i, level := range o.Quantiles {
		r.Quantiles = append(r.Quantiles, Quantile{level, blank()})
		quantiles, levels = append(quantiles, r.Quantiles[i].Values), append(levels, dist.NewLevel(level))
	}
	for _, threshold := range o.Thresholds {
		r.Exceedance = append(r.Exceedance, Exceedance{threshold, chance()})
	}
	if o.Terciles {
		r.Terciles = &Terciles{chance(), chance(), chance(), blank(), blank()}
	}

	for i := 0; i < len(p.mean) && o.wantsSpread(); i++ {
		d := p.at(i)
		for k, level := range levels {
			quantiles[k].Float64[i] = times * d.Quantile(level)
		}
		for _, e := range r.Exceedance {
			e.Probability.Float64[i] = 1 - d.CDF(e.Threshold/times)
		}
		if t := r.Terciles; t != nil {
			chances := d.Chances(p.classes[i])
			t.Below.Float64[i], t.Near.Float64[i], t.Above.Float64[i] = chances[0], chances[1], chances[2]
			t.Lower.Float64[i], t.Upper.Float64[i] = times*p.classes[i].Lower, times*p.classes[i].Upper
		}
	}
	for _, values := range [][]float64{p.mean, p.sd, usual} {
		linalg.Scale(values, times)
	}
	r.Mean, r.Usual = cube.Like(like, p.mean, time), cube.Like(like, usual, time)
	if len(o.Intervals) > 0 {
		r.SD = cube.Like(like, p.sd, time)
	}
	return r
}
