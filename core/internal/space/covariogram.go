package space

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// A covariogram measures the distances of about pairBudget pairs and makes about
// productBudget products, so that a large grid costs no more than a small one.
const (
	pairBudget    = 3_000_000
	productBudget = 1_000_000_000
	leastAnchors  = 32
	leastPerBin   = 100
)

// Covariogram is the empirical covariance by distance and time lag.
type Covariogram struct {
	// Distances are the mean distances of the bins' pairs. The first bin pairs each
	// site with itself. Bins without a pair are left out.
	Distances []float64
	// Covariance is indexed by time lag, from 0, and bin. It is NaN where gaps leave no product.
	Covariance [][]float64
	// Pairs counts the pairs of sites used in each bin.
	Pairs []int
	// Sampled says that they are a random sample of all the pairs.
	Sampled bool
}

type pair struct{ i, j int32 }

// NewCovariogram averages products of z, which is steps × sites with mean zero
// and NaN for gaps, at time lags of either sign up to lags. The bins after the
// first divide the distances up to reach equally.
func NewCovariogram(z *mat.Dense, sites *Sites, bins, lags int, reach float64) *Covariogram {
	steps, _ := z.Dims()
	perBin := max(int(productBudget/(float64(steps)*float64(2*lags+1)*float64(bins))), leastPerBin)
	c := &Covariogram{Covariance: make([][]float64, lags+1)}
	binned := c.samplePairs(sites, bins, perBin, reach)
	series := linalg.Transpose(z)
	for _, pairs := range binned {
		if len(pairs) == 0 {
			continue
		}
		distance, sums, counts := 0.0, make([]float64, lags+1), make([]float64, lags+1)
		for _, p := range pairs {
			distance += sites.Distance(int(p.i), int(p.j))
			a, b := series.RawRowView(int(p.i)), series.RawRowView(int(p.j))
			for lag := range sums {
				forward, n := dotOfPresent(a[lag:], b)
				backward, m := dotOfPresent(b[lag:], a)
				sums[lag], counts[lag] = sums[lag]+forward+backward, counts[lag]+float64(n+m)
			}
		}
		c.Distances, c.Pairs = append(c.Distances, distance/float64(len(pairs))), append(c.Pairs, len(pairs))
		for lag, sum := range sums {
			c.Covariance[lag] = append(c.Covariance[lag], sum/counts[lag])
		}
	}
	return c
}

// samplePairs returns up to perBin pairs in each bin, by reservoir sampling (Vitter
// 1985) among the pairs that include one of some random sites.
func (c *Covariogram) samplePairs(sites *Sites, bins, perBin int, reach float64) [][]pair {
	n := sites.Len()
	random := rand.New(rand.NewPCG(1, 1))
	order := random.Perm(n)
	binned, seen := make([][]pair, bins), make([]int, bins)
	offer := func(bin, i, j int) {
		p := pair{int32(i), int32(j)}
		if seen[bin]++; seen[bin] <= perBin {
			binned[bin] = append(binned[bin], p)
		} else if slot := random.IntN(seen[bin]); slot < perBin {
			binned[bin][slot] = p
		}
	}
	for i := range n {
		binned[0] = append(binned[0], pair{int32(i), int32(i)})
	}
	anchors := min(max(2*pairBudget/n, leastAnchors), n)
	for k, i := range order[:anchors] {
		for _, j := range order[k+1:] {
			// A distance on the edge of two bins, as is common on grids, goes in the nearer whatever the rounding.
			if position := sites.Distance(i, j)/reach - 1e-9; position < 1 {
				offer(1+int(position*float64(bins-1)), i, j)
			}
		}
	}
	c.Sampled = anchors < n || slices.Max(seen) > perBin
	return binned
}

// dotOfPresent returns the sum of those a[t]·b[t] that are not NaN, and their number.
func dotOfPresent(a, b []float64) (sum float64, count int) {
	if sum = linalg.Dot(a, b); !math.IsNaN(sum) {
		return sum, len(a)
	}
	sum = 0
	for t, value := range a {
		if product := value * b[t]; !math.IsNaN(product) {
			sum, count = sum+product, count+1
		}
	}
	return sum, count
}
