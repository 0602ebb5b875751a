package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// sampleColumns are enough to show what a field's columns have in common.
const sampleColumns = 256

// Options say how to prepare a field.
type Options struct {
	// Steps is the number of slots to prepare, and Train how many of them to learn from.
	Train, Steps int
	// Periods are the cycles to remove, in steps. Those longer than Train are passed over.
	Periods []float64
	// KeepConstant keeps constant cells among the columns.
	KeepConstant bool
	// Buffer, if not nil, becomes the storage of Z. It must hold Steps maps.
	Buffer []float64
}

// Prepared is a field as anomalies. Each row of Z past the training steps
// depends only on those steps and the rows before it.
type Prepared struct {
	// Z is steps × len(Cells), with no gaps and a mean square of 1 over the
	// training steps. It is nil if no cell varies.
	Z *mat.Dense
	// Cells holds the cube's cell for each column.
	Cells []int
	// Gaps lists, for each step, the columns that were filled in.
	Gaps [][]int32
	// Scale is the size of one unit of Z in the field's units.
	Scale float64

	mask
	*coverage
	field   *Field
	train   int
	periods []float64
	// season is in the mask's units, as Z is until it is scaled.
	season *season
	loans  []*loan // by column; nil if none borrows
	// own holds the moments of the observed anomalies.
	own moments
}

// Prepare masks the field, removes its seasons, scales it and fills its gaps.
func Prepare(f *Field, o Options) *Prepared {
	p := &Prepared{mask: newMask(f, o.Train, o.KeepConstant), field: f, train: o.Train, periods: Within(o.Periods, o.Train)}
	p.Cells, p.Scale = p.cells, p.extent
	if len(p.Cells) == 0 {
		return p
	}
	p.read(o.Steps, o.Buffer)
	p.coverage = newCoverage(p.Gaps, o.Train, len(p.Cells), p.periods)
	p.season = newSeason(p.periods, o.Train, o.Steps, len(p.Cells), f)
	fit := newRegression(p.season.design(o.Train))
	if p.season.frequencies != nil {
		p.removeSeason(fit)
	}
	p.findDonors()
	for _, period := range p.periods {
		p.removeProfile(period)
	}
	if p.loans != nil {
		p.borrow(fit)
	}
	p.own = p.measure()
	if squares := linalg.Sum(p.own.squares); squares > 0 {
		variance := squares / linalg.Sum(p.own.count)
		p.Scale *= math.Sqrt(variance)
		linalg.Scale(p.Z.RawMatrix().Data, 1/math.Sqrt(variance))
		linalg.Scale(p.own.squares, 1/variance)
		linalg.Scale(p.own.changes, 1/variance)
	}
	p.fillGaps()
	return p
}

// read puts that many steps in Z, centred and within about ±1, with zero in the gaps.
func (p *Prepared) read(steps int, buffer []float64) {
	if buffer != nil {
		buffer = buffer[:steps*len(p.Cells)]
	}
	p.Z, p.Gaps = mat.NewDense(steps, len(p.Cells), buffer), make([][]int32, steps)
	row, kept, gaps := make([]float64, p.field.Cells()), runsOf(p.Cells), []int32{}
	for t := range steps {
		p.field.Read(row, t)
		z := kept.gather(p.Z.RawRowView(t), row)
		linalg.Axpy(z, -1, p.mean)
		linalg.Scale(z, 1/p.extent)
		if gaps = gaps[:0]; math.IsNaN(linalg.Dot(z, z)) {
			for j, v := range z {
				if math.IsNaN(v) {
					z[j], gaps = 0, append(gaps, int32(j))
				}
			}
			p.Gaps[t] = slices.Clone(gaps)
		}
	}
}

// Within returns those of the periods, other than 0, that fit in that many steps.
func Within(periods []float64, steps int) []float64 {
	return slices.DeleteFunc(slices.Clone(periods), func(p float64) bool { return p == 0 || p > float64(steps) })
}

// Spread returns the standard deviation of column j's changes over lag steps, or for 0 of the column itself, in the field's units.
func (p *Prepared) Spread(j, lag int) float64 {
	column := mat.Col(nil, j, p.Z)
	changes := slices.Clone(column[lag:])
	if lag > 0 {
		linalg.Axpy(changes, -1, column)
	}
	_, sd := sequence.Moments(changes)
	return p.Scale * sd
}

func (p *Prepared) training() *mat.Dense { return linalg.Rows(p.Z, 0, p.train) }

// series returns the training steps of column j, with NaN in the gaps.
func (p *Prepared) series(j int) []float64 {
	return set(mat.Col(nil, j, p.training()), p.missing(j, p.train), math.NaN())
}

// Observed overwrites dst with row t of Z, with NaN where it was filled in.
func (p *Prepared) Observed(dst []float64, t int) {
	copy(dst, p.Z.RawRowView(t))
	set(dst, p.Gaps[t], math.NaN())
}

// set gives some entries of x a value, and returns x.
func set(x []float64, entries []int32, value float64) []float64 {
	for _, i := range entries {
		x[i] = value
	}
	return x
}

// Normal overwrites dst, one entry per column, with the value that no anomaly stands for at slot t.
func (p *Prepared) Normal(dst []float64, t int) {
	clear(dst)
	p.season.add(dst, t)
	linalg.Scale(dst, p.extent)
	linalg.Axpy(dst, 1, p.mean)
}

// NormalAt is Normal for one column.
func (p *Prepared) NormalAt(j, t int) float64 { return p.mean[j] + p.season.at(j, t)*p.extent }

// RepeatsAfter reports whether the normals are the same again after that many steps.
func (p *Prepared) RepeatsAfter(steps int) bool { return p.season.turn > 0 && steps%p.season.turn == 0 }

// Constant returns the value of a cell that is no column, in the cube's units: NaN if it has none.
func (p *Prepared) Constant(cell int) float64 {
	value := math.NaN()
	for t := 0; math.IsNaN(value) && p.low[cell] == p.high[cell]; t++ {
		value = p.field.Value(t, cell)
	}
	return value
}

// Means returns the level that was taken from each column, in the units of Z.
func (p *Prepared) Means() []float64 {
	means := slices.Clone(p.mean)
	linalg.Axpy(means, p.extent, p.season.coefficients.RawRowView(0))
	linalg.Scale(means, 1/p.Scale)
	return means
}
