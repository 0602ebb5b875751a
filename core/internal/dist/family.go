package dist

import (
	"math"
	"sort"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// leastChance is the lowest chance of leaving a bound that is stated of a value which is
// not certain. It keeps a 95 % interval from being a point where rain is merely unlikely.
const leastChance = 0.04

// Shape is what sets one family apart from another.
type Shape struct {
	// Power says how skewed a law is near a bound: 1 is a censored normal, and 3 is close to a gamma law.
	// With 0 it is only cut off at the bounds, so that its Mean is really its median.
	Power float64
	// Tail is 0 for normal errors, and more for heavier tails. The error is
	// then sinh(Tail·z) of a normal z, standardised: Johnson's (1949) SU.
	Tail float64
}

// Normal is the shape of a censored normal.
var Normal = Shape{Power: 1}

// Family is the laws of one shape on one support.
type Family struct {
	Support
	Shape
	// unit is the standard deviation of sinh(Tail·z).
	unit float64
	// nodes are the laws whose mean lies 1 from a bound, from the narrowest on. They are made on first use, as are the rest.
	nodes  []node
	logs   [][sizes]logMoments
	levels []crpsLevel
}

// node is the law max(0, centre + spread·error)^Power. variation is its
// coefficient of variation, and rootVariation that of its square root.
type node struct{ centre, spread, variation, rootVariation float64 }

// NewFamily returns the family of that shape on that support.
func NewFamily(support Support, shape Shape) *Family {
	return &Family{Support: support, Shape: shape, unit: math.Sqrt(math.Expm1(2*shape.Tail*shape.Tail) / 2)}
}

// On returns the family of the same shape on another support.
func (f *Family) On(support Support) *Family {
	if f.Skewed() {
		f.widest() // so that the two share their nodes
	}
	other := *f
	other.Support = support
	return &other
}

// Skewed reports whether a law leans away from the nearer bound, so as to keep its mean.
func (f *Family) Skewed() bool { return f.Power > 0 && f.Bounded() }

// errorOf returns the error at a normal score.
func (f *Family) errorOf(z float64) float64 {
	if f.Tail == 0 {
		return z
	}
	return math.Sinh(f.Tail*z) / f.unit
}

// score is the inverse of errorOf.
func (f *Family) score(e float64) float64 {
	if f.Tail == 0 {
		return e
	}
	return math.Asinh(e*f.unit) / f.Tail
}

// Level is the level of a quantile, with its error, which is slow to find.
type Level struct{ p, e float64 }

// Level prepares a chance between 0 and 1.
func (f *Family) Level(p float64) Level { return Level{p, f.errorOf(NormalQuantile(p))} }

// widest returns the largest coefficient of variation that a law near a bound has.
func (f *Family) widest() float64 {
	if f.nodes == nil {
		f.tabulate()
	}
	return f.nodes[len(f.nodes)-1].variation
}

// withVariation returns the node, interpolated, with that variation or rootVariation, or else the widest.
func (f *Family) withVariation(variation float64, ofRoot bool) node {
	f.widest()
	of := func(n *node) float64 {
		if ofRoot {
			return n.rootVariation
		}
		return n.variation
	}
	i := 1 + sort.Search(len(f.nodes)-2, func(i int) bool { return of(&f.nodes[i+1]) >= variation })
	a, b := &f.nodes[i-1], &f.nodes[i]
	part := min(1, (variation-of(a))/(of(b)-of(a)))
	between := func(from, to float64) float64 { return from + part*(to-from) }
	return node{between(a.centre, b.centre), between(a.spread, b.spread), between(a.variation, b.variation), between(a.rootVariation, b.rootVariation)}
}

// quadrature returns the errors and the weights with which the trapezoid rule finds a mean.
func (f *Family) quadrature() (errors, weights [101]float64) {
	const reach = 5.0
	width := 2 * reach / float64(len(errors)-1)
	for i := range errors {
		z := float64(i)*width - reach
		errors[i], weights[i] = f.errorOf(z), math.Exp(-z*z/2)
	}
	linalg.Scale(weights[:], 1/linalg.Sum(weights[:]))
	return errors, weights
}

// tabulate finds the moments of max(0, shift + error)^Power, at shifts that crowd near 0.
func (f *Family) tabulate() {
	const shifts, farthest = 64, 300
	errors, weights := f.quadrature()
	f.nodes = []node{{centre: 1}}
	first, last := math.Asinh(farthest), math.Asinh(f.Level(leastChance).e)
	for k := range shifts + 1 {
		shift := math.Sinh(first + (last-first)*float64(k)/shifts)
		var roots, mean, squares float64
		for i, e := range errors {
			if shift+e > 0 {
				root, weight := power(shift+e, f.Power/2), weights[i]
				roots, mean, squares = roots+weight*root, mean+weight*root*root, squares+weight*root*root*root*root
			}
		}
		spread := power(mean, -1/f.Power)
		f.nodes = append(f.nodes, node{shift * spread, spread, math.Sqrt(squares/(mean*mean) - 1), math.Sqrt(mean/(roots*roots) - 1)})
	}
}

type crpsLevel struct {
	Level
	width float64
}

// crpsLevels returns the midpoints of equal steps in the arcsine of the level, which crowds them into the tails.
func (f *Family) crpsLevels() []crpsLevel {
	const count = 48
	edge := func(i float64) float64 { return (1 - math.Cos(math.Pi*i/count)) / 2 }
	for i := float64(len(f.levels)); i < count; i++ {
		f.levels = append(f.levels, crpsLevel{f.Level(edge(i + 0.5)), edge(i+1) - edge(i)})
	}
	return f.levels
}
