package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// fitted returns the in-sample means on the input's own steps.
func (s *cellSteps) fitted() *cube.Cube {
	source, width := s.field.Cube, s.data.Width()
	cells, inSample := source.Cells(), s.inSample()
	values := prep.Fill(make([]float64, source.Steps()*cells), math.NaN())
	for step, slot := range s.axis.Slots {
		if slot >= s.steps {
			break
		}
		row := values[step*cells:][:cells]
		if copy(row, s.constants); width == 0 {
			continue
		}
		z := inSample[slot*width:][:width]
		s.data.Normal(s.location, slot)
		s.finish(z, nil, 0, s.uncertainty.Ratios(s.ratios, slot))
		for j, cell := range s.data.Cells {
			row[cell], _ = moments(s.stepFamily.At(s.location[j]+z[j]*s.data.Scale, s.nextStepScale(j)))
		}
	}
	return cube.Like(source, values, source.Time)
}

// nextStepScale returns that of column j's one-step errors in the season at hand, if a mean depends on it.
func (s *cellSteps) nextStepScale(j int) float64 {
	switch {
	case s.family.Kind == dist.None:
		return 0
	case s.published != nil:
		return math.Sqrt(max(0, s.published.At(0, j))) * s.data.Scale
	case s.calibration != nil:
		return math.Sqrt(s.validated(j, 0) * s.ratios[j])
	}
	return math.Sqrt(min(s.uncertainty.Untested(j, 0))*s.ratios[j]) * s.data.Scale
}

// inSample returns the blend's in-sample maps, steps × columns, by the weights of lead 1.
func (e *evidence) inSample() []float64 {
	width := e.data.Width()
	sum := make([]float64, e.steps*width)
	for m, member := range e.fits {
		if weight := e.weights(0)[m]; weight > 0 {
			linalg.Axpy(sum, weight, model.InSample(member, e.data).RawMatrix().Data)
		}
	}
	for t := 1; t < e.steps && e.correction != nil; t++ {
		if added := e.predictorsAdd(t, 1); added != nil {
			linalg.Axpy(sum[t*width:][:width], 1, added.RawRowView(0))
		}
	}
	return sum
}
