package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// mostHarmonics resolves a sixth of a cycle, which is all that monthly maps hold. A profile takes what is sharper.
const mostHarmonics = 6

// season is each column's level and harmonics. A straight trend is fitted beside
// them, so that it cannot pass for a season, but it is left in the data.
type season struct {
	// frequencies are in cycles per step. Terms 0 and 1 are the level and
	// the trend; terms 2+2k and 3+2k are the cosine and sine of frequency k.
	frequencies  []float64
	coefficients *mat.Dense // terms × columns
	profiles     []profile

	field *Field
	known *mat.Dense // the terms of the first slots
	// turn is the number of slots after which the terms repeat, if the training steps hold several such turns; otherwise 0.
	turn int
}

// newSeason returns one of zero, with the harmonics of the periods: the lowest first, and at most half as many terms as train.
func newSeason(periods []float64, train, steps, columns int, field *Field) *season {
	s := &season{field: field, known: &mat.Dense{}}
	for k := 1.0; k <= mostHarmonics; k++ {
		for _, period := range periods {
			f := k / period
			taken := slices.ContainsFunc(s.frequencies, func(g float64) bool { return math.Abs(f-g)*float64(train) < 0.5 })
			if f <= 0.5 && !taken && 4*len(s.frequencies)+4 <= train {
				s.frequencies = append(s.frequencies, f)
			}
		}
	}
	if turn := NewPhases(periods, train).Period; field.Offsets == nil && !slices.ContainsFunc(periods, func(p float64) bool { return math.Mod(turn, p)+math.Mod(p, 1) > 0 }) {
		s.turn = int(turn)
	}
	known := mat.NewDense(steps, s.size(), nil)
	for t := range steps {
		known.SetRow(t, s.terms(t))
	}
	s.known, s.coefficients = known, mat.NewDense(s.size(), columns, nil)
	return s
}

// size returns the number of terms.
func (s *season) size() int { return 2 + 2*len(s.frequencies) }

// parameters returns the number of terms that were fitted to each column, beside the trend.
func (s *season) parameters() float64 { return float64(s.size() - 1) }

// terms returns the terms at step t, with the trend at zero.
func (s *season) terms(t int) []float64 {
	if t < s.known.RawMatrix().Rows {
		return s.known.RawRowView(t)
	}
	terms := append(make([]float64, 0, s.size()), 1, 0)
	for _, f := range s.frequencies {
		sin, cos := math.Sincos(2 * math.Pi * f * s.field.time(t))
		terms = append(terms, cos, sin)
	}
	return terms
}

// design returns the terms of the first steps, with the trend going from -1 to 1.
func (s *season) design(steps int) *mat.Dense {
	design := mat.DenseCopyOf(linalg.Rows(s.known, 0, steps))
	for t := range steps {
		design.Set(t, 1, (2*float64(t)+1)/float64(steps)-1)
	}
	return design
}

// add adds the season at step t to row.
func (s *season) add(row []float64, t int) {
	linalg.AddRows(row, s.terms(t), s.coefficients)
	for _, p := range s.profiles {
		linalg.Axpy(row, 1, p.at(t))
	}
}

// remover returns a function that takes the level and harmonics out of the row of step t.
func (s *season) remover() func(row []float64, t int) {
	negated := mat.DenseCopyOf(s.known)
	if linalg.Scale(negated.RawMatrix().Data, -1); s.turn == 0 {
		return func(row []float64, t int) { linalg.AddRows(row, negated.RawRowView(t), s.coefficients) }
	}
	maps := linalg.Mul(linalg.Rows(negated, 0, s.turn), s.coefficients)
	return func(row []float64, t int) { linalg.Axpy(row, 1, maps.RawRowView(t%s.turn)) }
}

