package prep

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
)

const (
	// donorCount is the number of nearest sound columns that one borrows from.
	donorCount = 4
	// However alike the donors' seasons, a neighbour's is expected to differ from them by
	// strengthSD in its strength, and by shapeSD of each harmonic; by loneSD with one donor.
	strengthSD, shapeSD, loneSD = 0.2, 0.1, 0.5
	// mostInflation bounds how many successive values count as one.
	mostInflation = 6
)

// loan is what a column with a short or broken record takes from its neighbours.
type loan struct {
	donors []int
	// slope is the regression of its anomaly on their mean anomaly.
	slope float64
	// posterior is the variance of its normal, in each of phases and the mask's units.
	posterior []float64
	phases    Phases
}

// mean returns the mean of row over the donors.
func (l *loan) mean(row []float64) (sum float64) {
	for _, j := range l.donors {
		sum += row[j]
	}
	return sum / float64(len(l.donors))
}

// borrow gives a level and a season to each column that is not sound, and takes them out of Z.
//
// This is the difference method for the normals of short series (Conrad and
// Pollak 1950), as a Bayesian regression: the column is its donors' season, plus
// a share of their anomalies, plus a level, plus departures that are shrunk
// toward none. So a station that opened in a warm summer is not taken for a warm one.
func (p *Prepared) borrow() {
	if p.coverage.borrowers() == 0 {
		return
	}
	sound := p.coverage.soundColumns(len(p.Cells))
	sites := space.Of(p.field.Shape, p.Cells)
	tree := space.NewTree(sites.Subset(sound))
	phases := NewPhases(nil, 0)
	if n := len(p.coverage.cycles); n > 0 && p.season != nil {
		phases = p.coverage.cycles[n-1].Phases
	}
	b := borrowing{Prepared: p, present: make([]bool, len(p.Gaps)), groups: map[[donorCount]int]*donorGroup{}}
	missing := make([][]int32, len(p.Cells))
	for t, gaps := range p.Gaps {
		for _, j := range gaps {
			if !p.coverage.sound[j] {
				missing[j] = append(missing[j], int32(t))
			}
		}
	}
	p.loans = make([]*loan, len(p.Cells))
	for j := range p.Cells {
		if p.coverage.sound[j] {
			continue
		}
		l := &loan{phases: phases}
		for _, i := range tree.Nearest(sites, j, min(donorCount, len(sound))) {
			l.donors = append(l.donors, sound[i])
		}
		p.loans[j] = l
		b.fit(j, l, missing[j])
	}
}

type borrowing struct {
	*Prepared
	present []bool // by step, in the column at hand
	groups  map[[donorCount]int]*donorGroup
}

// donorGroup is how the anomalies of some donors vary together.
type donorGroup struct {
	slope float64
	// noise is the variance that their mean would leave in one more like them,
	// and inflation the number of successive values that count as one.
	noise, inflation float64
	// memory is the lag-1 correlation of their mean.
	memory float64
}

// group takes the donors as exchangeable, with the intraclass correlation that they show.
func (b *borrowing) group(l *loan) *donorGroup {
	var key [donorCount]int
	if copy(key[:], l.donors); b.groups[key] != nil {
		return b.groups[key]
	}
	var squares, ofMean, lagged, before, count float64
	for t := range b.options.Train {
		row := b.Z.RawRowView(t)
		for _, j := range l.donors {
			squares += row[j] * row[j]
		}
		mean := l.mean(row)
		ofMean, lagged, before = ofMean+mean*mean, lagged+mean*before, mean
	}
	for _, j := range l.donors {
		count += b.coverage.count[j]
	}
	k, shared, memory := float64(len(l.donors)), 0.5, 0.0 // half is shared, if one donor cannot tell
	if ofMean > 0 {
		memory = min(max(lagged/ofMean, 0), 0.99)
		if k > 1 {
			shared = min(max((k*k*ofMean/squares-1)/(k-1), 0), 0.99)
		}
	}
	g := &donorGroup{slope: k * shared / (1 + (k-1)*shared), inflation: min((1+memory)/(1-memory), mostInflation), memory: memory}
	g.noise = squares / count * (1 - g.slope*shared)
	b.groups[key] = g
	return g
}

