// Package dist is a forecast's predictive distribution. Means, intervals, chances
// and the CRPS are all read off it, so they cannot disagree.
//
// One family serves temperature, rain, fractions and counts, of one cell or of a
// district's season. A member is chosen by its mean and its standard deviation. Its
// distance from the nearer bound is a power of a censored error (Bárdossy and Plate
// 1992), so it is symmetric far from a bound, skewed near one, and often on it when
// the spread is much larger than the room.
package dist

import "math"

// Support is the values that can occur.
type Support struct {
	// Lower and Upper are the bounds; infinite for none.
	Lower, Upper float64
	// Step, unless 0, is the gap between the values, as 1 is for counts. Origin is one of them.
	Step, Origin float64
}

// Unbounded is the support of a field such as temperature.
var Unbounded = Support{Lower: math.Inf(-1), Upper: math.Inf(1)}

// Bounded reports whether there is a bound.
func (s Support) Bounded() bool { return !math.IsInf(s.Lower, 0) || !math.IsInf(s.Upper, 0) }

// Clamp keeps a value to the bounds.
func (s Support) Clamp(v float64) float64 { return min(max(v, s.Lower), s.Upper) }

// Scaled returns the support of the values times a positive number, whose steps are cut in that many parts: 0 for no steps.
func (s Support) Scaled(times float64, parts int) Support {
	scaled := Support{Lower: times * s.Lower, Upper: times * s.Upper}
	if parts > 0 {
		scaled.Step, scaled.Origin = times*s.Step/float64(parts), times*s.Origin
	}
	return scaled
}

// Law is the distribution of one value. If its Mean is NaN, so is all that it gives.
type Law struct {
	Mean, SD float64

	// The value is offset + centre + spread·error unless the family is Skewed, and then
	// offset + bound + room·max(0, centre + spread·error)^Power. family is nil if it is certain.
	family                 *Family
	offset, centre, spread float64
	bound, room            float64
}

// Certain returns the law of a value that is known.
func Certain(value float64) Law { return Law{Mean: value, SD: 0 * value} }

// Plus returns the law of the value plus a known amount.
func (l Law) Plus(amount float64) Law {
	l.Mean, l.offset = l.Mean+amount, l.offset+amount
	return l
}

// Spread returns the nearest to sd that a law with that mean can have.
func (f *Family) Spread(mean, sd float64) float64 {
	if sd > 0 && f.Skewed() {
		// Only a law of the two bounds alone has all of the second limit (Bhatia and Davis 2000).
		const share = 0.9
		below, above := mean-f.Lower, f.Upper-mean
		if below <= 0 || above <= 0 {
			return 0
		}
		sd = min(sd, f.widest()*min(below, above), share*math.Sqrt(below*above))
	}
	if sd > 0 && f.Step > 0 {
		sd = max(sd, math.Sqrt(f.between(mean)))
	}
	return sd
}

// between returns the variance of a value with that mean that takes only the steps on either side.
func (f *Family) between(mean float64) float64 {
	_, part := math.Modf(math.Abs(mean-f.Origin) / f.Step)
	return f.Step * f.Step * part * (1 - part)
}

// At returns the member with that mean, and the Spread of that standard deviation.
func (f *Family) At(mean, sd float64) Law {
	mean = f.Clamp(mean) + 0*sd
	if sd = f.Spread(mean, sd); !(sd > 0) {
		return Certain(mean)
	}
	variance := sd * sd
	if f.Step > 0 {
		// A narrow law gains the variance between its two steps from the rounding, and a wide one a sixth of a squared step.
		least, unit := f.between(mean), f.Step*f.Step
		wide := min(1, 4*(variance-least)/unit)
		variance = max(variance-(1-wide)*least-wide*unit/6, 1e-6*variance)
	}
	l := Law{family: f, centre: mean, spread: math.Sqrt(variance)}
	if f.Skewed() {
		l = f.nearBound(mean, variance)
	}
	l.Mean, l.SD = mean, sd
	return l
}

// nearBound returns the law that is measured from the nearer bound. What the
// far one cuts off is added to the moments that are aimed at, a few times over.
func (f *Family) nearBound(mean, variance float64) Law {
	const rounds = 6
	l, far := Law{family: f, bound: f.Lower}, f.Upper
	if mean-f.Lower > f.Upper-mean {
		l.bound, far = f.Upper, f.Lower
	}
	var lost, lostSquares float64
	for round := range rounds {
		l.room = mean + lost - l.bound
		n := f.withVariation(math.Sqrt(variance+lostSquares-lost*lost)/math.Abs(l.room), false)
		l.centre, l.spread = n.centre, n.spread
		if math.IsInf(far, 0) {
			break
		}
		more, moreSquares := l.beyond(far, mean)
		if math.Abs(more-lost) < 1e-3*math.Sqrt(variance) {
			break
		}
		if lost = more; 2*round < rounds { // the last rounds are for the mean, which matters most
			lostSquares = moreSquares
		}
	}
	return l
}

