package forecast

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// areaMemory is the number of successive errors of one area that count as one.
const areaMemory = 4

func weighAreas(c *cube.Cube, areas []area.Area) ([]area.Weights, note.List, error) {
	if len(areas) == 0 {
		return nil, nil, nil
	}
	return area.Weigh(c, areas)
}

// areaSpans returns the distributions of the areas' means over the span.
func (c *conclusion) areaSpans() *prediction {
	e := c.evidence
	span, paths := e.options.Span, e.areaPaths()
	stepSD := c.layerMeans(len(e.ahead), func(s *sheet) []float64 { return s.perStep.sd })
	priorSD := c.layerMeans(len(e.ahead), func(s *sheet) []float64 { return s.priorSD })
	doubtSD := c.layerMeans(len(e.ahead), func(s *sheet) []float64 { return s.doubtSD })
	spanMean := c.layerMeans(e.options.Horizon, func(s *sheet) []float64 { return s.cells.mean })
	spanSD := c.layerMeans(e.options.Horizon, func(s *sheet) []float64 { return s.cells.sd })
	p, sds := newPrediction(e.options.Horizon, len(e.areas), make([]*dist.Family, len(e.areas))...), make([]float64, span)
	for i := range e.areas {
		tested := float64(e.plan.Span) / areaMemory
		r := verify.Rescale(paths[i], span, e.stepFamily, tested, max(tested, areaMemory))
		p.families[i] = r.Family
		for step := range e.options.Horizon {
			if isBroken(e.ahead, step, span) {
				continue
			}
			for k := range sds {
				if sds[k] = stepSD[step+k][i]; len(paths[i]) > 0 && sds[k] > 0 {
					sds[k] = math.Hypot(r.Factor(e.lead(step))*priorSD[step+k][i], doubtSD[step+k][i])
				}
			}
			// No correlation lets a mean vary more than its cells do.
			mean, sd := spanMean[step][i], min(r.Formula(sds), spanSD[step][i])
			p.set(step*p.places+i, mean, sd, r.Around(mean, sd))
		}
	}
	return p
}

// areaPaths returns, for each area, those of its hindcasts that have any truth.
func (e *evidence) areaPaths() [][]verify.Path {
	paths := make([][]verify.Path, len(e.areas))
	if e.calibration == nil {
		return paths
	}
	var maker pathMaker
	for h := range e.stack.Hindcasts(e.areaFolds) {
		p, known := maker.from(h), false
		for lead, miss := range h.Miss {
			if p.Weight[lead] = 0; !math.IsNaN(miss) && h.Factor[lead] > 0 {
				p.Truth[lead], p.Mean[lead], p.SD[lead], p.Weight[lead], known = h.Truth[lead], h.Truth[lead]+miss, h.Factor[lead], 1, true
			}
		}
		if known {
			paths[h.Place] = append(paths[h.Place], p)
		}
	}
	for _, own := range paths {
		discountCalm(own)
	}
	return paths
}

// discountCalm lowers the weight of the hindcasts whose standard error is under the usual, as for cells.
func discountCalm(paths []verify.Path) {
	if len(paths) == 0 {
		return
	}
	for lead := range paths[0].SD {
		var squares, count float64
		for _, p := range paths {
			squares, count = squares+p.SD[lead]*p.SD[lead], count+p.Weight[lead]
		}
		for _, p := range paths {
			if p.Weight[lead] > 0 {
				p.Weight[lead] = min(1, p.SD[lead]*p.SD[lead]*count/squares)
			}
		}
	}
}

// areaPoints returns a cube without values that has a labelled point for each area.
func (j *job) areaPoints() *cube.Cube {
	points := cube.Like(j.field.Shape, nil, nil)
	points.Layout, points.X, points.Y, points.Labels = cube.Points, nil, nil, nil
	for _, a := range j.areas {
		points.X, points.Y, points.Labels = append(points.X, a.X), append(points.Y, a.Y), append(points.Labels, a.Name)
	}
	return points
}

// history returns each area's observed mean at the input's steps, steps × areas.
func (c *conclusion) history() []float64 {
	row := make([]float64, 0, c.field.Shape.Cells())
	return slices.Concat(c.areaMeans(len(c.axis.Slots), func(s *sheet, step int) []float64 {
		row = row[:s.perStep.places]
		s.field.Raw(row, c.axis.Slots[step])
		return row
	})...)
}
