package predictor

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// blocks is the number of stretches of the record that cross-validation leaves
// out in turn. Each must be long beside the fields' memory.
const blocks = 8

// regression is a ridge regression of the target's next steps on its own features,
// and a second on those and a predictor's. Pairs from a forecast's own season count for more.
type regression struct {
	// features is steps × features, the target's own first. Row t draws on steps up to t.
	features *mat.Dense
	own      int
	// future holds in row t the target's scores at each lead after step t, and zero where they are unknown.
	future *mat.Dense
	// steps are those to learn from, ascending.
	steps               []int
	phases              prep.Phases
	seasonality         float64
	ownPenalty, penalty float64
}

// block returns the steps of block b.
func (r *regression) block(b int) []int {
	return r.steps[b*len(r.steps)/blocks : (b+1)*len(r.steps)/blocks]
}

// sums returns, for each phase, Fᵀ·[F Y] over those of the steps that lie in it,
// where F is the features and Y the future.
func (r *regression) sums(steps []int) []*mat.Dense {
	p, width := r.features.RawMatrix().Cols, r.features.RawMatrix().Cols+r.future.RawMatrix().Cols
	rows, sums := make([][]float64, r.phases.Count), make([]*mat.Dense, r.phases.Count)
	for _, t := range steps {
		phase := r.phases.Of(t)
		rows[phase] = append(append(rows[phase], r.features.RawRowView(t)...), r.future.RawRowView(t)...)
	}
	for phase, data := range rows {
		if data == nil {
			data = make([]float64, width) // a matrix cannot be empty
		}
		samples := mat.NewDense(len(data)/width, width, data)
		sums[phase] = mat.DenseCopyOf(linalg.TMul(linalg.Columns(samples, 0, p), samples))
	}
	return sums
}

// solution is both regressions for one phase. They are nested, so the corner of
// the larger one's Cholesky factor is the smaller one's.
type solution struct {
	own           int
	factor, cross *mat.Dense
}

func (r *regression) solve(sums []*mat.Dense, phase int) *solution {
	sum := model.WeightedSum(sums, model.SeasonWeights(r.phases, phase, r.seasonality))
	p, width := sum.Dims()
	for i := range p {
		if i < r.own {
			sum.RawRowView(i)[i] += r.ownPenalty
		} else {
			sum.RawRowView(i)[i] += r.penalty
		}
	}
	return &solution{r.own, linalg.Ridge(linalg.Corner(sum, p, p), 0), linalg.Columns(sum, p, width)}
}

// forecast overwrites without with the forecast from the own features alone, and
// extra with what the predictor's add to it.
func (s *solution) forecast(without, extra, features []float64) {
	all, own := append([]float64(nil), features...), append([]float64(nil), features[:s.own]...)
	linalg.Solve(s.factor, all)
	linalg.Solve(s.factor, own)
	linalg.Axpy(all[:s.own], -1, own)
	clear(without)
	clear(extra)
	linalg.AddRows(without, own, s.cross)
	linalg.AddRows(extra, all, s.cross)
}

// crossValidate returns what the smaller regression misses of the future, and
// what the larger one adds, each step by a fit to the other blocks. Both have the shape of future.
func (r *regression) crossValidate() (miss, extra *mat.Dense) {
	rows, width := r.future.Dims()
	miss, extra = mat.NewDense(rows, width, nil), mat.NewDense(rows, width, nil)
	total := r.sums(r.steps)
	for b := range blocks {
		others, solutions := r.sums(r.block(b)), make([]*solution, r.phases.Count)
		for phase, sum := range others {
			linalg.Scale(sum.RawMatrix().Data, -1)
			linalg.Axpy(sum.RawMatrix().Data, 1, total[phase].RawMatrix().Data)
		}
		for _, t := range r.block(b) {
			phase := r.phases.Of(t)
			if solutions[phase] == nil {
				solutions[phase] = r.solve(others, phase)
			}
			solutions[phase].forecast(miss.RawRowView(t), extra.RawRowView(t), r.features.RawRowView(t))
			linalg.Scale(miss.RawRowView(t), -1)
			linalg.Axpy(miss.RawRowView(t), 1, r.future.RawRowView(t))
		}
	}
	return miss, extra
}

// window is a feature of a series: its mean over span steps, that many steps back, times a weight.
type window struct {
	back, span int
	weight     float64
}

// describe writes the windows of each column of scores, whitened halfway over
// the first train rows, side by side into dst.
func describe(dst, scores *mat.Dense, train int, windows []window) {
	steps, k := scores.Dims()
	scales, mean := model.Whitening(linalg.Rows(scores, 0, train), 0.5), make([]float64, k)
	for t := range steps {
		for i, w := range windows {
			clear(mean)
			for s := max(0, t-w.back-w.span+1); s <= t-w.back; s++ {
				linalg.Axpy(mean, w.weight/math.Min(float64(w.span), float64(t-w.back+1)), scores.RawRowView(s))
			}
			linalg.AddProduct(dst.RawRowView(t)[i*k:][:k], mean, scales)
		}
	}
}
