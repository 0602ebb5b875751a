package dist

import "math"

// pinned is the tail that a recalibration leaves alone where it can, so that the
// 80 % interval and wider ones do not move.
const pinned = 0.1

// A distribution reaches a class whose chance is over reached. It grows by a factor of widening at a time.
const reached, widening, mostWidenings = 1e-7, 1.5, 60

// warp is an increasing, piecewise linear map of cumulative chances, from 0 to 1.
type warp struct {
	set      bool
	from, to [6]float64
}

// Classes are three that an outcome may fall in: up to Lower, up to Upper, and above.
type Classes struct {
	Lower, Upper float64
	// UpToLower and UpToUpper are the usual chances of an outcome at or under each limit.
	UpToLower, UpToUpper float64
	// Count is the number of values that the limits come from.
	Count int
}

// Usual returns the usual chances of the classes: a third each, unless values pile up at a bound.
func (c Classes) Usual() [3]float64 {
	return [3]float64{c.UpToLower, c.UpToUpper - c.UpToLower, 1 - c.UpToUpper}
}

// Of returns the class of an outcome, from 0.
func (c Classes) Of(outcome float64) int {
	switch {
	case outcome <= c.Lower:
		return 0
	case outcome <= c.Upper:
		return 1
	}
	return 2
}

// Chances returns those of the classes. They are NaN where the limits coincide.
func (d Distribution) Chances(c Classes) [3]float64 {
	if !(c.Lower < c.Upper) {
		return [3]float64{math.NaN(), math.NaN(), math.NaN()}
	}
	low, high := d.CDF(c.Lower), d.CDF(c.Upper)
	return [3]float64{low, max(0, high-low), 1 - high}
}

// Shrunk returns the distribution recalibrated so that its chances of the classes
// keep only the share trust of their departure from the usual ones.
func (d Distribution) Shrunk(c Classes, trust float64) Distribution {
	// The margin leaves every class some of the distribution to stretch.
	const margin = 1e-9
	if trust >= 1 || d.Scale == 0 || !(c.Lower < c.Upper) {
		return d
	}
	// A class that lies far out in a tail has nothing to stretch, until the distribution is widened to reach it.
	for i := 0; i < mostWidenings && (d.CDF(c.Lower) < reached || d.CDF(c.Upper) > 1-reached && c.Upper < d.Upper); i++ {
		d.Scale *= widening
	}
	low := min(max(d.CDF(c.Lower), margin), 1-2*margin)
	high := min(max(d.CDF(c.Upper), low+margin/2), 1-margin)
	w := warp{set: true, from: [6]float64{0, 0, low, high, 1, 1}}
	w.to = [6]float64{0, 0, trust*low + (1-trust)*c.UpToLower, trust*high + (1-trust)*c.UpToUpper, 1, 1}
	if low > pinned {
		w.from[1], w.to[1] = pinned, pinned
	}
	if max(high, w.to[3]) < 1-pinned {
		w.from[4], w.to[4] = 1-pinned, 1-pinned
	}
	d.warp = w
	return d
}

func (w *warp) apply(p float64) float64 {
	if !w.set {
		return p
	}
	return interpolate(&w.from, &w.to, p)
}

func (w *warp) undo(p float64) float64 { return interpolate(&w.to, &w.from, p) }

func interpolate(x, y *[6]float64, at float64) float64 {
	for i := 1; i < len(x); i++ {
		if at < x[i] {
			return y[i-1] + (at-x[i-1])/(x[i]-x[i-1])*(y[i]-y[i-1])
		}
	}
	return 1
}
