package prep

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A column is sound, and so speaks for itself, with soundShare of the values
// that the fullest has, and soundPhaseShare of the most in every phase. The
// limits are loose, since one that borrows still follows its own values where it has many.
const soundShare, soundPhaseShare = 0.5, 0.25

// coverage is how much of the training steps each column has seen. A nil one has seen them all.
type coverage struct {
	count   []float64
	longest float64
	cycles  []cycleCoverage
	sound   []bool
	weak    int // the columns that are not
}

type cycleCoverage struct {
	Phases
	seen *mat.Dense // phases × columns
}

func newCoverage(gaps [][]int32, columns int, periods []float64) *coverage {
	c := &coverage{count: NewPhases(nil, 0).counts(gaps, columns).RawRowView(0), sound: make([]bool, columns)}
	c.longest = slices.Max(c.count)
	for j, count := range c.count {
		c.sound[j] = count >= soundShare*c.longest
	}
	allRound := slices.Clone(c.sound)
	for _, period := range periods {
		phases := Phases{period, min(months, int(period))}
		seen := phases.counts(gaps, columns)
		c.cycles = append(c.cycles, cycleCoverage{phases, seen})
		for phase := range phases.Count {
			most := slices.Max(seen.RawRowView(phase))
			for j, count := range seen.RawRowView(phase) {
				allRound[j] = allRound[j] && count >= soundPhaseShare*most
			}
		}
	}
	// Where nearly all are patchy, the few that are not by luck cannot speak for the field.
	if countTrue(allRound) >= max(1, min(2*donorCount, columns/10)) {
		c.sound = allRound
	}
	c.weak = columns - countTrue(c.sound)
	return c
}

func countTrue(flags []bool) (n int) {
	for _, flag := range flags {
		if flag {
			n++
		}
	}
	return n
}

func (c *coverage) isSound(j int) bool { return c == nil || c.sound[j] }

func (c *coverage) borrowers() int {
	if c == nil {
		return 0
	}
	return c.weak
}

// soundColumns lists those of that many columns which are sound.
func (c *coverage) soundColumns(columns int) []int {
	var sound []int
	for j := range columns {
		if c.isSound(j) {
			sound = append(sound, j)
		}
	}
	return sound
}

// misses reports whether column j has never seen some part of a cycle.
func (c *coverage) misses(j int) bool {
	return c != nil && slices.ContainsFunc(c.cycles, func(cycle cycleCoverage) bool {
		for phase := range cycle.Count {
			if cycle.seen.At(phase, j) == 0 {
				return true
			}
		}
		return false
	})
}

// How well a part of a cycle is known.
type sight int

const (
	seen sight = iota
	betweenSeen
	besideSeen
	unseen
)

// sight says how near any of the columns has come to observing the phases of step t.
func (c *coverage) sight(t int, columns ...int) (worst sight) {
	for _, cycle := range c.cycles {
		saw := func(by int) bool {
			counts := cycle.seen.RawRowView(cycle.beside(cycle.Of(t), by))
			return slices.ContainsFunc(columns, func(j int) bool { return counts[j] > 0 })
		}
		switch {
		case saw(0):
		case saw(-1) && saw(1):
			worst = max(worst, betweenSeen)
		case saw(-1) || saw(1):
			worst = max(worst, besideSeen)
		default:
			worst = unseen
		}
	}
	return worst
}
