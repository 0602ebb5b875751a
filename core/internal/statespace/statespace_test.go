package statespace

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

var (
	patterns = mat.NewDense(2, 4, []float64{0.5, 0.5, 0.5, 0.5, 0.5, -0.5, 0.5, -0.5})
	truth    = &Model{
		M: mat.NewDense(2, 2, []float64{0.8, 0.3, -0.2, 0.6}), Shock: mat.NewDense(2, 2, []float64{1, 0, 0, 1}), Noise: 0.49,
		Start: State{[]float64{0, 0}, mat.NewDense(2, 2, []float64{2, 0.5, 0.5, 1})},
	}
)

// simulate draws from truth, with a fifth of the values and the whole third map missing.
func simulate(steps int) (*mat.Dense, [][]int32) {
	random := rand.New(rand.NewPCG(3, 3))
	z, gaps, state := mat.NewDense(steps, 4, nil), make([][]int32, steps), []float64{0, 0}
	for t := range steps {
		linalg.MulVec(state, truth.M, slices.Clone(state))
		state[0], state[1] = state[0]+random.NormFloat64(), state[1]+random.NormFloat64()
		row := z.RawRowView(t)
		linalg.AddRows(row, state, patterns)
		for j := range row {
			if row[j] += 0.7 * random.NormFloat64(); t == 2 || random.IntN(5) == 0 {
				gaps[t], row[j] = append(gaps[t], int32(j)), 0
			}
		}
	}
	return z, gaps
}

// The filter's likelihood must be that of one big normal over all the values present.
func TestLikelihoodAgainstJointNormal(t *testing.T) {
	const steps = 6
	z, gaps := simulate(steps)
	var places [][2]int
	var values []float64
	variances, state := []*mat.Dense{}, truth.Start.Covariance
	for step := range steps {
		state = truth.Spread(state)
		variances = append(variances, state)
		for j := range 4 {
			if !slices.Contains(gaps[step], int32(j)) {
				places, values = append(places, [2]int{step, j}), append(values, z.At(step, j))
			}
		}
	}
	joint := mat.NewSymDense(len(places), nil)
	for a, later := range places {
		for b, earlier := range places[:a+1] {
			var power, cross mat.Dense
			power.Pow(truth.M, later[0]-earlier[0])
			cross.Product(patterns.T(), &power, variances[earlier[0]], patterns)
			joint.SetSym(a, b, cross.At(later[1], earlier[1]))
		}
		joint.SetSym(a, a, joint.At(a, a)+truth.Noise)
	}
	var inverse mat.Dense
	if err := inverse.Inverse(joint); err != nil {
		t.Fatal(err)
	}
	x := mat.NewVecDense(len(values), values)
	want := -(float64(len(values))*math.Log(2*math.Pi) + math.Log(mat.Det(joint)) + mat.Inner(x, &inverse, x)) / 2
	if _, got := truth.Filter(Observe(z, make([]float64, 4), patterns, gaps)); !(math.Abs(got-want) <= 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEMRecoversTheModel(t *testing.T) {
	z, gaps := simulate(3000)
	observations := Observe(z, make([]float64, 4), patterns, gaps)
	m, history := Fit(observations, linalg.MulT(z, patterns), 50)
	if !mat.EqualApprox(m.M, truth.M, 0.05) || !mat.EqualApprox(m.Shock, truth.Shock, 0.12) || !(math.Abs(m.Noise-truth.Noise) <= 0.03) {
		t.Errorf("M %v, shock %v, noise %v", m.M.RawMatrix().Data, m.Shock.RawMatrix().Data, m.Noise)
	}
	// Fit would hide a fall by stopping, so the steps are taken here.
	last := history[len(history)-1]
	for range 5 {
		states, _ := m.Filter(observations)
		m = m.maximize(observations, states)
		_, next := m.Filter(observations)
		if !(next >= last) || !(last > history[0]) {
			t.Fatalf("the log-likelihood went from %v by %v to %v", history[0], last, next)
		}
		last = next
	}
}
