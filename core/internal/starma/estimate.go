package starma

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	maxPasses = 12
	// tolerance is the relative fall in the MSE at which refinement ends.
	tolerance = 1e-5
	// stepSD is the prior standard deviation of a damped step.
	stepSD = 0.1
)

// problem is one model to be fitted. Its unknowns are ordered by term, then by function.
type problem struct {
	Data
	orders           Orders
	terms, functions int
	basis            *mat.Dense // steps × functions
	first            int        // the first step whose residual counts
}

func newProblem(data Data, orders Orders, functions *mat.Dense) *problem {
	count, _ := functions.Dims()
	return &problem{
		Data: data, orders: orders, terms: orders.count(), functions: count,
		basis: linalg.Transpose(functions), first: len(orders.AR),
	}
}

func (p *problem) fit(ctx context.Context) (unknowns []float64, mse float64, err error) {
	unknowns = make([]float64, p.terms*p.functions)
	task.Report(ctx, "fitting", 0)
	best := p.linearise(unknowns)
	if best.count < 2*len(unknowns) {
		return nil, 0, fault.Of(fault.STARMATooGappy, "count", best.count, "coefficients", len(unknowns))
	}
	if len(p.orders.MA) == 0 {
		unknowns = best.solve(0)
		return unknowns, best.mseAfter(unknowns), nil
	}

	// The filter's last estimate can fail to be invertible; zero is then the better start.
	filtered := p.kalman(best.mse())
	if trial := p.linearise(filtered); trial.mse() < best.mse() {
		unknowns, best = filtered, trial
	}
	damping, leastGain := p.restraint(best)
	step := best.solve(damping)
	for pass := 0; pass < maxPasses && best.mseAfter(step) < best.mse()*(1-leastGain); pass++ {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		task.Report(ctx, "fitting", float64(pass+3)/(maxPasses+3))
		moved := slices.Clone(unknowns)
		linalg.Axpy(moved, 1, step)
		if trial := p.linearise(moved); trial.mse() < best.mse() {
			unknowns, best, step = moved, trial, trial.solve(damping)
		} else {
			linalg.Scale(step, 1.0/3)
		}
	}
	return unknowns, best.mse(), nil
}

// restraint returns the ridge penalty on a Gauss-Newton step, and the relative fall
// in the MSE that makes one worth taking. Autoregressive and moving-average curves
// can nearly cancel, and the exact minimum then swings far from the truth. So
// curves move in short steps, and only while they gain more than chance would give.
func (p *problem) restraint(start *normal) (damping, leastGain float64) {
	if p.functions == 1 {
		return 0, tolerance
	}
	return start.mse() / (stepSD * stepSD), max(float64(p.terms*p.functions)/float64(2*start.count), tolerance)
}

func (p *problem) model(unknowns []float64, mse float64) *Model {
	_, sites := p.Z.Dims()
	return &Model{Orders: p.orders, MSE: mse, weights: p.Weights, sites: sites, curves: p.curves(unknowns)}
}

func (p *problem) curves(unknowns []float64) *mat.Dense {
	return linalg.MulT(p.basis, mat.NewDense(p.terms, p.functions, unknowns))
}

// kalman runs the Kalman filter whose state is the unknowns, from a standard
// normal prior, with each step's residual serving as a later regressor. It takes
// the errors as uncorrelated with the given variance and works in information
// form, so that no sites × sites matrix arises.
func (p *problem) kalman(variance float64) []float64 {
	_, sites := p.Z.Dims()
	sums := newNormal(p.terms, p.functions)
	rows := mat.NewDense(p.terms+1, sites, nil)
	coefficients := make([]float64, p.terms)
	var state []float64
	p.run(func(t int, field []float64, f *filter) bool {
		clear(coefficients)
		f.compare(field, coefficients)
		f.design(rows)
		sums.add(linalg.Gram(rows), p.basis.RawRowView(t), sites-len(f.gaps))
		state = sums.solve(variance)
		linalg.MulVec(coefficients, mat.NewDense(p.terms, p.functions, state), p.basis.RawRowView(t))
		f.compare(field, coefficients)
		return true
	})
	return state
}

