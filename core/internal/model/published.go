package model

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/arnn"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// The thesis names its models after what they summarise, so TPCA works in S mode.
const (
	tpcaMode = pca.S
	spcaMode = pca.T
)

// mostPublishedLeads bounds a recursion that does one PCA per lead.
const mostPublishedLeads = 120

// publishedPCA is the TPCA or SPCA of Amao Suxo (2018) as printed: a PCA of the
// correlation matrix, a periodic multiresolution analysis of each component, and
// one net per band. The analysis lets each band value see later observations, so
// the fit is far better than the forecast.
type publishedPCA struct{ mode pca.Mode }

// factors is x ≈ series·patterns + rest, where rest is the historical mean of
// what the kept components miss.
type factors struct {
	series, patterns *mat.Dense
	rest             []float64
}

type publishedFit struct {
	publishedPCA
	d       *Data
	family  wavelet.Family
	levels  int
	factors factors
	nets    [][]*arnn.Model // by component and band
}

func (p publishedPCA) Fit(ctx context.Context, d *Data) (Fitted, error) {
	if d.Horizon > mostPublishedLeads {
		return nil, fault.Of(fault.PublishedTooFar, "limit", mostPublishedLeads)
	}
	f := &publishedFit{publishedPCA: p, d: d, family: cmp.Or(d.Family, "c6"), levels: cmp.Or(d.Levels, 2)}
	f.factors = f.factor(f.matrix(d.Train, 0), nil)
	k, _ := f.factors.patterns.Dims()
	var lags, hidden []int
	for i := range k {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		task.Report(ctx, "Fitting the components", float64(i)/float64(k))
		var nets []*arnn.Model
		for b, band := range f.bands(f.factors, i) {
			// The thesis has no decay; this little keeps a net from dividing by zero.
			net := arnn.Fit(band, arnn.Options{Lags: arnn.Choose, Hidden: arnn.Choose, Decay: 1e-3, Iterations: 12, Seed: d.seed(i<<8 | b)})
			nets, lags, hidden = append(nets, net), append(lags, net.Lags), append(hidden, net.Hidden)
		}
		f.nets = append(f.nets, nets)
	}
	d.detail("lags", lags)
	d.detail("hidden", hidden)
	d.detail("wavelet", map[string]any{"family": string(f.family), "levels": f.levels})
	d.Notes.Add(note.OptimisticFit)
	return f, nil
}

// offset returns what must be added to Z to give the matrix that is analysed.
// In T mode the mean map is part of the signal.
func (f *publishedFit) offset() []float64 {
	if f.mode == pca.T {
		return f.d.Means()
	}
	return make([]float64, f.d.Width())
}

// matrix returns the first steps maps, with room for more.
func (f *publishedFit) matrix(steps, room int) *mat.Dense {
	x := repeated(f.offset(), steps+room)
	for t := range steps {
		linalg.Axpy(x.RawRowView(t), 1, f.d.Z.RawRowView(t))
	}
	return x
}

// factor projects x on the eigenvectors of its correlation matrix. Given the
// patterns of an earlier step, it keeps as many, with the same signs.
func (f *publishedFit) factor(x, earlier *mat.Dense) factors {
	standard := mat.DenseCopyOf(x)
	variables := pca.Center(standard, f.mode, true)
	if f.mode == pca.T {
		standard = linalg.Transpose(standard)
	}
	spectrum := pca.Decompose(standard, f.d.componentLimit()+1, patternTolerance)
	var k int
	if earlier == nil {
		k = f.d.componentCount(spectrum, variables)
	} else {
		k, _ = earlier.Dims()
	}

	var result factors
	if vectors := spectrum.Patterns(k); f.mode == pca.T {
		result = factors{series: linalg.Transpose(vectors), patterns: linalg.Mul(vectors, x)}
	} else {
		result = factors{series: linalg.MulT(x, vectors), patterns: vectors}
	}
	steps, cells := x.Dims()
	for i := 0; earlier != nil && i < k; i++ {
		if linalg.Dot(result.patterns.RawRowView(i), earlier.RawRowView(i)) < 0 {
			linalg.Scale(result.patterns.RawRowView(i), -1)
			for t := range steps {
				result.series.Set(t, i, -result.series.At(t, i))
			}
		}
	}
	mean := make([]float64, k)
	trailingMean(mean, result.series, steps, steps)
	linalg.Scale(mean, -1)
	result.rest = make([]float64, cells)
	trailingMean(result.rest, x, steps, steps)
	linalg.AddRows(result.rest, mean, result.patterns)
	return result
}

func (f *publishedFit) bands(of factors, i int) [][]float64 {
	return wavelet.MODWT(mat.Col(nil, i, of.series), f.family, f.levels).Bands()
}

// Predict forecasts the components once, and then, lead by lead, adds a map to
// the data and redoes the PCA that turns the next forecast into a map.
func (f *publishedFit) Predict(origin, horizon int) *mat.Dense {
	x, current := f.matrix(origin, horizon), f.factors
	if origin != f.d.Train {
		current = f.factor(linalg.Rows(x, 0, origin), current.patterns)
	}
	ahead := mat.NewDense(len(f.nets), horizon, nil)
	for i, nets := range f.nets {
		for b, band := range f.bands(current, i) {
			linalg.Axpy(ahead.RawRowView(i), 1, nets[b].Predict(band, horizon))
		}
	}
	maps := repeated(f.offset(), horizon)
	for h := range horizon {
		if h > 0 {
			current = f.factor(linalg.Rows(x, 0, origin+h), current.patterns)
		}
		next := slices.Clone(current.rest)
		linalg.AddRows(next, mat.Col(nil, h, ahead), current.patterns)
		x.SetRow(origin+h, next)
		linalg.Axpy(next, -1, maps.RawRowView(h))
		maps.SetRow(h, next)
	}
	return maps
}

// InSample replaces the kept components by the nets' fits and, as the thesis
// does, leaves the other components as they were observed.
func (f *publishedFit) InSample() *mat.Dense {
	misses := linalg.Transpose(f.factors.series)
	for i, nets := range f.nets {
		linalg.Scale(misses.RawRowView(i), -1)
		for b, band := range f.bands(f.factors, i) {
			linalg.Axpy(misses.RawRowView(i), 1, nets[b].Fitted(band))
		}
	}
	maps := linalg.TMul(misses, f.factors.patterns)
	for t := range f.d.Train {
		linalg.Axpy(maps.RawRowView(t), 1, f.d.Z.RawRowView(t))
	}
	return maps
}
