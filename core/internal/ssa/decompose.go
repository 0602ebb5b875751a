package ssa

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

const (
	// denseLimit is the longest window whose lag-covariance matrix is formed.
	denseLimit = 400
	// negligible is the share of the first eigenvalue below which another is rounding error.
	negligible = 1e-14
)

// decomposition holds the leading singular values and left singular vectors of
// a series' trajectory matrix, which is itself never formed.
type decomposition struct {
	y        []float64
	products *sequence.Products
	// The trajectory matrix is window × columns.
	window, columns int
	values          []float64
	// vectors has one row per value.
	vectors *mat.Dense
	// rank counts the values that are not zero, but is at least 1.
	rank int
	// correlations is nil until wCorrelations is called.
	correlations [][]float64
}

// decompose finds up to k components of y, which has no gaps.
func decompose(y []float64, window, k int) *decomposition {
	d := &decomposition{y: y, products: sequence.NewProducts(y), window: window, columns: len(y) - window + 1}
	k = min(k, window)
	var eigenvalues []float64
	if window <= denseLimit {
		eigen := linalg.NewEigen(d.lagProducts())
		eigenvalues, d.vectors = eigen.Values[:k], eigen.Vectors(k)
	} else {
		eigenvalues, d.vectors = linalg.Leading(d.apply, window, k, negligible, 3*k+90)
	}
	d.values, d.rank = make([]float64, k), 1
	for i, v := range eigenvalues {
		if v > negligible*eigenvalues[0] {
			d.values[i], d.rank = math.Sqrt(v), i+1
		}
	}
	if d.finite() && d.values[0] > 0 {
		d.subspaceIteration()
	}
	return d
}

// finite reports whether the series obeys a recurrence exactly, as sums of
// polynomials, exponentials and sinusoids do.
func (d *decomposition) finite() bool { return d.rank < min(len(d.values), d.columns) }

// lagProducts returns the lower triangle of X·Xᵀ. Along a diagonal, each sum
// differs from the one before by two terms.
func (d *decomposition) lagProducts() *mat.Dense {
	y, sums := d.y, mat.NewDense(d.window, d.window, nil)
	for lag, sum := range d.products.Correlate(y[:d.columns], d.window) {
		sums.Set(lag, 0, sum)
		for i := 1; i+lag < d.window; i++ {
			sum += y[i-1+d.columns]*y[i-1+lag+d.columns] - y[i-1]*y[i-1+lag]
			sums.Set(i+lag, i, sum)
		}
	}
	return sums
}

// apply returns u·X·Xᵀ.
func (d *decomposition) apply(u *mat.Dense) *mat.Dense {
	rows, _ := u.Dims()
	image := mat.NewDense(rows, d.window, nil)
	for i := range rows {
		image.SetRow(i, d.products.Correlate(d.products.Correlate(u.RawRowView(i), d.columns), d.window))
	}
	return image
}

// subspaceIteration refines the singular vectors by one step. Squaring X costs its
// small singular vectors half their digits, and this wins them back.
func (d *decomposition) subspaceIteration() {
	image := d.apply(linalg.Rows(d.vectors, 0, d.rank))
	for i := range d.rank {
		u := d.vectors.RawRowView(i)
		copy(u, image.RawRowView(i))
		for j := range 2 * i {
			earlier := d.vectors.RawRowView(j % i)
			linalg.Axpy(u, -linalg.Dot(u, earlier), earlier)
		}
		linalg.Scale(u, 1/floats.Norm(u, 2))
	}
}

// weight returns the number of times that step t appears in the trajectory matrix.
func (d *decomposition) weight(t int) float64 {
	return float64(min(t+1, len(d.y)-t, d.window, d.columns))
}

// reconstruct returns the diagonal average of the given elementary matrices' sum.
func (d *decomposition) reconstruct(group ...int) []float64 {
	sum := make([]float64, len(d.y))
	for _, i := range group {
		if i < d.rank {
			u := d.vectors.RawRowView(i)
			linalg.Axpy(sum, 1, d.products.Convolve(u, d.products.Correlate(u, d.columns)))
		}
	}
	for t := range sum {
		sum[t] /= d.weight(t)
	}
	return sum
}

// wCorrelations returns those of the leading components, at most Shown of them.
// A component that is zero is correlated with itself alone.
func (d *decomposition) wCorrelations() [][]float64 {
	if d.correlations != nil {
		return d.correlations
	}
	k := min(len(d.values), Shown)
	unit := mat.NewDense(k, len(d.y), nil)
	for i := range min(k, d.rank) {
		row := unit.RawRowView(i)
		for t, v := range d.reconstruct(i) {
			row[t] = v * math.Sqrt(d.weight(t))
		}
		if norm := math.Sqrt(linalg.Dot(row, row)); norm > 0 {
			linalg.Scale(row, 1/norm)
		}
	}
	products, rows := linalg.Gram(unit), make([][]float64, k)
	for i := range rows {
		rows[i] = products.RawRowView(i)
		for j, r := range rows[i] {
			rows[i][j] = max(-1, min(1, r))
		}
		rows[i][i] = 1
	}
	d.correlations = rows
	return rows
}
