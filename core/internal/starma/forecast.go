package starma

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

const (
	// probeSteps is how long a random field is followed to measure its growth.
	probeSteps = 60
	// mostGrowth per step lets a unit root pass, with its sampling error.
	mostGrowth = 1.01
)

// Forecaster forecasts from ever later origins of one series. It remembers the
// errors so far, so that each origin costs only its new steps and its horizon.
type Forecaster struct {
	model  *Model
	filter *filter
	seen   int
}

// Forecaster returns a forecaster that has seen nothing. The series that it is
// shown must start where the fitted one did, and have no gaps.
func (m *Model) Forecaster() *Forecaster { return &Forecaster{model: m} }

// From returns the horizon × sites forecast made after the first origin rows of z.
func (f *Forecaster) From(z *mat.Dense, origin, horizon int) *mat.Dense {
	_, sites := z.Dims()
	m := f.model
	if f.filter == nil || origin < f.seen {
		f.filter, f.seen = newFilter(m.Orders, m.weights, sites), 0
	}
	if len(m.Orders.MA) == 0 {
		f.seen = max(f.seen, origin-len(m.Orders.AR))
	}
	for ; f.seen < origin; f.seen++ {
		if f.seen >= len(m.Orders.AR) {
			f.filter.compare(z.RawRowView(f.seen), m.at(f.seen))
		}
		f.filter.advance(z.RawRowView(f.seen))
	}

	ahead, forecast := f.filter.clone(), mat.NewDense(horizon, sites, nil)
	for h := range horizon {
		ahead.addPrediction(forecast.RawRowView(h), 1, m.at(origin+h))
		if h+1 < horizon {
			ahead.advance(forecast.RawRowView(h))
		}
	}
	return forecast
}

// clone returns a filter with the same past and a residual of zero.
func (f *filter) clone() *filter {
	return &filter{values: f.values.clone(), errors: f.errors.clone(), residual: make([]float64, len(f.residual))}
}

func (h *history) clone() *history {
	c := &history{terms: h.terms, weights: h.weights, steps: make([][][]float64, len(h.steps))}
	for s, byOrder := range h.steps {
		for _, field := range byOrder {
			c.steps[s] = append(c.steps[s], slices.Clone(field))
		}
	}
	return c
}

// stable reports whether the last coefficients are stationary and invertible. On
// a smooth field, least squares can choose ones that amplify rough patterns which
// the data hardly hold, and which a long forecast would bring out.
func (m *Model) stable() bool {
	last, split := m.at(math.MaxInt), len(termsOf(m.Orders.AR))
	return m.spectralRadius(m.Orders.AR, 1, last[:split]) <= mostGrowth && m.spectralRadius(m.Orders.MA, -1, last[split:]) < 1
}

// spectralRadius estimates that of a recursion by power iteration from white noise.
func (m *Model) spectralRadius(orders []int, sign float64, coefficients []float64) float64 {
	if len(orders) == 0 {
		return 0
	}
	random := rand.New(rand.NewPCG(1, 1))
	past, field := newHistory(orders, m.weights, m.sites), make([]float64, m.sites)
	for i := range field {
		field[i] = random.NormFloat64()
	}
	// Sums over the last two thirds of the run, which oscillation cannot fool.
	var energy [3]float64
	for t := range probeSteps {
		past.push(field)
		clear(field)
		past.addTo(field, sign, coefficients)
		energy[3*t/probeSteps] += linalg.Dot(field, field)
	}
	if energy[1] == 0 {
		return 0
	}
	return math.Pow(energy[2]/energy[1], 1.5/probeSteps)
}
