package predictor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const steps, train = 700, 400

// monthly returns a row of places, each with noise of variance 1 on top of its value.
func monthly(seed uint64, places int, value func(t, place int) float64) *cube.Cube {
	c, random := series(calendar.Standard, "1950-01-01", 1, 0, steps), rand.New(rand.NewPCG(seed, 2))
	c.X, c.Y, c.Float64 = make([]float64, places), make([]float64, places), nil
	for i := range steps * places {
		c.Float64 = append(c.Float64, value(i/places, i%places)+random.NormFloat64())
	}
	return c
}

func noise(seed uint64, places int) *cube.Cube {
	return monthly(seed, places, func(_, _ int) float64 { return 0 })
}

// follower returns a field that repeats each of the indices two steps later.
func follower(indices ...*cube.Cube) *cube.Cube {
	return monthly(99, 12, func(t, place int) float64 { return indices[place%len(indices)].At(max(0, t-2), 0) })
}

// fit returns the correction, and the RMSE that it leaves of no anomaly at lead 2, after the training steps.
func fit(t *testing.T, target *cube.Cube, predictors ...*cube.Cube) (*Correction, float64) {
	t.Helper()
	set, err := match(target, predictors...)
	if err != nil {
		t.Fatal(err)
	}
	d := &model.Data{Train: train, Horizon: 4, Periods: []float64{12}, Cube: target}
	d.Prepared = prep.Prepare(prep.NewField(target, nil), prep.Options{Train: train, Steps: steps, Periods: d.Periods})
	c, err := set.Fit(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	squares, count := 0.0, 0.0
	for origin := train; origin < steps-2; origin++ {
		added := c.Predict(origin, 2)
		for j, miss := range d.Z.RawRowView(origin + 1) {
			if added != nil {
				miss -= added.At(1, j)
			}
			squares, count = squares+miss*miss, count+1
		}
	}
	return c, math.Sqrt(squares/count) * d.Scale
}

// The noise alone is left if all is learnt, which is 1, and √2 if nothing is.
func TestSeveralPredictorsWorkTogether(t *testing.T) {
	a, b := noise(1, 1), noise(2, 1)
	c, miss := fit(t, follower(a, b), noise(3, 5), a, a, b)
	if !(miss <= 1.05) {
		t.Errorf("it misses by %v", miss)
	}
	for i, r := range c.Reports(0) {
		if helps := i%2 == 1; helps != (r.Note.Code == note.PredictorHelped) || helps != (r.Trust[1] > 0.8) || !helps && !(slices.Max(r.Trust) <= 0) {
			t.Errorf("predictor %d has trust %.2f: %s", i+1, r.Trust, r.Note.Text)
		}
	}
}

func TestUselessPredictorsCostLittle(t *testing.T) {
	target := follower(noise(1, 1))
	_, without := fit(t, target, monthly(4, 1, func(_, _ int) float64 { return 1e30 })) // a constant
	for seed := range uint64(10) {
		if _, miss := fit(t, target, noise(10+seed, 1+int(seed))); !(miss <= 1.01*without) {
			t.Errorf("seed %d: it misses by %v, and without by %v", seed, miss, without)
		}
	}
}

// The models know the target's own past already.
func TestTheTargetIsNoPredictorOfItself(t *testing.T) {
	target := monthly(5, 12, func(t, place int) float64 { return 3 * math.Sin(float64(t+place)/7) })
	if c, _ := fit(t, target, target); c.Predict(train, 1) != nil && !(mat.Norm(c.Predict(train, 1), math.Inf(1)) <= 0.1*12) {
		t.Errorf("it adds %.2f", c.Predict(train, 1).RawRowView(0))
	}
}

func TestAPredictorIsUsedAsFarAsItGoes(t *testing.T) {
	index := noise(1, 1)
	holed := cube.Like(index, slices.Clone(index.Float64), index.Time)
	for t := 5; t < train; t += 4 {
		holed.Float64[t] = math.NaN()
	}
	lateByThree := monthly(99, 12, func(t, _ int) float64 { return index.At(max(0, t-3), 0) })
	for name, c := range map[string][2]*cube.Cube{
		"late": {follower(index), cube.Cut(index, 250, steps)}, "holed": {follower(index), holed}, "early": {lateByThree, cube.Cut(index, 0, steps-1)},
	} {
		if _, miss := fit(t, c[0], c[1]); !(miss <= 1.08) {
			t.Errorf("%s: it misses by %v", name, miss)
		}
	}
	for name, predictor := range map[string]*cube.Cube{"long over": cube.Cut(index, 0, 300), "after the training": cube.Cut(index, 500, steps)} {
		if c, _ := fit(t, follower(index), predictor); c.Predict(600, 1) != nil || c.Reports(0)[0].Note.Code != note.PredictorIgnored {
			t.Errorf("%s: it is used", name)
		}
	}
}

func TestAWildValueInAPredictorIsDropped(t *testing.T) {
	index := noise(1, 3)
	for _, step := range []int{200, 500} { // in training, and at an origin
		spoilt := cube.Like(index, slices.Clone(index.Float64), index.Time)
		spoilt.Float64[3*step] = -9999
		c, miss := fit(t, follower(index), cube.Cut(spoilt, 100, steps))
		if !(miss <= 1.08) || !c.set.Notes.Has(note.Outliers) {
			t.Errorf("at step %d: it misses by %v, with the notes %v", step, miss, c.set.Notes)
		}
	}
}

// Validation hands a fit the predictor's rows past its origins.
func TestACorrectionReadsNothingPastItsOrigin(t *testing.T) {
	const origin = 500
	index := noise(1, 3)
	changed := cube.Like(index, slices.Clone(index.Float64), index.Time)
	prep.Fill(changed.Float64[3*origin:], 50)
	a, _ := fit(t, follower(index), index)
	b, _ := fit(t, follower(index), changed)
	if !mat.Equal(a.Predict(origin, 4), b.Predict(origin, 4)) || mat.Equal(a.Predict(origin+1, 4), b.Predict(origin+1, 4)) {
		t.Error("the correction must depend on the steps before its origin, and on no other")
	}
}

// A cell that holds twice the signal has a correlation of 2/√5 with it.
func TestThePatternShowsWhereItMatters(t *testing.T) {
	signal, other := noise(1, 1), noise(2, 1)
	ocean := monthly(6, 900, func(t, place int) float64 {
		return [...]float64{-2 * signal.At(t, 0), 3 * other.At(t, 0), math.NaN()}[place/300]
	})
	c, _ := fit(t, monthly(99, 12, func(t, _ int) float64 { return signal.At(max(0, t-1), 0) }), ocean)
	if pattern := c.Reports(0)[0].Pattern.Float64; !(slices.Min(pattern[:300]) > 0.7 && slices.Max(pattern[300:600]) < 0.3 && math.IsNaN(pattern[600])) {
		t.Errorf("it is %.2f where it matters, %.2f elsewhere and %v on land", slices.Min(pattern[:300]), slices.Max(pattern[300:600]), pattern[600])
	}
}
