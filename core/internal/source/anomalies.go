package source

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// moments describe some columns by their values that are not NaN. squares are those of the departures from the means.
type moments struct{ counts, means, squares []float64 }

func newMoments(columns int) moments {
	return moments{make([]float64, columns), make([]float64, columns), make([]float64, columns)}
}

// add counts a row, by Welford's update, which is exact for equal values.
func (m moments) add(row []float64) {
	for j, v := range row {
		if !math.IsNaN(v) {
			m.counts[j]++
			change := v - m.means[j]
			m.means[j] += change / m.counts[j]
			m.squares[j] += change * (v - m.means[j])
		}
	}
}

// centre overwrites a row with its departures from the means, which are 0 where unknown, and returns it.
func (m moments) centre(row []float64) []float64 {
	linalg.Axpy(row, -1, m.means)
	zeroNaN(row)
	return row
}

// centre does that to every row of x, and returns the moments of x.
func centre(x *mat.Dense) moments {
	rows, columns := x.Dims()
	m := newMoments(columns)
	for i := range rows {
		m.add(x.RawRowView(i))
	}
	for i := range rows {
		m.centre(x.RawRowView(i))
	}
	return m
}

// anomalies reads some cells of a source as standardised anomalies, each against its own time of year.
type anomalies struct {
	p       *source
	cells   []int
	seconds float64
	phases  prep.Phases
	normals map[int]moments
	maps    map[mapKey][]float64
}

// mapKey names a map by its last step and its time of year.
type mapKey struct{ step, season int }

// anomalies learns its normals from the maps of some origins. A predictor's are of its last so many seconds, in the record's phases.
func (p *source) anomalies(cells, origins []int, seconds float64, phases prep.Phases) *anomalies {
	a := &anomalies{p: p, cells: cells, seconds: seconds, phases: phases, normals: map[int]moments{}, maps: map[mapKey][]float64{}}
	row, last := make([]float64, len(cells)), mapKey{step: -1}
	for _, origin := range origins {
		if steps, key := a.find(origin, 0); steps != nil && key != last {
			if _, ok := a.normals[key.season]; !ok {
				a.normals[key.season] = newMoments(len(cells))
			}
			a.normals[key.season].add(p.read(row, cells, steps))
			last = key
		}
	}
	return a
}

func (a *anomalies) find(origin, lead int) (steps []int, key mapKey) {
	switch steps = a.p.stepsFor(origin, lead, a.seconds); {
	case steps == nil:
		return nil, key
	case a.p.guides:
		return steps, mapKey{steps[len(steps)-1], a.p.timing.Periods[steps[0]].From.Month}
	}
	return steps, mapKey{steps[len(steps)-1], a.phases.Of(origin - 1)}
}

// at returns the map for a lead from an origin, which is 0 where unknown; nil if there is none, or nothing is known of its time of year.
func (a *anomalies) at(origin, lead int) []float64 {
	// A storm in a season that had none in training would be any number of standard deviations.
	const wildest = 4
	steps, key := a.find(origin, lead)
	normal, known := a.normals[key.season]
	if steps == nil || !known {
		return nil
	}
	if a.maps[key] == nil {
		row := normal.centre(a.p.read(make([]float64, len(a.cells)), a.cells, steps))
		for j, squares := range normal.squares {
			if squares > 0 {
				row[j] = min(max(row[j]*math.Sqrt((normal.counts[j]-1)/squares), -wildest), wildest)
			} else {
				row[j] = 0
			}
		}
		a.maps[key] = row
	}
	return a.maps[key]
}
