// Package arima fits seasonal ARIMA models by exact Gaussian likelihood, chooses
// their orders, and forecasts with them. NaN is a gap throughout.
package arima

import (
	"fmt"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Order counts autoregressive terms, differences and moving-average terms.
type Order struct{ P, D, Q int }

// Spec is the form of a model.
type Spec struct {
	Order, Seasonal Order
	// Period is the length of the season, and matters only to a model with seasonal orders.
	Period int
	// Constant adds a mean to a model without differences, or a drift to a
	// model with one. It must be false with more.
	Constant bool
}

// String returns the usual notation, such as "ARIMA(0,1,1)(0,1,1)[12]".
func (s Spec) String() string {
	if s.Constant {
		return s.orders() + " with " + s.constantName()
	}
	return s.orders()
}

func (s Spec) orders() string {
	text := fmt.Sprintf("ARIMA(%d,%d,%d)", s.Order.P, s.Order.D, s.Order.Q)
	if s.Seasonal != (Order{}) {
		text += fmt.Sprintf("(%d,%d,%d)[%d]", s.Seasonal.P, s.Seasonal.D, s.Seasonal.Q, s.Period)
	}
	return text
}

// constantKey names the constant for a note.
func (s Spec) constantKey() string {
	if s.Constant {
		return s.constantName()
	}
	return "none"
}

func (s Spec) constantName() string {
	if s.lost() > 0 {
		return "drift"
	}
	return "mean"
}

// lost returns the number of steps that differencing uses up.
func (s Spec) lost() int { return s.Order.D + s.Seasonal.D*s.Period }

// terms returns the number of autoregressive and moving-average coefficients.
func (s Spec) terms() int { return s.Order.P + s.Order.Q + s.Seasonal.P + s.Seasonal.Q }

// parameters returns the number of coefficients, the constant included.
func (s Spec) parameters() int {
	if s.Constant {
		return s.terms() + 1
	}
	return s.terms()
}

// states returns the size of a filter's state, with or without the differencing.
func (s Spec) states(differenced bool) int {
	ar := s.Order.P + s.Seasonal.P*s.Period
	if !differenced {
		ar += s.lost()
	}
	return max(ar, s.Order.Q+s.Seasonal.Q*s.Period+1)
}

// differencing returns (1 - B)^d · (1 - B^period)^D.
func (s Spec) differencing() []float64 {
	polynomial := []float64{1}
	for range s.Order.D {
		polynomial = multiply(polynomial, lagPolynomial([]float64{1}, 1))
	}
	for range s.Seasonal.D {
		polynomial = multiply(polynomial, lagPolynomial([]float64{1}, s.Period))
	}
	return polynomial
}

// differenced returns y after the model's differences, less the steps that they use up.
func (s Spec) differenced(y []float64) []float64 {
	w := slices.Clone(y)
	recurrenceOf(s.differencing()).difference(w, make([]float64, len(w)))
	return w[min(s.lost(), len(w)):]
}

// blocks splits parameters into the partial autocorrelations of the four
// polynomials (AR, MA, seasonal AR, seasonal MA), and the constant if there is one.
func (s Spec) blocks(x []float64) (blocks [5][]float64) {
	for i, size := range [4]int{s.Order.P, s.Order.Q, s.Seasonal.P, s.Seasonal.Q} {
		blocks[i], x = x[:size], x[size:]
	}
	blocks[4] = x
	return blocks
}

// factors returns the four polynomials, in the order of blocks.
func (s Spec) factors(x []float64) (factors [4][]float64) {
	blocks := s.blocks(x)
	for i, step := range [4]int{1, 1, s.Period, s.Period} {
		factors[i] = lagPolynomial(fromPartials(blocks[i]), step)
	}
	return factors
}

// filter returns the exact filter at x, or nil if there is none.
func (s Spec) filter(x []float64, gaps bool) filter {
	factors := s.factors(x)
	p := process{ar: multiply(factors[0], factors[2]), ma: multiply(factors[1], factors[3])}
	if gaps {
		if f := newDiffuseFilter(p, s.differencing()); f != nil {
			return f
		}
	} else if f := newChandrasekharFilter(p, s.differencing()); f != nil {
		return f
	}
	return nil
}

// addConstant adds scale times the mean or the drift in x to y, which starts at step first.
func (s Spec) addConstant(y []float64, scale float64, x []float64, first int) {
	if !s.Constant {
		return
	}
	level, slope := scale*x[len(x)-1], 0.0
	if s.lost() > 0 {
		level, slope = level*float64(first), level
	}
	for t := range y {
		y[t] += level + slope*float64(t)
	}
}

// Model is a fitted model.
type Model struct {
	Spec
	// Sigma2 is the variance of the noise: the sum of squared residuals over
	// their number less the number of coefficients.
	Sigma2 float64
	// LogLikelihood is that of the differenced series. It is +Inf if the fit is perfect.
	LogLikelihood, AIC, AICc float64
	// Residuals has one entry per step: the one-step error, shrunk to the variance
	// of the noise. It is 0 where differencing uses a step up, and NaN at a gap.
	Residuals []float64
	// Notes say where the fit departs from what was asked.
	Notes note.List

	// x holds the parameters, for the series over scale. sigma is on that scale too.
	x            []float64
	scale, sigma float64
	y            []float64
}

// Coefficients returns the estimates by their usual names: ar1, ma1, sar1, sma1,
// …, and mean or drift. Moving-average terms are added, not subtracted.
func (m *Model) Coefficients() map[string]float64 {
	named, blocks := map[string]float64{}, m.blocks(m.x)
	for i, prefix := range [4]string{"ar", "ma", "sar", "sma"} {
		for j, c := range fromPartials(blocks[i]) {
			if i%2 == 1 {
				c = -c
			}
			named[fmt.Sprint(prefix, j+1)] = c
		}
	}
	if m.Constant {
		named[m.constantName()] = blocks[4][0] * m.scale
	}
	return named
}

// Forecast returns the means and standard errors of the steps after the fitted series.
func (m *Model) Forecast(horizon int) (mean, sd []float64) {
	mean, f := m.predict(m.y, horizon)
	sd = f.variances(horizon)
	for lead, variance := range sd {
		sd[lead] = math.Sqrt(variance) * m.sigma * m.scale
	}
	return mean, sd
}

// Predict forecasts another history with the same coefficients, at the cost of
// one pass over it. The history has no gaps and is not empty. One too short for
// the differencing is continued at its last value.
func (m *Model) Predict(history []float64, horizon int) []float64 {
	if len(history) < m.lost() {
		return slices.Repeat(history[len(history)-1:], horizon)
	}
	mean, _ := m.predict(history, horizon)
	return mean
}

func (m *Model) predict(history []float64, horizon int) ([]float64, filter) {
	y := sequence.Standardized(history, 0, m.scale)
	m.addConstant(y, -1, m.x, 0)
	f := m.filter(m.x, sequence.Observed(y) < len(y))
	f.run(y, make([]float64, len(y)))
	mean := f.means(horizon)
	m.addConstant(mean, 1, m.x, len(y))
	for lead := range mean {
		mean[lead] *= m.scale
	}
	return mean, f
}
