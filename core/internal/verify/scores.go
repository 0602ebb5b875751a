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
	// Weight is how much it counts.
	Weight float64
}

// Sums accumulates cases. It is a flat slice, so that it can pass between
// workers and be added to another.
type Sums []float64

const (
	sumCount = iota
	sumSquares
	sumAbsolute
	sumPercent
	sumPercentCount
	sumLogSquares
	sumCRPS
	sumPersistence
	sumClimatology
	sumUsualSquares
	sumX
	sumY
	sumXX
	sumYY
	sumXY
	sumInside // one for each interval
)

// SumsLength returns the length of the Sums of a forecast with that many intervals.
func SumsLength(intervals int) int { return sumInside + intervals }

// Add counts a case. centre is any value near the data, the same for all cases;
// it keeps the correlation exact where the data lie far from zero.
func (s Sums) Add(c Case, centre float64) {
	miss, w := c.Mean-c.Truth, c.Weight
	s[sumCount] += w
	s[sumSquares] += w * miss * miss
	s[sumAbsolute] += w * math.Abs(miss)
	if c.Truth != 0 {
		s[sumPercent] += w * 100 * math.Abs(miss/c.Truth)
		s[sumPercentCount] += w
	}
	if c.Truth < 0 {
		s[sumLogSquares] = math.NaN()
	} else if !math.IsNaN(s[sumLogSquares]) {
		ratio := math.Log1p((max(c.Mean, 0) - c.Truth) / (1 + c.Truth))
		s[sumLogSquares] += w * ratio * ratio
	}
	s[sumCRPS] += w * c.CRPS
	s[sumPersistence] += w * (c.Persistence - c.Truth) * (c.Persistence - c.Truth)
	s[sumClimatology] += w * (c.Climatology - c.Truth) * (c.Climatology - c.Truth)
	s[sumUsualSquares] += w * (c.Usual - c.Truth) * (c.Usual - c.Truth)
	x, y := c.Mean-centre, c.Truth-centre
	s[sumX] += w * x
	s[sumY] += w * y
	s[sumXX] += w * x * x
	s[sumYY] += w * y * y
	s[sumXY] += w * x * y
}

// AddInside counts a case as inside an interval.
func (s Sums) AddInside(interval int, weight float64) { s[sumInside+interval] += weight }

// Scores returns the scores of the cases so far.
func (s Sums) Scores() Scores {
	n := s[sumCount]
	scores := Scores{
		RMSE: math.Sqrt(s[sumSquares] / n), MAE: s[sumAbsolute] / n, MAPE: s[sumPercent] / s[sumPercentCount],
		RMSLE: math.Sqrt(s[sumLogSquares] / n), CRPS: s[sumCRPS] / n, Correlation: math.NaN(),
		SkillPersistence: Skill(s[sumSquares], s[sumPersistence]), SkillClimatology: Skill(s[sumSquares], s[sumClimatology]),
		SkillUsual: Skill(s[sumSquares], s[sumUsualSquares]),
	}
	if x, y := s[sumXX]-s[sumX]*s[sumX]/n, s[sumYY]-s[sumY]*s[sumY]/n; x > 1e-12*s[sumXX] && y > 1e-12*s[sumYY] {
		scores.Correlation = min(max((s[sumXY]-s[sumX]*s[sumY]/n)/math.Sqrt(x)/math.Sqrt(y), -1), 1)
	}
	for _, inside := range s[sumInside:] {
		scores.Coverage = append(scores.Coverage, inside/n)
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
