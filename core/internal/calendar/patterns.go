package calendar

import (
	"math"
	"slices"
)

// gaps returns the differences between successive values.
func gaps[T int | int64](values []T) []T {
	differences := make([]T, len(values)-1)
	for i := range differences {
		differences[i] = values[i+1] - values[i]
	}
	return differences
}

// lattice puts ascending numbers on multiples of their smallest gap, which it
// returns. The slots are nil if they do not fit.
func lattice[T int | int64](values []T) (slots []int, step T) {
	if step = slices.Min(gaps(values)); step < 1 {
		return nil, 0
	}
	for _, v := range values {
		if (v-values[0])%step != 0 {
			return nil, 0
		}
		slots = append(slots, int((v-values[0])/step))
	}
	return slots, step
}

func monthNumber(d Date) int { return d.Year*12 + d.Month - 1 }

// monthly lays dates on every so many months; place picks the moment within a month.
func monthly(c Calendar, dates []Date, place func(month Date) Date) *Axis {
	months := make([]int, len(dates))
	for i, d := range dates {
		months[i] = monthNumber(d)
	}
	slots, step := lattice(months)
	if slots == nil {
		return nil
	}
	return &Axis{Slots: slots, months: step, Step: c.YearDays() * Day * float64(step) / 12, date: func(slot int) Date {
		return place(c.AddMonths(dates[0], slot*step))
	}}
}

// sameDayOfMonth matches dates on one day of the month, or on its last if that comes first.
func sameDayOfMonth(c Calendar, dates []Date, _ []int64) *Axis {
	latest := slices.MaxFunc(dates, func(a, b Date) int { return a.Day - b.Day })
	for _, day := range []int{31, latest.Day} {
		place := func(d Date) Date {
			return Date{d.Year, d.Month, min(day, c.MonthDays(d.Year, d.Month)), latest.Second}
		}
		if !slices.ContainsFunc(dates, func(d Date) bool { return d != place(d) }) {
			return monthly(c, dates, place)
		}
	}
	return nil
}

// looseMonths matches dates that keep to a few days of the month, as mid-month
// ones do. A new date copies the latest one in a like month.
func looseMonths(c Calendar, dates []Date, _ []int64) *Axis {
	last := dates[len(dates)-1]
	if slices.ContainsFunc(dates, func(d Date) bool { return d.Day > last.Day+4 || d.Day < last.Day-4 }) {
		return nil
	}
	return monthly(c, dates, func(month Date) Date {
		length := c.MonthDays(month.Year, month.Month)
		like, likeness := last, 0
		for _, d := range dates[max(0, len(dates)-100):] {
			score := 0
			if d.Month == month.Month {
				score++
			}
			if c.MonthDays(d.Year, d.Month) == length {
				score += 2
			}
			if score >= likeness {
				like, likeness = d, score
			}
		}
		return Date{month.Year, month.Month, min(like.Day, length), like.Second}
	})
}

// fixedStep matches dates a whole number of equal steps apart.
func fixedStep(c Calendar, _ []Date, seconds []int64) *Axis {
	slots, step := lattice(seconds)
	if slots == nil {
		return nil
	}
	return &Axis{Slots: slots, Step: float64(step), date: func(slot int) Date {
		return c.At(seconds[0] + int64(slot)*step)
	}}
}

// restartingYearly matches composites that come every so many days and start
// afresh each January, as MODIS's do.
func restartingYearly(c Calendar, dates []Date, seconds []int64) *Axis {
	newYear := func(year int) int64 { return c.Seconds(Date{Year: year, Month: 1, Day: 1}) }
	step := int64(math.MaxInt64)
	for i, gap := range gaps(seconds) {
		if dates[i].Year == dates[i+1].Year {
			step = min(step, gap)
		}
	}
	if step%Day != 0 || step > 27*Day {
		return nil
	}
	offset := (seconds[0] - newYear(dates[0].Year)) % step
	perYear := (int64(c.YearDays())*Day - offset + step - 1) / step
	// A product of 52 weeks or 73 pentads gives the year's last day or two to the step before.
	stub := (perYear - 1) * step
	if 2*(int64(c.YearDays())*Day-offset-stub) < step && dates[0].Year < dates[len(dates)-1].Year &&
		!slices.ContainsFunc(dates, func(d Date) bool { return c.Seconds(d)-newYear(d.Year) >= stub }) {
		perYear--
	}
	numbers := make([]int64, len(dates))
	for i, d := range dates {
		since := seconds[i] - newYear(d.Year)
		if since%step != offset {
			return nil
		}
		numbers[i] = int64(d.Year-dates[0].Year)*perYear + since/step
	}
	slots, stride := lattice(numbers)
	if stride != 1 {
		return nil
	}
	return &Axis{Slots: slots, Step: c.YearDays() * Day / float64(perYear), date: func(slot int) Date {
		n := numbers[0] + int64(slot)
		return c.At(newYear(dates[0].Year+int(n/perYear)) + offset + n%perYear*step)
	}}
}

// partsOfMonths matches dates on the same few days of every month: halves,
// dekads or pentads, stamped at their start, middle or end.
func partsOfMonths(c Calendar, dates []Date, _ []int64) *Axis {
	var days []int // the first day of each run of days that occur
	seen := map[int]bool{}
	for _, d := range dates {
		seen[d.Day] = true
	}
	for day := 1; day <= 31; day++ {
		if seen[day] && (len(days) == 0 || day > days[len(days)-1]+3) {
			days = append(days, day)
		}
	}
	parts := len(days)
	if parts < 2 || parts > 6 || len(dates) < 2*parts {
		return nil
	}
	numbers, latest := make([]int, len(dates)), make([]Date, parts)
	for i, d := range dates {
		part, _ := slices.BinarySearch(days, d.Day+1)
		numbers[i] = (monthNumber(d)-monthNumber(dates[0]))*parts + part - 1
		if d.Day >= latest[part-1].Day {
			latest[part-1] = d
		}
	}
	slots, stride := lattice(numbers)
	// Many steps may be absent if each day of the month recurs too often for chance.
	if recurring := len(dates) >= 8*len(seen) && len(seen) <= 2*parts+2; stride != 1 || !recurring && 4*len(dates) < 3*slots[len(slots)-1] {
		return nil
	}
	return &Axis{Slots: slots, Step: c.YearDays() * Day / float64(12*parts), date: func(slot int) Date {
		n := numbers[0] + slot
		d, like := c.AddMonths(dates[0], n/parts), latest[n%parts]
		return Date{d.Year, d.Month, min(like.Day, c.MonthDays(d.Year, d.Month)), like.Second}
	}}
}
