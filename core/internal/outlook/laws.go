package outlook

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/request"
)

// Laws holds the family of each step of a result. With the layers Mean, SD and Known, they give
// every value's whole distribution again, so a saved forecast can be scored as a fresh one is.
type Laws []*dist.Family

const lawsKey = "distribution"

// fields returns the numbers of a family, by the names that they have in a result's details.
func fields(support *dist.Support, shape *dist.Shape) map[string]*float64 {
	return map[string]*float64{
		"lower": &support.Lower, "upper": &support.Upper, "step": &support.Step, "origin": &support.Origin, "power": &shape.Power, "tail": &shape.Tail,
	}
}

// Details returns a result's details with the laws. parts, unless nil, says in how many each place cuts their step.
func (l Laws) Details(parts []int) map[string]any {
	stored := map[string]any{}
	for _, family := range l {
		for name, value := range fields(&family.Support, &family.Shape) {
			values, _ := stored[name].([]float64)
			if !math.IsInf(*value, 0) { // no file could hold it
				stored[name] = append(values, *value)
			}
		}
	}
	if parts != nil {
		counts := make([]float64, len(parts))
		for place, count := range parts {
			counts[place] = float64(count)
		}
		stored["parts"] = counts
	}
	return map[string]any{lawsKey: stored}
}

// Range returns the bounds of the options' spans, from those of one step. An amount keeps only a floor of 0.
func Range(o request.Options, lower, upper float64) dist.Support {
	switch {
	case o.Amount && lower >= 0:
		return dist.Support{Upper: math.Inf(1)}
	case o.Amount:
		return dist.Unbounded
	case o.Total:
		return dist.Support{Lower: lower, Upper: upper}.Scaled(float64(max(1, o.Span)), 0)
	}
	return dist.Support{Lower: lower, Upper: upper}
}

// LawsAt returns a function that gives the law of each place at a step. Without SD the mean
// is taken as certain, and a forecast that was saved without its laws as normal within its bounds.
func (r *Result) LawsAt(step int) func(place int) dist.Law {
	stored, _ := r.Details[lawsKey].(map[string]any)
	lower, upper := r.Options.Bounds()
	support, shape := Range(r.Options, lower, upper), dist.Normal
	for name, value := range fields(&support, &shape) {
		if values, _ := stored[name].([]float64); step < len(values) && !math.IsNaN(values[step]) {
			*value = values[step]
		}
	}
	family := dist.NewFamily(support, shape)
	parts, _ := stored["parts"].([]float64)
	return func(place int) dist.Law {
		mean, known, own := r.Mean.At(step, place), 0.0, family
		if r.SD == nil {
			return dist.Certain(mean)
		}
		if r.Known != nil {
			known = r.Known.At(step, place)
		}
		if place < len(parts) {
			own = family.On(support.Scaled(1, int(parts[place])))
		}
		return own.At(mean-known, r.SD.At(step, place)).Plus(known)
	}
}
