package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// mostYears are learnt from; older ones say little of today. A validation fit makes do with leastYears.
	mostYears, leastYears = 60, 6
	// A predictor's link is judged on seasonMonths at a time, as one month shows too little of it.
	seasonMonths = 3
)

// seasonal regresses each month to come on whole maps of the sources, over the same
// time of earlier years. A predictor's map is of its last month, and a model's is its forecast.
type seasonal struct {
	*Set
	sources []*source
}

// earlier returns the origins before train that lie whole years before one, latest first.
func (s *Set) earlier(origin, train int) (origins []int) {
	for years := 1.0; s.year > 0 && len(origins) < mostYears; years++ {
		then := origin - int(math.Round(years*s.year))
		if then < 0 {
			break
		}
		if then < train {
			origins = append(origins, then)
		}
	}
	return origins
}

// firstLead returns the first lead from an origin that is forecast: 0, unless the record has only part of each year.
func (s *Set) firstLead(origin int) int {
	return s.r.Axis.From(origin+s.r.Axis.Length()-s.r.Steps, 1)[0] - origin
}

// block returns the leads from an origin, from from to to-1, of the season that holds one; to is 0 if none does.
func (m seasonal) block(origin, lead int) (from, to int) {
	if m.sources[0].guides {
		for _, p := range m.sources {
			for _, own := range p.runs(origin) {
				if own.holds(origin + lead) {
					return max(0, own.from-origin), own.to - origin
				}
			}
		}
		return 0, 0
	}
	first, length := m.firstLead(origin), max(1, int(math.Round(seasonMonths*month/m.r.Axis.Step)))
	if lead < first || lead-first >= int(m.year) {
		return 0, 0
	}
	from = lead - (lead-first)%length
	return from, from + length
}

// seasonalFit solves for a season when it is first needed.
type seasonalFit struct {
	seasonal
	own     *model.Components
	seasons map[[3]int]*season
}

// season is the regression for some leads from one time of year.
type season struct {
	*link
	// months is empty if the link is not believed.
	months []monthFit
	// trust is the share of the regression that is applied, and strength the size of what it then adds, as a correlation.
	trust, strength float64
	// By score, gains are what it took from the squared errors of the years that were left out, and totals are those errors without it.
	gains, totals []float64
}

// monthFit holds the coefficients for the leads of a month, which ends before to.
type monthFit struct {
	to           int
	coefficients *mat.Dense
}

func (m seasonal) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	f := &seasonalFit{m, d.Leading(), map[[3]int]*season{}}
	return f.on(d), nil
}

// at returns the season that holds a lead from an origin, which is empty if nothing can be learnt of it.
func (f *seasonalFit) at(origin, lead int) *season {
	from, to := f.block(origin, lead)
	origins := f.earlier(origin, f.own.Train-to+1)
	if to == 0 || len(origins) < leastYears {
		return &season{}
	}
	key := [3]int{origins[0], from, to}
	if f.seasons[key] == nil {
		f.seasons[key] = f.learn(origins, from, to)
	}
	return f.seasons[key]
}

