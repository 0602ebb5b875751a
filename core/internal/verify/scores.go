package verify

import "math"

// Scores sum up forecasts against observations. A score that has no meaning for
// the data, or no cases, is NaN.
type Scores struct {
	RMSE, MAE float64
	// MAPE is in percent, over the observations that are not zero.
	MAPE float64
	// RMSLE is the RMSE of log(1+value); NaN if an observation is negative.
	RMSLE float64
	// Correlation is Pearson's, pooled over cells and origins.
	Correlation float64
	// CRPS is that of the forecast's own distribution; without intervals it is the MAE.
	CRPS float64
	// SkillPersistence and SkillClimatology are 1 - MSE / that reference's MSE.
	SkillPersistence, SkillClimatology float64
	// SkillUsual is the same for the forecast's own usual value: the mean of its normal period.
	SkillUsual float64
	// Coverage is the share of observations inside each interval.
	Coverage []float64

	// The rest are set when terciles were asked for.

	// RPSS is the ranked probability skill score against the usual chances: a third each, unless values pile up at a bound.
	RPSS float64
	// ROCBelow and ROCAbove are the areas under the ROC curves of the outer thirds.
	ROCBelow, ROCAbove float64
	// Reliability has ten bins of stated chance, the three thirds pooled.
	Reliability []ReliabilityBin
}

// ReliabilityBin compares the mean chance that Count forecasts stated with the
// share of them that came true. Both are NaN if there were none.
type ReliabilityBin struct {
	Stated, Observed float64
	Count            int
}

// Case is one forecast of one value.
type Case struct {
	Truth, Mean, CRPS               float64
	Persistence, Climatology, Usual float64
	// Centre is any value near the data, the same for all cases. It keeps the correlation exact where they lie far from zero.
	Centre float64
	// Inside says which intervals hold the truth.
	Inside []bool
	// Third is the one that came, or NaN if there are no chances.
	Third                 float64
	Chances, UsualChances [3]float64
}

// square returns the squared error of a forecast.
func (c *Case) square(forecast float64) float64 { return (forecast - c.Truth) * (forecast - c.Truth) }

// Sums accumulates weighted cases. Those of two workers can be added, number by number.
type Sums struct {
	Weight, Absolute, LogSquares, CRPS float64
	// These are the squared errors of the forecast and of its references.
	Squares, Persistence, Climatology, Usual float64
	// NonZero is the weight of the cases that have a Percent.
	Percent, NonZero float64
	X, Y, XX, YY, XY float64
	Inside           []float64
	// Thirds is zero without terciles.
	Thirds Categories
}

// Add counts a case with the weight w.
func (s *Sums) Add(c *Case, w float64) {
	miss := c.Mean - c.Truth
	s.Weight += w
	s.Absolute += w * math.Abs(miss)
	s.CRPS += w * c.CRPS
	s.Squares += w * c.square(c.Mean)
	s.Persistence += w * c.square(c.Persistence)
	s.Climatology += w * c.square(c.Climatology)
	s.Usual += w * c.square(c.Usual)
	if c.Truth != 0 {
		s.Percent += w * 100 * math.Abs(miss/c.Truth)
		s.NonZero += w
	}
	if c.Truth < 0 {
		s.LogSquares = math.NaN()
	} else if !math.IsNaN(s.LogSquares) {
		ratio := math.Log1p((max(c.Mean, 0) - c.Truth) / (1 + c.Truth))
		s.LogSquares += w * ratio * ratio
	}
	x, y := c.Mean-c.Centre, c.Truth-c.Centre
	s.X, s.Y = s.X+w*x, s.Y+w*y
	s.XX, s.YY, s.XY = s.XX+w*x*x, s.YY+w*y*y, s.XY+w*x*y
	for i := range s.Inside {
		if c.Inside[i] {
			s.Inside[i] += w
		}
	}
	if s.Thirds.Bins != nil {
		s.Thirds.add(c, w)
	}
}

// Scores returns the scores of the cases so far.
func (s *Sums) Scores() Scores {
	n := s.Weight
	scores := Scores{
		RMSE: math.Sqrt(s.Squares / n), MAE: s.Absolute / n, MAPE: s.Percent / s.NonZero,
		RMSLE: math.Sqrt(s.LogSquares / n), CRPS: s.CRPS / n, Correlation: math.NaN(),
		SkillPersistence: Skill(s.Squares, s.Persistence), SkillClimatology: Skill(s.Squares, s.Climatology), SkillUsual: Skill(s.Squares, s.Usual),
	}
	if x, y := s.XX-s.X*s.X/n, s.YY-s.Y*s.Y/n; x > 1e-12*s.XX && y > 1e-12*s.YY {
		scores.Correlation = min(max((s.XY-s.X*s.Y/n)/math.Sqrt(x)/math.Sqrt(y), -1), 1)
	}
	for _, inside := range s.Inside {
		scores.Coverage = append(scores.Coverage, inside/n)
	}
	if s.Thirds.Bins != nil {
		s.Thirds.fill(&scores)
	}
	return scores
}

// Skill returns 1 - squares/reference, or NaN if the reference made no error.
func Skill(squares, reference float64) float64 {
	if reference == 0 {
		return math.NaN()
	}
	return 1 - squares/reference
}
