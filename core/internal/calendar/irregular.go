package calendar

import (
	"math"
	"slices"
)

const (
	// mostJitter is how far the clock times of daily scenes may lie apart, in
	// seconds: a change to summer time, or the drift of an orbit.
	mostJitter = 3 * 3600
	// mostOffset is how many slots a step may be moved from its true date.
	mostOffset = 1
)

func median(values []int64) int64 { return slices.Sorted(slices.Values(values))[(len(values)-1)/2] }

// byWholeDays matches scenes whose days follow a pattern and whose clock times
// hide it. New dates keep the clock time of the last.
func byWholeDays(c Calendar, seconds []int64) *Axis {
	last, sparse := seconds[len(seconds)-1], median(gaps(seconds)) >= 2*Day
	snapped, dates := make([]int64, len(seconds)), make([]Date, len(seconds))
	for i, s := range seconds {
		snapped[i] = last - (last-s+Day/2)/Day*Day
		if i > 0 && snapped[i] == snapped[i-1] || !sparse && max(s-snapped[i], snapped[i]-s) > mostJitter {
			return nil
		}
		dates[i] = c.At(snapped[i])
	}
	return regular(c, dates, snapped)
}

// irregular lays dates with no pattern on the coarsest even lattice that moves
// none of them far. Every slot is counted from the first date, so that rounding
// cannot add up to a drift out of season.
func irregular(c Calendar, seconds []int64) *Axis {
	const (
		// Each try is this much finer than the one before, down to a quarter of the first.
		finer, tries = 0.9, 14
		// sparsest is the most slots per step, as for a plausible pattern.
		sparsest = 10
	)
	typical, length := median(gaps(seconds)), float64(seconds[len(seconds)-1]-seconds[0])
	count := 0.0 // of slots after the first
	for _, gap := range gaps(seconds) {
		count += float64(max(1, (gap+typical/2)/typical))
	}
	if count >= sparsest*float64(len(seconds)) {
		return evenly(c, seconds, numbered(len(seconds)), length/float64(len(seconds)-1))
	}
	for try := 1; ; try, count = try+1, math.Ceil(count/finer) {
		slots := make([]int, len(seconds))
		for i := 1; i < len(slots); i++ {
			slots[i] = max(slots[i-1]+1, int(math.Round(float64(seconds[i]-seconds[0])/length*count)))
		}
		axis := evenly(c, seconds, slots, length/count)
		if slices.Min(axis.Offsets) >= -mostOffset || try == tries || count/finer >= sparsest*float64(len(seconds)) {
			return axis
		}
	}
}

// evenly takes the slots to be step seconds long. New dates go on from the last,
// in whole days, hours or minutes if the input's do, and the offsets count from it.
func evenly(c Calendar, seconds []int64, slots []int, step float64) *Axis {
	last, end := seconds[len(seconds)-1], slots[len(slots)-1]
	unit := int64(1)
	for _, size := range []int64{60, 3600, Day} {
		if step >= float64(size) && !slices.ContainsFunc(seconds, func(s int64) bool { return (s-last)%size != 0 }) {
			unit = size
		}
	}
	offsets := make([]float64, len(slots))
	for i, s := range seconds {
		offsets[i] = float64(s-last)/step - float64(slots[i]-end)
	}
	return &Axis{Slots: slots, Uneven: true, Step: step, Offsets: offsets, date: func(slot int) Date {
		return c.At(last + unit*int64(math.Round(float64(slot-end)*step/float64(unit))))
	}}
}