// linearise returns the normal equations of a Gauss-Newton step from unknowns.
// The derivative of the prediction is each regressor passed through the inverse
// of the moving average. Basis functions change slowly, so they multiply it after
// that filter, not before: one filter per term then serves them all.
func (p *problem) linearise(unknowns []float64) *normal {
	_, sites := p.Z.Dims()
	curves := p.curves(unknowns)
	sums := newNormal(p.terms, p.functions)
	rows := mat.NewDense(p.terms+1, sites, nil)
	derivatives := make([]*history, p.terms)
	for k := range derivatives {
		derivatives[k] = newHistory(p.orders.MA, p.Weights, sites)
	}
	p.run(func(t int, field []float64, f *filter) bool {
		coefficients := curves.RawRowView(t)
		f.compare(field, coefficients)
		f.design(rows)
		for k, past := range derivatives {
			past.addTo(rows.RawRowView(k), -1, coefficients[len(f.values.terms):])
			f.zeroGaps(rows.RawRowView(k))
			past.push(rows.RawRowView(k))
		}
		sums.add(linalg.Gram(rows), p.basis.RawRowView(t), sites-len(f.gaps))
		// Residuals that grow without bound would overflow to NaN, and pass for gaps.
		if sums.squares > 1e250 {
			sums.squares = math.Inf(1)
		}
		return !math.IsInf(sums.squares, 1)
	})
	return sums
}

// run moves a filter through the data, calling visit before each step that counts
// until it returns false. Visit must set the filter's residual.
func (p *problem) run(visit func(t int, field []float64, f *filter) bool) {
	steps, sites := p.Z.Dims()
	f := newFilter(p.orders, p.Weights, sites)
	for t := range steps {
		field := p.Z.RawRowView(t)
		if t >= p.first && !visit(t, field, f) {
			return
		}
		f.advance(field)
	}
}

// design overwrites rows with the regressors and, last, the residual, all zero at gaps.
func (f *filter) design(rows *mat.Dense) {
	count, _ := rows.Dims()
	for k := range count - 1 {
		copy(rows.RawRowView(k), f.regressor(k))
		f.zeroGaps(rows.RawRowView(k))
	}
	copy(rows.RawRowView(count-1), f.residual)
}

func (f *filter) zeroGaps(row []float64) {
	for _, i := range f.gaps {
		row[i] = 0
	}
}

// normal holds the normal equations of a regression on terms times functions of time.
type normal struct {
	terms, functions int
	products         *mat.Dense
	moments          []float64
	squares          float64
	count            int
	outer            []float64 // scratch: one row of products
}

func newNormal(terms, functions int) *normal {
	n := terms * functions
	return &normal{terms: terms, functions: functions, products: mat.NewDense(n, n, nil), moments: make([]float64, n), outer: make([]float64, n)}
}

// add takes in one step: the products over count sites of the terms and, last, the
// response, and the functions' values.
func (n *normal) add(gram *mat.Dense, functions []float64, count int) {
	for a := range n.terms {
		for b, product := range gram.RawRowView(a)[:n.terms] {
			for k, value := range functions {
				n.outer[b*n.functions+k] = product * value
			}
		}
		for k, value := range functions {
			linalg.Axpy(n.products.RawRowView(a*n.functions+k), value, n.outer)
			n.moments[a*n.functions+k] += value * gram.At(a, n.terms)
		}
	}
	n.squares += gram.At(n.terms, n.terms)
	n.count += count
}

// solve returns the ridge solution. With no penalty, what the data leave undetermined is near zero.
func (n *normal) solve(penalty float64) []float64 {
	solution := slices.Clone(n.moments)
	if trace := mat.Trace(n.products); trace > 0 {
		linalg.Solve(linalg.Ridge(n.products, max(penalty, 1e-12*trace)), solution)
	}
	return solution
}

func (n *normal) mse() float64 { return n.squares / float64(n.count) }

// mseAfter returns the mean square of the response less the regressors times step.
func (n *normal) mseAfter(step []float64) float64 {
	fitted := make([]float64, len(step))
	linalg.MulVec(fitted, n.products, step)
	return max(n.squares-2*linalg.Dot(step, n.moments)+linalg.Dot(step, fitted), 0) / float64(n.count)
}
