package verify

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestScoresByHand(t *testing.T) {
	s := NewTally(1, 1, false)[0]
	s.Add(&Case{Truth: 1, Mean: 1, CRPS: 0.5, Persistence: 3, Climatology: 2, Centre: 1e3, Inside: []bool{true}}, 3)
	s.Add(&Case{Truth: 0, Mean: 1, CRPS: 1, Persistence: 1, Climatology: 2, Centre: 1e3, Inside: []bool{false}}, 3)
	s.Add(&Case{Truth: 5, Mean: 3, CRPS: 2, Persistence: 5, Climatology: 2, Centre: 1e3, Inside: []bool{false}}, 3)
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
