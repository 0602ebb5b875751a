package prep

import (
	"math"

	"gonum.org/v1/gonum/mat"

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

	field  *Field
	mask   mask
	season *season // nil for none
	gain   float64
	row    []float64
}

// Prepare masks the field, removes its seasons, scales it and fills its gaps.
func Prepare(f *Field, o Options) *Prepared {
	p := &Prepared{field: f, mask: newMask(f, o.Train, o.KeepConstant), gain: 1, row: make([]float64, f.Cube.Cells())}
	p.Cells, p.Scale = p.mask.cells, p.mask.extent
	if len(p.Cells) == 0 {
		return p
	}
	if o.Buffer != nil {
		o.Buffer = o.Buffer[:o.Steps*len(p.Cells)]
	}
	p.Z, p.Gaps = mat.NewDense(o.Steps, len(p.Cells), o.Buffer), make([][]int32, o.Steps)
	for t := range o.Steps {
		p.Observed(p.Z.RawRowView(t), t)
		p.Gaps[t] = takeGaps(p.Z.RawRowView(t))
	}

	p.season = fitSeason(linalg.Rows(p.Z, 0, o.Train), p.Gaps, o.Periods)
	squares := 0.0
	for t := range o.Steps {
		row := p.Z.RawRowView(t)
		p.season.add(row, t, -1)
		zeroGaps(row, p.Gaps[t])
		if t < o.Train {
			squares, p.Filled = squares+linalg.Dot(row, row), p.Filled+len(p.Gaps[t])
		}
	}
	if squares > 0 {
		p.gain = math.Sqrt(float64(o.Train*len(p.Cells)-p.Filled) / squares)
		p.Scale /= p.gain
		linalg.Scale(p.Z.RawMatrix().Data, p.gain)
	}
	fillGaps(p.Z, p.Gaps, o.Train)
	return p
}

// Observed overwrites dst with slot t in the units of Z, with NaN where it is missing.
func (p *Prepared) Observed(dst []float64, t int) {
	p.field.Read(p.row, t)
	p.mask.apply(dst, p.row)
	p.season.add(dst, t, -1)
	linalg.Scale(dst, p.gain)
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
	var gaps []int32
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

// moments accumulates each column's variance and lag-1 correlation over rows
// whose gaps are zero.
type moments struct {
	squares, count, products, pairs []float64
	before, present, wasPresent     []float64
}

func newMoments(columns int) *moments {
	m := &moments{}
	for _, field := range []*[]float64{&m.squares, &m.count, &m.products, &m.pairs, &m.before, &m.present, &m.wasPresent} {
		*field = make([]float64, columns)
	}
	return m
}

func (m *moments) add(row []float64, gaps []int32) {
	zeroGaps(Fill(m.present, 1), gaps)
	linalg.AddProduct(m.squares, row, row)
	linalg.Axpy(m.count, 1, m.present)
	linalg.AddProduct(m.products, row, m.before)
	linalg.AddProduct(m.pairs, m.present, m.wasPresent)
	copy(m.before, row)
	m.present, m.wasPresent = m.wasPresent, m.present
}

// correlation returns column j's lag-1 correlation, within 0 to 0.99.
func (m *moments) correlation(j int) float64 {
	if m.squares[j] == 0 {
		return 0
	}
	return min(max(m.products[j]/(m.pairs[j]+1)*m.count[j]/m.squares[j], 0), 0.99)
}
