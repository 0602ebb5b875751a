package screen

import (
	"math"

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
	// Regridding and differencing leave such values.
	strayNegative = 0.05
)

// Limits returns the bounds that the record reaches or nears and never passes:
// 0 below, 0, 1 or 100 above, or any value that it piles up on. A side without one is
// infinite. Min and Max can lie beyond them by round-off, and an amount's Min by more.
func (f Facts) Limits() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if !(f.SD > 0) {
		return lower, upper
	}
	switch {
	case f.stopsAt(f.Min, f.AtMin, f.Skewness, f.quantity == amount || f.quantity == proportion):
		lower = 0
	case f.negative > 0 && (f.negative < strayNegative && f.Skewness > crowded || f.Min > -nearLimit*f.SD):
		lower = 0
	case f.pilesUp(f.AtMin, f.nextMin-f.Min):
		lower = f.Min
	}
	switch {
	case f.stopsAt(-f.Max, f.AtMax, -f.Skewness, false): // as a depth below the ground, or a flux that is counted downward
		return lower, 0
	case f.pilesUp(f.AtMax, f.Max-f.nextMax):
		upper = f.Max
	}
	for _, limit := range []float64{100, 1} {
		// An index such as NDVI runs from -1 to 1; a percentage is not negative.
		if f.Min < -1 || f.Min > limit {
			continue
		}
		// The highest value of a long upper tail lands near a round number only by chance.
		open := f.quantity == amount || f.quantity != proportion && f.quantity != index && f.Skewness > 2*crowded
		reached := math.Abs(limit-f.Max) <= roundOff*f.SD && f.AtMax*float64(f.Count) > 2.5
		if (reached || !open) && f.stopsAt(limit-f.Max, f.AtMax, -f.Skewness, f.quantity == proportion || f.quantity == index) {
			upper = limit
		}
	}
	return lower, upper
}

// pilesUp reports whether an extreme that holds a share of the values, with the next one
// a gap away, has cut the rest off. The end of a few whole numbers has not.
func (f Facts) pilesUp(share, gap float64) bool {
	return share >= piled && share*float64(f.Count) >= fewestPiled && gap <= nearLimit*f.SD
}

// stopsAt reports whether a limit holds that the extreme value, a share of all, misses by room.
// skewness is positive if the long tail points away from it.
func (f Facts) stopsAt(room, share, skewness float64, named bool) bool {
	room /= f.SD
	switch {
	case room < -roundOff:
		return false
	case f.quantity == signed:
		return room <= roundOff && share >= heaped && share*float64(f.Count) > 2.5
	case named:
		return room <= nearNamed
	case skewness > crowded:
		return room <= nearSkewed
	}
	return room <= nearLimit
}

// Notes returns the note on the Limits, if there are any.
func (f Facts) Notes() note.List {
	var notes note.List
	switch lower, upper := f.Limits(); {
	case f.Min < lower-roundOff*f.SD:
		notes.Add(note.Bounds, "case", "amount", "min", f.Min)
	case cube.IsValue(lower) && cube.IsValue(upper):
		notes.Add(note.Bounds, "case", "both", "lower", lower, "upper", upper)
	case cube.IsValue(lower):
		notes.Add(note.Bounds, "case", "lower", "lower", lower)
	case cube.IsValue(upper):
		notes.Add(note.Bounds, "case", "upper", "upper", upper)
	}
	return notes
}
