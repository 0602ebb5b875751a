package source

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// sureFactor is the Bayes factor from which a source is said to have helped. Chance reaches it under once in twenty.
const sureFactor = 8

// evidence is what one member's final fit says of its sources at one lead.
type evidence struct {
	sources []*source
	// logFactors are the logs of their Bayes factors, and shares are theirs of what the member adds, as far as it is believed.
	logFactors, shares []float64
	// strength is the size of what it adds, as a correlation. Only models need it.
	strength float64
}

// Report is what became of one source. It is plain data.
type Report struct {
	Name string
	// Values say which source a note is about.
	Values []any
	// Unused is the reason why it could not be used, or empty.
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
	all := slices.Concat(s.predictors, s.guidance)
	reports := make([]Report, len(all))
	for i, p := range all {
		byLead := func() []float64 { return make([]float64, len(weights)) }
		reports[i] = Report{Name: p.name(), Values: p.with(nil), Unused: p.unused, Trust: byLead(), Share: byLead(), LogFactor: byLead()}
	}
	for lead, w := range weights {
		var applied [2]float64 // by kind
		for m, fit := range fits {
			var e evidence
			if own, ok := fit.(interface{ evidence(lead int) evidence }); ok {
				e = own.evidence(lead)
			}
			// A model that moves the forecast less than a usual signal would has less of a share in it.
			if e.sources != nil && e.sources[0].guides {
				linalg.Scale(e.shares, min(1, e.strength/math.Sqrt(usualSignal/(1+usualSignal))))
			}
			for p, source := range e.sources {
				if r := &reports[slices.Index(all, source)]; w[m]*e.shares[p] > 0 {
					// Two sources that each say a half are both trusted fully.
					r.Trust[lead] = min(1, r.Trust[lead]+w[m]*e.shares[p]/slices.Max(e.shares)*total(e.shares))
					r.Share[lead], r.LogFactor[lead] = r.Share[lead]+w[m]*e.shares[p], max(r.LogFactor[lead], e.logFactors[p])
					applied[source.kind()] += w[m] * e.shares[p]
				}
			}
		}
		for i, p := range all {
			reports[i].Share[lead] /= max(1, applied[p.kind()])
		}
	}
	for i, p := range all {
		if p.guides {
			reports[i].Correlation = s.correlationOf(p, fits)
		} else {
			reports[i].Pattern = s.patternOf(p, fits)
		}
	}
	return reports[:len(s.predictors)], reports[len(s.predictors):]
}

func total(values []float64) float64 {
	return linalg.Dot(values, prep.Fill(make([]float64, len(values)), 1))
}

func (p *source) kind() int {
	if p.guides {
		return 1
	}
	return 0
}

// alone returns a source's own seasonal regression for the first season that is forecast, and that season; nil if it has none.
func (s *Set) alone(p *source, fits []model.Fitted) (*ridge, *season) {
	for _, fit := range fits {
		if f, ok := fit.(seasonalMaps); ok && slices.Contains(f.sources, p) {
			lead := s.r.Axis.Ahead(1)[0] - s.r.Steps
			if p.guides {
				lead = s.Guided()[0]
			}
			if first := f.at(s.r.Steps, lead); first != nil && first.alone[slices.Index(f.sources, p)].design != nil {
				return &first.alone[slices.Index(f.sources, p)], first
			}
		}
	}
	return nil, nil
}

func (s *Set) correlationOf(p *source, fits []model.Fitted) (correlation float64) {
	if r, first := s.alone(p, fits); r != nil {
		_, correlation = r.leftOut(first.targets)
	}
	return max(0, correlation) // leaving a year out makes that of no skill negative
}

// patternOf returns the size of each cell's correlation with the leading part of what the predictor
// adds, by the regression that finds more in it: a homogeneous correlation map, without its sign.
func (s *Set) patternOf(p *source, fits []model.Fitted) *cube.Cube {
	const mostOrigins, blockCells = 240, 4096
	pattern := cube.Like(p.cube, prep.Fill(make([]float64, p.cube.Cells()), math.NaN()), nil)
	pattern.Units, pattern.StandardName, pattern.Statistic, pattern.LongName = "", "", "", "correlation with the predictor's part of the forecast"
	for _, cell := range cube.CellsWithData(cube.Cut(p.cube, 0, slices.Max(p.steps)+1)) {
		pattern.Float64[cell] = 0
	}
	var origins []int
	var targets *mat.Dense
	r, first := s.alone(p, fits)
	length, phases := month, prep.NewPhases(nil, 0)
	if r != nil {
		origins, targets = first.origins, first.targets
	}
	if all := s.state; all != nil && all.alone != nil && p.unused == "" {
		if own := &all.alone[slices.Index(all.sources, p)]; own.design != nil && (r == nil || own.logFactor > r.logFactor) {
			r, origins, length, phases = own, all.origins, s.r.Axis.Step, prep.NewPhases(all.d.Periods, all.d.Train)
			targets, _ = all.targets(0, 1)
		}
	}
	if r == nil {
		return pattern
	}
	// The direction is wanted however little it is believed.
	fitted := linalg.Mul(r.scores, ridge{design: r.design, kept: r.shrinkage}.coefficients(targets))
	signal := linalg.MulT(fitted, pca.Decompose(fitted, 1, 1e-4).Patterns(1)).RawMatrix().Data
	skipped := max(0, len(origins)-mostOrigins)
	var maps [][]int
	var seasons []int
	for _, origin := range origins[skipped:] {
		maps, seasons = append(maps, p.latest(origin, length)), append(seasons, phases.Of(max(0, origin-1)))
	}
	signal = signal[skipped:]
	for cells := range slices.Chunk(sequence.Indices(p.cube.Cells()), blockCells) {
		a, products, squares := p.standardise(cells, maps, seasons), make([]float64, len(cells)), make([]float64, len(cells))
		for i, steps := range maps {
			if row := a.read(steps, seasons[i]); row != nil {
				linalg.Axpy(products, signal[i], row)
				linalg.AddProduct(squares, row, row)
			}
		}
		for j, cell := range cells {
			pattern.Float64[cell] += min(1, math.Abs(products[j])/math.Sqrt(squares[j]*linalg.Dot(signal, signal)+1e-300))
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

func (r *Report) note(code note.Code, pairs ...any) note.Note {
	return note.New(code, append(pairs, r.Values...)...)
}

// Ignored is the note on a predictor that was not trusted at all.
func (r *Report) Ignored() note.Note {
	return r.note(note.PredictorIgnored, "case", cmp.Or(r.Unused, "no_help"))
}

// Helped is the note on one that cut the RMSE by that many percent, beyond chance. begun is set for a season under way.
func (r *Report) Helped(percent float64, begun bool) note.Note {
	return r.note(note.PredictorHelped, "percent", percent, "begun", begun)
}

// Unproven is the note on any other.
func (r *Report) Unproven() note.Note { return r.note(note.PredictorUnproven) }

// Weighed is the note on a model with that share of the forecast.
func (r *Report) Weighed(share float64) note.Note {
	if share == 0 {
		return r.note(note.GuidanceIgnored, "case", cmp.Or(r.Unused, "no_help"))
	}
	return r.note(note.GuidanceUsed, "percent", 100*share, "correlation", r.Correlation)
}
