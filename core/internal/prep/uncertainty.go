package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

const (
	// mostMemory bounds a column's lag-1 correlation, at which it is as good as a random walk.
	mostMemory = 0.9999
	// fewValues give a variance to within a factor of two or three.
	fewValues = 5.0
	// borrowedWeight is the most that the errors of a column that borrows count, beside a sound one's.
	borrowedWeight = 0.25
)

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
	// partial lists the columns that have missed some part of a cycle.
	partial []int
	// age counts each column's missing steps just before origin.
	age    []int
	origin int
}

// Measure returns the uncertainty of the training steps. Of its methods, only Drift needs Z.
func (p *Prepared) Measure() *Uncertainty {
	u := &Uncertainty{p: p, Soundness: Fill(make([]float64, len(p.Cells)), 1), age: make([]int, len(p.Cells))}
	for _, period := range p.options.Periods {
		// Each phase of a long cycle has many values from one turn.
		if fewestTurns*period <= float64(p.options.Train) || period > manyPerPhase*mostVariancePhases {
			u.seasons = append(u.seasons, p.varianceRatios(period))
		}
	}
	u.measure()
	for j := range p.Cells {
		if p.coverage.misses(j) {
			u.partial = append(u.partial, j)
		}
	}
	for j, l := range p.loans {
		if l != nil {
			share := min(1, p.coverage.count[j]/(soundShare*p.coverage.longest))
			u.Soundness[j] = borrowedWeight * share * share
		}
	}
	return u
}

// measure finds each column's variance, and its memory from its changes between observed steps.
func (u *Uncertainty) measure() {
	p, n := u.p, len(u.p.Cells)
	train := float64(p.options.Train)
	squares, changes, spare := make([]float64, n), make([]float64, n), make([]float64, n)
	counts, pairs, marks := Fill(make([]float64, n), train), Fill(make([]float64, n), train-1), make([]int, n)
	for t := range p.options.Train {
		row := withoutGaps(spare, p.Z.RawRowView(t), p.Gaps[t])
		linalg.AddProduct(squares, row, row)
		for _, j := range p.Gaps[t] {
			counts[j]--
		}
		if t == 0 {
			continue
		}
		copy(spare, row)
		linalg.Axpy(spare, -1, p.Z.RawRowView(t-1))
		for _, gaps := range p.Gaps[t-1 : t+1] {
			for _, j := range gaps {
				if marks[j] != t {
					spare[j], marks[j] = 0, t
					pairs[j]--
				}
			}
		}
		linalg.AddProduct(changes, spare, spare)
	}
	u.variance = u.pool(squares, counts)
	if p.Filled == 0 || linalg.Dot(pairs, pairs) > 0 {
		u.logMemory = u.pool(changes, pairs)
	} else { // no two values are neighbours, so none is known to persist
		u.logMemory = Fill(changes, math.Inf(1))
	}
	for j, change := range u.logMemory {
		memory := min(1-change/(2*u.variance[j]+1e-300), mostMemory)
		u.logMemory[j] = 2 * math.Log(max(memory, 1e-9))
	}
}

// pool overwrites sums of squares with their means. A column with few values
// draws on its donors or on the field, and so does one that has never moved.
func (u *Uncertainty) pool(sums, counts []float64) []float64 {
	p, ones := u.p, Fill(make([]float64, len(sums)), 1)
	pooled := linalg.Dot(sums, ones) / max(1, linalg.Dot(counts, ones))
	for j, count := range counts {
		switch cell := p.Cells[j]; {
		case !p.coverage.isSound(j):
		case p.mask.low[cell] == p.mask.high[cell] && p.mask.stirring > 0:
			sums[j] = p.mask.stirring * pooled
		default:
			// The field's is worth a few values while the season leaves few free, and then fades.
			free := max(1, count-p.season.parameters()+1)
			borrowed := fewValues / 2 / (1 + free*free/(fewValues*fewValues)) * count / free
			if count == 0 {
				borrowed = 1
			}
			sums[j] = (sums[j] + borrowed*pooled) / (count + borrowed)
		}
	}
	for j, l := range p.loans {
		if l != nil {
			sums[j] = (sums[j] + priorCount*l.mean(sums)) / (max(0, counts[j]-1) + priorCount)
		}
	}
	return sums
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
	u.advance(origin)
	linalg.Scale(ratios, 1+u.p.season.parameters()/float64(u.p.options.Train))
	for _, j := range u.p.Gaps[origin-1] {
		ratios[j] *= u.forgotten(int(j), u.age[j]+lead+1) / u.forgotten(int(j), lead+1)
	}
	return ratios
}

// advance brings age up to an origin, for the columns that are missing just before it. Origins must ascend.
func (u *Uncertainty) advance(origin int) {
	for ; u.origin < origin; u.origin++ {
		var before []int32
		if u.origin > 0 {
			before = u.p.Gaps[u.origin-1]
		}
		for _, j := range u.p.Gaps[u.origin] {
			for len(before) > 0 && before[0] < j {
				before = before[1:]
			}
			if len(before) == 0 || before[0] != j {
				u.age[j] = 0
			}
			u.age[j]++
		}
	}
}

// Freedom returns the degrees of freedom that the season and the trend leave in the longest column.
func (u *Uncertainty) Freedom() float64 { return max(1, u.Longest()-u.p.season.parameters()) }

// Longest returns the number of values in the fullest column.
func (u *Uncertainty) Longest() float64 {
	if u.p.coverage == nil {
		return float64(u.p.options.Train)
	}
	return u.p.coverage.longest
}

// Untested returns column j's usual error variance at a lead that nothing has
// tested, which is a random walk's, and the most that the record makes plausible:
// that of two unrelated values, plus that of a trend which takes up its lasting variance and ends.
func (u *Uncertainty) Untested(j, lead int) (walk, most float64) {
	unbiased, ahead := u.Longest()/u.Freedom(), float64(lead+1)
	share := ahead / float64(u.p.options.Train)
	return unbiased * u.walk(j) * ahead, unbiased * u.variance[j] * (2 + 12*share*share*math.Exp(u.logMemory[j]))
}

// walk returns column j's mean squared change in a step.
func (u *Uncertainty) walk(j int) float64 { return -2 * u.variance[j] * math.Expm1(u.logMemory[j]/2) }
