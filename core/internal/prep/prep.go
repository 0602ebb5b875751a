package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
)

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
	// Filled counts the gaps in the training steps.
	Filled int
	// Scale is the size of one unit of Z in the field's units.
	Scale float64

	options  Options
	field    *Field
	mask     mask
	season   *season   // nil for none
	coverage *coverage // nil if the training steps have no gaps
	loans    []*loan   // by column; nil if none borrows
	gain     float64
	row      []float64
}

// Prepare masks the field, removes its seasons, scales it and fills its gaps.
func Prepare(f *Field, o Options) *Prepared {
	o.Periods = Within(o.Periods, o.Train)
	p := &Prepared{options: o, field: f, mask: newMask(f, o.Train, o.KeepConstant), gain: 1, row: make([]float64, f.Cells())}
	p.options.Buffer, p.Cells, p.Scale = nil, p.mask.cells, p.mask.extent
	if len(p.Cells) == 0 {
		return p
	}
	if o.Buffer != nil {
		o.Buffer = o.Buffer[:o.Steps*len(p.Cells)]
	}
	p.Z, p.Gaps = mat.NewDense(o.Steps, len(p.Cells), o.Buffer), make([][]int32, o.Steps)
	for t := range o.Steps {
		f.Read(p.row, t)
		p.mask.apply(p.Z.RawRowView(t), p.row)
		if p.Gaps[t] = takeGaps(p.Z.RawRowView(t)); t < o.Train {
			p.Filled += len(p.Gaps[t])
		}
	}
	if p.Filled > 0 {
		p.coverage = newCoverage(p.Gaps[:o.Train], len(p.Cells), o.Periods)
	}
	p.removeSeason()
	p.borrow()

	past := p.training().RawMatrix().Data
	if squares := linalg.Dot(past, past); squares > 0 {
		p.gain = math.Sqrt(float64(len(past)-p.Filled) / squares)
		p.Scale /= p.gain
		linalg.Scale(p.Z.RawMatrix().Data, p.gain)
	}
	fillGaps(p.Z, p.Gaps, o.Train, p.loans)
	return p
}

// Within returns those of the periods, other than 0, that fit in that many steps.
func Within(periods []float64, steps int) []float64 {
	return slices.DeleteFunc(slices.Clone(periods), func(p float64) bool { return p == 0 || p > float64(steps) })
}

// Spread returns the standard deviation of column j's changes over lag steps, or for 0 of the column itself, in the field's units.
func (p *Prepared) Spread(j, lag int) float64 {
	var sum, squares float64
	for t := lag; t < p.options.Steps; t++ {
		change := p.Z.At(t, j)
		if lag > 0 {
			change -= p.Z.At(t-lag, j)
		}
		sum, squares = sum+change, squares+change*change
	}
	n := float64(p.options.Steps - lag)
	return p.Scale * math.Sqrt(max(0, squares/n-sum*sum/n/n))
}

func (p *Prepared) training() *mat.Dense { return linalg.Rows(p.Z, 0, p.options.Train) }

// removeSeason fits the seasons of the sound columns, and takes them out of Z.
func (p *Prepared) removeSeason() {
	if p.season = fitSeason(p.training(), p.Gaps, p.options.Periods, p.coverage, p.field.time); p.season == nil {
		return
	}
	for j, cell := range p.Cells {
		if p.coverage.isSound(j) && p.coverage.misses(j) {
			p.season.limit(j, p.mask.scaled(j, p.mask.low[cell]), p.mask.scaled(j, p.mask.high[cell]))
		}
	}
	for t, gaps := range p.Gaps {
		p.season.add(p.Z.RawRowView(t), t, -1)
		zeroGaps(p.Z.RawRowView(t), gaps)
	}
	for _, period := range p.options.Periods {
		if sharp := fitProfile(p.training(), p.Gaps, period, p.coverage); sharp != nil {
			p.season.profiles = append(p.season.profiles, sharp)
			for t, gaps := range p.Gaps {
				linalg.Axpy(p.Z.RawRowView(t), -1, sharp.at(t))
				zeroGaps(p.Z.RawRowView(t), gaps)
			}
		}
	}
}

// Observed overwrites dst with row t of Z, with NaN where it was filled in.
func (p *Prepared) Observed(dst []float64, t int) {
	copy(dst, p.Z.RawRowView(t))
	for _, j := range p.Gaps[t] {
		dst[j] = math.NaN()
	}
}

// Normal overwrites dst, one entry per column, with the value that no anomaly stands for at slot t.
func (p *Prepared) Normal(dst []float64, t int) {
	clear(dst)
	p.season.add(dst, t, p.mask.extent)
	linalg.Axpy(dst, 1, p.mask.kept)
}

// NormalAt is Normal for one column.
func (p *Prepared) NormalAt(j, t int) float64 {
	return p.mask.kept[j] + p.season.at(j, t)*p.mask.extent
}

// Constant returns the value of a cell that is no column, in the cube's units: NaN if it has none.
func (p *Prepared) Constant(cell int) float64 {
	if p.field.Transform.Kind == dist.None || math.IsNaN(p.mask.level[cell]) {
		return p.mask.level[cell]
	}
	for t := 0; ; t++ {
		if v := p.field.Value(t, cell); !math.IsNaN(v) {
			return v
		}
	}
}

// Restore overwrites dst, one entry per cell of the cube, with the values that z stands for at slot t.
func (p *Prepared) Restore(dst, z []float64, t int) {
	kept := p.row[:len(z)]
	copy(kept, z)
	linalg.Scale(kept, 1/p.gain)
	p.season.add(kept, t, 1)
	p.mask.undo(dst, kept)
}

// Means returns the mean that was taken from each column, in the units of Z.
func (p *Prepared) Means() []float64 {
	means := make([]float64, len(p.Cells))
	for j, cell := range p.Cells {
		means[j] = p.mask.level[cell] / p.Scale
	}
	return means
}

// takeGaps zeroes the NaNs in row and returns where they were.
func takeGaps(row []float64) []int32 {
	if finite(row) {
		return nil
	}
	count := 0
	for _, v := range row {
		if math.IsNaN(v) {
			count++
		}
	}
	gaps := make([]int32, 0, count)
	for j, v := range row {
		if math.IsNaN(v) {
			gaps, row[j] = append(gaps, int32(j)), 0
		}
	}
	return gaps
}

func zeroGaps(row []float64, gaps []int32) {
	for _, j := range gaps {
		row[j] = 0
	}
}
