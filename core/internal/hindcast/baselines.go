package hindcast

import (
	"context"
	"math"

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

// baseline is one of them within a fold. It returns its forecast from an origin, in the units of Z.
type baseline func(origin, leads int) (at func(lead, column int) float64)

func (h *Hindcasts) fitBaselines(ctx context.Context, d *model.Data) (all []baseline, err error) {
	for i := range h.Baselines {
		if i == len(model.Baselines) {
			return append(all, repeatLastCycle(d, int(math.Round(h.r.Periods[0])))), nil
		}
		fitted, err := model.Baselines[i].Model.Fit(ctx, d)
		if err != nil {
			return nil, err
		}
		all = append(all, func(origin, leads int) func(int, int) float64 { return fitted.Predict(origin, leads).At })
	}
	return all, nil
}

// repeatLastCycle is the seasonal naive forecast, of a field whose season has been taken out.
func repeatLastCycle(d *model.Data, period int) baseline {
	return func(origin, _ int) func(int, int) float64 {
		period := min(origin, period)
		return func(lead, j int) float64 {
			then := origin - period + lead%period
			return d.Z.At(then, j) + (d.NormalAt(j, then)-d.NormalAt(j, origin+lead))/d.Scale
		}
	}
}