// products returns those of the design's terms with the columns of z. Steps with the same harmonics are summed first.
func (s *season) products(design, z *mat.Dense) *mat.Dense {
	if s.turn == 0 {
		return linalg.Mul(linalg.Transpose(design), z)
	}
	steps, columns := z.Dims()
	sums := mat.NewDense(s.turn, columns, nil)
	for t := range steps {
		linalg.Axpy(sums.RawRowView(t%s.turn), 1, z.RawRowView(t))
	}
	products := linalg.Mul(linalg.Transpose(linalg.Rows(s.known, 0, s.turn)), sums)
	linalg.AddRows(products.RawRowView(1), mat.Col(nil, 1, design), z)
	return products
}

// at returns column j's season at step t.
func (s *season) at(j, t int) (sum float64) {
	for i, term := range s.terms(t) {
		sum += term * s.coefficients.RawRowView(i)[j]
	}
	for _, p := range s.profiles {
		sum += p.at(t)[j]
	}
	return sum
}

// removeSeason fits the sound columns of Z, whose gaps are zero, twice: almost freely, to learn each harmonic's
// signal-to-noise ratio, and then with each shrunk by it, as by a Wiener filter. It takes the second fit out of Z.
func (p *Prepared) removeSeason(fit *regression) {
	s := p.season
	products := s.products(fit.design, p.training())
	x, loose, firm := make([]float64, s.size()), make([]float64, s.size()), make([]float64, s.size())
	for i := range loose {
		loose[i] = 0.01 * float64(i/2*(i/2))
	}
	middles := make([]float64, len(p.Cells)) // of each column's own record, on the trend's scale
	for _, j := range p.sound {
		fit.skip(p.missing(j, p.train))
		s.coefficients.SetCol(j, fit.solve(mat.Col(x, j, products), loose))
		middles[j] = fit.normal.At(1, 0) / fit.normal.At(0, 0)
	}
	ratios, pooled := p.signalToNoise(fit.design)
	for _, j := range p.sound {
		missing := p.missing(j, p.train)
		mat.Col(x, j, s.coefficients)
		for i := 2; i < len(x); i++ {
			information := fit.whole.At(i, i) * (1 - float64(len(missing))/float64(p.train))
			// A cell's own ratio rests on two numbers, so the whole field's has a say.
			ratio := math.Sqrt(ratios.At(i/2-1, j) * pooled[i/2-1])
			firm[i] = (information + 0.5) / max(ratio-1, 1e-9)
			x[i] *= (information + loose[i]) / (information + firm[i])
		}
		// That is the second fit where the terms are as good as orthogonal.
		if p.uneven[j] {
			fit.skip(missing)
			fit.solve(mat.Col(x, j, products), firm)
		}
		x[0] += x[1] * middles[j] // a trend would otherwise be carried to years that the column never saw
		s.coefficients.SetCol(j, x)
	}
	remove := s.remover()
	for t := range p.Gaps {
		remove(p.Z.RawRowView(t), t)
	}
}

// signalToNoise returns, by frequency and column, the power of the fitted harmonic over that
// which the residuals, as red noise, would give it by chance; and its mean by frequency.
func (p *Prepared) signalToNoise(design *mat.Dense) (ratios *mat.Dense, pooled []float64) {
	s, remove := p.season, p.season.remover()
	noise := momentsOf(p.Gaps[:p.train], len(p.Cells), func(row []float64, t int) {
		copy(row, p.Z.RawRowView(t))
		remove(row, t)
		linalg.Axpy(row, -design.At(t, 1), s.coefficients.RawRowView(1))
	})
	memory := noise.persistences()
	ratios, pooled = mat.NewDense(len(s.frequencies), len(p.Cells), nil), make([]float64, len(s.frequencies))
	for k, f := range s.frequencies {
		cos := math.Cos(2 * math.Pi * f)
		for _, j := range p.sound {
			r, count := memory[j], noise.count[j]
			freedom := count - float64(s.size())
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
			pooled[k] += ratios.At(k, j) / float64(len(p.sound))
		}
	}
	return ratios, pooled
}
