package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// mostHarmonics resolves a sixth of a cycle, which is all that monthly maps hold. A profile takes what is sharper.
const mostHarmonics = 6

// season is each column's mean and harmonics. A straight trend is fitted beside
// them, so that it cannot pass for a season, but it is left in the data.
type season struct {
	// frequencies are in cycles per step. Terms 0 and 1 are the constant and
	// the trend; terms 2+2k and 3+2k are the cosine and sine of frequency k.
	frequencies  []float64
	coefficients *mat.Dense // terms × columns
	profiles     []*profile
	// low and high hold each column's harmonics in range where its record cannot; nil if none needs it.
	low, high []float64

	time  func(t int) float64
	known [][]float64 // the terms of the first slots
	curve []float64
}

// harmonics lists the frequencies of the periods that fit in the steps, lowest
// harmonics first, with at most half as many terms as steps.
func harmonics(periods []float64, steps int) []float64 {
	var frequencies []float64
	for k := 1.0; k <= mostHarmonics; k++ {
		for _, period := range periods {
			f := k / period
			known := slices.ContainsFunc(frequencies, func(g float64) bool { return math.Abs(f-g)*float64(steps) < 0.5 })
			if period <= float64(steps) && f <= 0.5 && !known && 4*len(frequencies)+4 <= steps {
				frequencies = append(frequencies, f)
			}
		}
	}
	return frequencies
}

// terms returns the terms at step t, with the trend at zero.
func (s *season) terms(t int) []float64 {
	if t < len(s.known) {
		return s.known[t]
	}
	terms := append(make([]float64, 0, 2+2*len(s.frequencies)), 1, 0)
	for _, f := range s.frequencies {
		sin, cos := math.Sincos(2 * math.Pi * f * s.time(t))
		terms = append(terms, cos, sin)
	}
	return terms
}

// add adds the season at step t, times a factor, to row. A nil season adds nothing.
func (s *season) add(row []float64, t int, factor float64) {
	if s == nil {
		return
	}
	terms := slices.Clone(s.terms(t))
	if s.low == nil {
		linalg.Scale(terms, factor)
		linalg.AddRows(row, terms, s.coefficients)
	} else {
		clear(s.curve)
		linalg.AddRows(s.curve, terms, s.coefficients)
		for j, v := range s.curve {
			row[j] += factor * s.limited(j, v)
		}
	}
	for _, p := range s.profiles {
		linalg.Axpy(row, factor, p.at(t))
	}
}

// at returns column j's season at step t.
func (s *season) at(j, t int) (sum float64) {
	if s == nil {
		return 0
	}
	for i, term := range s.terms(t) {
		sum += term * s.coefficients.RawRowView(i)[j]
	}
	sum = s.limited(j, sum)
	for _, p := range s.profiles {
		sum += p.at(t)[j]
	}
	return sum
}

func (s *season) limited(j int, v float64) float64 {
	switch {
	case s.low == nil:
	case v < s.low[j]:
		return s.low[j]
	case v > s.high[j]:
		return s.high[j]
	}
	return v
}

// limit keeps column j's harmonics within a range. Fitted to a part of the cycle, they can go anywhere in the rest.
func (s *season) limit(j int, low, high float64) {
	if _, columns := s.coefficients.Dims(); s.low == nil {
		s.low, s.high, s.curve = Fill(make([]float64, columns), math.Inf(-1)), Fill(make([]float64, columns), math.Inf(1)), make([]float64, columns)
	}
	s.low[j], s.high[j] = low, high
}

// parameters returns the number of terms that were fitted to each column, beside the trend.
func (s *season) parameters() float64 {
	if s == nil {
		return 1
	}
	return float64(1 + 2*len(s.frequencies))
}

// fitSeason fits z, whose gaps are zero, twice: almost freely, to learn each
// harmonic's signal-to-noise ratio, and then with each shrunk by it, as by a
// Wiener filter. Columns that are not sound get no season. It returns nil if no period fits.
func fitSeason(z *mat.Dense, gaps [][]int32, periods []float64, cover *coverage, time func(int) float64) *season {
	steps, columns := z.Dims()
	s := &season{frequencies: harmonics(periods, steps), time: time}
	if s.frequencies == nil {
		return nil
	}
	design := mat.NewDense(steps, 2+2*len(s.frequencies), nil)
	for t := range gaps {
		s.known = append(s.known, s.terms(t))
	}
	for t := range steps {
		design.SetRow(t, s.terms(t))
		design.Set(t, 1, (2*float64(t)+1)/float64(steps)-1)
	}
	fit := newRegression(design, z, gaps, cover)

	s.coefficients = mat.NewDense(2+2*len(s.frequencies), columns, nil)
	fit.solve(s.coefficients, func(_, term int, _ float64) float64 { return 0.01 * float64(term/2*(term/2)) })
	ratios := s.signalToNoise(fit, z, gaps)
	pooled := make([]float64, len(s.frequencies))
	for k := range pooled {
		for _, ratio := range ratios.RawRowView(k) {
			pooled[k] += ratio / float64(columns-cover.borrowers())
		}
	}
	fit.solve(s.coefficients, func(column, term int, information float64) float64 {
		if term < 2 {
			return 0
		}
		// A cell's own ratio rests on two numbers, so the whole field's has a say.
		ratio := math.Sqrt(ratios.At(term/2-1, column) * pooled[term/2-1])
		return (information + 0.5) / max(ratio-1, 1e-9)
	})
	if cover != nil {
		fit.centre(s.coefficients)
	}
	return s
}

// signalToNoise returns, by frequency and column, the power of the fitted
// harmonic over that which the residuals, as red noise, would give it by chance.
func (s *season) signalToNoise(fit *regression, z *mat.Dense, gaps [][]int32) *mat.Dense {
	steps, columns := z.Dims()
	noise, row := newMoments(columns), make([]float64, columns)
	for t := range steps {
		copy(row, z.RawRowView(t))
		linalg.Scale(row, -1)
		linalg.AddRows(row, fit.design.RawRowView(t), s.coefficients)
		zeroGaps(row, gaps[t])
		noise.add(row, gaps[t])
	}
	ratios := mat.NewDense(len(s.frequencies), columns, nil)
	for k, f := range s.frequencies {
		cos := math.Cos(2 * math.Pi * f)
		for j := range columns {
			r, count := noise.correlation(j), noise.count[j]
			freedom := count - float64(2+2*len(s.frequencies))
			if freedom < 1 {
				continue // too few values to tell a season from noise
			}
			spectrum := noise.squares[j] / freedom * (1 - r*r) / (1 - 2*r*cos + r*r)
			a, b := s.coefficients.At(2+2*k, j), s.coefficients.At(3+2*k, j)
			power := (a*a + b*b) * count / 4
			if f == 0.5 {
				power = a * a * count // it has no sine
			}
			ratios.Set(k, j, power/(spectrum+1e-30))
		}
	}
	return ratios
}
