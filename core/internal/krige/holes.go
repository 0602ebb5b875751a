package krige

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

// fillHoles predicts the mapped targets that are NaN because every site of their
// own system is missing. Steps in a row that lack the same sites have the same
// holes, and share the work.
func (p *part) fillHoles(ctx context.Context, mean, variance *mat.Dense, targets *space.Sites, first int) error {
	steps, _ := mean.Dims()
	sameGap := func(a, b float64) bool { return math.IsNaN(a) == math.IsNaN(b) }
	for from, to := 0, 0; from < steps; from = to {
		to = from + 1
		if !floats.HasNaN(mean.RawRowView(from)) {
			continue
		}
		for to < steps && slices.EqualFunc(p.z.RawRowView(first+from), p.z.RawRowView(first+to), sameGap) {
			to++
		}
		s := p.distantSystem(first+from, first+to)
		if s == nil {
			continue
		}
		holes, _ := splitAtGaps(mean.RawRowView(from))
		for batch := range slices.Chunk(holes, batchSize) {
			task.Report(ctx, "kriging", 1)
			s.predict(linalg.Rows(mean, from, to), linalg.Rows(variance, from, to), targets, batch, 0)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// distantSystem returns a system for steps from to to-1, which lack the same
// sites, or nil if they lack all. From afar only the field's broad shape can be
// told, so its sites are spread over those that are present.
func (p *part) distantSystem(from, to int) *system {
	_, present := splitAtGaps(p.z.RawRowView(from))
	if present == nil {
		return nil
	}
	sites := p.mapped.Subset(present).Spread(localSize)
	for k, i := range sites {
		sites[k] = present[i]
	}
	return (&part{z: linalg.Rows(p.z, from, to), model: p.model, mapped: p.mapped}).system(sites)
}

// splitAtGaps returns the indices of the values that are NaN, and of the rest.
func splitAtGaps(values []float64) (missing, present []int) {
	for i, v := range values {
		if math.IsNaN(v) {
			missing = append(missing, i)
		} else {
			present = append(present, i)
		}
	}
	return missing, present
}
