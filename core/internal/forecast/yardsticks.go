package forecast

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/model"
)

// The baselines that the pipeline knows by name.
const (
	persistence   = "persistence"
	climatology   = "climatology"
	seasonalNaive = "seasonal-naive"
)

// references names the baselines that validation compares the model with.
func (j *job) references() []string {
	switch {
	case j.isBaseline():
		return nil
	case len(j.periods) == 0:
		return model.Baselines
	}
	return append(slices.Clone(model.Baselines), seasonalNaive)
}

// yardstick is a reference within one fold.
type yardstick struct {
	// member is its place among the members, or -1. Then predict yields its
	// forecast at each lead, in the units of Z and right in those columns at least.
	member  int
	predict func(origin, leads int, columns []int, yield func(lead int, z []float64))
}

func (v *validation) fitYardsticks(ctx context.Context) ([]yardstick, error) {
	var all []yardstick
	for _, name := range v.references() {
		named := func(m model.Member) bool { return m.Name == name }
		y := yardstick{member: slices.IndexFunc(v.members, named), predict: v.repeatLastCycle}
		if at := slices.IndexFunc(model.Simple, named); y.member < 0 && at >= 0 {
			fitted, err := model.Simple[at].Model.Fit(ctx, v.data)
			if err != nil {
				return nil, err
			}
			y.predict = func(origin, leads int, _ []int, yield func(int, []float64)) {
				for lead, forecast := 0, fitted.Predict(origin, leads); lead < leads; lead++ {
					yield(lead, forecast.RawRowView(lead))
				}
			}
		}
		all = append(all, y)
	}
	return all, nil
}

// repeatLastCycle is the seasonal naive forecast, of a field whose season has been taken out.
func (v *validation) repeatLastCycle(origin, leads int, columns []int, yield func(int, []float64)) {
	d, period := v.data, min(origin, int(math.Round(v.periods[0])))
	z := make([]float64, d.Width())
	for lead := range leads {
		then := origin - period + lead%period
		for _, j := range columns {
			z[j] = d.Z.At(then, j) + (d.NormalAt(j, then)-d.NormalAt(j, origin+lead))/d.Scale
		}
		yield(lead, z)
	}
}
