package starma

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// The search goes up to mostLags time lags, one for every stepsPerLag steps.
	mostLags    = 6
	stepsPerLag = 12
)

// candidate is a fitted model with its Bayesian information criterion (Schwarz 1978).
type candidate struct {
	*problem
	unknowns       []float64
	mse, criterion float64
}

// search holds what the candidates share, so that their criteria are comparable.
type search struct {
	Data
	lags    int
	samples float64
	// meanSquare is that of the field.
	meanSquare float64
	best       *candidate
}

// Choose returns the model of least BIC among those whose forecasts do not
// explode, and the index of its basis. In each of bases, which must grow in size,
// it tries autoregressions of up to six time lags and of any spatial order that data
// has weights for; in the best, a moving-average term. Z must have no gaps.
func Choose(ctx context.Context, data Data, bases []*mat.Dense) (model *Model, basis int, err error) {
	steps, sites := data.Z.Dims()
	s := &search{Data: data, lags: min(max(steps/stepsPerLag, 1), mostLags)}
	if s.largest(bases[len(bases)-1]).tooLarge() {
		return nil, 0, fault.Of(fault.STARMAChoiceTooSlow, "steps", steps, "cells", sites)
	}
	s.samples = float64(steps-s.lags) * effectiveSites(data.Z)
	task.Report(ctx, "choosing orders", 0)
	for k, sums := range s.normals(bases) {
		task.Report(ctx, "choosing orders", 0.2+0.1*float64(k)/float64(len(bases)))
		before := s.best
		if s.autoregressions(bases[k], sums); s.best != before {
			basis = k
		}
	}
	if s.best == nil {
		return persistence(data), 0, nil
	}
	if err := s.movingAverages(task.Span(ctx, 0.3, 1), bases[basis]); err != nil {
		return nil, 0, err
	}
	return s.best.model(s.best.unknowns, s.best.mse), basis, nil
}

// movingAverages tries a moving-average term in place of the best autoregression's
// later lags: beside its first lag and, failing that, its first two.
func (s *search) movingAverages(ctx context.Context, functions *mat.Dense) error {
	ar := s.best.orders.AR
	for lags := 1; lags <= min(len(ar), 2) && len(s.best.orders.MA) == 0; lags++ {
		p := newProblem(s.Data, Orders{AR: ar[:lags], MA: []int{min(ar[0], 1)}}, functions)
		p.first = s.lags
		if affordable := p.check() == nil; !affordable {
			break
		}
		unknowns, mse, err := p.fit(task.Span(ctx, float64(lags-1)/2, float64(lags)/2))
		if err != nil {
			return err
		}
		s.consider(s.score(p, unknowns, mse))
	}
	return nil
}

// normals returns the largest autoregression's normal equations in each basis.
// A step's sums over the sites are the same in all, so one pass serves them.
func (s *search) normals(bases []*mat.Dense) []*normal {
	problems, sums := make([]*problem, len(bases)), make([]*normal, len(bases))
	for k, functions := range bases {
		problems[k] = s.largest(functions)
		sums[k] = newNormal(problems[k].terms, problems[k].functions)
	}
	_, sites := s.Z.Dims()
	rows := mat.NewDense(problems[0].terms+1, sites, nil)
	problems[0].run(func(t int, field []float64, f *filter) bool {
		copy(f.residual, field) // that of zero coefficients, without gaps
		f.design(rows)
		gram := linalg.Gram(rows)
		for k, p := range problems {
			sums[k].add(gram, p.basis.RawRowView(t), sites)
		}
		return true
	})
	return sums
}

// autoregressions considers every autoregression in one basis. All are part of
// the largest, whose normal equations are sums.
func (s *search) autoregressions(functions *mat.Dense, sums *normal) {
	largest := s.largest(functions)
	s.meanSquare = sums.mse()
	all := termsOf(largest.orders.AR)
	var candidates []*candidate
	for lags := 1; lags <= s.lags; lags++ {
		for order := range len(s.Weights) + 1 {
			p := *largest
			p.orders = Orders{AR: tapered(lags, order)}
			p.terms = p.orders.count()
			var chosen []int
			for _, term := range termsOf(p.orders.AR) {
				chosen = append(chosen, slices.Index(all, term))
			}
			part := sums.subset(chosen)
			unknowns := part.solve(0)
			candidates = ranked(candidates, s.score(&p, unknowns, part.mseAfter(unknowns)))
		}
	}
	// Best first, since only a candidate that would win is checked for stability.
	for _, c := range candidates {
		s.consider(c)
	}
}

// ranked adds c to candidates, keeping them in ascending order of criterion.
func ranked(candidates []*candidate, c *candidate) []*candidate {
	candidates = append(candidates, c)
	for k := len(candidates) - 1; k > 0 && c.criterion < candidates[k-1].criterion; k-- {
		candidates[k], candidates[k-1] = candidates[k-1], c
	}
	return candidates
}

func (s *search) largest(functions *mat.Dense) *problem {
	return newProblem(s.Data, Orders{AR: tapered(s.lags, len(s.Weights))}, functions)
}

// tapered gives the first lag a spatial order, and the later ones at most order 1.
func tapered(lags, order int) []int {
	orders := slices.Repeat([]int{min(order, 1)}, lags)
	orders[0] = order
	return orders
}

func (s *search) score(p *problem, unknowns []float64, mse float64) *candidate {
	// The floor makes exact fits tie, so that the smallest wins.
	criterion := s.samples*math.Log(max(mse, 1e-10*s.meanSquare, 1e-300)) + float64(len(unknowns))*math.Log(max(s.samples, 3))
	return &candidate{p, unknowns, mse, criterion}
}

func (s *search) consider(c *candidate) {
	if (s.best == nil || c.criterion < s.best.criterion) && c.model(c.unknowns, c.mse).stable() {
		s.best = c
	}
}

// subset returns the normal equations of some of the terms.
func (n *normal) subset(terms []int) *normal {
	part, width := newNormal(len(terms), n.functions), n.functions
	part.squares, part.count = n.squares, n.count
	for a, from := range terms {
		copy(part.moments[a*width:][:width], n.moments[from*width:])
		for k := range width {
			for b, to := range terms {
				copy(part.products.RawRowView(a*width + k)[b*width:][:width], n.products.RawRowView(from*width + k)[to*width:])
			}
		}
	}
	return part
}

// effectiveSites estimates how many independent sites would carry as much information
// as z's, which is (tr C)²/tr C² for the covariance C of its changes: the effective
// number of spatial degrees of freedom (Bretherton et al. 1999). Counting every cell of
// a smooth field would always choose the largest model.
func effectiveSites(z *mat.Dense) float64 {
	steps, sites := z.Dims()
	half := steps / 2
	early, late := make([]float64, sites), make([]float64, sites)
	var own, shared float64
	for t := 1; t < half; t++ {
		floats.SubTo(early, z.RawRowView(t), z.RawRowView(t-1))
		floats.SubTo(late, z.RawRowView(half+t), z.RawRowView(half+t-1))
		own += linalg.Dot(early, early) * linalg.Dot(late, late)
		shared += linalg.Dot(early, late) * linalg.Dot(early, late)
	}
	if ratio := own / shared; ratio > 1 {
		return min(ratio, float64(sites))
	}
	return 1
}

// persistence is the last resort for data that every fitted model would carry off to infinity.
func persistence(data Data) *Model {
	steps, _ := data.Z.Dims()
	p := newProblem(data, Orders{AR: []int{0}}, expansion.Constant(steps))
	return p.model([]float64{1}, p.linearise([]float64{1}).mse())
}
