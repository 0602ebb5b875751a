package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/pca"
)

const (
	// fillPatterns is the most patterns that a gap is filled from.
	fillPatterns = 20
	// Patterns learnt from a rough fill are rough, so a field gets a second round if over
	// a share manyGaps of it is missing. One of over largeFill values, whose patterns
	// rest on far more, gets it from the share manyGapsIfLarge, and its patterns from a sketch.
	manyGaps, manyGapsIfLarge, largeFill = 0.05, 0.25, 1_000_000
)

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

	rounds, many, decompose := 1, manyGaps, pca.Decompose
	if train*columns > largeFill {
		many, decompose = manyGapsIfLarge, pca.Sketch
	}
	if float64(scattered) > many*float64(train*columns) {
		rounds = 2
	}
	from, to := fullestHalf(gaps[:train])
	if to-from < train && train*columns <= largeFill {
		rounds = 2
	}
	for ; rounds > 0; rounds-- {
		if rounds == 1 {
			from, to = 0, train
		}
		if f.learn(linalg.Rows(z, from, to), decompose) {
			f.sweep(z, gaps)
		}
	}
}

// fullestHalf returns the half of the steps that has the fewest gaps, if it has far fewer than
// the rest, and otherwise all of them. The first patterns are learnt there. Those of the whole
// would hold that the stations which closed no longer follow the others, and so would their fill.
func fullestHalf(gaps [][]int32) (from, to int) {
	before := make([]int, len(gaps)+1)
	for t, list := range gaps {
		before[t+1] = before[t] + len(list)
	}
	half := len(gaps) / 2
	for first := range len(gaps) - half + 1 {
		if before[first+half]-before[first] <= before[from+half]-before[from] {
			from = first
		}
	}
	if 4*(before[from+half]-before[from]) >= before[len(gaps)] {
		return 0, len(gaps)
	}
	return from, from + half
}

// filler models a map as scores on patterns plus a rest, each of which persists.
type filler struct {
	persistence []float64 // of each column, or of its rest once there are patterns
	loans       []*loan
	// patterns is k × columns, and loadings its transpose; nil at first.
	patterns, loadings *mat.Dense
	// carried is k × k: what persistence keeps of each pattern, in each.
	carried   *mat.Dense
	memory    []float64 // each score's lag-1 correlation
	stiffness []float64 // the rest's variance over that of each score's change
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
func (f *filler) learn(z *mat.Dense, decompose func(*mat.Dense, int, float64) *pca.Spectrum) bool {
	steps, columns := z.Dims()
	k := min(fillPatterns, steps/4, columns/2)
	if k == 0 {
		return false
	}
	spectrum := decompose(z, k, 1e-4)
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
	f.patterns, f.loadings, f.carried = patterns, linalg.Transpose(patterns), mat.NewDense(k, k, nil)
	f.memory, f.stiffness = make([]float64, k), make([]float64, k)
	for i := range k {
		clear(rest)
		linalg.AddProduct(rest, f.persistence, patterns.RawRowView(i))
		linalg.MulVec(f.carried.RawRowView(i), patterns, rest)
		f.memory[i] = ofScores.correlation(i)
		f.stiffness[i] = math.Max(noise/(ofScores.squares[i]*(1-f.memory[i]*f.memory[i])), 1e-6)
	}
	return true
}

// sweep fills the steps in order.
func (f *filler) sweep(z *mat.Dense, gaps [][]int32) {
	_, columns := z.Dims()
	before, spare := make([]float64, columns), make([]float64, columns)
	var unseen []float64
	for t, list := range gaps {
		row := z.RawRowView(t)
		for _, j := range list {
			row[j] = f.persistence[j] * before[j]
		}
		switch {
		case len(list) == 0:
		case f.patterns != nil:
			unseen = unseen[:0]
			for _, j := range list {
				unseen = append(unseen, f.loadings.RawRowView(int(j))...)
			}
			f.complete(row, before, spare, list, mat.NewDense(len(list), len(f.memory), unseen))
		case f.loans != nil:
			f.follow(row, before, list)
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

// complete adds the patterns' part to the gaps of row, whose loadings are unseen: first as
// the scores of the map before would persist, and then their likeliest change given the other cells.
func (f *filler) complete(row, before, spare []float64, gaps []int32, unseen *mat.Dense) {
	k := len(f.memory)
	scores, next, change := make([]float64, k), make([]float64, k), make([]float64, k)
	linalg.MulVec(scores, f.patterns, before)
	linalg.AddProduct(next, f.memory, scores)
	for i, j := range gaps {
		row[j] += linalg.Dot(unseen.RawRowView(i), next) - f.persistence[j]*linalg.Dot(unseen.RawRowView(i), scores)
	}
	if len(gaps) == len(row) {
		return
	}
	// change starts as the scores of the row less its guess, which in the gaps is zero.
	copy(spare, row)
	linalg.Scale(spare, -1)
	linalg.AddProduct(spare, f.persistence, before)
	linalg.MulVec(change, f.patterns, spare)
	normal := linalg.GramT(unseen)
	linalg.Scale(normal.RawMatrix().Data, -1)
	for i := range k {
		change[i] = linalg.Dot(f.carried.RawRowView(i), scores) - next[i] - change[i]
		normal.RawRowView(i)[i] += 1 + f.stiffness[i]
	}
	linalg.Solve(linalg.Ridge(normal, 0), change)
	for i, j := range gaps {
		row[j] += linalg.Dot(unseen.RawRowView(i), change)
	}
}
