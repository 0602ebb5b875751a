package product

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/tile"
)

const (
	// An area's spread rests on fewestMaps of errors, which give it to about 15 %, and on up to mostMaps if its own season has them.
	fewestMaps, mostMaps = 28, 60
	// batchMeans bounds the means that pass between workers at a time.
	batchMeans = 1 << 18
)

// piece is the part of one of the areas that lies in a tile, on that tile's cells.
type piece struct {
	area.Weights
	index int
}

func piecesOf(areas []area.Weights, t *tile.Tile) (pieces []piece) {
	for index, a := range areas {
		from, _ := slices.BinarySearch(a.Cells, t.First)
		to, _ := slices.BinarySearch(a.Cells, t.First+t.Cells())
		p := piece{area.Weights{Cells: a.Cells[from:to], Shares: a.Shares[from:to]}, index}
		if t.First > 0 {
			p.Cells = slices.Clone(p.Cells)
			for i := range p.Cells {
				p.Cells[i] -= t.First
			}
		}
		if from < to {
			pieces = append(pieces, p)
		}
	}
	return pieces
}

// meanOver returns the weighted mean over an area of the values that are not NaN, and their weight. It is exact if they are equal.
func meanOver(a area.Weights, values []float64) (mean, weight float64) {
	first, departures := math.NaN(), 0.0
	for i, cell := range a.Cells {
		if v := values[cell]; !math.IsNaN(v) {
			if weight == 0 {
				first = v
			}
			departures, weight = departures+a.Shares[i]*(v-first), weight+a.Shares[i]
		}
	}
	return first + departures/weight, weight
}

// areaMeans returns, for each of count maps, its mean over every area. mapsOf yields a tile's part of each in turn.
func (a *answer) areaMeans(count int, mapsOf func(tile int, yield func([]float64))) [][]float64 {
	// A tile gives the index of each of its pieces, and then for each map their means and weights.
	parts := a.r.Map(func(i int) []float64 {
		pieces := a.tiles[i].pieces
		part := make([]float64, 0, (1+2*count)*len(pieces))
		for _, p := range pieces {
			part = append(part, float64(p.index))
		}
		if pieces != nil {
			mapsOf(i, func(values []float64) {
				for _, p := range pieces {
					mean, weight := meanOver(p.Weights, values)
					part = append(part, mean, weight)
				}
			})
		}
		return part
	})
	rows, weights := make([][]float64, count), make([]float64, len(a.areas))
	for row := range rows {
		rows[row] = slices.Repeat([]float64{math.NaN()}, len(a.areas))
		clear(weights)
		for _, part := range parts {
			pieces := len(part) / (1 + 2*count)
			for k, index := range part[:pieces] {
				mean, weight, i := part[pieces+2*(row*pieces+k)], part[pieces+2*(row*pieces+k)+1], int(index)
				if weights[i] += weight; weights[i] == weight {
					rows[row][i] = mean
				} else if weight > 0 {
					rows[row][i] += weight / weights[i] * (mean - rows[row][i])
				}
			}
		}
	}
	return rows
}

// areaStep returns the areas' step, from those of the tiles' cells.
func (a *answer) areaStep(w window, part coming, steps []step) step {
	standard := a.tiles[0].standard.normals
	chains, maps := standard.Chains(a.r.Steps+part.lead, len(part.shares), fewestMaps, mostMaps), 0
	if !a.WantsSpread() {
		chains = nil
	}
	for _, chain := range chains {
		maps += len(chain) - 1
	}
	rows := a.areaMeans(4+maps, func(i int, yield func([]float64)) {
		s := steps[i]
		for _, values := range slices.Concat([][]float64{s.mean, s.own, s.shared, s.usual}, a.tiles[i].errorMaps(part, chains, s.own)) {
			yield(values)
		}
	})
	s := step{mean: rows[0], own: rows[1], shared: rows[2], usual: rows[3]}
	for i, weights := range a.areas {
		var squares, count float64
		for _, errors := range rows[4:] {
			if !math.IsNaN(errors[i]) {
				squares, count = squares+errors[i]*errors[i], count+1
			}
		}
		// No correlation lets a mean vary more than its cells do. A variance from few maps gets Student's allowance.
		if count > 2 && len(weights.Cells) > 1 {
			s.own[i] = min(s.own[i], math.Sqrt(squares/(count-2)))
		}
	}
	if w.known > 0 {
		s.known = a.areaMeans(1, func(i int, yield func([]float64)) { yield(steps[i].known) })[0]
	}
	s.past = a.pastMeans(s.usual, steps)
	return s
}

