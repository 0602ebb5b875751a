package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// unseenRange is the standard error of a season that was never observed, as a
// share of the range that was. Far from any observed one, nothing is known.
var unseenRange = [...]float64{seen: 0, betweenSeen: 1.0 / 8, besideSeen: 1.0 / 4, unseen: math.NaN()}

// Epistemic returns the epistemic variance of column j's normal at step t, where the record is too
// short or broken to have measured it; NaN if nothing is known of that season.
func (u *Uncertainty) Epistemic(j, t int) (variance float64) {
	p := u.p
	if p.coverage == nil {
		return 0
	}
	var room [1 + donorCount]int
	witnesses := append(room[:0], j)
	if !p.coverage.sound[j] {
		l := p.loans[j]
		witnesses, variance = append(witnesses, l.donors...), l.posterior[l.phases.Of(t)]*p.gain*p.gain
	}
	share, extent := unseenRange[p.coverage.sight(t, witnesses...)], 0.0
	for _, witness := range witnesses {
		extent = max(extent, (p.mask.high[p.Cells[witness]]-p.mask.low[p.Cells[witness]])/p.Scale)
	}
	return variance + share*share*extent*extent
}

// Blind allows for a yearly cycle that the record is too short to show. What looks like a trend may be
// the spring, so the forecasts z are held within a quarter of each column's range of it. And the epistemic part tops the
// variance up to suit the lasting part of the record's: a wave that was seen for half a turn goes on to two standard deviations off.
func (u *Uncertainty) Blind(z, variance, epistemic []float64, blindness float64) {
	p := u.p
	for j, cell := range p.Cells {
		low, high := (p.mask.low[cell]-p.mask.kept[j])/p.Scale, (p.mask.high[cell]-p.mask.kept[j])/p.Scale
		if p.coverage.isSound(j) {
			z[j] = min(max(z[j], low-(high-low)/4), high+(high-low)/4)
		}
		epistemic[j] += max(0, 4*blindness*blindness*u.variance[j]*math.Exp(u.logMemory[j])-variance[j])
	}
}

// Unseen reports whether column j itself has never been observed in the season of step t.
func (u *Uncertainty) Unseen(j, t int) bool {
	return u.p.coverage != nil && u.p.coverage.sight(t, j) != seen
}

// HideUnseen sets the entries of row, one per column, to NaN where they are Unseen at step t.
func (u *Uncertainty) HideUnseen(row []float64, t int) {
	for _, j := range u.partial {
		if u.Unseen(j, t) {
			row[j] = math.NaN()
		}
	}
}

// Borrowers returns the number of columns that borrow from others.
func (u *Uncertainty) Borrowers() int { return u.p.coverage.borrowers() }

// Age returns the number of steps since column j was last seen, at the end of training.
func (u *Uncertainty) Age(j int32) int {
	u.advance(u.p.options.Train)
	return u.age[j]
}

// Drift returns the variance that each column gains from the field's trends, over
// the time since it was last seen; nil if all are up to date. Validation cannot see this, since a
// station that has closed gives no errors. The trends are those of the columns that still report.
func (u *Uncertainty) Drift() []float64 {
	p, train := u.p, u.p.options.Train
	if len(p.Gaps[train-1]) == 0 {
		return nil
	}
	column := func() []float64 { return make([]float64, len(p.Cells)) }
	count, times, squares, values, products, present, spare := column(), column(), column(), column(), column(), column(), column()
	for t := range train {
		zeroGaps(Fill(present, 1), p.Gaps[t])
		row, at := withoutGaps(spare, p.Z.RawRowView(t), p.Gaps[t]), float64(t-train)
		linalg.Axpy(count, 1, present)
		linalg.Axpy(times, at, present)
		linalg.Axpy(squares, at*at, present)
		linalg.Axpy(values, 1, row)
		linalg.Axpy(products, at, row)
	}
	var explained, spread, seen float64
	for j, n := range count {
		if present[j] > 0 && n > 2 {
			sxx, sxy := squares[j]-times[j]*times[j]/n, products[j]-times[j]*values[j]/n
			explained, spread, seen = explained+sxy*sxy/sxx, spread+sxx, seen+n
		}
	}
	drift := column()
	for _, j := range p.Gaps[train-1] {
		if spread > 0 {
			// A trend is followed for twice the time that it was measured over, at most, and
			// the fill is taken to catch half its variance.
			age := min(float64(u.Age(j)), 2*math.Sqrt(12*spread/seen))
			drift[j] = explained / spread * age * age / 2
		}
	}
	return drift
}
