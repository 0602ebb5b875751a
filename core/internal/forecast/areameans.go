package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/area"
)

// mean is a weighted mean of the values that are not NaN. It is exact if they are equal.
type mean struct{ first, departures, weight float64 }

func (m *mean) add(v, weight float64) {
	if !math.IsNaN(v) {
		if m.weight == 0 {
			m.first = v
		}
		m.departures, m.weight = m.departures+weight*(v-m.first), m.weight+weight
	}
}

// value is NaN if nothing was added.
func (m mean) value() float64 { return m.first + m.departures/m.weight }

// areaMean returns the mean of a map over an area.
func areaMean(a area.Weights, values []float64) (m mean) {
	for i, cell := range a.Cells {
		m.add(values[cell], a.Shares[i])
	}
	return m
}

// completion returns the means over an area that completed takes: of a map, of its
// departures from the usual one, and of 1 in the cells that only one of the two has.
func completion(a area.Weights, values, usual []float64) (plain, departure, gaps mean) {
	for i, cell := range a.Cells {
		v, share := values[cell], a.Shares[i]
		plain.add(v, share)
		if departure.add(v-usual[cell], share); math.IsNaN(v) != math.IsNaN(usual[cell]) {
			gaps.add(1, share)
		}
	}
	return plain, departure, gaps
}

// completed returns an area's mean of a map whose gaps are taken to depart from the
// usual map as the rest do. A missing mountain station then warms no district.
func completed(plain, departure, gaps, usual float64) float64 {
	if math.IsNaN(gaps) {
		return plain
	}
	return usual + departure
}

// completedMean is completed for a whole map.
func completedMean(a area.Weights, values, usual []float64) float64 {
	plain, departure, gaps := completion(a, values, usual)
	return completed(plain.value(), departure.value(), gaps.value(), areaMean(a, usual).value())
}

// joinPieces returns count rows of one mean for each area. rowsOf gives those of a sheet's pieces, row by row.
func (c *conclusion) joinPieces(count int, rowsOf func(s *sheet) []mean) [][]float64 {
	// A strip gives the place in that table, the value and the weight of each.
	parts := c.field.Map(func(i int) (part []float64) {
		pieces := c.sheets[i].pieces
		for k, m := range rowsOf(c.sheets[i]) {
			part = append(part, float64(k/len(pieces)*len(c.areas)+pieces[k%len(pieces)].index), m.value(), m.weight)
		}
		return part
	})
	means := make([]mean, count*len(c.areas))
	for _, part := range parts {
		for i := 0; i < len(part); i += 3 {
			means[int(part[i])].add(part[i+1], part[i+2])
		}
	}
	rows := make([][]float64, count)
	for i, m := range means {
		rows[i/len(c.areas)] = append(rows[i/len(c.areas)], m.value())
	}
	return rows
}

// areaMeans returns, for each of count maps, its mean over every area. mapOf gives a sheet's part of map i.
func (c *conclusion) areaMeans(count int, mapOf func(s *sheet, i int) []float64) [][]float64 {
	return c.joinPieces(count, func(s *sheet) (means []mean) {
		for i := 0; i < count && s.pieces != nil; i++ {
			values := mapOf(s, i)
			for _, p := range s.pieces {
				means = append(means, areaMean(p.Weights, values))
			}
		}
		return means
	})
}

// layerMeans is areaMeans for the first count steps of one of a sheet's layers.
func (c *conclusion) layerMeans(count int, layer func(s *sheet) []float64) [][]float64 {
	return c.areaMeans(count, func(s *sheet, step int) []float64 { return s.perStep.step(layer(s), step) })
}
