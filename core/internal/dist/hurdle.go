package dist

import "math"

const (
	// A field has a hurdle if leastResting of its outcomes lie on its floor, and fewestEach on it and off it.
	leastResting, fewestEach = 0.05, 20
	// leastWet is the lowest chance of leaving the floor that is stated. A value that never does is certain, and has no hurdle.
	leastWet = 0.04
	// A gain stays over leastGain, so that the amounts keep some spread, and under mostGain.
	leastGain, mostGain = 1.02, 20.0
	// hurdleCases are enough to fit two numbers to.
	hurdleCases = 4000
)

// strays are the values of a hurdle's stray that are tried.
var strays = [...]float64{0, 0.01, 0.03, 0.1, 0.3}

// Hurdle makes a family a two-part model (Cragg, 1971), for values such as daily rain
// that often lie on their floor: one part is the chance of leaving it, and the other the amount.
//
// Both follow from the location's excess e over the floor and the scale s. If the amounts'
// mean square is gain times their squared mean, the chance of one is gain·e²/(e² + s²).
// If a value is the sum of a Poisson number of such amounts, it is 1 − exp(−gain·e²/s²).
type Hurdle struct {
	// stray is the share of s² that counts with e², for amounts that come where none is forecast.
	stray, gain float64
	poisson     bool
	// amounts is the shape of the standardised amounts.
	amounts *Shape
}

// Outcome is what followed a distribution, on the transformed scale.
type Outcome struct{ Location, Scale, Value, Weight float64 }

// floor returns the least value, on the transformed scale.
func (f *Family) floor() float64 {
	if f.Kind == None {
		return f.Lower
	}
	return f.Apply(f.Value(math.Inf(-1)))
}

// share returns the part of the mean square about the floor that is owed to the excess.
func (h *Hurdle) share(excess, scale float64) float64 {
	excess = max(excess, 0)
	return (excess*excess + h.stray*scale*scale) / (excess*excess + scale*scale)
}

// chance returns that of an amount, at a share.
func (h *Hurdle) chance(share float64) float64 {
	if h.poisson {
		return -math.Expm1(-h.gain * share / max(1-share, 0))
	}
	return min(1, h.gain*share)
}

// split returns the chance of an amount, and its location and scale. They keep the mean square about the floor.
func (h *Hurdle) split(floor, location, scale float64) (wet, amount, spread float64) {
	share := max(h.share(location-floor, scale), leastWet/h.gain)
	wet, size := h.chance(share), math.Hypot(max(location-floor, 0), scale)
	return wet, floor + size*math.Sqrt(share)/wet, size * math.Sqrt(max(wet-share, 1e-12)) / wet
}

// FitHurdle returns the family with the hurdle that has the best Brier score and the right
// number of amounts, or without one if few outcomes rest on the floor.
// sums says that each is a sum or a mean of several values, and shapeOf is for the amounts.
func (f Family) FitHurdle(outcomes []Outcome, sums bool, shapeOf func([]Error) *Shape) *Family {
	floor := f.floor()
	// Rounding in the anomalies leaves a value on the floor a little off it.
	isWet := func(o Outcome) bool { return o.Value-floor > 1e-6*o.Scale }
	var sample []Outcome
	var wet, under float64
	for i := range min(len(outcomes), hurdleCases) {
		o := outcomes[max(i, i*len(outcomes)/hurdleCases)]
		if sample = append(sample, o); isWet(o) {
			wet++
		} else if o.Value < floor-o.Scale/2 {
			under++
		}
	}
	f.Hurdle = nil
	// A bound that the values often pass only cuts the distribution off.
	if resting := float64(len(sample)) - wet; min(wet, resting) < fewestEach || resting < leastResting*(wet+resting) || under > leastResting*resting {
		return &f
	}
	best, shares := math.Inf(1), make([]float64, len(sample))
	for _, stray := range strays {
		h, brier := &Hurdle{stray: stray, poisson: sums}, 0.0
		for i, o := range sample {
			shares[i] = h.share(o.Location-floor, o.Scale)
		}
		h.fitGain(shares, wet)
		for i, o := range sample {
			miss := h.chance(shares[i])
			if isWet(o) {
				miss--
			}
			brier += miss * miss
		}
		if brier < best {
			f.Hurdle, best = h, brier
		}
	}
	var errors []Error
	for _, o := range outcomes {
		if _, amount, spread := f.Hurdle.split(floor, o.Location, o.Scale); isWet(o) {
			errors = append(errors, Error{(o.Value - amount) / spread, o.Weight})
		}
	}
	f.Hurdle.amounts = shapeOf(errors)
	return &f
}

// fitGain finds, by bisection, the gain at which those shares give that many amounts.
func (h *Hurdle) fitGain(shares []float64, amounts float64) {
	for low, high := leastGain, mostGain; high > 1.005*low; {
		expected := 0.0
		h.gain = math.Sqrt(low * high)
		for _, share := range shares {
			expected += h.chance(share)
		}
		if expected < amounts {
			low = h.gain
		} else {
			high = h.gain
		}
	}
}

// sd returns the standard error of a distribution, in the data's units.
func (h *Hurdle) sd(d Distribution) float64 {
	wet, amount, spread := h.split(d.floor(), d.Location, d.Scale)
	median := d.Value(amount)
	first := (1 - wet) * (d.Value(math.Inf(-1)) - median)
	second := first * (d.Value(math.Inf(-1)) - median)
	for _, n := range nodes {
		v := d.Value(amount+spread*h.amounts.knots[n.knot]) - median
		first, second = first+wet*n.weight*v, second+wet*n.weight*v*v
	}
	return math.Sqrt(max(0, second-first*first))
}

// quantile is Distribution.Quantile on the transformed scale.
func (h *Hurdle) quantile(d Distribution, p float64) float64 {
	wet, amount, spread := h.split(d.floor(), d.Location, d.Scale)
	if p <= 1-wet {
		return math.Inf(-1)
	}
	return amount + spread*h.amounts.at(NormalQuantile(1-(1-p)/wet))
}

// cdf is Distribution.CDF of a transformed value that is not under the floor.
func (h *Hurdle) cdf(d Distribution, v float64) float64 {
	wet, amount, spread := h.split(d.floor(), d.Location, d.Scale)
	return 1 - wet + wet*h.amounts.cdf((v-amount)/spread)
}