// fit learns the normal of column j, and takes it out of Z.
func (b *borrowing) fit(j int, l *loan, missing []int32) {
	for t := range b.present {
		b.present[t] = true
	}
	for _, t := range missing {
		b.present[t] = false
	}
	g := b.group(l)
	l.slope = g.slope
	priors := b.lend(j, l)

	// The terms are the level, the donors' season, and then the harmonics.
	x := make([]float64, len(priors))
	terms := func(t int) []float64 {
		if x[0] = 1; b.season != nil {
			copy(x, b.season.terms(t))
			x[1] = b.season.at(j, t)
		}
		return x
	}
	normal, right, squares := mat.NewDense(len(x), len(x), nil), make([]float64, len(x)), 0.0
	var anomalies [donorCount]float64
	for t := range b.options.Train {
		row, sum := b.Z.RawRowView(t), 0.0
		for i, donor := range l.donors {
			// A donor's gap, which is zero in Z, keeps what persists of its last anomaly.
			anomalies[i] = cmp.Or(row[donor], g.memory*anomalies[i])
			sum += anomalies[i]
		}
		if b.present[t] {
			difference := row[j] - terms(t)[1] - l.slope*sum/float64(len(l.donors))
			linalg.Axpy(right, difference, x)
			for i, v := range x {
				linalg.Axpy(normal.RawRowView(i)[:i+1], v, x)
			}
			squares += difference * difference
		}
	}
	factor, noise := posterior(normal, right, squares, priors, g)
	linalg.Solve(factor, right)
	for phase := range l.phases.Count {
		terms(int((float64(phase) + 0.5) * l.phases.Period / float64(l.phases.Count)))
		linalg.Forward(factor, x)
		l.posterior = append(l.posterior, noise*linalg.Dot(x, x))
	}

	b.mask.raise(j, right[0])
	if s := b.season; s != nil {
		for i := 2; i < len(right); i++ {
			s.coefficients.Set(i, j, (1+right[1])*s.coefficients.At(i, j)+right[i])
		}
		for _, sharp := range s.profiles {
			for phase := range sharp.phases.Count {
				sharp.means.RawRowView(phase)[j] *= 1 + right[1]
			}
		}
		cell := b.Cells[j]
		s.limit(j, b.mask.scaled(j, min(b.mask.floor, b.mask.low[cell])), b.mask.scaled(j, max(b.mask.ceiling, b.mask.high[cell])))
	}
	for t, present := range b.present {
		if present {
			b.Z.RawRowView(t)[j] -= right[0] + b.season.at(j, t)
		}
	}
}

// lend gives column j its donors' mean season, and returns the prior variance of each term's departure from it.
func (b *borrowing) lend(j int, l *loan) []float64 {
	priors, s := []float64{math.Inf(1), strengthSD * strengthSD}, b.season
	if s == nil {
		return priors
	}
	sd := shapeSD
	if len(l.donors) == 1 {
		sd = loneSD
	}
	for k := range s.frequencies {
		var power, scatter float64
		for i := 2 + 2*k; i < 4+2*k; i++ {
			row := s.coefficients.RawRowView(i)
			row[j] = l.mean(row)
			power += row[j] * row[j]
			for _, donor := range l.donors {
				scatter += (row[donor] - row[j]) * (row[donor] - row[j]) / float64(max(1, len(l.donors)-1))
			}
		}
		prior := (scatter + sd*sd*power) / 2
		priors = append(priors, prior, prior)
	}
	for _, sharp := range s.profiles {
		for phase := range sharp.phases.Count {
			row := sharp.means.RawRowView(phase)
			row[j] = l.mean(row)
		}
	}
	return priors
}

// posterior returns the Cholesky factor of the penalised normal equations, and
// the noise variance that they assume. A column whose differences vary more than
// its donors' do is unlike them, so the excess loosens both the noise and the priors.
func posterior(normal *mat.Dense, right []float64, squares float64, priors []float64, g *donorGroup) (*mat.Dense, float64) {
	n := normal.At(0, 0)
	excess := max(0, (squares-right[0]*right[0]/n)/max(1, n-1)-g.noise) * (n - 1) / n
	noise := (g.noise+excess/2)*min(g.inflation, n) + 1e-18
	for i, prior := range priors {
		if i >= 2 {
			prior += excess / float64(2*(i/2)*(i/2)) // most of it in the first harmonic
		}
		normal.RawRowView(i)[i] += noise / (prior + 1e-12)
	}
	return linalg.Ridge(normal, 0), noise
}
