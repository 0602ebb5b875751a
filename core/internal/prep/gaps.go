package prep

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/pca"
)

const (
	// fillPatterns is the most patterns that a gap is filled from.
	fillPatterns = 20
	// Patterns learnt from a rough fill are rough, so a field gets a second round if over
	// a share manyGaps of it is missing. One of over largeFill values, whose patterns
	// rest on far more, gets it from the share manyGapsIfLarge.
	manyGaps, manyGapsIfLarge, largeFill = 0.05, 0.25, 1_000_000
)

// fillGaps overwrites the gaps of Z. A gap starts as its cell's previous value, damped, or as its donors' if it
// has any. It is then corrected by how the rest of its map departs from the same guess, along the leading patterns of
// the training steps. No later step is used, so filled values look to a model as they will at the end of the record.
func (p *Prepared) fillGaps() {
	if !slices.ContainsFunc(p.Gaps, func(list []int32) bool { return len(list) > 0 }) {
		return
	}
	f := &filler{persistence: p.own.persistences(), loans: p.loans}
	f.sweep(p.Z, p.Gaps)
	refine := func(from, to int) {
		if f.learn(linalg.Rows(p.Z, from, to)) {
			f.sweep(p.Z, p.Gaps)
		}
	}
	scattered, values := 0.0, float64(p.train*len(p.Cells))
	for _, list := range p.Gaps[:p.train] {
		scattered += float64(len(list)%len(p.Cells)) / values // no pattern helps a map that is all gaps
	}
	if from, to := fullestHalf(p.Gaps[:p.train]); scattered > manyGapsIfLarge || values <= largeFill && (scattered > manyGaps || to-from < p.train) {
		refine(from, to)
	}
	refine(0, p.train)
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
	carried *mat.Dense
	memory  []float64 // each score's lag-1 correlation
	// whole is k × k: the normal matrix of the scores' change, for a map with no gaps.
	whole *mat.Dense
}

// learn fits the patterns to z and reports whether it has any.
func (f *filler) learn(z *mat.Dense) bool {
	steps, columns := z.Dims()
	k := min(fillPatterns, steps/4, columns/2)
	if k == 0 {
		return false
	}
	spectrum := pca.Sketch(z, k, 1e-4)
	if k = min(k, spectrum.Rank()); k == 0 {
		return false
	}
	patterns := spectrum.Patterns(k)
	scores := linalg.MulT(z, patterns)
	none := make([][]int32, steps)
	ofScores := momentsOf(none, k, func(row []float64, t int) { copy(row, scores.RawRowView(t)) })
	ofRest := momentsOf(none, columns, func(row []float64, t int) {
		copy(row, z.RawRowView(t))
		linalg.Scale(row, -1)
		linalg.AddRows(row, scores.RawRowView(t), patterns)
	})
	f.persistence, f.memory = ofRest.persistences(), ofScores.persistences()
	f.patterns, f.loadings, f.carried, f.whole = patterns, linalg.Transpose(patterns), mat.NewDense(k, k, nil), mat.NewDense(k, k, nil)
	noise, kept := linalg.Sum(ofRest.squares)/float64(columns-k), make([]float64, columns)
	for i, memory := range f.memory {
		linalg.MulVec(f.carried.RawRowView(i), patterns, floats.MulTo(kept, f.persistence, patterns.RawRowView(i)))
		// The prior is the rest's variance over that of the score's change.
		f.whole.Set(i, i, 1+max(noise/(ofScores.squares[i]*(1-memory*memory)), 1e-6))
	}
	return true
}

// sweep fills the steps in order.
func (f *filler) sweep(z *mat.Dense, gaps [][]int32) {
	_, columns := z.Dims()
	before, spare := make([]float64, columns), make([]float64, columns)
	var room []float64
	for t, list := range gaps {
		row := z.RawRowView(t)
		for _, j := range list {
			row[j] = f.persistence[j] * before[j]
		}
		switch {
		case len(list) == 0:
		case f.patterns != nil:
			f.complete(row, before, spare, list, pick(&room, f.loadings, list))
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
	for i := range k {
		change[i] = linalg.Dot(f.carried.RawRowView(i), scores) - next[i] - change[i]
	}
	linalg.Solve(linalg.Ridge(gramWithout(f.whole, unseen), 0), change)
	for i, j := range gaps {
		row[j] += linalg.Dot(unseen.RawRowView(i), change)
	}
}
