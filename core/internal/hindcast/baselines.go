package hindcast

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/model"
)

const seasonalNaive = "seasonal-naive"

// baselinesFor names the simple forecasts that a model is compared with.
func baselinesFor(spec *model.Spec, periods []float64) (names []string) {
	if spec.Baseline {
		return nil
	}
	for _, b := range model.Baselines {
		names = append(names, b.Name)
	}
	if len(periods) > 0 {
		names = append(names, seasonalNaive)
	}
	return names
}

// baseline is one of them within a fold.
type baseline struct {
	// member is its place among the members, or -1. Then predict yields its
	// forecast at each lead, in the units of Z and right in those columns at least.
	member  int
	predict func(origin, leads int, columns []int, yield func(lead int, z []float64))
}

func (m *maker) fitBaselines(ctx context.Context, d *model.Data) (all []baseline, err error) {
	for i, name := range m.Baselines {
		b := baseline{member: slices.IndexFunc(m.Members, func(member model.Member) bool { return member.Name == name })}
		if name == seasonalNaive {
			b.predict = repeatLastCycle(d, int(math.Round(m.r.Periods[0])))
		} else if b.member < 0 {
			fitted, err := model.Baselines[i].Model.Fit(ctx, d)
			if err != nil {
				return nil, err
			}
			b.predict = func(origin, leads int, _ []int, yield func(int, []float64)) {
				for lead, forecast := 0, fitted.Predict(origin, leads); lead < leads; lead++ {
					yield(lead, forecast.RawRowView(lead))
				}
			}
		}
		all = append(all, b)
	}
	return all, nil
}

// repeatLastCycle is the seasonal naive forecast, of a field whose season has been taken out.
func repeatLastCycle(d *model.Data, period int) func(int, int, []int, func(int, []float64)) {
	return func(origin, leads int, columns []int, yield func(int, []float64)) {
		z, period := make([]float64, d.Width()), min(origin, period)
		for lead := range leads {
			then := origin - period + lead%period
			for _, j := range columns {
				z[j] = d.Z.At(then, j) + (d.NormalAt(j, then)-d.NormalAt(j, origin+lead))/d.Scale
			}
			yield(lead, z)
		}
	}
}
