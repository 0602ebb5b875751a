package product

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/record"
)

// thirds are the limits between below, near and above normal. A value on a limit belongs to the lower class.
type thirds struct {
	lower, upper float64
	// below and above are the usual chances of the outer two: a third each, unless values tie on a limit.
	below, above float64
}

// thirdsOf returns the terciles of values, which it reorders, by linear
// interpolation (Hyndman and Fan's type 7). They are NaN if there are too few.
func thirdsOf(values []float64) thirds {
	t := thirds{math.NaN(), math.NaN(), 1.0 / 3, 1.0 / 3}
	if len(values) < record.FewestNormal {
		return t
	}
	// third returns limit k, and the share of the values that are at or under it if any tie on it.
	third := func(k int) (limit, share float64) {
		i, part := k*(len(values)-1)/3, float64(k*(len(values)-1)%3)/3
		settled := (k - 1) * (len(values) - 1) / 3 // by the limit before
		selectNth(values[settled:], i-settled)
		next, ties := math.Inf(1), 0
		for _, v := range values[i+1:] {
			if v < next {
				next = v
			}
			if v == values[i] {
				ties++
			}
		}
		if ties > 0 {
			return values[i], float64(i+1+ties) / float64(len(values))
		}
		return values[i] + part*(next-values[i]), float64(k) / 3
	}
	t.lower, t.below = third(1)
	upper, share := third(2)
	if t.upper = upper; share != 2.0/3 {
		t.above = 1 - share
	}
	return t
}

// selectNth puts the value that is nth in order in its place, with none larger before it and none smaller after (Hoare 1961).
func selectNth(values []float64, n int) {
	for len(values) > 1 {
		pivot := values[n]
		below := partition(values, pivot)
		if below == 0 { // the pivot is the least, and may have many ties
			if below = partition(values, math.Nextafter(pivot, math.Inf(1))); n < below {
				return
			}
		}
		if n < below {
			values = values[:below]
		} else {
			values, n = values[below:], n-below
		}
	}
}

// partition moves the values that are under a limit to the front, and counts them.
// This is Lomuto's scheme. It adds a sign bit, as a branch would be guessed wrong half the time.
func partition(values []float64, limit float64) (count int) {
	for i, v := range values {
		values[i], values[count] = values[count], v
		count += int(math.Float64bits(v-limit) >> 63)
	}
	return count
}
