// Package deform fits an exponential spatial covariance by maximum likelihood, either
// in the plane of the data or in a plane deformed by monotone wavelet maps so that the
// field is isotropic there (Sampson and Guttorp 1992; Chen 2023, chapter 4).
package deform

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

// MaxSites is the most sites that enter the likelihood, whose cost is cubic in them.
const MaxSites = 150

// Options choose a covariance.
type Options struct {
	// Wavelet expands the deformation. If it is empty there is none.
	Wavelet expansion.Family
	// Levels is the paper's J: the wavelets have scales 0 to J.
	Levels int
	// Contrasts gives every step an unknown level, and fits only to the differences
	// between sites (restricted maximum likelihood), as ordinary kriging needs.
	Contrasts bool
}

// Model is the covariance Variance·exp(−distance/Range), plus Nugget between a
// site and itself. Distances are between sites that have been through Map.
type Model struct {
	Variance, Range, Nugget float64
	// Used lists the sites that entered the likelihood.
	Used []int

	share  float64 // the nugget's share of the total variance, known even if that is zero
	sites  *space.Sites
	sample *mat.Dense // the covariance of the used sites
	plane  *plane     // nil without a deformation
}

// Fit estimates a covariance from z, a steps × sites matrix of fields with mean
// zero and NaN for gaps. There must be two distinct sites, and a value at each.
func Fit(ctx context.Context, z *mat.Dense, sites *space.Sites, options Options) (*Model, error) {
	used := chooseSites(sites)
	m := &Model{Used: used, sites: sites.Subset(used)}
	flat := newStationary(m.sites)
	l := newLikelihood(columns(z, used), options.Contrasts)
	stage := 0.2
	if options.Wavelet == "" {
		stage = 1
	}
	x, err := l.maximize(task.Span(ctx, 0, stage), flat, make([]float64, 2))
	if err != nil {
		return nil, err
	}
	m.Range = flat.rangeAt(x[1:])

	var fitted geometry = flat
	if options.Wavelet != "" {
		w := newWarp(m.sites, options, m.Range)
		if x, err = l.maximize(task.Span(ctx, stage, 1), w, append(x[:1], make([]float64, w.size())...)); err != nil {
			return nil, err
		}
		fitted = w
		m.plane, m.Range = w.procrustes(x[1:])
	}
	m.share, m.sample = nuggetShare(x[0]), l.sample
	total := l.variance(l.precision(fitted, x))
	m.Variance, m.Nugget = total*(1-m.share), total*m.share
	return m, nil
}

// Map returns sites in the plane where the covariance is isotropic. A deformed
// plane has the spread of the fitted sites and lies as close to them as turning
// or mirroring can bring it; for geographic sites its unit is the kilometre.
func (m *Model) Map(sites *space.Sites) *space.Sites {
	if m.plane == nil {
		return sites
	}
	u, v := m.plane.apply(m.sites.Flatten(sites))
	return space.New(u, v, false)
}

// Folded reports whether the deformation's Jacobian changes sign among the
// sites. Each of its parts is monotone, but their sums need not be one-to-one.
func (m *Model) Folded() bool { return m.plane != nil && m.plane.warp.folded() }

// Correlation returns the correlation of two different sites a mapped distance apart.
func (m *Model) Correlation(distance float64) float64 {
	return (1 - m.share) * math.Exp(-distance/m.Range)
}

// CorrelationMSE compares the sample correlations of all pairs of used sites with
// exp(−distance/Range), as the paper does, and with the model's own correlation,
// which the nugget lowers.
func (m *Model) CorrelationMSE() (paper, withNugget float64) {
	mapped, n := m.Map(m.sites), len(m.Used)
	for i := range n {
		for j := range i {
			observed := m.sample.At(i, j) / math.Sqrt(m.sample.At(i, i)) / math.Sqrt(m.sample.At(j, j))
			modelled := m.Correlation(mapped.Distance(i, j))
			bare := modelled / (1 - m.share)
			paper += (observed - bare) * (observed - bare)
			withNugget += (observed - modelled) * (observed - modelled)
		}
	}
	return 2 * paper / float64(n*n), 2 * withNugget / float64(n*n)
}

// Precision returns the inverse correlation of mapped sites whose level is unknown.
func (m *Model) Precision(mapped *space.Sites) *Precision {
	correlation := mat.NewDense(mapped.Len(), mapped.Len(), nil)
	fillSymmetric(correlation, 1, func(i, j int) float64 { return m.Correlation(mapped.Distance(i, j)) })
	return newPrecision(correlation, true)
}

// chooseSites returns all the sites, or else some that are spread evenly and the
// nearest neighbours of a few, since only close pairs reveal the nugget.
func chooseSites(sites *space.Sites) []int {
	if sites.Len() <= MaxSites {
		return sequence.Indices(sites.Len())
	}
	chosen, tree := sites.Spread(MaxSites*3/4), space.NewTree(sites)
	for _, i := range slices.Backward(chosen) {
		for _, j := range tree.Nearest(sites, i, 2) {
			if len(chosen) < MaxSites && !slices.Contains(chosen, j) {
				chosen = append(chosen, j)
			}
		}
	}
	slices.Sort(chosen)
	return chosen
}

func columns(z *mat.Dense, chosen []int) *mat.Dense {
	steps, _ := z.Dims()
	part := mat.NewDense(steps, len(chosen), nil)
	for t := range steps {
		from, to := z.RawRowView(t), part.RawRowView(t)
		for k, i := range chosen {
			to[k] = from[i]
		}
	}
	return part
}

func fillSymmetric(a *mat.Dense, diagonal float64, below func(i, j int) float64) {
	raw := a.RawMatrix()
	for i := range raw.Rows {
		for j := range i {
			value := below(i, j)
			raw.Data[i*raw.Stride+j], raw.Data[j*raw.Stride+i] = value, value
		}
		raw.Data[i*raw.Stride+i] = diagonal
	}
}
