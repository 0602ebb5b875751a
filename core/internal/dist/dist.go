// Package dist is a forecast's predictive distribution. Intervals, quantiles,
// chances and the CRPS all come from it, so they cannot disagree.
//
// A value is a location plus a scale times a standardised error, taken back
// through a transform and censored at its bounds.
package dist

import "math"

// Family is what the distributions of one forecast have in common.
type Family struct {
	Transform
	// Lower and Upper are the bounds; infinite for none.
	Lower, Upper float64
	Shape        *Shape
	Smearing     Smearing
	// Hurdle is nil unless the values often lie on their floor. Then Shape gives only the mean.
	Hurdle *Hurdle
}

// Bounded reports whether the values have a limit, and so errors that may be skewed.
func (f *Family) Bounded() bool {
	return f.Kind != None || !math.IsInf(f.Lower, 0) || !math.IsInf(f.Upper, 0)
}

// With returns the family with another shape, and no hurdle.
func (f Family) With(shape *Shape) *Family {
	f.Shape, f.Hurdle = shape, nil
	return &f
}

// Value undoes the transform, and keeps to the bounds.
func (f *Family) Value(transformed float64) float64 { return f.Clamp(f.Undo(transformed)) }

// Clamp keeps a value to the bounds.
func (f *Family) Clamp(v float64) float64 { return min(max(v, f.Lower), f.Upper) }

// Distribution is that of one value. With a NaN location, all that it gives is NaN.
type Distribution struct {
	*Family
	// Location and Scale are on the transformed scale.
	Location, Scale float64
	warp            warp
}

// At returns the member of the family with that location and scale.
func (f *Family) At(location, scale float64) Distribution {
	return Distribution{Family: f, Location: location, Scale: scale}
}

// Around returns the member with that scale whose mean is about the one given.
func (f *Family) Around(mean, scale float64) Distribution {
	return f.At(f.Location(mean, scale), scale)
}

// Point returns the distribution of a value that is certain, wherever it lies.
func Point(value float64) Distribution { return unbounded.At(value, 0) }

var unbounded = &Family{Lower: math.Inf(-1), Upper: math.Inf(1), Shape: Normal()}

// Level is the level of a quantile, with the normal score that is slow to find.
type Level struct{ p, score float64 }

// NewLevel prepares a chance between 0 and 1.
func NewLevel(p float64) Level { return Level{p, NormalQuantile(p)} }

// Quantile returns the value that the outcome stays under with that chance.
func (d Distribution) Quantile(l Level) float64 {
	if d.warp.set {
		l = NewLevel(d.warp.undo(l.p))
	}
	if d.Hurdle != nil && d.Scale > 0 && !math.IsNaN(d.Location) {
		return d.Value(d.Hurdle.quantile(d, l.p))
	}
	return d.Value(d.Location + d.Scale*d.Shape.Quantile(l))
}

// CDF returns the chance of an outcome of v or less.
func (d Distribution) CDF(v float64) float64 {
	switch {
	case math.IsNaN(d.Location + d.Scale + v):
		return math.NaN()
	case v >= d.Upper || d.Scale == 0 && v >= d.Value(d.Location):
		return 1
	case v < d.Value(math.Inf(-1)) || d.Scale == 0:
		return 0
	case d.Hurdle != nil:
		return d.warp.apply(d.Hurdle.cdf(d, d.Apply(v)))
	}
	return d.warp.apply(d.Shape.cdf((d.Apply(v) - d.Location) / d.Scale))
}

// nodes are a quadrature over the normal score: the trapezoid rule, on every
// second knot of a shape.
var nodes = func() (nodes []node) {
	total := 0.0
	for i := 0; i <= intervals; i += 2 {
		weight := math.Exp(-score(i) * score(i) / 2)
		nodes, total = append(nodes, node{i, weight}), total+weight
	}
	for i := range nodes {
		nodes[i].weight /= total
	}
	return nodes
}()

type node struct {
	knot   int
	weight float64
}

// Moments returns the mean and the standard error.
//
// With no transform the location is a least-squares forecast of the values as
// they are, bounds and all, so it is the mean. With one, the mean is an average over the errors.
func (d Distribution) Moments() (mean, sd float64) {
	switch {
	case math.IsNaN(d.Location):
		return d.Location, d.Location
	case d.Kind == None || d.Scale == 0:
		return d.Value(d.Location), min(d.Scale, (d.Upper-d.Lower)/2)
	case d.Kind == Log:
		shifted := d.Location + d.Smearing.shift(d.Scale)
		return d.Value(shifted), math.Exp(min(shifted, mostExponent)) * math.Sqrt(math.Expm1(min(d.Scale*d.Scale, mostLogSD*mostLogSD)))
	}
	median := d.Value(d.Location)
	var first, second float64 // about the median, which keeps a small spread exact
	for _, n := range nodes {
		v := d.Value(d.Location+d.Scale*d.Shape.knots[n.knot]) - median
		first, second = first+n.weight*v, second+n.weight*v*v
	}
	if d.Hurdle != nil {
		return d.Clamp(median + first), d.Hurdle.sd(d)
	}
	return d.Clamp(median + first), math.Sqrt(max(0, second-first*first))
}

// crpsLevels are the midpoints of equal steps in the arcsine of the level, which
// crowds them into the tails, and their widths.
var crpsLevels, crpsWidths = func() (levels []Level, widths []float64) {
	const count = 48
	edge := func(i float64) float64 { return (1 - math.Cos(math.Pi*i/count)) / 2 }
	for i := 0.0; i < count; i++ {
		levels, widths = append(levels, NewLevel(edge(i+0.5))), append(widths, edge(i+1)-edge(i))
	}
	return levels, widths
}()

// CRPS returns the continuous ranked probability score of an outcome, as twice
// the integral of the quantile loss (Laio and Tamea, 2007). It is good to 0.2 %.
func (d Distribution) CRPS(outcome float64) float64 {
	if d.Scale == 0 {
		return math.Abs(d.Value(d.Location) - outcome)
	}
	sum := 0.0
	for i, l := range crpsLevels {
		if miss := outcome - d.Quantile(l); miss > 0 {
			sum += crpsWidths[i] * l.p * miss
		} else {
			sum += crpsWidths[i] * (l.p - 1) * miss
		}
	}
	return 2 * sum
}