// pastMeans returns the areas' means of the steps' past maps, whose gaps are taken to depart
// from the usual map as the rest do. A missing mountain station then warms no district.
func (a *answer) pastMeans(usual []float64, steps []step) (means [][]float64) {
	rows := a.areaMeans(2*len(steps[0].past), func(i int, yield func([]float64)) {
		both := make([]float64, len(steps[i].usual))
		for _, past := range steps[i].past {
			yield(where(both, past, steps[i].usual))
			yield(where(both, steps[i].usual, past))
		}
	})
	possible := outlook.Range(a.Options, a.p.Support.Lower, a.p.Support.Upper)
	for pair := range slices.Chunk(rows, 2) {
		for i, mean := range pair[0] {
			pair[0][i] = completed(mean, usual[i]-pair[1][i], possible)
		}
		means = append(means, pair[0])
	}
	return means
}

// completed returns the mean of the cells that were seen, moved by what the rest usually add as far as is possible.
func completed(mean, by float64, possible dist.Support) float64 {
	return min(max(mean+by, min(mean, possible.Lower)), max(mean, possible.Upper))
}

// where overwrites dst with values, and with NaN where other is, and returns it.
func where(dst, values, other []float64) []float64 {
	for cell, v := range values {
		dst[cell] = v + 0*other[cell]
	}
	return dst
}

// AreaOutcomes returns the mean over each area of what came in its cells at a step of a forecast, allowing for gaps as its terciles do.
func AreaOutcomes(areas []area.Weights, f *outlook.Result, step int, outcome []float64) (means []float64) {
	usual := make([]float64, len(outcome))
	cube.ReadStep(usual, f.Usual, step)
	came, usualThere := where(make([]float64, len(outcome)), outcome, usual), where(make([]float64, len(outcome)), usual, outcome)
	lower, upper := f.Options.Bounds()
	for _, a := range areas {
		mean, _ := meanOver(a, came)
		seen, _ := meanOver(a, usualThere)
		all, _ := meanOver(a, usual)
		means = append(means, completed(mean, all-seen, outlook.Range(f.Options, lower, upper)))
	}
	return means
}

// areaPoints returns a cube without values that has a labelled point for each area.
func (q *Question) areaPoints() *cube.Cube {
	points := cube.Empty(q.r.Shape)
	points.Layout, points.X, points.Y, points.Labels = cube.Points, nil, nil, nil
	for _, a := range q.areas {
		points.X, points.Y, points.Labels = append(points.X, a.X), append(points.Y, a.Y), append(points.Labels, a.Name)
	}
	return points
}

// history returns each area's observed mean at the input's steps.
func (a *answer) history() *cube.Cube {
	c := a.areaPoints()
	c.Float64 = make([]float64, 0, len(a.r.Axis.Slots)*len(a.areas))
	for slots := range slices.Chunk(a.r.Axis.Slots, max(1, batchMeans/len(a.areas))) {
		for _, row := range a.areaMeans(len(slots), func(i int, yield func([]float64)) {
			for _, slot := range slots {
				a.tiles[i].Raw(a.tiles[i].row, slot)
				yield(a.tiles[i].row)
			}
		}) {
			c.Float64 = append(c.Float64, row...)
		}
	}
	return c
}
