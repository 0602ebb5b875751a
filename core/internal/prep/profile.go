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
	// standard deviations. A field gets a profile if sharpShare of its columns are.
	sharpScore, sharpShare = 4, 0.1
)

// profile is what the harmonics miss of a season as sharp as a harvest or
// nightfall: the mean residual in each phase, shrunk as a random effect.
type profile struct {
	phases Phases
	means  *mat.Dense // phases × columns
}

func (p profile) at(t int) []float64 { return p.means.RawRowView(p.phases.Of(t)) }

// removeProfile takes one out of Z, if the record repeats the period often enough and shows a sharp season.
func (p *Prepared) removeProfile(period float64) {
	if fewestTurns*period > float64(p.train) {
		return
	}
	phases := Phases{period, min(mostProfilePhases, int(period))}
	sample, sharp := Evenly(p.sound, sampleColumns), 0
	for _, j := range sample {
		if phaseEffects(p.series(j), phases) != nil {
			sharp++
		}
	}
	if float64(sharp) <= sharpShare*float64(len(sample)) {
		return
	}
	found := profile{phases, mat.NewDense(phases.Count, len(p.Cells), nil)}
	for _, j := range p.sound {
		if effects := phaseEffects(p.series(j), phases); effects != nil {
			found.means.SetCol(j, effects)
		}
	}
	for phase := range phases.Count {
		row := found.means.RawRowView(phase)
		for j, l := range p.loans {
			if l != nil {
				row[j] = l.mean(row)
			}
		}
	}
	p.season.profiles = append(p.season.profiles, found)
	for t := range p.Gaps {
		linalg.Axpy(p.Z.RawRowView(t), -1, found.at(t))
	}
}

// phaseEffects returns the mean of a series in each phase, shrunk by the random-effects estimate
// of DerSimonian and Laird (1986), or nil if they differ from zero no more than by chance.
func phaseEffects(series []float64, phases Phases) []float64 {
	means, squares, counts := make([]float64, phases.Count), make([]float64, phases.Count), make([]float64, phases.Count)
	for t, v := range series {
		if !math.IsNaN(v) { // by Welford's update, exact for equal values
			phase := phases.Of(t)
			change := v - means[phase]
			counts[phase]++
			means[phase] += change / counts[phase]
			squares[phase] += change * (v - means[phase])
		}
	}
	var q, k float64
	weights := precisions(squares, counts, phases)
	for phase, weight := range weights {
		q, k = q+weight*means[phase]*means[phase], k+min(counts[phase], 1)
	}
	if !(q > k+sharpScore*math.Sqrt(2*k)) {
		return nil
	}
	between := (q - k) / linalg.Sum(weights)
	for phase, weight := range weights {
		means[phase] *= between / (between + 1/weight)
	}
	return means
}

// precisions returns the inverse variance of each phase's mean, from its squared
// deviations and those of the phases within a week of the year.
func precisions(squares, counts []float64, phases Phases) []float64 {
	freedom, weights := make([]float64, phases.Count), make([]float64, phases.Count)
	for phase, count := range counts {
		freedom[phase] = max(0, count-1)
	}
	pooled, reach := linalg.Sum(squares)/linalg.Sum(freedom), phases.Count/(2*mostVariancePhases)
	for phase, count := range counts {
		var sum, n float64
		for by := -reach; by <= reach; by++ {
			sum, n = sum+squares[phases.beside(phase, by)], n+freedom[phases.beside(phase, by)]
		}
		variance := limitTranslation((sum+priorCount*pooled)/(n+priorCount), sum/n, n/math.Sqrt(float64(2*reach+1)))
		weights[phase] = count / (variance + 1e-9*pooled + 1e-30)
	}
	return weights
}
