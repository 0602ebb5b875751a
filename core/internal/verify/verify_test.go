package verify

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

// record returns the folds of members whose errors miss draws, for 50 cells.
func record(plan Plan, members int, miss func(member, lead, cell int) float64) []*Errors {
	m, forecast := &Map{Scale: 1}, make([]float64, 50)
	for cell := range 50 {
		m.Cells = append(m.Cells, cell)
	}
	var folds []*Errors
	for _, fold := range plan.Folds {
		e := NewErrors(members, 50, plan.Leads, 0)
		for _, origin := range fold.Origins {
			for m.Lead = 0; m.Lead < plan.Leads; m.Lead++ {
				m.Reset(50, origin)
				for k := range members {
					for cell := range forecast {
						forecast[cell] = miss(k, m.Lead, cell)
					}
					m.Add(forecast, 1/float64(members))
				}
				e.Add(m, make([]float64, 50), slices.Repeat([]float64{1}, 50))
			}
		}
		folds = append(folds, e)
	}
	return folds
}

// Independent errors are best weighed by their inverse variances.
func TestStackAgainstInverseVariances(t *testing.T) {
	random, plan := rand.New(rand.NewPCG(1, 1)), NewPlan(2000, 3, 2, 40)
	folds := record(plan, 3, func(member, _, _ int) float64 { return []float64{1, 2, 100}[member] * random.NormFloat64() })
	s := NewStack(plan, folds, []float64{0.2, 0.3, 0.5})
	if !floats.EqualApprox(s.At(5), []float64{0.8, 0.2, 0}, 0.02) || math.Abs(s.Blend/s.Squares[0]-0.8) > 0.02 {
		t.Errorf("weights %v, squared error %v of the best member's", s.At(5), s.Blend/s.Squares[0])
	}
}

// Uniform errors on ±a have variance a²/3, and 80 % of them lie within 0.8·√3 standard errors.
func TestCalibrationAgainstKnownErrors(t *testing.T) {
	random, plan := rand.New(rand.NewPCG(1, 2)), NewPlan(2000, 3, 4, 200)
	folds := record(plan, 1, func(_, lead, cell int) float64 {
		return (2*random.Float64() - 1) * math.Sqrt(3*float64((lead+1)*(1+cell%2*3)))
	})
	c := Calibrate(plan, NewStack(plan, folds, []float64{1}), slices.Repeat([]float64{1}, 50))
	variance := make([]float64, 50)
	for _, lead := range []int{0, 3, 15} {
		c.Variance(variance, lead)
		if want := float64(lead + 1); math.Abs(variance[0]/want-1) > 0.15 || math.Abs(variance[1]/(4*want)-1) > 0.15 {
			t.Errorf("lead %d: variances %v, want %v and %v", lead+1, variance[:2], want, 4*want)
		}
	}
	if got := c.Width(0.8); math.Abs(got-0.8*math.Sqrt(3)) > 0.02 {
		t.Errorf("width %v", got)
	}
}

func TestScoresByHand(t *testing.T) {
	s := make(Sums, SumsLength(1))
	s.Add(Case{Truth: 1, Mean: 1, SD: 1, Persistence: 3, Climatology: 2}, 1e3)
	s.Add(Case{Truth: 0, Mean: 1, Persistence: 1, Climatology: 2}, 1e3)
	s.Add(Case{Truth: 5, Mean: 3, Persistence: 5, Climatology: 2}, 1e3)
	s.AddInside(0)
	r := s.Scores()
	got := []float64{r.RMSE, r.MAE, r.MAPE, r.RMSLE, r.Correlation, r.CRPS, r.SkillPersistence, r.SkillClimatology, r.Coverage[0]}
	want := []float64{
		math.Sqrt(5.0 / 3), 1, 20, math.Hypot(math.Ln2, math.Log(1.5)) / math.Sqrt(3), 6 / math.Sqrt(14*8.0/3),
		((math.Sqrt2-1)/math.SqrtPi + 1 + 2) / 3, 0, 1 - 5.0/14, 1.0 / 3,
	}
	if !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The CRPS is the integral of (forecast CDF - step at the truth)².
func TestCRPSAgainstItsIntegral(t *testing.T) {
	const step = 1e-3
	want := 0.0
	for x := -20 + step/2; x < 20; x += step {
		gap := math.Erfc(-(x-1.5)/2/math.Sqrt2)/2 - (1+math.Copysign(1, x))/2
		want += gap * gap * step
	}
	if got := normalCRPS(1.5, 2); math.Abs(got-want) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOriginsStayInTheRecord(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fewest := rapid.IntRange(2, 30).Draw(t, "fewest")
		steps, horizon := fewest+rapid.IntRange(1, 500).Draw(t, "more"), rapid.IntRange(1, 600).Draw(t, "horizon")
		count := rapid.IntRange(1, 60).Draw(t, "count")
		lists := [][]int{Origins(steps, fewest, horizon, count), nil}
		for _, fold := range NewPlan(steps, fewest, horizon, count).Folds {
			if fold.Origins[0] < fold.Train {
				t.Fatalf("a fold forecasts what it was fitted to: %v", fold)
			}
			lists[1] = append(lists[1], fold.Origins...)
		}
		for _, origins := range lists {
			if origins[0] < fewest || origins[len(origins)-1] >= steps || !slices.IsSorted(origins) || len(slices.Compact(origins)) != len(origins) {
				t.Fatalf("origins %v", origins)
			}
		}
	})
}