func (f *seasonalFit) learn(origins []int, from, to int) *season {
	middle := (from + to) / 2
	origins = slices.DeleteFunc(origins, func(origin int) bool {
		return !f.own.HasMap(origin+from, origin+to) || !slices.ContainsFunc(f.sources, func(p *source) bool { return p.stepsFor(origin, middle, month) != nil })
	})
	if len(origins) < leastYears {
		return &season{}
	}
	missed := func(from, to int) *mat.Dense {
		y := f.own.Missed(origins, from, to)
		centre(y)
		return y
	}
	targets := missed(from, to)
	s := &season{link: newLink(cases{
		sources: f.sources, origins: origins, seconds: month, phases: prep.NewPhases(nil, 0),
		features: func(source, origin int) []float64 {
			p := f.sources[source]
			return p.read(make([]float64, len(p.cells)), p.cells, p.stepsFor(origin, middle, month))
		},
		// A trend is the other members' to follow, and two trends could pass for a link. The ridge takes out half, as a model may foretell one.
		controls: func(origin int) []float64 { return []float64{float64(origin)} },
		penalty:  float64(len(origins)),
	}, func(d *design) *ridge { return d.weigh(targets, 1) })}
	if s.joint == nil {
		return s
	}
	r := s.joint.weigh(targets, 1)
	s.trust = belief(r.logFactor) * f.part(origins[0])
	products, squares := r.leftOut(s.trust)
	s.strength = math.Sqrt(floats.Sum(squares) / (sumOfSquares(targets) + 1e-300))
	s.gains, s.totals = make([]float64, len(squares)), make([]float64, len(squares))
	linalg.Axpy(s.gains, 2, products)
	linalg.Axpy(s.gains, -1, squares)
	count := min(to-from, max(1, int(math.Round(float64(to-from)*f.r.Axis.Step/month))))
	for i := range count {
		start, end := from+(to-from)*i/count, from+(to-from)*(i+1)/count
		s.months = append(s.months, monthFit{end, r.coefficients(missed(start, end), s.trust)})
		// The errors are those of single steps, which vary more than a month's mean.
		linalg.Axpy(s.totals, 1/float64(count), centre(f.own.Missed(origins, start, start+1)).squares)
	}
	return s
}

// part returns the share of the regression that is applied. What lasts until the first month forecast is left
// to the members that follow the record's state, since they learn from twelve times the cases.
func (f *seasonalFit) part(origin int) float64 {
	if f.sources[0].guides || f.year == 1 {
		return 1
	}
	return 1 - f.own.Lasting(float64(f.firstLead(origin))+month/f.r.Axis.Step)
}

// scores returns the forecast of the record's scores, horizon × components.
func (f *seasonalFit) scores(origin, horizon int) *mat.Dense {
	ahead := mat.NewDense(horizon, f.own.Size(), nil)
	for lead := 0; lead < horizon; {
		s := f.at(origin, lead)
		if s.months == nil {
			lead++
			continue
		}
		scores := s.scoresAt(origin)
		for _, m := range s.months {
			for ; lead < min(horizon, m.to); lead++ {
				linalg.AddRows(ahead.RawRowView(lead), scores, m.coefficients)
			}
		}
	}
	return ahead
}

// seasonalMaps is the fit on the cells of one tile.
type seasonalMaps struct {
	model.Patterned
	fit   *seasonalFit
	cells *model.Components
	// left holds the share of each column's variance that a season leaves.
	left map[*season][]float64
}

func (f *seasonalFit) on(d *model.Data) seasonalMaps {
	return seasonalMaps{d.Leading().Maps(f.scores), f, d.Leading(), map[*season][]float64{}}
}

func (m seasonalMaps) Extend(d *model.Data) model.Fitted { return m.fit.on(d) }

// Explain takes from each column's variance what the regression explained of it in the years that were
// left out. A cell's own share rests on few years, so the map's counts as much.
func (m seasonalMaps) Explain(variances []float64, origin, lead int) {
	s := m.fit.at(origin, lead)
	if s.months == nil {
		return
	}
	if m.left[s] == nil {
		left, totals, overall := m.cells.ByColumn(s.gains), m.cells.ByColumn(s.totals), floats.Sum(s.gains)/(floats.Sum(s.totals)+1e-300)
		for j, gain := range left {
			left[j] = 1 - min(max(m.fit.own.Held*(gain/(totals[j]+1e-300)+overall)/2, 0), 0.99)
		}
		m.left[s] = left
	}
	floats.Mul(variances, m.left[s])
}

func (m seasonalMaps) evidence(lead int) evidence {
	s := m.fit.at(m.fit.own.Train, lead)
	e := s.evidence(s.trust)
	e.strength = s.strength
	return e
}
