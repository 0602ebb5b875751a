package arnn

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Choose leaves Options.Lags or Options.Hidden to the data.
const Choose = -1

// MinSteps returns the length of the shortest series worth fitting with that
// many lags, or with Choose. Fit does not check it.
func MinSteps(lags int) int { return 12 + 2*max(0, lags) }

const (
	mostLags   = 12
	mostHidden = 6
	// mostSamples bounds the cost on long series; the latest ones are used.
	mostSamples = 3000
)

// Options shape a net and its training.
type Options struct {
	// Lags and Hidden are the numbers of lagged inputs and of hidden units, or Choose.
	Lags, Hidden int
	// Thorough chooses both by the AIC of trained nets. Otherwise the lags go
	// by the AIC of the linear part, and there are as many units as White's
	// rule allows, up to three.
	Thorough bool
	// Filters add inputs: each gives the sum of filter[l]*x[t-1-l] to predict x[t].
	Filters [][]float64
	// Decay is the precision of a normal prior on the hidden layer's weights.
	Decay float64
	// Iterations bounds the steps of Levenberg-Marquardt.
	Iterations int
	Seed       uint64
	// Progress, unless nil, is told at every step what share of the work is done.
	Progress func(fraction float64)
}

// Model is a net fitted to a series.
type Model struct {
	Lags, Hidden int
	// AIC is n·log(SSE/(n-r)) + 2r, for n samples and r weights; +Inf unless n > r.
	AIC float64

	net       net
	filters   [][]float64
	mean, sd  float64
	low, high float64 // the plausible range
}

// Fit trains a net on x, which has no gaps and more values than lags.
func Fit(x []float64, o Options) *Model {
	base := standardized(x, o.Filters)
	fewest, most := o.Lags, o.Lags
	if o.Lags == Choose {
		fewest, most = 1, min(mostLags, max(2, len(x)/10-1-len(o.Filters)))
	}
	inputs, y := base.samples(x, most)
	done, planned := 0.0, float64(most-fewest+1)
	if o.Hidden == Choose {
		planned += mostHidden
	}
	report := func(fraction float64) {
		if o.Progress != nil {
			o.Progress((done + fraction) / planned)
		}
	}
	fit := func(lags, hidden int) *Model {
		m := base
		m.Lags, m.Hidden = lags, hidden
		random := rand.New(rand.NewPCG(o.Seed, uint64(lags<<8|hidden)))
		var sse float64
		m.net, sse = train(linalg.Rows(inputs, 0, m.inputs()), y, hidden, o, random, report)
		m.AIC = m.criterion(sse, len(y))
		done++
		return &m
	}
	units := func(lags, limit int) int {
		if o.Hidden != Choose {
			return o.Hidden
		}
		return min(limit, whitesRule(len(x), 1+len(o.Filters)+lags))
	}

	if !o.Thorough {
		lags := linearLags(inputs, y, fewest, most)
		return fit(lags, units(lags, 3))
	}
	var best *Model
	try := func(m *Model) {
		if best == nil || m.AIC < best.AIC {
			best = m
		}
	}
	for lags := fewest; lags <= most; lags++ {
		try(fit(lags, units(lags, 2)))
	}
	for hidden := 1; o.Hidden == Choose && hidden <= units(best.Lags, mostHidden); hidden++ {
		try(fit(best.Lags, hidden))
	}
	if o.Hidden == Choose {
		try(fit(linearLags(inputs, y, fewest, most), 0))
	}
	return best
}

// whitesRule returns the most hidden units that keep a net with that many inputs, the
// constant included, to a tenth as many weights as there are steps.
func whitesRule(steps, inputs int) int {
	return max(0, (steps/10-inputs)/(inputs+1))
}

// criterion returns the AIC in the series' units, given the squared errors of standardized samples.
func (m *Model) criterion(sse float64, samples int) float64 {
	if samples <= len(m.net.weights) {
		return math.Inf(1)
	}
	return aic(sse, samples, len(m.net.weights)) + 2*float64(samples)*math.Log(m.sd)
}

func aic(sse float64, samples, weights int) float64 {
	return float64(samples)*math.Log(sse/float64(max(1, samples-weights))) + 2*float64(weights)
}

