package prep

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

const (
	// mostProfilePhases gives each day of a year its own.
	mostProfilePhases = 366
	// A column's season is sharp if Cochran's Q passes its mean by sharpScore of its
	// standard deviations. A field gets a profile if sharpShare of sharpSample columns are.
	sharpScore, sharpShare, sharpSample = 4, 0.1, 256
)

// profile is what the harmonics miss of a season as sharp as a harvest or
// nightfall: the mean residual in each phase, shrunk as a random effect.
type profile struct {
	phases Phases
	means  *mat.Dense // phases × columns
}

func (p *profile) at(t int) []float64 { return p.means.RawRowView(p.phases.Of(t)) }

// fitProfile fits the residuals z, whose gaps are zero. It returns nil if they are too few or show no such season.
func fitProfile(z *mat.Dense, gaps [][]int32, period float64, cover *coverage) *profile {
	steps, columns := z.Dims()
	if fewestTurns*period > float64(steps) {
		return nil
	}
	phases, sound := Phases{period, min(mostProfilePhases, int(period))}, cover.soundColumns(columns)
	sample := Evenly(sound, sharpSample)
	if _, sharp := phaseMeans(z, gaps, phases, sample); float64(sharp) <= sharpShare*float64(len(sample)) {
		return nil
	}
	means, _ := phaseMeans(z, gaps, phases, sound)
	p := &profile{phases, mat.NewDense(phases.Count, columns, nil)}
	for i, j := range sound {
		p.means.SetCol(j, means.RawRowView(i))
	}
	return p
}

// phaseMeans returns the shrunk means, columns × phases, and the number of those columns that are sharp.
func phaseMeans(z *mat.Dense, gaps [][]int32, phases Phases, columns []int) (means *mat.Dense, sharp int) {
	steps, width := z.Dims()
	table := func() *mat.Dense { return mat.NewDense(len(columns), phases.Count, nil) }
	means, squares, counts, present := table(), table(), table(), make([]float64, width)
	mean, square, count := means.RawMatrix().Data, squares.RawMatrix().Data, counts.RawMatrix().Data
	for t := range steps {
		zeroGaps(Fill(present, 1), gaps[t])
		row, phase := z.RawRowView(t), phases.Of(t)
		for i, j := range columns {
			if at := i*phases.Count + phase; present[j] > 0 { // by Welford's update, exact for equal values
				count[at]++
				change := row[j] - mean[at]
				mean[at] += change / count[at]
				square[at] += change * (row[j] - mean[at])
			}
		}
	}
	for i := range columns {
		if shrinkEffects(means.RawRowView(i), samplingVariances(squares.RawRowView(i), counts.RawRowView(i), phases)) {
			sharp++
		}
	}
	return means, sharp
}

// samplingVariances returns the variance of each phase's mean, from its squared
// deviations and those of the phases within a week of the year. It is infinite without values.
func samplingVariances(squares, counts []float64, phases Phases) []float64 {
	freedom, variances := make([]float64, len(counts)), make([]float64, len(counts))
	for phase, count := range counts {
		freedom[phase] = max(0, count-1)
	}
	ones := Fill(make([]float64, len(counts)), 1)
	pooled, reach := linalg.Dot(squares, ones)/linalg.Dot(freedom, ones), phases.Count/(2*mostVariancePhases)
	for phase := range variances {
		var sum, n float64
		for by := -reach; by <= reach; by++ {
			sum, n = sum+squares[phases.beside(phase, by)], n+freedom[phases.beside(phase, by)]
		}
		variance := limitTranslation((sum+priorCount*pooled)/(n+priorCount), sum/n, n/math.Sqrt(float64(2*reach+1)))
		variances[phase] = (variance + 1e-9*pooled + 1e-30) / counts[phase]
	}
	return variances
}

// shrinkEffects shrinks means toward zero by the random-effects estimate of
// DerSimonian and Laird (1986), and reports whether they differ beyond chance. If not, it clears them.
func shrinkEffects(means, variances []float64) bool {
	var q, k, weights float64
	for i, variance := range variances {
		if variance < math.Inf(1) {
			q, k, weights = q+means[i]*means[i]/variance, k+1, weights+1/variance
		}
	}
	if !(q > k+sharpScore*math.Sqrt(2*k)) {
		clear(means)
		return false
	}
	between := (q - k) / weights
	for i, variance := range variances {
		means[i] *= between / (between + variance)
	}
	return true
}
