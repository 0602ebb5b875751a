// Package starma fits space-time autoregressive moving-average models (Pfeifer and
// Deutsch 1980),
//
//	z(t) = Σ φ[s,l](t) W[l] z(t−s) + Σ θ[s,l](t) W[l] e(t−s) + e(t),
//
// whose coefficients may be expanded in functions of time (Chen 2023, chapters 2
// and 3), and computes the statistics that suggest their orders. Work and memory
// grow linearly with the number of sites.
package starma

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
)

// The limits of one fit: its unknowns, the multiply-adds of one pass through the
// data, and the values that the filters hold.
const (
	maxUnknowns = 512
	maxWork     = 1e10
	maxHeld     = 5e7
)

// Data is a field with mean zero and its neighbourhoods.
type Data struct {
	// Z is steps × sites. NaN is a gap.
	Z *mat.Dense
	// Weights[l-1] is the matrix of spatial order l.
	Weights []*space.Weights
}

// Orders gives the highest spatial order at each time lag, from lag 1.
type Orders struct{ AR, MA []int }

// Spatial returns the highest spatial order of any term.
func (o Orders) Spatial() int { return slices.Max(slices.Concat(o.AR, o.MA, []int{0})) }

func (o Orders) count() int { return len(termsOf(o.AR)) + len(termsOf(o.MA)) }

// Model is a fitted model.
type Model struct {
	Orders Orders
	// MSE is that of the one-step predictions, from the first step that has all
	// its lags, at the sites where neither the value nor a regressor is missing.
	MSE float64

	weights []*space.Weights
	sites   int
	curves  *mat.Dense // steps × terms
}

// Fit estimates a model whose coefficients are sums of the rows of functions,
// which has one column per step; a single row of ones makes them constant.
// Without moving-average terms it is least squares. With them, the Kalman filter
// gives an estimate that Gauss-Newton steps on the conditional sum of squares refine.
func Fit(ctx context.Context, data Data, orders Orders, functions *mat.Dense) (*Model, error) {
	p := newProblem(data, orders, functions)
	if err := p.check(); err != nil {
		return nil, err
	}
	unknowns, mse, err := p.fit(ctx)
	if err != nil {
		return nil, err
	}
	return p.model(unknowns, mse), nil
}

// Curves returns the coefficients by time lag − 1, spatial lag and step.
func (m *Model) Curves() (phi, theta [][][]float64) {
	byTerm, next := linalg.Transpose(m.curves), 0
	arrange := func(orders []int) [][][]float64 {
		curves := make([][][]float64, len(orders))
		for _, term := range termsOf(orders) {
			curves[term.lag-1] = append(curves[term.lag-1], byTerm.RawRowView(next))
			next++
		}
		return curves
	}
	phi = arrange(m.Orders.AR)
	return phi, arrange(m.Orders.MA)
}

// at returns the coefficients of step t. No basis function reaches past the
// fitted steps, so later ones keep the last values.
func (m *Model) at(t int) []float64 {
	steps, _ := m.curves.Dims()
	return m.curves.RawRowView(min(t, steps-1))
}

func (p *problem) check() error {
	steps, sites := p.Z.Dims()
	unknowns, lags := p.terms*p.functions, len(p.orders.AR)
	switch {
	case p.terms == 0:
		return fault.New(fault.BadOption, `the model has no terms: give "ar" or "ma" an order, such as [1]`)
	case unknowns > maxUnknowns:
		return fault.Of(fault.STARMATooLarge, "coefficients", unknowns, "limit", maxUnknowns)
	case steps-lags < 2*p.functions || steps <= len(p.orders.MA)+1 || (steps-lags)*sites < 2*unknowns:
		return fault.Of(fault.STARMATooShort, "steps", steps, "cells", sites, "coefficients", unknowns)
	case p.tooLarge():
		return fault.Of(fault.STARMATooSlow, "coefficients", unknowns, "steps", steps, "cells", sites)
	}
	return nil
}

func (p *problem) tooLarge() bool {
	_, sites := p.Z.Dims()
	fields := p.terms + (p.orders.Spatial()+1)*(len(p.orders.AR)+len(p.orders.MA)*(p.terms+1))
	return p.work() > maxWork || float64(sites)*float64(fields) > maxHeld
}

// work estimates the multiply-adds of the longest pass through the data.
func (p *problem) work() float64 {
	steps, sites := p.Z.Dims()
	terms, unknowns, smoothing := float64(p.terms), float64(p.terms*p.functions), 0.0
	for _, w := range p.Weights[:p.orders.Spatial()] {
		smoothing += float64(w.Entries())
	}
	perStep := float64(sites)*terms*terms + smoothing + unknowns*unknowns
	if len(p.orders.MA) > 0 {
		perStep += terms*(smoothing+float64(sites)*terms) + unknowns*unknowns*unknowns/6
	}
	return float64(steps) * perStep
}