// linearLags returns the lags of the linear model with the lowest AIC. The
// models are nested, so one Cholesky factor gives all their errors.
func linearLags(inputs *mat.Dense, y []float64, fewest, most int) int {
	count, _ := inputs.Dims()
	gains := make([]float64, count)
	linalg.MulVec(gains, inputs, y)
	linalg.Forward(linalg.Ridge(linalg.Gram(inputs), 1e-9), gains)
	best, lowest := fewest, math.Inf(1)
	for lags := fewest; lags <= most; lags++ {
		used := gains[:count-most+lags]
		sse := max(linalg.Dot(y, y)-linalg.Dot(used, used), 1e-9*float64(len(y)))
		if score := aic(sse, len(y), len(used)); score < lowest {
			best, lowest = lags, score
		}
	}
	return best
}

func standardized(x []float64, filters [][]float64) Model {
	m := Model{filters: filters, low: slices.Min(x), high: slices.Max(x)}
	for _, v := range x {
		m.mean += v / float64(len(x))
	}
	// In units of a power of two the squares neither overflow nor underflow, and round as they would have.
	_, exponent := math.Frexp(max(-m.low, m.high))
	unit := math.Ldexp(1, exponent)
	for _, v := range x {
		deviation := (v - m.mean) / unit
		m.sd += deviation * deviation / float64(len(x))
	}
	if m.sd = math.Sqrt(m.sd) * unit; m.sd == 0 {
		m.sd = 1
	}
	margin := (m.high - m.low) / 2
	m.low, m.high = m.low-margin, m.high+margin
	return m
}

func (m *Model) inputs() int { return 1 + len(m.filters) + m.Lags }

// reach returns how many past values an input draws on.
func (m *Model) reach() int {
	reach := m.Lags
	for _, filter := range m.filters {
		reach = max(reach, len(filter))
	}
	return reach
}

// input overwrites dst with the constant, the filtered values and the lags that
// follow past. Before its start, past is taken to be at its mean.
func (m *Model) input(dst, past []float64) {
	clear(dst)
	dst[0] = 1
	last := len(past) - 1
	for i, filter := range m.filters {
		for l, tap := range filter[:min(len(filter), len(past))] {
			dst[1+i] += tap * (past[last-l] - m.mean)
		}
	}
	for l := range min(m.Lags, len(past)) {
		dst[1+len(m.filters)+l] = past[last-l] - m.mean
	}
	linalg.Scale(dst[1:], 1/m.sd)
}

// samples returns the inputs with that many lags, one per column, and their targets.
func (m Model) samples(x []float64, lags int) (*mat.Dense, []float64) {
	m.Lags = lags
	first := max(lags, min(m.reach(), len(x)/4), len(x)-mostSamples)
	inputs, y := mat.NewDense(len(x)-first, m.inputs(), nil), make([]float64, len(x)-first)
	for i := range y {
		m.input(inputs.RawRowView(i), x[:first+i])
		y[i] = (x[first+i] - m.mean) / m.sd
	}
	return linalg.Transpose(inputs), y
}

// Predict returns the horizon values that follow history, feeding each back in.
// They stay within half the training range of that range, or of the last value.
func (m *Model) Predict(history []float64, horizon int) []float64 {
	recent := history[max(0, len(history)-m.reach()):]
	x := append(make([]float64, 0, len(recent)+horizon), recent...)
	last := recent[len(recent)-1]
	margin := (m.high - m.low) / 4
	low, high := min(m.low, last-margin), max(m.high, last+margin)
	input, units := make([]float64, m.inputs()), make([]float64, m.Hidden)
	for range horizon {
		m.input(input, x)
		x = append(x, min(max(m.mean+m.sd*m.net.apply(input, units), low), high))
	}
	return x[len(recent):]
}

// Fitted returns the one-step prediction of each value of x; the first Lags are NaN.
func (m *Model) Fitted(x []float64) []float64 {
	fitted := make([]float64, len(x))
	for t := range fitted {
		fitted[t] = math.NaN()
		if t >= m.Lags {
			fitted[t] = m.Predict(x[:t], 1)[0]
		}
	}
	return fitted
}
