package verify

import (
	"math"
	"testing"
)

// The wanted values are from NumPy, with unbinned ROC areas:
//
//	import numpy as np
//	i = np.arange(600)
//	p = 1.05 + np.sin(np.outer(i, [1.1, 2.3, 3.7])); p /= p.sum(1)[:, None]
//	k = ((i * 0.618034 % 1)[:, None] > p.cumsum(1)).sum(1); o = np.eye(3)[k]; w = 1 + i % 4
//	rps = lambda p: w @ ((p - o).cumsum(1) ** 2).sum(1)
//	print(1 - rps(p) / rps(1 / 3))
//	for j in 0, 2:
//	    pairs = np.outer(w * o[:, j], w * (1 - o[:, j]))
//	    print((pairs * (1 + np.sign(p[:, j, None] - p[:, j])) / 2).sum() / pairs.sum())
//	for b in 0, 3, 8:
//	    m = (10 * p).astype(int) == b; v = m * w[:, None]
//	    print((v * p).sum() / v.sum(), (v * o).sum() / v.sum(), m.sum())
func TestCategoriesAgreeWithNumPy(t *testing.T) {
	all := newCategories()
	for i := range 600 {
		x := float64(i)
		p := [3]float64{1.05 + math.Sin(1.1*x), 1.05 + math.Sin(2.3*x), 1.05 + math.Sin(3.7*x)}
		sum, category, below := p[0]+p[1]+p[2], 0, 0.0
		for k := range p {
			p[k] /= sum
			if below += p[k]; math.Mod(x*0.618034, 1) > below {
				category++
			}
		}
		all.add(caseOf(p, category), float64(1+i%4))
	}
	all.add(caseOf([3]float64{math.NaN(), math.NaN(), math.NaN()}, 0), 1)
	var s Scores
	all.fill(&s)
	if !(math.Abs(s.RPSS-0.21375252361310648) <= 1e-12) || !(math.Abs(s.ROCBelow-0.78041) <= 5e-4) || !(math.Abs(s.ROCAbove-0.77727) <= 5e-4) {
		t.Errorf("RPSS %v, ROC areas %v and %v", s.RPSS, s.ROCBelow, s.ROCAbove)
	}
	for bin, want := range map[int]ReliabilityBin{0: {0.0506324061, 0.0484061393, 334}, 3: {0.3501701268, 0.3463414634, 333}, 8: {0.8471191740, 0.8275862069, 34}} {
		if got := s.Reliability[bin]; !(math.Abs(got.Stated-want.Stated)+math.Abs(got.Observed-want.Observed) < 1e-9) || got.Count != want.Count {
			t.Errorf("bin %d is %v, want %v", bin, got, want)
		}
	}
}

func caseOf(chances [3]float64, category int) *Case {
	return &Case{Chances: chances, UsualChances: even, Third: float64(category)}
}

func TestCategoriesAtTheirExtremes(t *testing.T) {
	none, thirds, perfect := newCategories(), newCategories(), newCategories()
	for category := range 3 {
		var sure [3]float64
		sure[category] = 1
		perfect.add(caseOf(sure, category), 1)
		thirds.add(caseOf(even, category), 1)
	}
	var s Scores
	if none.fill(&s); !math.IsNaN(s.RPSS) || !math.IsNaN(s.ROCAbove) || !math.IsNaN(s.Reliability[0].Stated) {
		t.Errorf("no forecasts: %+v", s)
	}
	s = Scores{}
	if thirds.fill(&s); s.RPSS != 0 || s.ROCBelow != 0.5 {
		t.Errorf("a third each: %+v", s)
	}
	s = Scores{}
	if perfect.fill(&s); s.RPSS != 1 || s.ROCAbove != 1 || s.Reliability[9] != (ReliabilityBin{1, 1, 3}) {
		t.Errorf("perfect: %+v", s)
	}
}
