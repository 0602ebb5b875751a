package prep

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// A column is sound, and so speaks for itself, with soundShare of the values
// that the fullest has, and soundPhaseShare of the most in every phase. The
// limits are loose, since one that borrows still follows its own values where it has many.
const soundShare, soundPhaseShare = 0.5, 0.25

// coverage is how much of the training steps each column has seen.
type coverage struct {
	// gaps lists the steps that each column lacks, in training and after.
	gaps [][]int32
	// longest is the most values that any column has.
	longest int
	// sound lists the columns that speak for themselves, and weak marks the others.
	sound []int
	weak  []bool
	// partial marks the columns that have never seen some part of a cycle, and
	// uneven those that have missed over a third of some part, or have had few turns.
	partial, uneven []bool
	cycles          []cycleCoverage
	phases          Phases // of the longest cycle
}

type cycleCoverage struct {
	Phases
	seen *mat.Dense // phases × columns
}

func newCoverage(gaps [][]int32, train, columns int, periods []float64) *coverage {
	marks := func() []bool { return make([]bool, columns) }
	c := &coverage{gaps: make([][]int32, columns), weak: marks(), partial: marks(), uneven: marks(), phases: NewPhases(nil, 0)}
	for t, list := range gaps {
		for _, j := range list {
			c.gaps[j] = append(c.gaps[j], int32(t))
		}
	}
	for j := range columns {
		c.longest = max(c.longest, train-len(c.missing(j, train)))
	}
	for j := range columns {
		c.weak[j] = float64(train-len(c.missing(j, train))) < soundShare*float64(c.longest)
	}
	patchy := slices.Clone(c.weak)
	for _, period := range periods {
		c.phases = Phases{period, min(months, int(period))}
		seen := c.phases.counts(gaps[:train], columns)
		c.cycles = append(c.cycles, cycleCoverage{c.phases, seen})
		for phase := range c.phases.Count {
			most, full := slices.Max(seen.RawRowView(phase)), float64(train)/float64(c.phases.Count)
			for j, count := range seen.RawRowView(phase) {
				patchy[j], c.partial[j] = patchy[j] || count < soundPhaseShare*most, c.partial[j] || count == 0
				c.uneven[j] = c.uneven[j] || 3*count < 2*full || float64(train) < fewestTurns*period
			}
		}
	}
	// Where nearly all are patchy, the few that are not by luck cannot speak for the field.
	if len(where(patchy, false)) >= max(1, min(2*donorCount, columns/10)) {
		c.weak = patchy
	}
	c.sound = where(c.weak, false)
	return c
}

// where returns the indices of the marks that have a value.
func where(marks []bool, value bool) []int {
	return slices.DeleteFunc(sequence.Indices(len(marks)), func(j int) bool { return marks[j] != value })
}

// missing returns the steps before end that column j lacks.
func (c *coverage) missing(j, end int) []int32 {
	n, _ := slices.BinarySearch(c.gaps[j], int32(end))
	return c.gaps[j][:n]
}

// age returns the number of steps just before end that column j lacks.
func (c *coverage) age(j, end int) int {
	gaps := c.missing(j, end)
	return len(gaps) - sort.Search(len(gaps), func(i int) bool { return int(gaps[i]) == end-len(gaps)+i })
}

// unseen returns 0 if any of the columns has observed the phases of step t. Otherwise
// it returns 1 if they have observed both phases beside it, 2 if one, and 3 if neither.
func (c *coverage) unseen(t int, columns ...int) (worst int) {
	for _, cycle := range c.cycles {
		missed := func(by int) int {
			counts := cycle.seen.RawRowView(cycle.beside(cycle.Of(t), by))
			if slices.ContainsFunc(columns, func(j int) bool { return counts[j] > 0 }) {
				return 0
			}
			return 1
		}
		if missed(0) > 0 {
			worst = max(worst, 1+missed(-1)+missed(1))
		}
	}
	return worst
}
