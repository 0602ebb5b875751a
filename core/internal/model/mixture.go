package model

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Mixture is a weighted sum of members' forecasts from one origin. Those on the
// same patterns are summed as scores, so that only their sum is turned into maps.
type Mixture struct {
	origin  int
	columns []int
	maps    *mat.Dense
	sums    []scoreSum
}

// scoreSum is the part of a mixture that lies on one basis. loadings are its patterns at the mixture's columns.
type scoreSum struct {
	basis            *basis
	scores, loadings *mat.Dense
}

// NewMixture starts a sum in maps, horizon × cells, which it clears. Each member's own forecast is wanted only at some columns.
func NewMixture(maps *mat.Dense, origin int, columns []int) *Mixture {
	clear(maps.RawMatrix().Data)
	return &Mixture{origin: origin, columns: columns, maps: maps}
}

// Add adds a member with a weight, and returns its own forecast, horizon × the mixture's columns.
func (x *Mixture) Add(member Fitted, weight float64) *mat.Dense {
	horizon := x.maps.RawMatrix().Rows
	inner, ok := member.(interface{ patterned() Patterned })
	if !ok {
		return x.addMaps(member.Predict(x.origin, horizon), weight)
	}
	f := inner.patterned()
	sum, scores := x.sumOn(f.basis), f.scores(x.origin, horizon)
	k := scores.RawMatrix().Cols
	for h := range horizon {
		linalg.Axpy(sum.scores.RawRowView(h)[:k], weight, scores.RawRowView(h))
	}
	own := linalg.Mul(scores, linalg.Rows(sum.loadings, 0, k))
	if !f.adds {
		linalg.Axpy(own.RawMatrix().Data, 1, x.addMaps(f.basis.carried(x.origin, horizon), weight).RawMatrix().Data)
	}
	return own
}

// Finish completes the sum in the maps that it was started in.
func (x *Mixture) Finish() {
	for _, sum := range x.sums {
		sum.basis.expand(x.maps, sum.scores)
	}
}

func (x *Mixture) addMaps(maps *mat.Dense, weight float64) *mat.Dense {
	for h := 0; weight > 0 && h < maps.RawMatrix().Rows; h++ {
		linalg.Axpy(x.maps.RawRowView(h), weight, maps.RawRowView(h))
	}
	return AtColumns(maps, x.columns)
}

func (x *Mixture) sumOn(b *basis) scoreSum {
	i := slices.IndexFunc(x.sums, func(sum scoreSum) bool { return sum.basis == b })
	if i < 0 {
		i = len(x.sums)
		x.sums = append(x.sums, scoreSum{b, mat.NewDense(x.maps.RawMatrix().Rows, b.size(), nil), AtColumns(b.patterns, x.columns)})
	}
	return x.sums[i]
}

// AtColumns returns some columns of maps.
func AtColumns(maps *mat.Dense, columns []int) *mat.Dense {
	picked := mat.NewDense(maps.RawMatrix().Rows, len(columns), nil)
	for h := range maps.RawMatrix().Rows {
		from, to := maps.RawRowView(h), picked.RawRowView(h)
		for i, column := range columns {
			to[i] = from[column]
		}
	}
	return picked
}
