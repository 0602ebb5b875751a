package dist

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

const (
	// A shape is tabulated at normal scores from -reach to reach, in this many
	// equal steps. Beyond them it goes on as a normal does.
	intervals = 64
	reach     = 4.0
	// tailEvidence is the number of errors beyond a quantile at which they and the
	// normal distribution have an equal say in it.
	tailEvidence = 5
)

// Shape is the distribution of a standardised error, as an increasing, piecewise
// linear function of a standard normal score: a Gaussian anamorphosis.
type Shape struct {
	knots [intervals + 1]float64
}

// Normal returns the standard normal shape.
func Normal() *Shape {
	s := &Shape{}
	for i := range s.knots {
		s.knots[i] = score(i)
	}
	return s
}

func score(knot int) float64 { return reach * (2*float64(knot)/intervals - 1) }

// NormalCDF is the standard normal distribution function. With its inverse below
// it saves the wasm the size of gonum's distuv.
func NormalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// NormalQuantile is the inverse of NormalCDF.
func NormalQuantile(p float64) float64 { return -math.Sqrt2 * math.Erfcinv(2*p) }

// Error is one standardised error and its weight.
type Error struct{ Size, Weight float64 }

// Empirical returns the shape of errors, which it reorders. Each quantile is
// theirs as far as there are errors enough beyond it, and otherwise the normal
// one. independent is how many independent errors they are worth. The shape is
// symmetric unless skewed is set; then it is centred, so that a bias in the
// errors does not move a forecast's mean.
func Empirical(errors []Error, independent float64, skewed bool) *Shape {
	total := 0.0
	for i, e := range errors {
		if total += e.Weight; !skewed {
			errors[i].Size = math.Abs(e.Size)
		}
	}
	s := Normal()
	if total == 0 {
		return s
	}
	slices.SortFunc(errors, func(a, b Error) int { return cmp.Compare(a.Size, b.Size) })
	first := 0
	if !skewed {
		first = intervals/2 + 1
	}
	at, below, bias := 0, errors[0].Weight, 0.0
	if skewed {
		for _, e := range errors {
			bias += e.Size * e.Weight / total
		}
	}
	// Centring takes the bias out of the errors' mean square, and this puts it back as spread.
	stretch := 1 / math.Sqrt(max(1-bias*bias, 0.25))
	for i := first; i <= intervals; i++ {
		p := NormalCDF(score(i))
		beyond := 2 * min(p, 1-p) * independent
		if !skewed {
			p = 2*p - 1
		}
		for ; at < len(errors)-1 && below < p*total; below += errors[at].Weight {
			at++
		}
		trust := beyond / (beyond + tailEvidence)
		s.knots[i] += trust * ((errors[at].Size-bias)*stretch - s.knots[i])
	}
	s.makeIncreasing(skewed)
	return s
}

// makeIncreasing mends the knots from the middle outward, where the return to
// the normal would fold a heavy tail back.
func (s *Shape) makeIncreasing(skewed bool) {
	const middle = intervals / 2
	for i := 1; i <= middle; i++ {
		// The least slope keeps the shape invertible, and its far tails from ending in a wall.
		least := 2 * reach / intervals * min(1, 1e-3+math.Pow(float64(i)/middle, 4))
		s.knots[middle+i] = max(s.knots[middle+i], s.knots[middle+i-1]+least)
		s.knots[middle-i] = min(s.knots[middle-i], s.knots[middle-i+1]-least)
		if !skewed {
			s.knots[middle-i] = -s.knots[middle+i]
		}
	}
}

// Student returns the shape with the heavier tails that come from a scale which
// was estimated with that many degrees of freedom: the first term of Fisher's
// expansion of Student's t.
func (s *Shape) Student(freedom float64) *Shape {
	wider := *s
	for i := range wider.knots {
		wider.knots[i] *= 1 + (1+score(i)*score(i))/(4*freedom)
	}
	return &wider
}

// Quantile returns the error at a level.
func (s *Shape) Quantile(l Level) float64 { return s.at(l.score) }

// at returns the error at a normal score.
func (s *Shape) at(z float64) float64 {
	place := (z + reach) / (2 * reach) * intervals
	i := int(min(max(place, 0), intervals-1))
	return s.knots[i] + (place-float64(i))*(s.knots[i+1]-s.knots[i])
}

// cdf returns the chance of an error of e or less.
func (s *Shape) cdf(e float64) float64 {
	i := min(max(sort.SearchFloat64s(s.knots[:], e)-1, 0), intervals-1)
	return NormalCDF(score(i) + (e-s.knots[i])/(s.knots[i+1]-s.knots[i])*2*reach/intervals)
}