// beyond returns what the far bound takes from the law's mean, and from its mean square about a value.
func (l *Law) beyond(far, about float64) (lost, lostSquares float64) {
	// The midpoint rule, from the far bound to where a normal tail holds next to nothing.
	const nodes, farthest = 10, 3.5
	first := l.family.score(l.errorAt(far))
	width := (max(first, 0) + 3 - first) / nodes
	for i := 0.5; i < nodes && first < farthest; i++ {
		z := first + i*width
		v, weight := l.valueAt(l.family.errorOf(z)), width*math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)
		lost, lostSquares = lost+weight*(v-far), lostSquares+weight*(v-far)*(v+far-2*about)
	}
	return lost, lostSquares
}

// valueAt returns the value at an error, before the offset, the far bound and the rounding.
func (l *Law) valueAt(e float64) float64 {
	if l.room == 0 {
		return l.centre + l.spread*e
	}
	return l.bound + l.room*power(max(0, l.centre+l.spread*e), l.family.Power)
}

// errorAt is the inverse of valueAt.
func (l *Law) errorAt(y float64) float64 {
	if l.room != 0 {
		y = power(max(0, (y-l.bound)/l.room), 1/l.family.Power)
	}
	return (y - l.centre) / l.spread
}

// upTo returns the chance of y or less, before the offset and the rounding.
func (l *Law) upTo(y float64) float64 {
	switch f := l.family; {
	case y < f.Lower:
		return 0
	case y >= f.Upper:
		return 1
	case l.room < 0:
		return NormalCDF(-f.score(l.errorAt(y)))
	default:
		return NormalCDF(f.score(l.errorAt(y)))
	}
}

// upToStep returns the chance of at most Origin + k·Step. A value between two steps
// goes to either, the likelier the nearer it is, so this is the mean of upTo between them.
func (l *Law) upToStep(k float64) (chance float64) {
	const nodes = 6
	f := l.family
	from, to := f.Origin+k*f.Step, f.Origin+(k+1)*f.Step
	if l.SD < f.Step { // the nodes are kept for where a narrow law rises
		const reach = 4
		a, b := l.valueAt(-reach), l.valueAt(reach)
		top := to
		from, to = min(max(from, min(a, b)), top), max(min(top, max(a, b)), from)
		chance = (top - to) / f.Step
	}
	for i := 0.5; i < nodes; i++ {
		chance += (to - from) / f.Step / nodes * l.upTo(from+(to-from)*i/nodes)
	}
	return min(chance, 1)
}

// CDF returns the chance of an outcome of v or less.
func (l Law) CDF(v float64) float64 {
	switch f := l.family; {
	case math.IsNaN(l.Mean + v):
		return math.NaN()
	case f == nil && v < l.Mean:
		return 0
	case f == nil:
		return 1
	case f.Step > 0:
		const slack = 1e-3 // of a step, for values that were stored in single precision
		return l.upToStep(math.Floor((v-l.offset-f.Origin)/f.Step + slack))
	}
	return l.upTo(v - l.offset)
}

// Quantile returns the least value whose CDF reaches a level of the law's own Shape.
func (l Law) Quantile(level Level) float64 {
	f := l.family
	if f == nil {
		return l.Mean
	}
	y := f.Clamp(l.valueAt(math.Copysign(1, l.room) * level.e))
	if f.Step > 0 {
		k := math.Floor((y - f.Origin) / f.Step)
		if l.upToStep(k) < level.p {
			k++
		}
		y = f.Clamp(f.Origin + k*f.Step)
	}
	return l.offset + y
}

// CRPS returns the continuous ranked probability score of an outcome, as twice
// the integral of the quantile loss (Laio and Tamea 2007). It is good to 0.2 %.
func (l Law) CRPS(outcome float64) (sum float64) {
	if l.family == nil {
		return math.Abs(l.Mean - outcome)
	}
	for _, level := range l.family.crpsLevels() {
		if miss := outcome - l.Quantile(level.Level); miss > 0 {
			sum += level.width * level.p * miss
		} else {
			sum += level.width * (level.p - 1) * miss
		}
	}
	return 2 * sum
}

// power is math.Pow, which is slow, with the exponents that are commonest.
func power(x, k float64) float64 {
	switch k {
	case 1:
		return x
	case 2:
		return x * x
	case 0.5:
		return math.Sqrt(x)
	}
	return math.Exp(k * math.Log(x))
}

// NormalCDF is the standard normal distribution function. With its inverse below
// it saves the wasm the size of gonum's distuv.
func NormalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// NormalQuantile is the inverse of NormalCDF.
func NormalQuantile(p float64) float64 { return -math.Sqrt2 * math.Erfcinv(2*p) }
