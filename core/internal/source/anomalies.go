package source

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// moments describe some columns by the values that they have. squares are those of the departures from the means.
type moments struct{ counts, means, squares []float64 }

func newMoments(columns int) moments {
	return moments{make([]float64, columns), make([]float64, columns), make([]float64, columns)}
}

// add counts a row, by Welford's update, which is exact for equal values.
func (m moments) add(row []float64) {
	for j, v := range row {
		if cube.IsValue(v) {
			m.counts[j]++
			change := v - m.means[j]
			m.means[j] += change / m.counts[j]
			m.squares[j] += change * (v - m.means[j])
		}
	}
}

// centre overwrites a row with its departures from the means, which are 0 where unknown, and returns it.
func (m moments) centre(row []float64) []float64 {
	for j, v := range row {
		if row[j] = v - m.means[j]; !cube.IsValue(v) {
			row[j] = 0
		}
	}
	return row
}

// centre does that to every row of x, by the means of the first count, and returns x.
func centre(x *mat.Dense, count int) *mat.Dense {
	m := newMoments(x.RawMatrix().Cols)
	for i := range count {
		m.add(x.RawRowView(i))
	}
	for i := range x.RawMatrix().Rows {
		m.centre(x.RawRowView(i))
	}
	return x
}

// anomalies returns a source's map for a lead from an origin, in standard deviations from the normal of its
// time of year. That is 0 where unknown. It returns nil if there is no map, or no normal. The caller must not change it.
type anomalies func(origin, lead int) []float64

// anomalies reads some cells, which may repeat, and learns their normals from the maps of some origins.
func (s *Set) anomalies(p *source, cells, origins []int, seconds float64) anomalies {
	// A storm in a season that had none in training would be any number of standard deviations.
	const wildest = 4
	// A map is named by its last step and its time of year.
	type key struct{ step, season int }
	phases := prep.NewPhases(s.r.Periods, s.r.Steps)
	keyOf := func(steps []int, origin int) key {
		if p.Guides {
			return key{steps[len(steps)-1], p.timing.Periods[steps[0]].From.Month}
		}
		return key{steps[len(steps)-1], phases.Of(max(0, origin-1))}
	}
	distinct, entries := slices.Compact(slices.Sorted(slices.Values(cells))), make([]int, len(cells))
	for j, cell := range cells {
		entries[j], _ = slices.BinarySearch(distinct, cell)
	}
	normals, maps, last := map[int]moments{}, map[key][]float64{}, key{step: -1}
	for _, origin := range origins {
		if steps := p.stepsFor(origin, 0, seconds); steps != nil && keyOf(steps, origin) != last {
			if last = keyOf(steps, origin); normals[last.season].counts == nil {
				normals[last.season] = newMoments(len(distinct))
			}
			normals[last.season].add(p.read(distinct, steps))
		}
	}
	return func(origin, lead int) []float64 {
		steps := p.stepsFor(origin, lead, seconds)
		if steps == nil {
			return nil
		}
		k := keyOf(steps, origin)
		if normal, known := normals[k.season]; known && maps[k] == nil {
			row := normal.centre(p.read(distinct, steps))
			for j, squares := range normal.squares {
				if row[j] *= math.Sqrt((normal.counts[j] - 1) / squares); squares == 0 {
					row[j] = 0
				} else if math.Abs(row[j]) > wildest {
					row[j] = math.Copysign(wildest, row[j])
				}
			}
			maps[k] = pick(row, entries)
		}
		return maps[k]
	}
}

// pick returns the values at some indices.
func pick[T any](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}

// table returns a row for each of some origins, which is 0 if it is nil.
func table(origins []int, width int, row func(origin int) []float64) *mat.Dense {
	x := mat.NewDense(len(origins), width, nil)
	for i, origin := range origins {
		copy(x.RawRowView(i), row(origin))
	}
	return x
}

func sumOfSquares(x *mat.Dense) float64 { return linalg.Dot(x.RawMatrix().Data, x.RawMatrix().Data) }

func isZero(x []float64) bool { return !slices.ContainsFunc(x, func(v float64) bool { return v != 0 }) }
