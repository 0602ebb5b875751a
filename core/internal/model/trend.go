package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// trend continues a straight line through each cell's past. The line is fitted
// anew at each origin with older steps discounted, so it follows a trend that bends.
type trend struct{}

func (trend) Fit(_ context.Context, d *Data) (Fitted, error) {
	l := &line{
		d: d, discount: math.Exp(-1 / max(6, float64(d.Train)/6)),
		z: make([]float64, d.Width()), zAge: make([]float64, d.Width()),
	}
	return l, nil
}

// line holds discounted sums over the first steps rows, where age is 0 for the
// last of them. Origins mostly ascend, so the sums are carried forward.
type line struct {
	d                   *Data
	discount            float64
	steps               int
	weight, age, ageAge float64
	z, zAge             []float64
}

func (l *line) advance(origin int) {
	if origin < l.steps {
		l.steps, l.weight, l.age, l.ageAge = 0, 0, 0, 0
		clear(l.z)
		clear(l.zAge)
	}
	for ; l.steps < origin; l.steps++ {
		l.ageAge = l.discount * (l.ageAge + 2*l.age + l.weight)
		l.age = l.discount * (l.age + l.weight)
		l.weight = l.discount*l.weight + 1
		linalg.Axpy(l.zAge, 1, l.z)
		linalg.Scale(l.zAge, l.discount)
		linalg.Scale(l.z, l.discount)
		linalg.Axpy(l.z, 1, l.d.Z.RawRowView(l.steps))
	}
}

func (l *line) Predict(origin, horizon int) *mat.Dense {
	l.advance(origin)
	meanAge := l.age / l.weight
	spread := max(l.ageAge-l.age*meanAge, 1e-9)
	rows := mat.NewDense(horizon, l.d.Width(), nil)
	for h := range horizon {
		// The line levels off once it has gone as far ahead as the record is long.
		lever := (-float64(min(h+1, origin)) - meanAge) / spread
		linalg.Axpy(rows.RawRowView(h), 1/l.weight-lever*meanAge, l.z)
		linalg.Axpy(rows.RawRowView(h), lever, l.zAge)
	}
	return rows
}
