package source

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// sureFactor is the Bayes factor from which a source is said to have helped. Chance reaches it under once in twenty.
const sureFactor = 8

// evidence is what one member's final fit says of its sources at one lead.
type evidence struct {
	cases
	// logFactors are the logs of their Bayes factors, and weights are their shares of what the member adds.
	logFactors, weights []float64
	// trust is how far it follows the best of them, from 0 to 1. strength is the size of what it adds, as a correlation; only models need it.
	trust, strength float64
	// alone holds each one's own regression. A member that reads no whole maps has none.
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
	// Number counts the sources of its kind from 1, and Given is its cube's own name, which may be empty.
	Number int
	Given  string
	Guides bool
	// Unused is the reason why it could not be used, as a note words it, or empty.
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
	return s.reports(s.predictors, fits, weights), s.reports(s.guidance, fits, weights)
}

// reports completes those of the sources of one kind.
func (s *Set) reports(sources []*source, fits []model.Fitted, weights [][]float64) (reports []Report) {
	for _, p := range sources {
		p.Trust, p.Share, p.LogFactor = make([]float64, len(weights)), make([]float64, len(weights)), make([]float64, len(weights))
		if !p.Guides {
			p.Pattern = s.pattern(p, fits)
		} else if _, r := p.alone(fits, s.Guided()[0]); r != nil {
			// Leaving a year out makes the correlation of no skill negative.
			products, squares := r.leftOut(belief(r.logFactor))
			p.Correlation = max(0, products/math.Sqrt(squares*sumOfSquares(r.targets)+1e-300))
		}
		reports = append(reports, p.Report) // which shares the slices that are filled below
	}
	for lead, w := range weights {
		applied := 0.0
		for m, fit := range fits {
			e := evidenceOf(fit, lead)
			for i, p := range e.sources {
				if share := w[m] * e.trust * e.weights[i]; share > 0 && slices.Contains(sources, p) {
					if p.Guides { // a model that moves the forecast less than a usual signal would has less of a share in it
						share *= min(1, e.strength/math.Sqrt(usualSignal/(1+usualSignal)))
					}
					// Beside a stronger source, it is followed as far as its features are scaled up or its own evidence is clear.
					p.Trust[lead] = min(1, p.Trust[lead]+w[m]*e.trust*max(math.Sqrt(e.weights[i]/slices.Max(e.weights)), 1-math.Exp(-e.logFactors[i])))
					p.Share[lead], p.LogFactor[lead] = p.Share[lead]+share, max(p.LogFactor[lead], e.logFactors[i])
					applied += share
				}
			}
		}
		for _, p := range sources {
			p.Share[lead] /= max(1, applied)
		}
	}
	return reports
}

// alone returns the source's own regression in the link that finds the most in it at a lead; nil if it has none.
func (p *source) alone(fits []model.Fitted, lead int) (c cases, best *ridge) {
	for _, fit := range fits {
		e := evidenceOf(fit, lead)
		for i, r := range e.alone {
			if e.sources[i] == p && r.logFactor > math.Inf(-1) && (best == nil || r.logFactor > best.logFactor) {
				c, best = e.cases, r
			}
		}
	}
	return c, best
}

// pattern returns the size of each cell's correlation with the leading part of what a predictor
// adds by its own regression, however little that is believed: a homogeneous correlation map, without its sign.
func (s *Set) pattern(p *source, fits []model.Fitted) *cube.Cube {
	pattern, all := cube.Unitless(cube.Like(p.cube, prep.Fill(make([]float64, p.cube.Cells()), math.NaN()), nil), p.cube.Name), cube.CellsWithData(p.cube)
	pattern.LongName = "correlation with the predictor's part of the forecast"
	c, r := p.alone(fits, s.firstLead(s.r.Steps))
	origins, signal := slices.Clone(c.origins[max(0, c.count-mostMaps):c.count]), []float64{}
	if r != nil {
		signal = newDesign(linalg.Mul(r.scores, r.coefficients(r.targets, 1)), c.count, 1).scores.RawMatrix().Data
		delay := c.delay(r.design, signal)
		for i := range origins {
			origins[i] = max(0, origins[i]-delay)
		}
		signal = signal[c.count-len(origins):]
	}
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

// delay returns the lag whose features follow a signal of the cases most closely.
func (c cases) delay(d *design, signal []float64) (delay int) {
	products, most := make([]float64, d.features.RawMatrix().Cols), 0.0
	linalg.AddRows(products, signal, linalg.Rows(d.features, 0, c.count))
	for i, lag := range c.lags {
		if part := products[i*len(products)/len(c.lags):][:len(products)/len(c.lags)]; linalg.Dot(part, part) > most {
			delay, most = (lag[0]+lag[1])/2, linalg.Dot(part, part)
		}
	}
	return delay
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
	return note.New(code, r.with(pairs)...)
}

// with adds the values that say which source a message is about.
func (r *Report) with(pairs []any) []any {
	return append(pairs, "predictor", r.Number, "guidance", r.Guides, "named", r.Given != "", "name", r.Given)
}
