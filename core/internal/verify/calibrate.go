package verify

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
)

const (
	// placePrior is the worth, in forecasts, of a place's usual variance beside its validation errors.
	placePrior = 10
	// mapWorth is the number of independent errors that one map is taken to hold, at most.
	mapWorth = 10
	// mostErrors are sorted for a shape; more would not move its quantiles.
	mostErrors = 50_000
	// mostGrowth is the power of the lead by which an error in a trend grows in variance.
	mostGrowth = 2
	// mostDeparture keeps the bad luck of one tested place from spreading far.
	mostDeparture = 4.0
)

// Calibration models the variance of a forecast's error as a level for its
// lead, times a factor for its place, times the factor for its moment that its caller
// knows. It is fitted to validation errors, so it includes all that a model leaves out.
type Calibration struct {
	// Shape is that of the errors over their standard deviations.
	Shape *dist.Shape

	bands  []bandFactors
	levels []float64 // by lead
	growth float64   // the power of the lead by which later levels rise
}

// bandFactors are the places' in one band of leads.
type bandFactors struct {
	// factors are about 1 on average, and so are priors, which are the usual variances at that lead over unit.
	factors, priors []float64
	lead            int
	unit            float64
}

// Calibrate fits the errors of a blend. usual gives each place's likely share of the variance at a
// lead, which stands in where the folds say little. It returns nil if they hold no errors at all.
func Calibrate(plan Plan, s *Stack, usual func(lead int) []float64, skewed bool) *Calibration {
	c := &Calibration{levels: make([]float64, plan.Leads)}
	for b := range band(plan.Leads-1) + 1 {
		middle := min(3<<b/4, plan.Leads-1)
		c.bands = append(c.bands, placeFactors(s.folds, b, middle, usual(middle)))
	}
	var leads []int
	var errors []dist.Error
	counts := make([]float64, plan.Leads)
	for h := range s.Hindcasts(s.folds) {
		for lead, weight := range h.Weight {
			if factor := c.bands[band(lead)].factors[h.Place] * h.Factor[lead]; weight > 0 && factor > 0 {
				size := -h.Miss[lead] / math.Sqrt(factor)
				leads, errors = append(leads, lead), append(errors, dist.Error{Size: size, Weight: weight})
				c.levels[lead] += weight * size * size
				counts[lead] += weight
			}
		}
	}
	if len(leads) == 0 {
		return nil
	}
	isotonic(c.levels, counts)
	for i, lead := range leads {
		errors[i].Size /= math.Sqrt(max(c.levels[lead], 1e-300))
	}
	c.Shape = shapeOf(errors, mapWorth*float64(plan.Span), float64(plan.Span), skewed)

	c.growth = 1 // a random walk's, if there is only one lead to go by
	if last, middle := plan.Leads-1, (plan.Leads-1)/2; last > 0 && c.levels[middle] > 0 {
		c.growth = min(mostGrowth, math.Log(c.levels[last]/c.levels[middle])/math.Log(float64(last+1)/float64(middle+1)))
	}
	return c
}

// shapeOf returns the shape of errors that are worth that many independent ones,
// and whose variance was estimated with that many degrees of freedom.
func shapeOf(errors []dist.Error, independent, freedom float64, skewed bool) *dist.Shape {
	if count := len(errors); count > mostErrors {
		for i := range mostErrors {
			errors[i] = errors[i*count/mostErrors]
		}
		errors = errors[:mostErrors]
	}
	return dist.Empirical(errors, min(float64(len(errors)), independent), skewed).Student(freedom)
}

// WithHurdle returns the family with the hurdle, if any, that the outcomes of a plan's cells call for.
func WithHurdle(family *dist.Family, outcomes []dist.Outcome, plan Plan) *dist.Family {
	return family.FitHurdle(outcomes, false, amountsOf(mapWorth*float64(plan.Span), float64(plan.Span)))
}

// amountsOf returns shapeOf for the amounts of a hurdle.
func amountsOf(independent, freedom float64) func([]dist.Error) *dist.Shape {
	return func(errors []dist.Error) *dist.Shape { return shapeOf(errors, independent, freedom, true) }
}

// placeFactors returns each place's mean squared error in a band of leads over the
// field's, shrunk toward its share of the usual variance at a lead. It overwrites usual.
func placeFactors(folds []*Errors, b, lead int, usual []float64) bandFactors {
	squares, counts := make([]float64, len(usual)), make([]float64, len(usual))
	for _, fold := range folds {
		foldSquares, foldCounts := fold.sums(b)
		linalg.Axpy(squares, 1, foldSquares)
		linalg.Axpy(counts, 1, foldCounts)
	}
	var allSquares, allCounts float64
	for place, count := range counts {
		allSquares, allCounts = allSquares+squares[place], allCounts+count
	}
	meanUsual := linalg.Dot(usual, counts) / allCounts
	// The leads of a band err together, so they count as one.
	priorCount := placePrior * max(1, math.Ldexp(1, b-1))
	for place := range squares {
		own := 0.0
		if allSquares > 0 {
			own = squares[place] * allCounts / allSquares
		}
		prior := 1.0
		if meanUsual > 0 {
			prior = usual[place] / meanUsual
		}
		squares[place], usual[place] = (own+priorCount*prior)/(counts[place]+priorCount), prior
	}
	return bandFactors{squares, usual, lead, meanUsual}
}

// isotonic overwrites sums with the isotonic regression of the means, sums over counts,
// by pooling adjacent violators (Ayer and others 1955) and any that are empty.
func isotonic(sums, counts []float64) {
	type run struct {
		sum, count float64
		length     int
	}
	var runs []run
	for i := range sums {
		next := run{sums[i], counts[i], 1}
		for len(runs) > 0 {
			last := runs[len(runs)-1]
			if last.sum*next.count < next.sum*last.count {
				break
			}
			next, runs = run{last.sum + next.sum, last.count + next.count, last.length + next.length}, runs[:len(runs)-1]
		}
		runs = append(runs, next)
	}
	sums = sums[:0]
	for _, r := range runs {
		for range r.length {
			sums = append(sums, r.sum/r.count)
		}
	}
}

// Variance returns a place's usual error variance at a lead, counted from 0, that was validated.
func (c *Calibration) Variance(place, lead int) float64 {
	return c.bands[band(lead)].factors[place] * c.levels[lead]
}

// VarianceNear is Variance for a place that was not tested, beside one that was. It departs from
// its usual variance as that one does, by a factor of mostDeparture at most.
func (c *Calibration) VarianceNear(place, lead int, usual func(lead int) float64) float64 {
	b, departure := &c.bands[band(lead)], 1.0
	if !(b.unit > 0) {
		return c.Variance(place, lead)
	}
	if b.priors[place] > 0 {
		departure = min(max(b.factors[place]/b.priors[place], 1/mostDeparture), mostDeparture)
	}
	return departure * usual(b.lead) / b.unit * c.levels[lead]
}

// Growth returns the last validated lead up to the one given, and the factor by which the variance grows after it.
func (c *Calibration) Growth(lead int) (known int, factor float64) {
	known = min(lead, len(c.levels)-1)
	return known, math.Pow(float64(lead+1)/float64(known+1), c.growth)
}
