package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// mostYears are learnt from; older ones say little of today. A validation fit makes do with leastYears.
	mostYears, leastYears = 60, 6
	// A predictor's link is judged on seasonMonths at a time, as one month shows too little of it, for up to mostSeasons of those.
	seasonMonths, mostSeasons = 3, 4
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

// seasonalFit solves for a season when it is first needed.
type seasonalFit struct {
	seasonal
	own     *model.Components
	seasons map[[3]int]*season
}

func (m seasonal) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	f := &seasonalFit{m, d.Leading(), map[[3]int]*season{}}
	return seasonalMaps{f.own.Maps(f.scores), f, f.own}, nil
}

// seasonalMaps is the fit on the cells of one tile.
type seasonalMaps struct {
	model.Patterned
	*seasonalFit
	cells *model.Components
}

func (m seasonalMaps) Extend(d *model.Data) model.Fitted {
	return seasonalMaps{d.Leading().Maps(m.scores), m.seasonalFit, d.Leading()}
}

// season is the regression for some leads from one time of year.
type season struct {
	judged
	ridge
	// origins are the cases. Its months start at the leads in bounds, which ends with the last one's end.
	origins, bounds []int
	sources         []controlled
	// targets holds the cases' mean scores, and months the coefficients for each month.
	targets *mat.Dense
	months  []*mat.Dense
	// size is the regression's strength.
	size float64
	// unexplained holds the share of each column's variance that it leaves, for the cells of one tile.
	unexplained []float64
	tile        *model.Components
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
				if own.from <= origin+lead && origin+lead < own.to {
					return max(0, own.from-origin), own.to - origin
				}
			}
		}
		return 0, 0
	}
	first, length := m.firstLead(origin), max(1, int(math.Round(seasonMonths*month/m.r.Axis.Step)))
	if count := (lead - first) / length; lead >= first && count < mostSeasons && float64(count*length) < m.year {
		return first + count*length, first + (count+1)*length
	}
	return 0, 0
}

// features returns a source's map for the season that starts at a lead from an origin; all NaN if it has none.
func (m seasonal) features(p *source, origin, from, to int) []float64 {
	values := make([]float64, len(p.cells))
	if p.guides {
		p.read(values, p.cells, p.covering(origin, origin+(from+to)/2))
	} else if p.read(values, p.cells, p.latest(origin, month)); origin == 0 {
		prep.Fill(values, math.NaN())
	}
	return values
}

// at returns the season that holds a lead from an origin, or nil if nothing can be learnt of it.
func (f *seasonalFit) at(origin, lead int) *season {
	from, to := f.block(origin, lead)
	origins := f.earlier(origin, f.own.Train-from)
	if to == 0 || len(origins) < leastYears {
		return nil
	}
	key := [3]int{origins[0], from, to}
	if _, known := f.seasons[key]; !known {
		f.seasons[key] = f.learn(origins, from, to)
	}
	return f.seasons[key]
}

