package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
)

const (
	// donorCount is the number of nearest sound columns that one borrows from.
	donorCount = 4
	// However alike the donors' seasons, a neighbour's harmonics are expected to differ from theirs by shapeSD of their size.
	shapeSD = 0.2
	// mostInflation bounds how many successive values count as one.
	mostInflation = 6
)

// loan is what a column with a short or broken record takes from its neighbours.
type loan struct {
	donors []int
	// slope is the regression of its anomaly on their mean anomaly.
	slope float64
	// posterior is the variance of its normal, in each of the coverage's phases and the mask's units.
	posterior []float64
}

// mean returns the mean of row over the donors.
func (l *loan) mean(row []float64) (sum float64) {
	for _, j := range l.donors {
		sum += row[j]
	}
	return sum / float64(len(l.donors))
}

// findDonors opens a loan for each column that is not sound.
func (p *Prepared) findDonors() {
	if p.Borrowers() == 0 {
		return
	}
	sites := space.Of(p.field.Shape, p.Cells)
	tree := space.NewTree(sites.Subset(p.sound))
	p.loans = make([]*loan, len(p.Cells))
	for _, j := range where(p.weak, true) {
		p.loans[j] = &loan{}
		for _, i := range tree.Nearest(sites, j, min(donorCount, len(p.sound))) {
			p.loans[j].donors = append(p.loans[j].donors, p.sound[i])
		}
	}
}

// borrow gives a level and a season to each column that is not sound, and takes them out of Z.
//
// This is the difference method for the normals of short series (Conrad and
// Pollak 1950), as a Bayesian regression: the column is its donors' season, plus
// a share of their anomalies, plus a level, plus harmonics that are shrunk
// toward none. So a station that opened in a warm summer is not taken for a warm one.
func (p *Prepared) borrow(fit *regression) {
	// A donor's gap keeps what persists of its last anomaly.
	own := p.measure()
	donors := filler{persistence: own.persistences()}
	donors.sweep(p.Z, p.Gaps)
	for _, j := range where(p.weak, true) {
		p.fitLoan(j, fit, own, p.loans[j].mean(donors.persistence))
	}
}

// fitLoan learns the normal of column j, and takes it out of Z. memory is its donors' lag-1 correlation.
func (p *Prepared) fitLoan(j int, fit *regression, own moments, memory float64) {
	l, s := p.loans[j], p.season
	lent, priors := l.harmonics(s.coefficients)
	anomalies, noise := l.anomalies(p.training(), own)
	x, squares := make([]float64, s.size()), 0.0
	for t, v := range p.series(j) {
		if !math.IsNaN(v) {
			difference := v - linalg.Dot(lent, s.terms(t)) - l.slope*anomalies[t]
			linalg.Axpy(x, difference, fit.design.RawRowView(t))
			squares += difference * difference
		}
	}
	// A column whose differences vary more than its donors' do is unlike them, so the excess loosens both the noise and the priors.
	n := own.count[j]
	excess := max(0, squares-x[0]*x[0]/n-noise*(n-1)) / n
	noise = (noise+excess/2)*min((1+memory)/(1-memory), mostInflation, n) + 1e-18
	penalties := make([]float64, len(x))
	penalties[1] = 1e30 // it has no trend of its own
	for i := 2; i < len(x); i++ {
		penalties[i] = noise / (priors[i/2] + excess/float64(2*(i/2)*(i/2)) + 1e-12) // most of it in the first harmonic
	}
	fit.skip(p.missing(j, p.train))
	linalg.Axpy(fit.solve(x, penalties), 1, lent)
	s.coefficients.SetCol(j, x)
	for t := range p.Gaps {
		p.Z.RawRowView(t)[j] -= linalg.Dot(x, s.terms(t))
	}
	for phase := range p.phases.Count {
		terms := slices.Clone(s.terms(p.phases.middle(phase)))
		linalg.Forward(fit.factor, terms)
		l.posterior = append(l.posterior, noise*linalg.Dot(terms, terms))
	}
}

// harmonics returns the donors' mean of each term's coefficient, and by pair of terms the variance of a neighbour's about it.
func (l *loan) harmonics(coefficients *mat.Dense) (means, variances []float64) {
	terms, _ := coefficients.Dims()
	means, variances = make([]float64, terms), make([]float64, terms/2)
	for i := 2; i < terms; i++ {
		row := coefficients.RawRowView(i)
		means[i] = l.mean(row)
		variances[i/2] += shapeSD * shapeSD * means[i] * means[i] / 2
		for _, j := range l.donors {
			variances[i/2] += (row[j] - means[i]) * (row[j] - means[i]) / float64(max(1, len(l.donors)-1)) / 2
		}
	}
	return means, variances
}

// anomalies returns the donors' mean at each step of z, and the variance that it would leave in one more like them.
// It sets slope, taking them as exchangeable, with the intraclass correlation that they show.
func (l *loan) anomalies(z *mat.Dense, own moments) (means []float64, noise float64) {
	means = make([]float64, z.RawMatrix().Rows)
	for t := range means {
		means[t] = l.mean(z.RawRowView(t))
	}
	k, squares, shared := float64(len(l.donors)), l.mean(own.squares), 0.5 // half is shared, if one donor cannot tell
	if k > 1 && squares > 0 {
		shared = min(max((k*linalg.Dot(means, means)/squares-1)/(k-1), 0), 0.99)
	}
	l.slope = k * shared / (1 + (k-1)*shared)
	return means, squares / l.mean(own.count) * (1 - l.slope*shared)
}
