package krige

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/deform"
	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/simulate"
	"github.com/rastercast/rastercast/core/internal/space"
)

func fitted(t *testing.T, z mat.Matrix, sites *space.Sites, options deform.Options) *Field {
	t.Helper()
	f, err := Fit(t.Context(), mat.DenseCopyOf(z), sites, options)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func predicted(t *testing.T, f *Field, targets *space.Sites) (mean, sd *mat.Dense) {
	t.Helper()
	mean, sd, err := f.Predict(t.Context(), targets, 0)
	if err != nil {
		t.Fatal(err)
	}
	return mean, sd
}

// textbook solves the ordinary kriging system, with its Lagrange multiplier, on
// the sites that have a value at step t, less one.
func textbook(p *part, t, without int, targets *space.Sites, target int) (mean, variance float64) {
	var present []int
	for i, value := range p.z.RawRowView(t) {
		if !math.IsNaN(value) && i != without {
			present = append(present, i)
		}
	}
	n := len(present)
	a, b := mat.NewDense(n+1, n+1, nil), mat.NewVecDense(n+1, nil)
	for k, i := range present {
		for l, j := range present {
			a.Set(k, l, p.model.Correlation(p.mapped.Distance(i, j)))
		}
		a.Set(k, k, 1)
		a.Set(k, n, 1)
		a.Set(n, k, 1)
		b.SetVec(k, p.model.Correlation(p.mapped.DistanceTo(i, targets, target)))
	}
	b.SetVec(n, 1)
	var weights mat.VecDense
	if err := weights.SolveVec(a, b); err != nil {
		panic(err)
	}
	for k, i := range present {
		mean += weights.AtVec(k) * p.z.At(t, i)
	}
	return mean, (p.model.Variance + p.model.Nugget) * (1 - mat.Dot(&weights, b))
}

func TestShortcutsAgreeWithTheTextbookSystem(t *testing.T) {
	x, y := simulate.Stations(12, 1, 1)
	z := simulate.Deformation(simulate.Linear).Draw(x, y, 30, 1)
	for k := 0; k < 360; k += 5 {
		z.RawMatrix().Data[k] = math.NaN()
	}
	p := fitted(t, z, space.New(x, y, false), deform.Options{}).departures
	targets := space.New([]float64{0.3, 2}, []float64{0.6, -1}, false)
	mean, variance, _ := p.predict(t.Context(), targets, 0)
	for step := range 30 {
		for i := range 2 {
			if m, v := textbook(p, step, -1, targets, i); !floats.EqualApprox([]float64{mean.At(step, i), variance.At(step, i)}, []float64{m, v}, 1e-8) {
				t.Fatalf("step %d: got %v and %v, want %v and %v", step, mean.At(step, i), variance.At(step, i), m, v)
			}
		}
	}

	var got, want []float64
	p.leaveOut([]int{7}, func(_ int, e, v float64) { got = append(got, e, v) })
	for step := range 30 {
		if m, v := textbook(p, step, 7, p.mapped, 7); !math.IsNaN(p.z.At(step, 7)) {
			want = append(want, p.z.At(step, 7)-m, v)
		}
	}
	if !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("leaving a site out: got %v, want %v", got, want)
	}
}

func TestHeldOutErrorsMatchTheirStandardErrors(t *testing.T) {
	const held, steps = 60, 150
	rmse := map[string]float64{}
	for _, test := range []struct {
		name     string
		stations int
		options  deform.Options
	}{
		{"stationary", 60, deform.Options{}},
		{"deformed", 60, deform.Options{Wavelet: expansion.MexicanHat, Levels: 2}},
		{"local", 500, deform.Options{}},
	} {
		x, y := simulate.Stations(held+test.stations, 1, 1)
		z := simulate.Deformation(simulate.Linear).Draw(x, y, steps, 1)
		f := fitted(t, z.Slice(0, steps, held, len(x)), space.New(x[held:], y[held:], false), test.options)
		errors, sd := predicted(t, f, space.New(x[:held], y[:held], false))
		errors.Sub(errors, z.Slice(0, steps, 0, held))
		rmse[test.name] = mat.Norm(errors, 2) / math.Sqrt(held*steps)
		errors.DivElem(errors, sd)
		ratio, check := mat.Norm(errors, 2)/math.Sqrt(held*steps), f.LeaveOneOut()
		if !(math.Abs(ratio-1) < 0.1 && math.Abs(check.Coverage-0.95) < 0.02 && math.Abs(check.RMSE/rmse[test.name]-1) < 0.15) {
			t.Errorf("%s: RMSE %v, errors %v of their standard errors, check %+v", test.name, rmse[test.name], ratio, check)
		}
	}
	if !(rmse["local"] < rmse["deformed"] && rmse["deformed"] < 0.97*rmse["stationary"]) {
		t.Errorf("the RMSEs are %v", rmse)
	}
}

func TestExactAtSitesAndOnFlatFields(t *testing.T) {
	x, y := simulate.Stations(10, 20, 1)
	sites := space.New(x, y, true)
	z := mat.NewDense(1, 10, slices.Clone(y))
	if mean, sd := predicted(t, fitted(t, z, sites, deform.Options{}), sites); !mat.EqualApprox(mean, z, 1e-6) || !(slices.Max(sd.RawMatrix().Data) < 1e-3) {
		t.Errorf("at the sites: got %v ± %v, want %v", mean, sd, z)
	}

	z = mat.NewDense(3, 10, nil)
	z.Apply(func(step, _ int, _ float64) float64 { return []float64{0.1, math.NaN(), 7}[step] }, z)
	mean, _ := predicted(t, fitted(t, z, sites, deform.Options{Wavelet: expansion.Shannon}), space.New([]float64{3}, []float64{4}, true))
	if got := mean.RawMatrix().Data; !(math.Abs(got[0]-0.1) < 1e-9 && math.IsNaN(got[1]) && math.Abs(got[2]-7) < 1e-9) {
		t.Errorf("flat fields and an empty step: got %v", got)
	}
}

// Only 30 sites report at steps 1 and 2, so all of them inform a target in the outage.
func TestAnOutageIsKrigedFromTheSitesThatReport(t *testing.T) {
	x, y := simulate.Stations(wholeLimit+50, 1, 1)
	z := simulate.Deformation(simulate.Linear).Draw(x, y, 20, 1)
	edge := slices.Sorted(slices.Values(x))[len(x)-30]
	z.Apply(func(step, i int, v float64) float64 {
		if step == 3 || (step == 1 || step == 2) && x[i] < edge || step == 4 && x[i] != edge {
			return math.NaN()
		}
		return v
	}, z)
	p := fitted(t, z, space.New(x, y, false), deform.Options{}).departures
	targets := space.New([]float64{0.1}, []float64{0.5}, false)
	mean, variance, _ := p.predict(t.Context(), targets, 1)
	for _, step := range []int{1, 2, 4} {
		got := []float64{mean.At(step-1, 0), variance.At(step-1, 0)}
		if m, v := textbook(p, step, -1, targets, 0); !floats.EqualApprox(got, []float64{m, v}, 1e-8) {
			t.Errorf("step %d: got %v, want %v and %v", step, got, m, v)
		}
	}
	if got := mean.At(2, 0); !math.IsNaN(got) {
		t.Errorf("a step without data gave %v", got)
	}
}