func (f *seasonalFit) learn(origins []int, from, to int) *season {
	s, width := &season{}, max(1, int(math.Round(month/f.r.Axis.Step)))
	for lead := from; lead+width/2 < to || lead == from; lead += width {
		s.bounds = append(s.bounds, lead)
	}
	s.bounds = append(s.bounds, to)
	features, months := make([][]float64, len(f.sources)), make([][]float64, len(s.bounds)-1)
	for _, origin := range origins {
		maps := make([][]float64, len(f.sources))
		for p, source := range f.sources {
			maps[p] = f.features(source, origin, from, to)
		}
		if origin+to > f.own.Train || f.own.Missed(origin, from, to) == nil || !slices.ContainsFunc(slices.Concat(maps...), cube.IsValue) {
			continue
		}
		s.origins = append(s.origins, origin)
		for p := range maps {
			features[p] = append(features[p], maps[p]...)
		}
		for i := range months {
			missed := f.own.Missed(origin, s.bounds[i], s.bounds[i+1])
			if missed == nil {
				missed = prep.Fill(make([]float64, f.own.Size()), math.NaN())
			}
			months[i] = append(months[i], missed...)
		}
	}
	n := len(s.origins)
	if n < leastYears {
		return nil
	}
	// A trend is the other members' to follow, and two trends could pass for a link. The ridge takes out half, as a model may foretell one.
	trend := mat.NewDense(n, 1, nil)
	for i, origin := range s.origins {
		trend.Set(i, 0, s.sinceMiddle(origin))
	}
	factor := linalg.Ridge(linalg.GramT(trend), linalg.GramT(trend).At(0, 0))
	xs := make([]*mat.Dense, len(features))
	for p, values := range features {
		if len(values) > 0 {
			xs[p] = mat.NewDense(n, len(values)/n, values)
			s.sources = append(s.sources, control(xs[p], trend, factor))
		} else {
			s.sources = append(s.sources, controlled{})
		}
	}
	s.targets = mat.NewDense(n, f.own.Size(), nil)
	for _, values := range months {
		s.months = append(s.months, mat.NewDense(n, f.own.Size(), values))
		control(s.months[len(s.months)-1], nil, nil)
		linalg.Axpy(s.targets.RawMatrix().Data, 1/float64(len(months)), values)
	}
	s.judged = judge(xs, func(d *design) ridge { return d.weigh(s.targets, 1) })
	if slices.Max(s.weights) == 0 {
		return s
	}
	if s.ridge = s.alone[0]; len(xs) > 1 {
		s.ridge = newDesign(xs, s.weights).weigh(s.targets, 1)
	}
	s.kept = slices.Clone(s.kept)
	linalg.Scale(s.kept, f.part(s.origins[0]))
	s.size = s.strength(s.targets)
	for i, y := range s.months {
		s.months[i] = s.coefficients(y)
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

// sinceMiddle returns how far an origin lies after the mean of the cases.
func (s *season) sinceMiddle(origin int) (since float64) {
	for _, then := range s.origins {
		since += float64(origin-then) / float64(len(s.origins))
	}
	return since
}

// scores returns the forecast of the record's scores, horizon × components.
func (f *seasonalFit) scores(origin, horizon int) *mat.Dense {
	ahead := mat.NewDense(horizon, f.own.Size(), nil)
	for lead := 0; lead < horizon; lead++ {
		s := f.at(origin, lead)
		if s == nil || s.design == nil {
			continue
		}
		features, end := make([][]float64, len(f.sources)), s.bounds[len(s.bounds)-1]
		for p, source := range f.sources {
			if s.scales[p] > 0 {
				features[p] = s.sources[p].apply(f.features(source, origin, s.bounds[0], end), []float64{s.sinceMiddle(origin)})
			}
		}
		for i, coefficients := range s.months {
			if first := s.bounds[i]; first < horizon {
				s.forecast(ahead.RawRowView(first), coefficients, features)
				for same := first + 1; same < min(horizon, s.bounds[i+1]); same++ {
					ahead.SetRow(same, ahead.RawRowView(first))
				}
			}
		}
		lead = end - 1
	}
	return ahead
}

// Explain takes from each column's variance what the regression explained of it in the years that were
// left out. A cell's own share rests on few years, so the map's counts as much.
func (m seasonalMaps) Explain(variances []float64, origin, lead int) {
	s := m.at(origin, lead)
	if s == nil || s.design == nil {
		return
	}
	if s.tile != m.cells {
		forecasts, _ := s.leftOut(s.targets)
		// The squared errors fall by that of the forecast, less twice its product with the outcome.
		gains := linalg.TMul(forecasts, s.targets)
		linalg.Scale(gains.RawMatrix().Data, 2)
		linalg.Axpy(gains.RawMatrix().Data, -1, linalg.GramT(forecasts).RawMatrix().Data)
		s.tile, s.unexplained = m.cells, m.cells.Quadratic(gains)
		all, total, gained := m.cells.Unforeseen(s.origins, s.bounds[0], s.bounds[len(s.bounds)-1]), 0.0, 0.0
		for j, squares := range all {
			total, gained = total+squares, gained+s.unexplained[j]
		}
		for j, squares := range all {
			s.unexplained[j] = 1 - min(max((s.unexplained[j]/(squares+1e-300)+gained/total)/2, 0), 0.99)
		}
	}
	for j, share := range s.unexplained {
		variances[j] *= share
	}
}

func (f *seasonalFit) evidence(lead int) (e evidence) {
	if s := f.at(f.own.Train, lead); s != nil {
		e = evidence{f.sources, s.logFactors, slices.Clone(s.weights), s.size}
		linalg.Scale(e.shares, belief(s.logFactor)*f.part(s.origins[0]))
	}
	return e
}
