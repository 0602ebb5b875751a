package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// prediction is the distribution of every place, which is a cell or an area, at
// every step. Its slices are steps × places, and hold means over a span, never totals.
type prediction struct {
	places int
	// families holds one for all the places, or one for each.
	families []*dist.Family
	mean, sd []float64
	// location and scale are the family's. Where scale is 0, the mean is certain.
	location, scale []float64
	// classes are the terciles, and trust, by step, the share of a chance's
	// departure from the usual that is kept. They are nil unless asked for.
	classes []dist.Classes
	trust   []float64
}

func newPrediction(steps, places int, families ...*dist.Family) *prediction {
	layer := func() []float64 { return prep.Fill(make([]float64, steps*places), math.NaN()) }
	return &prediction{places: places, families: families, mean: layer(), sd: layer(), location: layer(), scale: layer()}
}

// step returns one step of a layer.
func (p *prediction) step(layer []float64, step int) []float64 {
	return layer[step*p.places:][:p.places]
}

func (p *prediction) set(i int, mean, sd float64, d dist.Distribution) {
	p.mean[i], p.sd[i], p.location[i], p.scale[i] = mean, sd, d.Location, d.Scale
}

func (p *prediction) at(i int) dist.Distribution {
	if p.scale[i] == 0 {
		return dist.Point(p.mean[i])
	}
	d := p.families[i%len(p.families)].At(p.location[i], p.scale[i])
	if p.classes == nil {
		return d
	}
	return d.Shrunk(p.classes[i], p.trust[i/p.places])
}
