package prep

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// unseenRange is the standard error of a season that was never observed, as a share of the range
// that was, for each result of coverage.unseen. Far from any observed one, nothing is known.
var unseenRange = [...]float64{0, 1.0 / 8, 1.0 / 4, math.NaN()}

// Epistemic returns the epistemic variance of column j's normal at step t, where the record is too
// short or broken to have measured it; NaN if nothing is known of that season.
func (u *Uncertainty) Epistemic(j, t int) (variance float64) {
	p, witnesses := u.p, append(make([]int, 0, 1+donorCount), j)
	// Validation cannot see the drift of a station that has closed, since it gives no errors. A trend is followed
	// for twice the time that it was measured over, at most, and the fill is taken to catch half its variance.
	age := min(float64(p.age(j, p.train)), 2*u.span)
	if variance = u.trend * age * age / 2; age > 0 {
		// It is also left with its own mean, of values that are worth so many independent ones: an AR(1)'s effective sample size.
		// That mean is off by the variance over their number, and their variance about it is too small by as much again.
		worth := p.own.count[j] * (1 - u.Memory(j)) / (1 + u.Memory(j))
		variance += u.variance[j] * u.forgotten(j, int(age)) * 2 / max(worth-1, 2)
	}
	if p.weak[j] {
		l, unit := p.loans[j], p.extent/p.Scale
		witnesses, variance = append(witnesses, l.donors...), variance+l.posterior[p.phases.Of(t)]*unit*unit
	}
	if !p.partial[j] {
		return variance
	}
	share, extent := unseenRange[p.unseen(t, witnesses...)], 0.0
	for _, witness := range witnesses {
		extent = max(extent, (p.high[p.Cells[witness]]-p.low[p.Cells[witness]])/p.Scale)
	}
	return variance + share*share*extent*extent
}

// Blind allows for a yearly cycle that the record is too short to show. What looks like a trend may be
// the spring, so the forecasts z are held within a quarter of each column's range of it. And the epistemic part tops the
// variance up to suit the lasting part of the record's: a wave that was seen for half a turn goes on to two standard deviations off.
func (u *Uncertainty) Blind(z, variance, epistemic []float64, blindness float64) {
	p := u.p
	for j, cell := range p.Cells {
		low, high := (p.low[cell]-p.mean[j])/p.Scale, (p.high[cell]-p.mean[j])/p.Scale
		if !p.weak[j] {
			z[j] = min(max(z[j], low-(high-low)/4), high+(high-low)/4)
		}
		epistemic[j] += max(0, 4*blindness*blindness*u.variance[j]*math.Exp(u.logMemory[j])-variance[j])
	}
}

// Unseen reports whether column j itself has never been observed in the season of step t.
func (u *Uncertainty) Unseen(j, t int) bool { return u.p.partial[j] && u.p.unseen(t, j) > 0 }

// HideUnseen sets the entries of row, one per column, to NaN where they are Unseen at step t.
func (u *Uncertainty) HideUnseen(row []float64, t int) {
	for j, partial := range u.p.partial {
		if partial && u.Unseen(j, t) {
			row[j] = math.NaN()
		}
	}
}

// Borrowers returns the number of columns that borrow from others.
func (p *Prepared) Borrowers() int { return len(p.Cells) - len(p.sound) }

// Age returns the number of steps since column j was last seen, at the end of training.
func (p *Prepared) Age(j int32) int { return p.age(int(j), p.train) }

// liveTrend returns the mean square of the slopes of the columns that still report, and the length of their records.
func (p *Prepared) liveTrend() (trend, span float64) {
	live := slices.DeleteFunc(sequence.Indices(len(p.Cells)), func(j int) bool { return p.age(j, p.train) > 0 })
	var explained, spread, count float64
	for _, j := range Evenly(live, sampleColumns) {
		if l := lineOf(p.series(j)); l.count > 2 {
			explained, spread, count = explained+l.slope*l.slope*l.spread, spread+l.spread, count+l.count
		}
	}
	return explained / max(1, spread), math.Sqrt(12 * spread / max(1, count))
}
