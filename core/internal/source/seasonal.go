package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/model"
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
	// A fit keeps the cases that it last learnt from, and their inputs, which a predictor's next season often shares.
	cases
	inputs []*design
}

// years returns the slots in that many.
func (s *Set) years(count int) int { return int(math.Round(float64(count) * s.year)) }

// earlier returns the origins before train that lie whole years before one, latest first.
func (s *Set) earlier(origin, train int) (origins []int) {
	for years := 1; s.year > 0 && s.years(years) <= origin && len(origins) < mostYears; years++ {
		if then := origin - s.years(years); then < train {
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
	if m.sources[0].Guides {
		for _, p := range m.sources {
			for _, own := range p.runs(origin) {
				if own.holds(origin + lead) {
					return max(0, own.from-origin), own.to - origin
				}
			}
		}
		return 0, 0
	}
	first, length := m.firstLead(origin), parts(seasonMonths*month, m.r.Axis.Step)
	if lead < first || lead-first >= int(m.year) {
		return 0, 0
	}
	from = lead - (lead-first)%length
	return from, from + length
}

// Fit solves for a season when it is first needed.
func (m seasonal) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	own, seasons := d.Leading(), map[[3]int][]regression{}
	return newRegressions(own, func(origin, lead int) regression {
		from, to := m.block(origin, lead)
		origins := m.earlier(origin, d.Train-to+1)
		if to == 0 || len(origins) == 0 {
			return regression{}
		}
		key := [3]int{origins[0], from, to}
		if seasons[key] == nil {
			seasons[key] = m.learn(own, origins, from, to)
		}
		return seasons[key][lead-from]
	}), nil
}

// learn returns the regression for each lead of a season, from some earlier origins. It serves those that lie whole years after them.
func (m *seasonal) learn(own *model.Components, origins []int, from, to int) (leads []regression) {
	latest, middle := origins[0], (from+to)/2
	origins = slices.DeleteFunc(origins, func(origin int) bool {
		return !own.HasMap(origin+from, origin+to) || !slices.ContainsFunc(m.sources, func(p *source) bool { return p.stepsFor(origin, middle, month) != nil })
	})
	if slices.Reverse(origins); len(origins) < leastYears {
		return make([]regression, to-from)
	}
	c := cases{m.sources, origins, len(origins), month, nil}
	for years := 1; latest+m.years(years) <= len(own.Gaps); years++ {
		c.origins = append(c.origins, latest+m.years(years))
	}
	if m.sources[0].Guides || m.count != c.count || !slices.Equal(m.origins, c.origins) {
		// A trend is the other members' to follow, and two trends could pass for a link. The ridge takes out half, as a model may foretell one.
		trend := centre(table(c.origins, 1, func(origin int) []float64 { return []float64{float64(origin)} }), c.count)
		m.cases, m.inputs = c, nil
		for _, p := range m.sources {
			read := func(origin int) []float64 { return p.read(p.cells, p.stepsFor(origin, middle, month)) }
			m.inputs = append(m.inputs, c.input(len(p.cells), read, trend, float64(c.count)))
		}
	}
	missed := func(from, to int) *mat.Dense { return centre(own.Missed(origins, from, to), c.count) }
	targets := missed(from, to)
	l := newLink(c, m.inputs, targets, 1)
	if l.joint == nil {
		return slices.Repeat([]regression{{link: l}}, to-from)
	}
	r := l.joint.weigh(targets, 1)
	if l.trust = belief(r.logFactor); !m.sources[0].Guides && m.year > 1 {
		// What lasts until the first month forecast is left to the members that follow the record's state, which learn from twelve times the cases.
		l.trust *= 1 - own.Lasting(float64(m.firstLead(latest))+month/m.r.Axis.Step)
	}
	products, squares := r.leftOut(l.trust)
	l.strength = math.Sqrt(squares / (sumOfSquares(targets) + 1e-300))
	// The errors are those of single steps, which vary at least as much as a season's mean.
	errors := max(sumOfSquares(missed(middle, middle+1)), sumOfSquares(targets), 1e-300)
	explained := min(max(own.Held*(2*products-squares)/errors, 0), 0.99)
	months := min(to-from, parts(float64(to-from)*m.r.Axis.Step, month))
	for i := range months {
		start, end := from+(to-from)*i/months, from+(to-from)*(i+1)/months
		leads = append(leads, slices.Repeat([]regression{{l, r.coefficients(missed(start, end), l.trust), explained}}, end-start)...)
	}
	return leads
}
