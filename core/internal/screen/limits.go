package screen

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
)

// How near a record must come to a limit, in its standard deviations. A limit that is
// missed by more would seldom cut an interval, so little depends on these.
const (
	// nearLimit holds for any field. An unbounded one seldom stops that close by chance.
	nearLimit = 0.05
	// nearSkewed holds where the values crowd towards the limit, with a skewness over crowded.
	nearSkewed = 0.5
	crowded    = 0.5
	// nearNamed holds where the name or the units say that there is a limit.
	nearNamed = 3
	// roundOff is how far values may pass a limit, as those unpacked from integers do.
	roundOff = 1e-3
	// heaped is the share of values on a limit that shows it to be one, whatever the name says.
	heaped = 0.01
	// Any extreme is a limit if a share piled of the values lie on it, at least fewestPiled, and others come near.
	piled, fewestPiled = 0.05, 20
	// An amount keeps its floor if under a share strayNegative of it is negative, or none is by more than nearLimit.
	strayNegative = 0.05
)

// Limits returns the bounds that the record reaches or nears and never passes:
// 0 below, 0, 1 or 100 above, or any value that it piles up on. A side without one is
// infinite. Min and Max can lie beyond them by round-off, and an amount's Min by more.
func (s *Survey) Limits() (floor, ceiling float64) {
	floor, ceiling = math.Inf(-1), math.Inf(1)
	if !(s.SD > 0) {
		return floor, ceiling
	}
	switch {
	case s.stopsAt(lower, 0, s.floored), s.floored && !s.capped && s.Min < 0 && s.straysBelowZero():
		floor = 0
	case s.pilesUp(lower):
		floor = s.Min
	}
	switch {
	case s.stopsAt(upper, 0, false): // as a depth below the ground, or a flux that is counted downward
		return floor, 0
	case s.pilesUp(upper):
		ceiling = s.Max
	}
	// The highest value of a long upper tail lands near a round number only by chance.
	open := !s.capped && (s.floored || s.Skewness > 2*crowded)
	for _, limit := range []float64{100, 1} {
		// An index such as NDVI runs from -1 to 1; a percentage is not negative.
		if s.Min >= -1 && s.Min <= limit && (!open || s.reaches(upper, limit)) && s.stopsAt(upper, limit, s.capped) {
			ceiling = limit
		}
	}
	return floor, ceiling
}

// straysBelowZero reports whether the negative values are only those that regridding and differencing leave.
func (s *Survey) straysBelowZero() bool {
	values := slices.Concat(s.sample...)
	all, negative := float64(len(values)), float64(len(slices.DeleteFunc(values, func(v float64) bool { return v >= 0 })))
	return negative < strayNegative*all && s.Skewness > crowded || s.Min > -nearLimit*s.SD
}

// pilesUp reports whether the extreme of a side has cut the values off. The end of a few whole numbers has not.
func (s *Survey) pilesUp(side int) bool {
	t := s.all.Tails[side]
	return t.Ties >= fewestPiled && float64(t.Ties) >= piled*float64(s.Count) && t.Sizes[0]-t.Sizes[1] <= nearLimit*s.SD
}

// room returns by how many standard deviations the extreme of a side misses a limit.
func (s *Survey) room(side int, limit float64) float64 {
	return (signs[side]*limit - s.all.Tails[side].Sizes[0]) / s.SD
}

// reaches reports whether three values or more lie on a limit.
func (s *Survey) reaches(side int, limit float64) bool {
	return math.Abs(s.room(side, limit)) <= roundOff && s.all.Tails[side].Ties >= 3
}

// stopsAt reports whether a limit holds on a side. named is set if the name or the units speak for one.
func (s *Survey) stopsAt(side int, limit float64, named bool) bool {
	switch room := s.room(side, limit); {
	case room < -roundOff:
		return false
	case s.signed:
		return s.reaches(side, limit) && float64(s.all.Tails[side].Ties) >= heaped*float64(s.Count)
	case named:
		return room <= nearNamed
	case -signs[side]*s.Skewness > crowded:
		return room <= nearSkewed
	default:
		return room <= nearLimit
	}
}

// LimitNotes returns the note on the Limits, if there are any.
func (s *Survey) LimitNotes() (notes note.List) {
	switch lower, upper := s.Limits(); {
	case s.Min < lower-roundOff*s.SD:
		notes.Add(note.Bounds, "case", "amount", "min", s.Min)
	case cube.IsValue(lower) && cube.IsValue(upper):
		notes.Add(note.Bounds, "case", "both", "lower", lower, "upper", upper)
	case cube.IsValue(lower):
		notes.Add(note.Bounds, "case", "lower", "lower", lower)
	case cube.IsValue(upper):
		notes.Add(note.Bounds, "case", "upper", "upper", upper)
	}
	return notes
}
