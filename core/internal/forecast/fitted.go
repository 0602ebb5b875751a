package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// addFitted gives the sheet the part's in-sample means, on the input's own steps.
func (p *part) addFitted() {
	cells, width, inSample := p.sheet.field.Cube.Cells(), p.data.Width(), p.inSample()
	if p.sheet.fitted == nil {
		p.sheet.fitted = prep.Fill(make([]float64, p.field.Steps()*cells), math.NaN())
	}
	for step, slot := range p.axis.Slots {
		if slot >= p.steps {
			break
		}
		row := p.sheet.fitted[step*cells+p.first:]
		if copy(row, p.constants); width == 0 {
			continue
		}
		z := inSample[slot*width:][:width]
		p.data.Normal(p.location, slot)
		p.finish(z, nil, 0, p.uncertainty.Ratios(p.ratios, slot))
		for j, cell := range p.columns() {
			row[cell], _ = moments(p.stepFamily.At(p.location[j]+z[j]*p.data.Scale, math.Sqrt(p.nextStepVariance(j))*p.data.Scale))
		}
	}
}

// nextStepVariance returns that of column j's one-step errors in the season at hand, if a mean depends on it.
func (p *part) nextStepVariance(j int) float64 {
	switch {
	case p.family.Kind == dist.None:
		return 0
	case p.published != nil:
		return max(0, p.published.At(0, j))
	case p.calibration != nil:
		return p.validated(j, 0) * p.ratios[j]
	}
	return min(p.uncertainty.Untested(j, 0)) * p.ratios[j]
}

// inSample returns the blend's in-sample maps, steps × columns, by the weights of lead 1.
func (p *part) inSample() []float64 {
	width := p.data.Width()
	sum := make([]float64, p.steps*width)
	for m, member := range p.fits {
		if weight := p.weights(0)[m]; weight > 0 {
			linalg.Axpy(sum, weight, model.InSample(member, p.data).RawMatrix().Data)
		}
	}
	for t := 1; t < p.steps; t++ {
		if added := p.predictorsAdd(t, 1); added != nil {
			linalg.Axpy(sum[t*width:][:width], 1, added.RawRowView(0))
		}
	}
	return sum
}
