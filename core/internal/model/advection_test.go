package model

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/tile"
)

func squareField(side, steps int, value func(t, row, column float64) float64) *prep.Field {
	c := &cube.Cube{Layout: cube.Grid, X: make([]float64, side), Y: make([]float64, side)}
	for i := range steps * side * side {
		c.Float64 = append(c.Float64, value(float64(i/side/side), float64(i/side%side), float64(i%side)))
	}
	return prep.FieldOf(c)
}

func ripples(row, column float64) float64 {
	return math.Sin(row/2+column/5) + math.Sin(column/2.3-row/7) + math.Sin(row/3.1+column/2.9)
}

// A storm's track is in the mean map and must move with it. Terrain is there too, and must not.
func TestAdvectionMovesTheWeatherAndLeavesTheGround(t *testing.T) {
	for name, c := range map[string]struct {
		train int
		value func(t, row, column float64) float64
	}{
		"storm": {6, func(t, row, column float64) float64 {
			down, across := row-10-t, column-8-t/2
			return math.Exp(-(down*down + across*across) / 30)
		}},
		"terrain": {60, func(t, row, column float64) float64 { return 9*ripples(column, row) + ripples(row, column-t) }},
	} {
		f := squareField(32, c.train+3, c.value)
		d := &Data{Prepared: prep.Prepare(f, prep.Options{Train: c.train, Steps: c.train + 3}), Train: c.train, Horizon: 3, Cube: f.Shape}
		if miss, still := missOf(t, advection{}, d, 3), missOf(t, persistence{}, d, 3); !(miss < still/3) {
			t.Errorf("%s: it misses by %v, and persistence by %v", name, miss, still)
		}
	}
}

func TestAdvectionRefusesPoints(t *testing.T) {
	if _, err := (advection{}).Fit(t.Context(), &Data{Cube: &cube.Cube{Layout: cube.Points}}); fault.CodeOf(err) != fault.BadOption {
		t.Errorf("got %v", err)
	}
}

func TestOnlyAMovingFieldMoves(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for name, c := range map[string]struct {
		field *prep.Field
		want  bool
	}{
		"drifting": {squareField(30, 50, func(t, row, column float64) float64 { return ripples(row-t/2, column) }), true},
		"a map lost": {squareField(30, 50, func(t, row, column float64) float64 {
			if t == 48 {
				return math.NaN()
			}
			return ripples(row-t/2, column)
		}), true},
		"three maps":       {squareField(30, 3, func(t, row, column float64) float64 { return ripples(row, column-2*t) }), true},
		"large and slow":   {squareField(300, 6, func(t, row, column float64) float64 { return ripples(2*row, 2*column-t) + random.NormFloat64()/9 }), true},
		"noise":            {squareField(30, 50, func(_, row, column float64) float64 { return ripples(row, column) + random.NormFloat64() }), false},
		"pulsing":          {squareField(30, 50, func(t, row, column float64) float64 { return ripples(row, column) * math.Sin(t/3) }), false},
		"a season's march": {squareField(30, 50, func(t, row, _ float64) float64 { return math.Sin(row/4-t*math.Pi/6) + random.NormFloat64()/9 }), false},
	} {
		whole := &prep.Tiles{Set: &tile.Set{Shape: c.field.Shape, Own: []*tile.Tile{c.field.Tile}}, Fields: []*prep.Field{c.field}}
		if got := moves(whole, c.field.Steps(), []float64{12}, Options{}); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
