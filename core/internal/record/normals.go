package record

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// A normal period has normalYears, as the WMO's does, and is noted if under shortYears.
	normalYears, shortYears = 30, 10
	// Steps shorter than a week pool the poolDays on either side of a date.
	poolDays = 7
	// FewestNormal values are needed to say what is usual, or to cut it in thirds.
	FewestNormal = 5
)

// Normals finds the slots of the normal period that lie at the same time of year as others.
type Normals struct {
	// From and To bound the period, in slots.
	From, To int
	// Notes say how it differs from what was asked for.
	Notes note.List

	r *Record
	// year is the slots in a year, or 0 without dates.
	year float64
	// cycle is the year, or a shorter cycle, or 1. day is the slots in a day, if more than one.
	cycle, day float64
	// pool is the number of days, or of steps if those are longer, that are pooled on either side.
	pool int
}

// Normals returns the period between two inclusive ISO prefixes or, without either, the last 30 years.
func (r *Record) Normals(from, to string) (*Normals, error) {
	n := &Normals{To: r.Steps, r: r, cycle: 1, day: 1}
	day, _, year := r.Axis.Cycles()
	if r.Axis.Step > 0 {
		n.year = cmp.Or(year, r.Shape.Calendar.YearDays()*calendar.Day/r.Axis.Step)
		n.From = max(0, n.To-int(math.Round(normalYears*n.year)))
	}
	// A cycle of several years is no season: what is usual is taken over all its phases.
	seasons := slices.DeleteFunc(slices.Clone(r.Periods), func(period float64) bool { return n.year > 0 && period > n.year })
	switch {
	case year > 0 && year <= float64(r.Steps):
		n.cycle, n.day = year, max(1, day)
		if stride := n.day * r.Axis.Step / calendar.Day; stride < poolDays {
			n.pool = int(poolDays / stride)
		}
	case len(seasons) > 0:
		n.cycle = slices.Max(seasons)
	}
	if from != "" || to != "" {
		return n, n.fix(from, to)
	}
	return n, nil
}

// Suffice fails if the period has too few spans like that of count slots from first to
// cut in thirds, and otherwise adds a note if the limits will be rough.
func (n *Normals) Suffice(first, count int) error {
	r := n.r
	dated, from, to := r.Dated(), r.When(n.From), r.When(n.To-1)
	switch found := len(n.Lags(first, count)); {
	case found < FewestNormal:
		return fault.Of(fault.NormalTooShort, "needed", FewestNormal, "dated", dated, "from", from, "to", to, "count", found)
	case n.year >= 2 && n.year > float64(r.Steps):
		n.Notes.Add(note.NormalPeriod, "case", "under_a_year", "dated", dated, "from", from, "to", to)
	case float64(n.To-n.From) < (shortYears-0.5)*n.year:
		n.Notes.Add(note.NormalPeriod, "case", "short", "dated", dated, "from", from, "to", to, "years", shortYears)
	}
	return nil
}

// fix takes the period that was asked for. An end that is empty is the record's.
func (n *Normals) fix(from, to string) error {
	r, c := n.r, n.r.Shape
	if !r.Dated() {
		return fault.Of(fault.NormalUndated)
	}
	steps, _ := slices.BinarySearch(r.Axis.Slots, r.Steps)
	first, last, both := c.Time[0], c.Time[steps-1], from != "" && to != ""
	from, to = cmp.Or(from, first), cmp.Or(to, last)
	start, _, fromErr := c.Calendar.Span(from)
	_, end, toErr := c.Calendar.Span(to)
	slots := slices.Concat(r.Axis.Slots[:steps], []int{r.Steps})
	n.From, n.To = slots[min(cube.StepsBefore(c, start), steps)], slots[min(cube.StepsBefore(c, end+1), steps)]
	switch slack := int64(r.Axis.Step) + calendar.Day; {
	case fromErr != nil || toErr != nil:
		return fault.Within(cmp.Or(fromErr, toErr), fault.InNormalPeriod)
	case both && start > end:
		return fault.Of(fault.NormalReversed, "to", to, "from", from)
	case n.From >= n.To:
		return fault.Of(fault.NormalOutside, "from", from, "to", to, "first", first, "last", last)
	case start < cube.Moment(c, 0)-slack || end > cube.Moment(c, steps-1)+slack+3*calendar.Day:
		n.Notes.Add(note.NormalPeriod, "case", "cut", "askedFrom", from, "askedTo", to, "dated", true, "from", r.When(n.From), "to", r.When(n.To-1))
	}
	return nil
}

// Lags returns by how much count slots from first can be moved back, together, to the same
// time of an earlier year of the period. A span that starts in the period belongs to it.
func (n *Normals) Lags(first, count int) (lags []int) {
	// A span pools days of its own.
	last, pool := first+count-1, max(0, n.pool-int(float64(count-1)/n.day/2))
	for turn := max(1, math.Floor(float64(last-n.r.Steps)/n.cycle)); (turn-1)*n.cycle <= float64(first-n.From); turn++ {
		for by := -pool; by <= pool; by++ {
			if lag := n.lag(turn, by); first-lag >= n.From && first-lag < n.To && last-lag < n.r.Steps {
				lags = append(lags, lag)
			}
		}
	}
	return lags
}

// lag returns the slots in some turns of the cycle and some days, or steps if those are longer.
func (n *Normals) lag(turns float64, days int) int {
	return int(math.Round((math.Round(turns*n.cycle/n.day) + float64(days)) * n.day))
}

// Chains returns runs of lags as Lags does, but from the whole record. Those of a run lie whole cycles apart,
// so their spans do not overlap and have one normal. The first run is at the same time of year, and
// each later one further from it, until there are at least fewest and at most most pairs of neighbours.
func (n Normals) Chains(first, count, fewest, most int) (chains [][]int) {
	if 2*n.cycle+float64(count) > float64(n.r.Steps) {
		n.cycle, n.day = 1, 1
	}
	turns, days, pairs := math.Ceil(float64(count)/n.cycle), max(1, count/int(n.day)/2), 0
	for k := 0; pairs < fewest && float64(k*days)*n.day < turns*n.cycle; k++ {
		var chain []int
		by := (k + 1) / 2 * days * (1 - k%2*2) // 0, -1, 1, -2, 2, …
		for turn := 0.0; len(chain) <= most && n.lag(turn, by) <= first; {
			if lag := n.lag(turn, by); first+count-lag <= n.r.Steps {
				chain, turn = append(chain, lag), turn+turns
			} else {
				turn++
			}
		}
		if len(chain) > 1 {
			chains, pairs = append(chains, chain), pairs+len(chain)-1
		}
	}
	return chains
}
