package cluster

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/task"
)

// euclidean returns the squared distances between the rows of x, which it centres in place.
func euclidean(ctx context.Context, x *mat.Dense) (pairs, error) {
	// Distances come from dot products, which a large common offset would drown.
	n, width := x.Dims()
	first := append(make([]float64, 0, width), x.RawRowView(0)...)
	norms := make([]float64, n)
	for i := range n {
		row := x.RawRowView(i)
		linalg.Axpy(row, -1, first)
		norms[i] = linalg.Dot(row, row)
	}
	const block = 128
	distances := newPairs(n)
	for from := 0; from < n; from += block {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		task.Report(ctx, "distances", float64(from*from)/float64(n*n))
		to := min(from+block, n)
		products := linalg.MulT(linalg.Rows(x, from, to), linalg.Rows(x, 0, to))
		for i := from; i < to; i++ {
			for j, product := range products.RawRowView(i - from)[:i] {
				// What is left of equal rows is rounding.
				if d := norms[i] + norms[j] - 2*product; d > 1e-13*norms[i] {
					distances[i][j] = d
				}
			}
		}
	}
	return distances, nil
}

// warped returns the squared dynamic-time-warping distances between the rows of x.
func warped(ctx context.Context, x *mat.Dense, band int) (pairs, error) {
	n, _ := x.Dims()
	return task.Gather(ctx, "distances", n, func(_ context.Context, i int) ([]float64, error) {
		row := make([]float64, i)
		for j := range row {
			row[j] = dtw(x.RawRowView(i), x.RawRowView(j), band)
		}
		return row, nil
	})
}

// dtw returns the least sum of squared differences over the alignments of two
// series of one length that pair no steps more than band apart (Sakoe and Chiba 1978).
func dtw(a, b []float64, band int) float64 {
	// costs[k] is that of the best alignment ending at (i, i-band+k), for the latest i.
	costs := make([]float64, 2*band+2)
	for k := range costs {
		costs[k] = math.Inf(1)
	}
	costs[band] = 0
	for i, v := range a {
		from, to := max(i-band, 0), min(i+band+1, len(b))
		warpRow(costs[from-i+band:], b[from:to], v)
	}
	return costs[band]
}

// warpRow advances the costs by one step of the first series, whose value is v.
func warpRow(costs, b []float64, v float64) {
	above := costs[1:][:len(b)]
	costs = costs[:len(b)]
	left := math.Inf(1)
	for k, w := range b {
		left = least(left, least(costs[k], above[k])) + (v-w)*(v-w)
		costs[k] = left
	}
}

// least is min without its care for NaN, which in wasm costs a call.
func least(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
