package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/pca"
)

// fillPatterns is the most patterns that a gap is filled from.
const fillPatterns = 20

// fillGaps overwrites the gaps of z, which are zero. A gap starts as its cell's
// previous value, damped, or as its donors' if it has any. It is then corrected
// by how the rest of its map departs from the same guess, along the leading
// patterns of the training steps. No later step is used, so filled values look to a model as they will
// at the end of the record.
func fillGaps(z *mat.Dense, gaps [][]int32, train int, loans []*loan) {
	_, columns := z.Dims()
	own := newMoments(columns)
	scattered, missing := 0, false
	for t, list := range gaps {
		missing = missing || len(list) > 0
		if t < train && len(list) < columns {
			scattered += len(list)
		}
	}
	if !missing {
		return
	}
	for t := range train {
		own.add(z.RawRowView(t), gaps[t])
	}
	f := filler{persistence: make([]float64, columns), loans: loans}
	for j := range f.persistence {
		f.persistence[j] = own.correlation(j)
	}
	f.bridge(z, gaps[:train], own)
	f.sweep(z, gaps)

	// Patterns learnt from a rough fill are rough, so many gaps get a second round.
	rounds := 1
	if 20*scattered > train*columns {
		rounds = 2
	}
	for ; rounds > 0 && f.learn(linalg.Rows(z, 0, train)); rounds-- {
		f.sweep(z, gaps)
	}
}

// filler models a map as scores on patterns plus a rest, each of which persists.
type filler struct {
	persistence []float64  // of each column, or of its rest once there are patterns
	patterns    *mat.Dense // columns × k; nil at first
	memory      []float64  // each score's lag-1 correlation
	loans       []*loan
	stiffness   []float64 // the rest's variance over that of each score's change
}

// bridge finds the persistence of the columns that are seldom seen twice running, as under a
// satellite's swath: the root of the correlation of successive values, by their mean spacing.
func (f *filler) bridge(z *mat.Dense, gaps [][]int32, own *moments) {
	var sparse []int
	for j, count := range own.count {
		if 3*own.pairs[j] < count-1 && own.squares[j] > 0 {
			sparse = append(sparse, j)
		}
	}
	products, first, last := make([]float64, len(sparse)), slices.Repeat([]int{-1}, len(sparse)), make([]int, len(sparse))
	present := make([]float64, len(own.count))
	for t := 0; t < len(gaps) && sparse != nil; t++ {
		zeroGaps(Fill(present, 1), gaps[t])
		for i, j := range sparse {
			switch {
			case present[j] == 0:
				continue
			case first[i] < 0:
				first[i] = t
			default:
				products[i] += z.At(t, j) * z.At(last[i], j)
			}
			last[i] = t
		}
	}
	for i, j := range sparse {
		// A root would make much of a correlation that is within chance.
		n := own.count[j]
		if correlation := products[i] / own.squares[j]; correlation > 2/math.Sqrt(n) {
			f.persistence[j] = math.Pow(min(correlation*n/(n-1), 0.99), (n-1)/float64(last[i]-first[i]))
		}
	}
}

// learn fits the patterns to z and reports whether it has any.
func (f *filler) learn(z *mat.Dense) bool {
	steps, columns := z.Dims()
	k := min(fillPatterns, steps/4, columns/2)
	if k == 0 {
		return false
	}
	spectrum := pca.Decompose(z, k, 1e-4)
	if k = min(k, spectrum.Rank()); k == 0 {
		return false
	}
	patterns := spectrum.Patterns(k)
	scores := linalg.MulT(z, patterns)
	ofScores, ofRest := newMoments(k), newMoments(columns)
	rest := make([]float64, columns)
	for t := range steps {
		copy(rest, z.RawRowView(t))
		linalg.Scale(rest, -1)
		linalg.AddRows(rest, scores.RawRowView(t), patterns)
		ofRest.add(rest, nil)
		ofScores.add(scores.RawRowView(t), nil)
	}
	noise := 0.0
	for j := range columns {
		f.persistence[j] = ofRest.correlation(j)
		noise += ofRest.squares[j] / float64(columns-k)
	}
	f.patterns, f.memory, f.stiffness = linalg.Transpose(patterns), make([]float64, k), make([]float64, k)
	for i := range k {
		f.memory[i] = ofScores.correlation(i)
		f.stiffness[i] = math.Max(noise/(ofScores.squares[i]*(1-f.memory[i]*f.memory[i])), 1e-6)
	}
	return true
}

// sweep fills the steps in order.
func (f *filler) sweep(z *mat.Dense, gaps [][]int32) {
	_, columns := z.Dims()
	before, guess := make([]float64, columns), make([]float64, columns)
	for t, list := range gaps {
		row := z.RawRowView(t)
		if len(list) > 0 {
			f.guess(guess, before)
			for _, j := range list {
				row[j] = guess[j]
			}
			if f.patterns != nil && len(list) < columns {
				f.correct(row, guess, list)
			} else if f.patterns == nil && f.loans != nil {
				f.follow(row, before, list)
			}
		}
		before = row
	}
}

// follow moves the gaps of the columns that borrow by what is new in their donors.
func (f *filler) follow(row, before []float64, gaps []int32) {
	for _, j := range gaps {
		if l := f.loans[j]; l != nil {
			row[j] += l.slope * (l.mean(row) - f.persistence[j]*l.mean(before))
		}
	}
}

// project returns the scores of a map.
func (f *filler) project(row []float64) []float64 {
	scores := make([]float64, len(f.memory))
	linalg.AddRows(scores, row, f.patterns)
	return scores
}

// guess overwrites dst with the map expected after before.
func (f *filler) guess(dst, before []float64) {
	clear(dst)
	linalg.AddProduct(dst, f.persistence, before)
	if f.patterns == nil {
		return
	}
	scores, next := f.project(before), make([]float64, len(f.memory))
	linalg.AddProduct(next, f.memory, scores)
	for j := range dst {
		loadings := f.patterns.RawRowView(j)
		dst[j] += linalg.Dot(loadings, next) - f.persistence[j]*linalg.Dot(loadings, scores)
	}
}

// correct moves the gaps of row, which hold the guess, by the likeliest change
// in the scores given its other cells. It overwrites guess.
func (f *filler) correct(row, guess []float64, gaps []int32) {
	k := len(f.memory)
	unseen := mat.NewDense(len(gaps), k, nil)
	for i, j := range gaps {
		unseen.SetRow(i, f.patterns.RawRowView(int(j)))
	}
	normal := linalg.GramT(unseen)
	linalg.Scale(normal.RawMatrix().Data, -1)
	for i := range k {
		normal.RawRowView(i)[i] += 1 + f.stiffness[i]
	}
	linalg.Axpy(guess, -1, row)
	change := f.project(guess)
	linalg.Solve(linalg.Ridge(normal, 0), change)
	for i, j := range gaps {
		row[j] -= linalg.Dot(unseen.RawRowView(i), change)
	}
}
