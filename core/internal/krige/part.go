package krige

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/deform"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// wholeLimit is the largest network in which every site informs every target.
	// In a larger one a target uses the localSize sites round its nearest.
	wholeLimit = 200
	localSize  = 40
	// batchSize targets are predicted at once, which bounds the memory of their weights.
	batchSize = 2048
	// samePlace, in ranges, is a distance that only rounding can have made.
	samePlace = 1e-12
)

// part is a steps × sites field with one covariance.
type part struct {
	z      *mat.Dense
	model  *deform.Model
	mapped *space.Sites
}

func fitPart(ctx context.Context, z *mat.Dense, sites *space.Sites, options deform.Options) (*part, error) {
	options.Contrasts = true
	model, err := deform.Fit(ctx, z, sites, options)
	if err != nil {
		return nil, err
	}
	return &part{z: z, model: model, mapped: model.Map(sites)}, nil
}

// work estimates the multiply-adds of predicting z at some targets from step first on.
func work(z *mat.Dense, targets, first int) float64 {
	steps, n := z.Dims()
	size, systems := float64(n), 1.0
	if n > wholeLimit {
		size, systems = localSize, float64(min(n, targets))
	}
	// The means have systems and weights of their own.
	total := 2 * (systems*2*size*size*size + float64(targets)*size*(size+100))
	for t := first; t < steps; t++ {
		missing := 0.0
		for _, value := range z.RawRowView(t) {
			if math.IsNaN(value) {
				missing += size / float64(n)
			}
		}
		total += float64(targets)*(size+missing*missing/2) + systems*(10*size+missing*missing*missing/6)
	}
	return total
}

// system is a set of sites that serves some targets.
type system struct {
	*part
	sites     []int
	places    *space.Sites
	precision *deform.Precision
}

func (p *part) system(sites []int) *system {
	places := p.mapped.Subset(sites)
	return &system{part: p, sites: sites, places: places, precision: p.model.Precision(places)}
}

// systems calls visit with each system and the mapped targets that it serves.
func (p *part) systems(targets *space.Sites, visit func(s *system, served []int) error) error {
	tree, size := space.NewTree(p.mapped), p.mapped.Len()
	byHub := make([][]int, size)
	for i := range targets.Len() {
		hub := 0
		if size > wholeLimit {
			hub = tree.Nearest(targets, i, 1)[0]
		}
		byHub[hub] = append(byHub[hub], i)
	}
	if size > wholeLimit {
		size = localSize
	}
	for hub, served := range byHub {
		if served == nil {
			continue
		}
		if err := visit(p.system(tree.Nearest(p.mapped, hub, size)), served); err != nil {
			return err
		}
	}
	return nil
}

// steps calls visit with the system's values at each step from first, gaps
// filled; gaps is nil if there is no value to fill them from.
func (s *system) steps(first int, visit func(t int, field []float64, gaps *deform.Gaps)) {
	steps, _ := s.z.Dims()
	field := make([]float64, len(s.sites))
	var gaps *deform.Gaps
	for t := first; t < steps; t++ {
		row := s.z.RawRowView(t)
		for k, i := range s.sites {
			field[k] = row[i]
		}
		gaps = s.precision.Fill(field, gaps)
		visit(t, field, gaps)
	}
}

func (p *part) predict(ctx context.Context, targets *space.Sites, first int) (mean, variance *mat.Dense, err error) {
	steps, _ := p.z.Dims()
	mean, variance = mat.NewDense(steps-first, targets.Len(), nil), mat.NewDense(steps-first, targets.Len(), nil)
	targets = p.model.Map(targets)
	done := 0
	err = p.systems(targets, func(s *system, served []int) error {
		for batch := range slices.Chunk(served, batchSize) {
			task.Report(ctx, "kriging", float64(done)/float64(targets.Len()))
			s.predict(mean, variance, targets, batch, first)
			done += len(batch)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, nil, err
	}
	return mean, variance, p.fillHoles(ctx, mean, variance, targets, first)
}

// predict fills the batch's columns of mean and variance. Kriging from a field
// whose gaps are filled with their expectations equals kriging from the sites
// present, so one set of weights serves every step.
func (s *system) predict(mean, variance *mat.Dense, targets *space.Sites, batch []int, first int) {
	weights, complete := s.weights(targets, batch)
	values, variances := make([]float64, len(batch)), make([]float64, len(batch))
	var previous *deform.Gaps
	s.steps(first, func(t int, field []float64, gaps *deform.Gaps) {
		meanRow, varianceRow := mean.RawRowView(t-first), variance.RawRowView(t-first)
		linalg.MulVec(values, weights, field)
		for k, i := range batch {
			switch {
			case gaps == nil:
				values[k], variances[k] = math.NaN(), math.NaN()
			case gaps != previous:
				variances[k] = (s.model.Variance + s.model.Nugget) * (complete[k] + gaps.Variance(weights.RawRowView(k)))
			}
			meanRow[i], varianceRow[i] = values[k], variances[k]
		}
		previous = gaps
	})
}

// weights returns the ordinary kriging weights, a row for each target, and the
// error variances of a field with variance 1 and no gaps.
func (s *system) weights(targets *space.Sites, batch []int) (*mat.Dense, []float64) {
	correlations := mat.NewDense(len(batch), len(s.sites), nil)
	for k, i := range batch {
		row, matched := correlations.RawRowView(k), false
		for j := range row {
			distance := targets.DistanceTo(i, s.places, j)
			if row[j] = s.model.Correlation(distance); distance < samePlace*s.model.Range && !matched {
				row[j], matched = 1, true
			}
		}
	}
	p := s.precision
	weights, variances := linalg.MulT(correlations, p.Q), make([]float64, len(batch))
	for k := range batch {
		c, w := correlations.RawRowView(k), weights.RawRowView(k)
		variances[k] = max(1-linalg.Dot(c, w)-2*linalg.Dot(c, p.Level)+p.LevelVariance, 0)
		linalg.Axpy(w, 1, p.Level)
	}
	return weights, variances
}

// leaveOut calls visit with the error, and its variance, of predicting chosen[k] from
// the other sites, at every step where it and another have values. Both follow from its
// row of the precision matrix, with no system to solve again (Dubrule 1983).
func (p *part) leaveOut(chosen []int, visit func(k int, e, variance float64)) {
	_ = p.systems(p.mapped.Subset(chosen), func(s *system, served []int) error {
		positions := make([]int, len(served))
		for n, k := range served {
			positions[n] = slices.Index(s.sites, chosen[k])
		}
		s.steps(0, func(t int, field []float64, gaps *deform.Gaps) {
			if gaps == nil || len(gaps.Missing) == len(field)-1 {
				return
			}
			for n, k := range served {
				// A site can be crowded out of its own system by many others at the same place.
				if j := positions[n]; j >= 0 && !math.IsNaN(p.z.At(t, chosen[k])) {
					row := s.precision.Q.RawRowView(j)
					own := row[j] - gaps.Variance(row)
					visit(k, linalg.Dot(row, field)/own, (p.model.Variance+p.model.Nugget)/own)
				}
			}
		})
		return nil
	})
}
