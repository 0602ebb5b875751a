package forecast

import (
	"math"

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

// areaMean returns the weighted mean of the cells of a map that lie in an area and are not NaN. It is exact if they are equal.
func areaMean(a area.Weights, values []float64) float64 {
	first, departures, total := math.NaN(), 0.0, 0.0
	for i, cell := range a.Cells {
		if v := values[cell]; !math.IsNaN(v) {
			if total == 0 {
				first = v
			}
			departures, total = departures+a.Shares[i]*(v-first), total+a.Shares[i]
		}
	}
	return first + departures/total
}

// completedMean is areaMean for a map with gaps, which are taken to depart from
// the usual map as the rest do. A missing mountain station then warms no district.
func completedMean(a area.Weights, values, usual []float64) float64 {
	var departures, total float64
	whole := true
	for i, cell := range a.Cells {
		if departure := values[cell] - usual[cell]; !math.IsNaN(departure) {
			departures, total = departures+a.Shares[i]*departure, total+a.Shares[i]
		} else if math.IsNaN(values[cell]) != math.IsNaN(usual[cell]) {
			whole = false
		}
	}
	if whole {
		return areaMean(a, values)
	}
	return areaMean(a, usual) + departures/total
}

// areaSpans returns the distributions of the areas' means over the span.
func (c *conclusion) areaSpans() *prediction {
	e, steps, spans := c.evidence, c.perStep, c.cells
	span, paths := e.options.Span, e.areaPaths()
	p, sds := newPrediction(e.options.Horizon, len(e.areas), make([]*dist.Family, len(e.areas))...), make([]float64, span)
	for i, weights := range e.areas {
		tested := float64(e.plan.Span) / areaMemory
		r := verify.Rescale(paths[i], span, e.stepFamily, tested, max(tested, areaMemory))
		p.families[i] = r.Family
		for step := range e.options.Horizon {
			if isBroken(e.ahead, step, span) {
				continue
			}
			for k := range sds {
				if sds[k] = areaMean(weights, steps.step(steps.sd, step+k)); len(paths[i]) > 0 && sds[k] > 0 {
					sds[k] = math.Hypot(r.Factor(e.lead(step))*areaMean(weights, steps.step(c.priorSD, step+k)), areaMean(weights, steps.step(c.doubtSD, step+k)))
				}
			}
			// No correlation lets a mean vary more than its cells do.
			mean, sd := areaMean(weights, spans.step(spans.mean, step)), min(r.Formula(sds), areaMean(weights, spans.step(spans.sd, step)))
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
	points := cube.Like(j.field.Cube, nil, nil)
	points.Layout, points.X, points.Y, points.Labels = cube.Points, nil, nil, nil
	for _, a := range j.areas {
		points.X, points.Y, points.Labels = append(points.X, a.X), append(points.Y, a.Y), append(points.Labels, a.Name)
	}
	return points
}

// history returns each area's observed mean at the input's steps, steps × areas.
func (j *job) history() []float64 {
	var values []float64
	row := make([]float64, j.field.Cube.Cells())
	for _, slot := range j.axis.Slots {
		j.field.Raw(row, slot)
		for _, a := range j.areas {
			values = append(values, areaMean(a, row))
		}
	}
	return values
}
