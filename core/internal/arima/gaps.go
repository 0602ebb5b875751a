package arima

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// diffuseFilter is the Kalman filter for a series with gaps. Differencing would spread
// them, so its state is the undifferenced series' value and forecasts, and the unknown
// starting values are exactly diffuse (Koopman 1997).
type diffuseFilter struct {
	// ar includes the differencing.
	ar recurrence
	// impulse is the state's response to one step's noise.
	impulse []float64
	state   []float64
	// The state's covariance is covariance + κ·diffuse, as κ grows without
	// limit. The rank of diffuse is unknowns.
	covariance, diffuse square
	unknowns            int
	// spare is a row's worth of workspace.
	spare []float64
}

// square is a symmetric matrix, by rows.
type square [][]float64

func newSquare(size int) square {
	rows := make(square, size)
	for i := range rows {
		rows[i] = make([]float64, size)
	}
	return rows
}

// addOuter adds scale·u·vᵀ.
func (m square) addOuter(scale float64, u, v []float64) {
	for i, row := range m {
		linalg.Axpy(row, scale*u[i], v)
	}
}

// sandwich turns m into T·m·Tᵀ, where apply turns a vector v into T·v.
func (m square) sandwich(apply func(v []float64)) {
	for _, row := range m {
		apply(row)
	}
	for i, row := range m {
		for j := range i {
			row[j], m[j][i] = m[j][i], row[j]
		}
	}
	for _, row := range m {
		apply(row)
	}
}

// newDiffuseFilter returns nil if the process is not stationary.
func newDiffuseFilter(p process, differencing []float64) *diffuseFilter {
	whole := process{multiply(p.ar, differencing), p.ma}
	size, lost := whole.states(), len(differencing)-1
	covariances := p.autocovariances(size)
	if covariances == nil {
		return nil
	}
	f := &diffuseFilter{
		ar: recurrenceOf(whole.ar), impulse: whole.psiWeights(size), state: make([]float64, size),
		covariance: newSquare(size), diffuse: newSquare(size), unknowns: lost, spare: make([]float64, size),
	}

	// A forecast varies as its target does, less the noise that is yet to come.
	impulse := p.psiWeights(size)
	for lag, c := range covariances {
		for i := range size - lag {
			f.covariance[i][i+lag], f.covariance[i+lag][i] = c, c
			c -= impulse[i] * impulse[i+lag]
		}
	}
	sums := recurrenceOf(differencing)
	f.covariance.sandwich(func(v []float64) { sums.integrate(v, 0) })

	for i := range lost {
		path := make([]float64, lost, size)
		path[i] = 1
		path = sums.extend(path, size)
		f.diffuse.addOuter(1, path, path)
	}
	return f
}

func (f *diffuseFilter) run(y, innovations []float64) (count int, logDeterminant float64) {
	clear(innovations)
	own, shared := make([]float64, len(f.state)), make([]float64, len(f.state))
	for t, v := range y {
		copy(own, f.covariance[0])
		switch e := v - f.state[0]; {
		case math.IsNaN(v):
		case f.unknowns > 0 && f.diffuse[0][0] > 1e-7:
			// This observation goes to fix an unknown, and tells nothing of the noise.
			copy(shared, f.diffuse[0])
			linalg.Axpy(f.state, e/shared[0], shared)
			f.covariance.addOuter(own[0]/(shared[0]*shared[0]), shared, shared)
			f.covariance.addOuter(-1/shared[0], shared, own)
			f.covariance.addOuter(-1/shared[0], own, shared)
			f.diffuse.addOuter(-1/shared[0], shared, shared)
			f.unknowns--
		case own[0] < leastVariance:
			return 0, math.NaN()
		default:
			innovations[t] = e / math.Sqrt(own[0])
			count, logDeterminant = count+1, logDeterminant+math.Log(own[0])
			linalg.Axpy(f.state, e/own[0], own)
			f.covariance.addOuter(-1/own[0], own, own)
		}
		f.shift(f.state)
		f.advanceCovariance()
	}
	return count, logDeterminant
}

// shift moves a vector of forecasts on one step.
func (f *diffuseFilter) shift(v []float64) {
	last := f.ar.next(v)
	copy(v, v[1:])
	v[len(v)-1] = last
}

// shiftBoth does for a covariance what shift does for a vector.
func (f *diffuseFilter) shiftBoth(m square) {
	last := f.spare
	clear(last)
	for _, t := range f.ar {
		linalg.Axpy(last, t.weight, m[len(m)-t.lag])
	}
	f.shift(last)
	f.spare = m[0]
	copy(m, m[1:])
	m[len(m)-1] = last
	// The last column is copied, not computed: unit roots would feed on any asymmetry.
	for i, row := range m[:len(m)-1] {
		copy(row, row[1:])
		row[len(row)-1] = last[i]
	}
}

func (f *diffuseFilter) advanceCovariance() {
	f.shiftBoth(f.covariance)
	f.covariance.addOuter(1, f.impulse, f.impulse)
	if f.unknowns > 0 {
		f.shiftBoth(f.diffuse)
	}
}

func (f *diffuseFilter) means(horizon int) []float64 { return f.ar.extend(f.state, horizon)[:horizon] }

func (f *diffuseFilter) variances(horizon int) []float64 {
	variances := make([]float64, horizon)
	for lead := range variances {
		variances[lead] = max(f.covariance[0][0], 1)
		f.advanceCovariance()
	}
	return variances
}
