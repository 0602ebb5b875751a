package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// fewValues give a variance to within a factor of two or three.
const fewValues = 5.0

// Uncertainty is what the training steps say, before any validation, of how large a
// forecast's errors are from place to place and from time to time. It takes
// each column as an AR(1) process whose variance swings with the season. All is in the units of Z.
type Uncertainty struct {
	// Soundness is how much each column's errors say of a model, from 0 to 1.
	Soundness []float64

	p       *Prepared
	seasons []varianceRatios
	// variance and logMemory, the log of the squared lag-1 correlation, are by column.
	variance, logMemory []float64
	// trend is the mean square of the slopes of the columns that still report, and span the length of their records.
	trend, span float64
}

// Measure returns the uncertainty of the training steps. Its methods do not need Z.
func (p *Prepared) Measure() *Uncertainty {
	u := &Uncertainty{p: p, Soundness: Fill(make([]float64, len(p.Cells)), 1)}
	if len(p.Gaps[p.train-1]) > 0 {
		u.trend, u.span = p.liveTrend()
	}
	for _, period := range p.periods {
		// Each phase of a long cycle has many values from one turn.
		if fewestTurns*period <= float64(p.train) || period > manyPerPhase*mostVariancePhases {
			u.seasons = append(u.seasons, p.varianceRatios(period))
		}
	}
	u.variance, u.logMemory = p.pool(p.own.squares, p.own.count), p.pool(p.own.changes, p.own.pairs)
	for j, change := range u.logMemory {
		u.logMemory[j] = 2 * math.Log(max(memoryOf(u.variance[j], change), 1e-9))
		if p.weak[j] {
			share := min(soundShare, p.own.count[j]/u.Longest())
			u.Soundness[j] = share * share
		}
	}
	return u
}

// pool returns the means of sums of squares. A column with few values
// draws on its donors or on the field, and so does one that has never moved.
func (p *Prepared) pool(sums, counts []float64) []float64 {
	means, pooled := make([]float64, len(sums)), linalg.Sum(sums)/max(1, linalg.Sum(counts))
	for _, j := range p.sound {
		// The field's is worth a few values while the season leaves few free, and then fades.
		free := max(1, counts[j]-p.season.parameters()+1)
		borrowed := fewValues / 2 / (1 + free*free/(fewValues*fewValues)) * max(1, counts[j]) / free
		means[j] = (sums[j] + borrowed*pooled) / (counts[j] + borrowed)
		if cell := p.Cells[j]; p.low[cell] == p.high[cell] && p.stirring > 0 {
			means[j] = p.stirring * pooled
		}
	}
	for j, l := range p.loans {
		if l != nil {
			means[j] = (sums[j] + priorCount*l.mean(means)) / (max(0, counts[j]-1) + priorCount)
		}
	}
	return means
}

// Ratios overwrites dst with each column's variance at step t over its usual variance.
func (u *Uncertainty) Ratios(dst []float64, t int) []float64 {
	Fill(dst, 1)
	for _, season := range u.seasons {
		for j, ratio := range season.at(t) {
			dst[j] *= ratio
		}
	}
	return dst
}

// Variance returns that of column j's anomalies.
func (u *Uncertainty) Variance(j int) float64 { return u.variance[j] }

// Memory returns column j's lag-1 correlation.
func (u *Uncertainty) Memory(j int) float64 { return math.Exp(u.logMemory[j] / 2) }

// Usual returns column j's error variance at a lead, from 0, when it is up to date, if a
// forecast misses that share of what persists: 0 for the best one, and 1 for climatology.
func (u *Uncertainty) Usual(j, lead int, missed float64) float64 {
	return u.variance[j] * (missed + (1-missed)*u.forgotten(j, lead+1))
}

// forgotten returns the share of column j's variance that is new after that many steps.
func (u *Uncertainty) forgotten(j, steps int) float64 {
	return -math.Expm1(float64(steps) * u.logMemory[j])
}

// Inflate turns Ratios into the factors by which the error variance of a forecast from
// origin differs from the usual at its lead. It grows with the time since a column was last
// seen, and with the leverage of the fitted season, which a longer fit has less of.
func (u *Uncertainty) Inflate(ratios []float64, origin, lead int) []float64 {
	linalg.Scale(ratios, 1+u.p.season.parameters()/float64(u.p.train))
	for _, j := range u.p.Gaps[origin-1] {
		ratios[j] *= u.forgotten(int(j), u.p.age(int(j), origin)+lead+1) / u.forgotten(int(j), lead+1)
	}
	return ratios
}

// Freedom returns the degrees of freedom that the season and the trend leave in the longest column.
func (u *Uncertainty) Freedom() float64 { return max(1, u.Longest()-u.p.season.parameters()) }

// Longest returns the number of values in the fullest column.
func (u *Uncertainty) Longest() float64 { return float64(u.p.longest) }

// Untested returns column j's usual error variance at a lead that nothing has
// tested, which is a random walk's, and the most that the record makes plausible:
// that of two unrelated values, plus that of a trend which takes up its lasting variance and ends.
func (u *Uncertainty) Untested(j, lead int) (walk, most float64) {
	unbiased, ahead := u.Longest()/u.Freedom(), float64(lead+1)
	share := ahead / float64(u.p.train)
	walk = -2 * u.variance[j] * math.Expm1(u.logMemory[j]/2) * ahead
	return unbiased * walk, unbiased * u.variance[j] * (2 + 12*share*share*math.Exp(u.logMemory[j]))
}
