package hindcast

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/model"
)

// baselinesFor names the simple forecasts that a model is compared with.
func baselinesFor(spec *model.Spec, periods []float64) (names []string) {
	if spec.Baseline {
		return nil
	}
	for _, b := range model.Baselines {
		names = append(names, b.Name)
	}
	if len(periods) > 0 {
		names = append(names, "seasonal-naive")
	}
	return names
}

// baseline is one of them within a fold. It returns its forecast of some columns, leads × columns, in the units of Z.
type baseline func(origin, leads int, columns []int) *mat.Dense

func (h *Hindcasts) fitBaselines(ctx context.Context, d *model.Data) (all []baseline, err error) {
	for i := range h.Baselines {
		if i == len(model.Baselines) {
			return append(all, repeatLastCycle(d, int(math.Round(h.r.Periods[0])))), nil
		}
		fitted, err := model.Baselines[i].Model.Fit(ctx, d)
		if err != nil {
			return nil, err
		}
		all = append(all, func(origin, leads int, columns []int) *mat.Dense {
			return model.AtColumns(fitted.Predict(origin, leads), columns)
		})
	}
	return all, nil
}

// repeatLastCycle is the seasonal naive forecast, of a field whose season has been taken out.
func repeatLastCycle(d *model.Data, period int) baseline {
	return func(origin, leads int, columns []int) *mat.Dense {
		z, period := mat.NewDense(leads, len(columns), nil), min(origin, period)
		seasonMoves := !d.RepeatsAfter(period)
		for lead := range leads {
			then := origin - period + lead%period
			for i, j := range columns {
				if z.Set(lead, i, d.Z.At(then, j)); seasonMoves {
					z.RawRowView(lead)[i] += (d.NormalAt(j, then) - d.NormalAt(j, origin+lead)) / d.Scale
				}
			}
		}
		return z
	}
}
