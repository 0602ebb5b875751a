package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

const mostHarmonics = 6

// season is each column's mean and harmonics. A straight trend is fitted beside
// them, so that it cannot pass for a season, but it is left in the data.
type season struct {
	// frequencies are in cycles per step. Terms 0 and 1 are the constant and
	// the trend; terms 2+2k and 3+2k are the cosine and sine of frequency k.
	frequencies  []float64
	coefficients *mat.Dense // terms × columns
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
	terms := append(make([]float64, 0, 2+2*len(s.frequencies)), 1, 0)
	for _, f := range s.frequencies {
		sin, cos := math.Sincos(2 * math.Pi * f * float64(t))
		terms = append(terms, cos, sin)
	}
	return terms
}

// add adds sign times the season at step t to row. A nil season adds nothing.
func (s *season) add(row []float64, t int, sign float64) {
	if s != nil {
		terms := s.terms(t)
		linalg.Scale(terms, sign)
		linalg.AddRows(row, terms, s.coefficients)
	}
}

// fitSeason fits z, whose gaps are zero, twice: almost freely, to learn each
// harmonic's signal-to-noise ratio, and then with each shrunk by it. It returns
// nil if no period fits.
func fitSeason(z *mat.Dense, gaps [][]int32, periods []float64) *season {
	steps, columns := z.Dims()
	s := &season{frequencies: harmonics(periods, steps)}
	if s.frequencies == nil {
		return nil
	}
	design := mat.NewDense(steps, 2+2*len(s.frequencies), nil)
	for t := range steps {
		design.SetRow(t, s.terms(t))
		design.Set(t, 1, (2*float64(t)+1)/float64(steps)-1)
	}
	fit := newRegression(design, z, gaps)

	s.coefficients = mat.NewDense(2+2*len(s.frequencies), columns, nil)
	fit.solve(s.coefficients, func(_, term int, _ float64) float64 { return 0.01 * float64(term/2*(term/2)) })
	ratios := s.signalToNoise(fit, z, gaps)
	pooled := make([]float64, len(s.frequencies))
	for k := range pooled {
		for _, ratio := range ratios.RawRowView(k) {
			pooled[k] += ratio / float64(columns)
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

// regression is the least-squares fit of every column of a matrix, each with
// its own gaps, to one design.
type regression struct {
	design *mat.Dense // steps × terms
	normal *mat.Dense // over the steps that have any value
	right  *mat.Dense // terms × columns
	gaps   [][]int32  // by column, its other missing steps
}

func newRegression(design, z *mat.Dense, gaps [][]int32) *regression {
	steps, columns := z.Dims()
	r := &regression{design: design, normal: linalg.GramT(design), gaps: make([][]int32, columns)}
	_, terms := design.Dims()
	r.right = mat.NewDense(terms, columns, nil)
	for i, weights := 0, linalg.Transpose(design); i < terms; i++ {
		linalg.AddRows(r.right.RawRowView(i), weights.RawRowView(i), z)
	}
	for t := range steps {
		if len(gaps[t]) == columns {
			r.drop(r.normal, t)
			continue
		}
		for _, j := range gaps[t] {
			r.gaps[j] = append(r.gaps[j], int32(t))
		}
	}
	return r
}

// drop takes step t out of the lower triangle of normal.
func (r *regression) drop(normal *mat.Dense, t int) {
	terms := r.design.RawRowView(t)
	for i, v := range terms {
		linalg.Axpy(normal.RawRowView(i)[:i+1], -v, terms)
	}
}

// solve overwrites dst, terms × columns, with the coefficients under a ridge
// penalty on each, which may depend on the term's sum of squares.
func (r *regression) solve(dst *mat.Dense, penalty func(column, term int, information float64) float64) {
	terms, _ := r.right.Dims()
	normal, coefficients := mat.DenseCopyOf(r.normal), make([]float64, terms)
	for j, gaps := range r.gaps {
		copy(normal.RawMatrix().Data, r.normal.RawMatrix().Data)
		for _, t := range gaps {
			r.drop(normal, int(t))
		}
		for i := range coefficients {
			coefficients[i] = r.right.RawRowView(i)[j]
			normal.RawRowView(i)[i] += penalty(j, i, normal.RawRowView(i)[i]) + 1e-9
		}
		if linalg.Cholesky(normal) {
			linalg.Solve(normal, coefficients)
		} else {
			clear(coefficients)
		}
		for i, v := range coefficients {
			dst.RawRowView(i)[j] = v
		}
	}
}
