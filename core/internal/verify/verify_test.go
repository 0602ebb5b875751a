package verify

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/dist"
)

// record returns the folds of members whose errors miss draws, for 50 cells.
func record(plan Plan, members int, miss func(member, lead, cell int) float64) []*Errors {
	layout, places, ones := Layout{Members: members, References: 1, Places: 50, Leads: plan.Leads}, Scatter(50, 50, 0), slices.Repeat([]float64{1}, 50)
	var folds []*Errors
	for _, fold := range plan.Folds {
		e := NewErrors(layout, make([]float64, layout.Length(50*len(fold.Origins))))
		for _, origin := range fold.Origins {
			var tracks []Track
			for _, place := range places {
				tracks = append(tracks, e.Track(origin, place, 1))
			}
			for lead := range plan.Leads {
				blend := make([]float64, 50)
				for cell, track := range tracks {
					track.Set(lead, 0, 1)
					for k := range members {
						track.Errors(lead)[k] = miss(k, lead, cell)
						blend[cell] += track.Errors(lead)[k] / float64(members)
					}
					track.Errors(lead)[members] = track.Errors(lead)[0]
				}
				e.Pool(lead, places, blend, ones, ones)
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
	ratio := floats.Sum(s.Blend) / floats.Sum(s.References[0])
	if !floats.EqualApprox(s.At(5), []float64{0.8, 0.2, 0}, 0.02) || !(math.Abs(ratio-0.8) <= 0.02) {
		t.Errorf("weights %v, squared error %v of the best member's", s.At(5), ratio)
	}
}

// The same errors are no more evidence for lying further apart.
func TestThePriorFadesWithTheForecastsMade(t *testing.T) {
	weights := func(steps, perFold int) []float64 {
		random, plan := rand.New(rand.NewPCG(1, 1)), NewPlan(steps, 3, 2, perFold)
		folds := record(plan, 2, func(_, _, _ int) float64 { return random.NormFloat64() })
		return NewStack(plan, folds, []float64{1, 0}).At(0)
	}
	few, apart, many := weights(400, 4), weights(4000, 4), weights(4000, 200)
	if !floats.EqualApprox(few, apart, 1e-9) || !(few[0] >= 0.55) || !(math.Abs(many[0]-0.5) <= 0.02) {
		t.Errorf("weights %v, from a longer record %v, and from more forecasts %v", few, apart, many)
	}
}

// Uniform errors on ±a have variance a²/3, and 80 % of them lie within 0.8·√3 standard errors.
func TestCalibrationAgainstKnownErrors(t *testing.T) {
	random, plan := rand.New(rand.NewPCG(1, 2)), NewPlan(2000, 3, 4, 200)
	folds := record(plan, 1, func(_, lead, cell int) float64 {
		return (2*random.Float64() - 1) * math.Sqrt(3*float64((lead+1)*(1+cell%2*3)))
	})
	c := Calibrate(plan, NewStack(plan, folds, []float64{1}), func(int) []float64 { return slices.Repeat([]float64{1}, 50) }, false)
	for _, lead := range []int{0, 3, 15} {
		known, growth := c.Growth(lead)
		variance := []float64{growth * c.Variance(0, known), growth * c.Variance(1, known)}
		if want := float64(lead + 1); !(math.Abs(variance[0]/want-1) <= 0.15) || !(math.Abs(variance[1]/(4*want)-1) <= 0.15) {
			t.Errorf("lead %d: variances %v, want %v and %v", lead+1, variance[:2], want, 4*want)
		}
	}
	if got := (&dist.Family{Lower: -9, Upper: 9, Shape: c.Shape}).At(0, 1).Quantile(dist.NewLevel(0.9)); !(math.Abs(got-0.8*math.Sqrt(3)) <= 0.02) {
		t.Errorf("width %v", got)
	}
}

func TestScoresByHand(t *testing.T) {
	s := make(Sums, SumsLength(1))
	s.Add(Case{Truth: 1, Mean: 1, CRPS: 0.5, Persistence: 3, Climatology: 2, Weight: 3}, 1e3)
	s.Add(Case{Truth: 0, Mean: 1, CRPS: 1, Persistence: 1, Climatology: 2, Weight: 3}, 1e3)
	s.Add(Case{Truth: 5, Mean: 3, CRPS: 2, Persistence: 5, Climatology: 2, Weight: 3}, 1e3)
	s.AddInside(0, 3)
	r := s.Scores()
	got := []float64{r.RMSE, r.MAE, r.MAPE, r.RMSLE, r.Correlation, r.CRPS, r.SkillPersistence, r.SkillClimatology, r.Coverage[0]}
	want := []float64{
		math.Sqrt(5.0 / 3), 1, 20, math.Hypot(math.Ln2, math.Log(1.5)) / math.Sqrt(3), 6 / math.Sqrt(14*8.0/3),
		3.5 / 3, 0, 1 - 5.0/14, 1.0 / 3,
	}
	if !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The mean of three leads whose unit errors have the correlations ½, ½ and ¼ has the variance (3 + 2·1.25)/9.
// Here the stated standard errors are twice too large, which the rescaling must find.
func TestRescaleAgainstAnAR1(t *testing.T) {
	random, ones := rand.New(rand.NewPCG(3, 3)), slices.Repeat([]float64{1}, 4)
	var paths []Path
	for range 5000 {
		p := Path{Truth: []float64{random.NormFloat64()}, Mean: make([]float64, 4), SD: slices.Repeat([]float64{2}, 4), Weight: ones}
		for lead := range 3 {
			p.Truth = append(p.Truth, p.Truth[lead]/2+math.Sqrt(0.75)*random.NormFloat64())
		}
		paths = append(paths, p)
	}
	r := Rescale(paths, 3, &dist.Family{Lower: math.Inf(-1), Upper: math.Inf(1), Shape: dist.Normal()}, 5000, 5000)
	if got, want := r.Factor(1)*r.Formula([]float64{2, 2, 2}), math.Sqrt(5.5/9); !(math.Abs(got/want-1) <= 0.03) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Outcomes are drawn from the stated chances that often, and otherwise from the usual ones.
func TestTrustFindsTheShareThatIsReal(t *testing.T) {
	random, family := rand.New(rand.NewPCG(4, 4)), dist.Family{Lower: math.Inf(-1), Upper: math.Inf(1), Shape: dist.Normal()}
	classes := dist.Classes{Count: 30, Lower: -0.4307, Upper: 0.4307, UpToLower: 1.0 / 3, UpToUpper: 2.0 / 3}
	for _, share := range []float64{0, 0.6, 1} {
		trust := NewTrust(1)
		for range 20_000 {
			d, outcome := family.At(0.8*random.NormFloat64(), 0.6), random.NormFloat64()
			if random.Float64() < share {
				outcome = d.Location + 0.6*outcome
			}
			trust.Add(0, d, classes, outcome)
		}
		if got := trust.Shares()[0]; !(math.Abs(got-share) <= 0.03) {
			t.Errorf("got %v, want %v", got, share)
		}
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
