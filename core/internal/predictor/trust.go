package predictor

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// leadWidth is the range, in log lead, over which leads share their evidence.
const leadWidth = 0.8

// trial is a regression and its cross-validated forecasts.
type trial struct {
	*regression
	source      int
	miss, extra *mat.Dense
	verdict
}

// verdict is how a predictor's additions compare with the errors that they should mend.
type verdict struct {
	// slope is, for each lead, that of the errors on the additions. trust is that
	// less one standard error, within 0 to 1, so that chance seldom earns any.
	slope, trust []float64
	// saved is the fall in the sum of squared errors that this trust brings, of errors.
	saved, errors float64
}

// judge sets the verdict.
func (r *trial) judge(t *target) {
	gains, sizes := mat.NewDense(t.leads, blocks, nil), mat.NewDense(t.leads, blocks, nil)
	v := verdict{slope: make([]float64, t.leads), trust: make([]float64, t.leads)}
	for b := range blocks {
		for _, step := range r.block(b) {
			for lead := range t.leads {
				if t.knows(step + lead + 1) {
					miss, extra := t.atLead(r.miss.RawRowView(step), lead), t.atLead(r.extra.RawRowView(step), lead)
					gains.RawRowView(lead)[b] += linalg.Dot(extra, miss)
					sizes.RawRowView(lead)[b] += linalg.Dot(extra, extra)
					v.errors += linalg.Dot(miss, miss) + t.rest
				}
			}
		}
	}
	for lead := range t.leads {
		closeness, gain, size := make([]float64, t.leads), make([]float64, blocks), make([]float64, blocks)
		for other := range closeness {
			distance := math.Log(float64(other+1)/float64(lead+1)) / leadWidth
			closeness[other] = math.Exp(-distance * distance / 2)
		}
		linalg.AddRows(gain, closeness, gains)
		linalg.AddRows(size, closeness, sizes)
		slope, standardError := ratio(gain, size)
		trust := min(max(slope-standardError, 0), 1)
		v.slope[lead], v.trust[lead] = slope, trust
		v.saved += 2*trust*sum(gains.RawRowView(lead)) - trust*trust*sum(sizes.RawRowView(lead))
	}
	r.verdict = v
}

// ratio returns Σy / Σx, and its cluster-robust standard error with the blocks as clusters.
func ratio(y, x []float64) (slope, standardError float64) {
	total := sum(x) + 1e-300
	slope = sum(y) / total
	squares := 0.0
	for b := range y {
		squares += (y[b] - slope*x[b]) * (y[b] - slope*x[b])
	}
	return slope, math.Sqrt(squares*blocks/(blocks-1)) / total
}

// cut returns the share by which the RMSE falls.
func (v verdict) cut() float64 { return 1 - math.Sqrt(max(0, 1-v.saved/(v.errors+1e-300))) }

// discount takes out of r's errors all that another trial explains, so that a
// predictor which says the same again has nothing left to earn trust with.
func (r *trial) discount(t *target, other *trial) {
	for _, step := range r.steps {
		for lead, slope := range other.slope {
			linalg.Axpy(t.atLead(r.miss.RawRowView(step), lead), -max(slope, 0), t.atLead(other.extra.RawRowView(step), lead))
		}
	}
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}
