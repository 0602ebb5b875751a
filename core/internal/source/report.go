package source

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// sureFactor is the Bayes factor from which a source is said to have helped. Chance reaches it under once in twenty.
const sureFactor = 8

// evidence is what one member's final fit says of its sources at one lead.
type evidence struct {
	cases
	// logFactors are the logs of their Bayes factors, and weights are their shares of what the member adds.
	logFactors, weights []float64
	// trust is how far it follows them, from 0 to 1. strength is the size of what it adds, as a correlation; only models need it.
	trust, strength float64
	// alone holds each one's own regression, or nil if it does not vary. A member that reads no whole maps has none.
	alone []*ridge
}

func evidenceOf(fit model.Fitted, lead int) evidence {
	if own, ok := fit.(interface{ evidence(lead int) evidence }); ok {
		return own.evidence(lead)
	}
	return evidence{}
}

// Report is what became of one source. It is plain data.
type Report struct {
	Name string
	// Values say which source a note is about.
	Values []any
	// Unused is the reason that a note gives if it has no share in the forecast.
	Unused string
	// These are by lead. Trust is how much of what it says was applied, from 0 to 1, and Share is its part of that
	// of all the sources of its kind. LogFactor is that of the best member that uses it.
	Trust, Share, LogFactor []float64
	// Pattern is a predictor's: for each of its cells, how closely that follows what it adds, from 0 to 1.
	Pattern *cube.Cube
	// Correlation is a model's: that of its own calibrated hindcasts with what came.
	Correlation float64
}

// Reports describes the predictors and the models. fits are the final ones of all the members, or nil, and weights are theirs by lead.
func (s *Set) Reports(fits []model.Fitted, weights [][]float64) (predictors, guidance []Report) {
	predictors, guidance = reports(s.predictors, fits, weights), reports(s.guidance, fits, weights)
	for i, p := range s.predictors {
		predictors[i].Pattern = s.pattern(p, fits)
	}
	for i, p := range s.guidance {
		if _, r := p.alone(fits, s.Guided()[0]); r != nil {
			// Leaving a year out makes the correlation of no skill negative.
			products, squares := r.leftOut(belief(r.logFactor))
			guidance[i].Correlation = max(0, products/math.Sqrt(squares*sumOfSquares(r.targets)+1e-300))
		}
	}
	return predictors, guidance
}

// reports says how far the sources of one kind were used.
func reports(sources []*source, fits []model.Fitted, weights [][]float64) (reports []Report) {
	byLead := func() []float64 { return make([]float64, len(weights)) }
	for _, p := range sources {
		reports = append(reports, Report{Name: p.name, Values: p.about, Unused: cmp.Or(p.unused, "no_help"), Trust: byLead(), Share: byLead(), LogFactor: byLead()})
	}
	for lead, w := range weights {
		applied := 0.0
		for m, fit := range fits {
			e := evidenceOf(fit, lead)
			for p, source := range e.sources {
				i, share := slices.Index(sources, source), w[m]*e.trust*e.weights[p]
				if source.guides { // a model that moves the forecast less than a usual signal would has less of a share in it
					share *= min(1, e.strength/math.Sqrt(usualSignal/(1+usualSignal)))
				}
				if i >= 0 && share > 0 {
					r := &reports[i]
					r.Trust[lead] = min(1, r.Trust[lead]+share/slices.Max(e.weights)) // two that each say a half are both trusted fully
					r.Share[lead], r.LogFactor[lead] = r.Share[lead]+share, max(r.LogFactor[lead], e.logFactors[p])
					applied += share
				}
			}
		}
		for _, r := range reports {
			r.Share[lead] /= max(1, applied)
		}
	}
	return reports
}

// alone returns the source's own regression in the link that finds the most in it at a lead; nil if it has none.
func (p *source) alone(fits []model.Fitted, lead int) (c cases, best *ridge) {
	for _, fit := range fits {
		e := evidenceOf(fit, lead)
		for i, r := range e.alone {
			if e.sources[i] == p && r != nil && (best == nil || r.logFactor > best.logFactor) {
				c, best = e.cases, r
			}
		}
	}
	return c, best
}

// pattern returns the size of each cell's correlation with the leading part of what a predictor
// adds by its own regression, however little that is believed: a homogeneous correlation map, without its sign.
func (s *Set) pattern(p *source, fits []model.Fitted) *cube.Cube {
	pattern := cube.Like(p.cube, prep.Fill(make([]float64, p.cube.Cells()), math.NaN()), nil)
	pattern.Units, pattern.StandardName, pattern.Statistic, pattern.LongName = "", "", "", "correlation with the predictor's part of the forecast"
	all := cube.CellsWithData(cube.Cut(p.cube, 0, slices.Max(p.steps)+1))
	for _, cell := range all {
		pattern.Float64[cell] = 0
	}
	c, r := p.alone(fits, s.firstLead(s.r.Steps))
	if r == nil {
		return pattern
	}
	fitted, skipped := linalg.Mul(r.scores, r.coefficients(r.targets, 1)), max(0, c.count-mostMaps)
	signal, origins := linalg.MulT(fitted, pca.Decompose(fitted, 1, tolerance).Patterns(1)).RawMatrix().Data[skipped:], c.origins[skipped:c.count]
	for cells := range slices.Chunk(all, mostCells) {
		a, products, squares := s.anomalies(p, cells, origins, c.seconds), make([]float64, len(cells)), make([]float64, len(cells))
		for i, origin := range origins {
			if row := a(origin, 0); row != nil {
				linalg.Axpy(products, signal[i], row)
				linalg.AddProduct(squares, row, row)
			}
		}
		for j, cell := range cells {
			pattern.Float64[cell] = min(1, math.Abs(products[j])/math.Sqrt(squares[j]*linalg.Dot(signal, signal)+1e-300))
		}
	}
	return pattern
}

// Use sums up a report over some leads: the most trust at any, its mean share, and whether the link is beyond chance.
func (r *Report) Use(leads []int) (trust, share float64, sure bool) {
	for _, lead := range leads {
		trust, share = max(trust, r.Trust[lead]), share+r.Share[lead]/float64(len(leads))
		sure = sure || r.LogFactor[lead] > math.Log(sureFactor)
	}
	return trust, share, sure
}

// Note returns one that is about the source.
func (r *Report) Note(code note.Code, pairs ...any) note.Note {
	return note.New(code, append(pairs, r.Values...)...)
}
