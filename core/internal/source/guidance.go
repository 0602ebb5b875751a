package source

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// run is one step of a model, and the slots of the record that it forecasts: from from to to-1.
type run struct{ step, from, to int }

func (r run) holds(slot int) bool { return r.from <= slot && slot < r.to }

// layGuidance finds the runs that a model has for each origin: the one for the period that is under way or
// comes next, and those that follow it without a break in the same year's season. Later ones were not
// issued yet. In a model that forecasts all the year round, each comes from a start of its own.
func (s *Set) layGuidance(p *source) error {
	r, periods := s.r, p.timing.Periods
	for i, period := range periods {
		if p.timing.Guessed && period.Months() == 12 { // a yearly model that does not say is taken for a season of three months
			date, _ := p.cube.Calendar.Parse(p.cube.Time[i])
			periods[i] = calendar.Period{From: date.MonthStart(0), To: date.MonthStart(3)}
		}
	}
	if err := s.checkSeason(p, periods); err != nil {
		return err
	}
	// A slot belongs to the period that holds its middle. One that is as long as a year belongs to any period in it.
	middle := func(slot int) calendar.Date { return r.Shape.Calendar.Middle(r.Timing().Slot(slot)) }
	end := r.Axis.Length() + int(2*max(s.year, 1)) + 1
	var all []run
	for step, period := range periods {
		own := run{step, sort.Search(end, func(slot int) bool { return middle(slot).Compare(period.From) >= 0 }), 0}
		own.to = sort.Search(end, func(slot int) bool { return middle(slot).Compare(period.To) >= 0 })
		if centre := p.cube.Calendar.Middle(period); s.year == 1 {
			own.from = sort.Search(end, func(slot int) bool { return r.Timing().Slot(slot).To.Compare(centre) > 0 })
			if own.to = own.from; own.from < end && (r.Timing().Slot(own.from).Holds(centre) || period.Holds(middle(own.from))) {
				own.to++
			}
		}
		if own.from < own.to && p.holds[step] {
			all = append(all, own)
		}
	}
	p.runs = func(origin int) []run {
		first := sort.Search(len(all), func(i int) bool { return all[i].to > origin })
		for first+1 < len(all) && all[first+1].from <= origin && all[first+1].from > all[first].from {
			first++ // of overlapping seasons, the latest to have begun
		}
		if first == len(all) || float64(all[first].from-origin) >= max(s.year, 1) {
			return nil
		}
		last := first + 1
		for last < len(all) && (all[last].from == all[first].from || p.timing.Axis.Seasonal() && s.year > 1 && all[last].from == all[last-1].to) {
			last++
		}
		return all[first:last]
	}
	current := p.runs(r.Steps)
	if current == nil {
		p.Unused = "no_run"
		return nil
	}
	if p.cube = cube.Cut(p.cube, 0, current[len(current)-1].step+1); s.commonYears(p) < fewestYears {
		p.Unused = "few_years"
	}
	return nil
}

// monthSet has bit m set for month m.
type monthSet uint

func monthsOf(periods ...calendar.Period) (set monthSet) {
	for _, period := range periods {
		for d := period.From.MonthStart(0); d.Compare(period.To) < 0; d = d.MonthStart(1) {
			set |= 1 << d.Month
		}
	}
	return set
}

// ends returns the first and the last month of a season.
func (set monthSet) ends() (first, last int) {
	// These hold each month that follows one of the set, and each that comes before one.
	after, before := set<<1|set>>12<<1, set>>1|set&2<<11
	return bits.TrailingZeros(uint(set&^after | 1<<12)), bits.TrailingZeros(uint(set&^before | 1<<12))
}

// checkSeason fails if the record keeps to one season a year, and none of the model's periods holds it or lies in it.
func (s *Set) checkSeason(p *source, periods []calendar.Period) error {
	timing := s.r.Timing()
	if !timing.Axis.Seasonal() && (s.year != 1 || timing.Guessed) {
		return nil
	}
	season := monthsOf(timing.Periods...)
	fits := func(period calendar.Period) bool {
		both := season & monthsOf(period)
		if p.timing.Guessed || s.year > 1 {
			return season&(1<<period.From.Month) != 0 || s.year > 1 && both != 0
		}
		return both == season || both == monthsOf(period)
	}
	// In a model with several seasons a year, only the record's own is read.
	exact := s.year == 1 && slices.ContainsFunc(periods, func(period calendar.Period) bool { return monthsOf(period) == season })
	for step, period := range periods {
		p.holds[step] = p.holds[step] && fits(period) && (!exact || monthsOf(period) == season)
	}
	if slices.ContainsFunc(periods, fits) {
		return nil
	}
	from, to := monthsOf(periods[0]).ends()
	recordFrom, recordTo := season.ends()
	return p.fault(fault.GuidanceSeason, "from", from, "to", to, "recordFrom", recordFrom, "recordTo", recordTo)
}

// commonYears counts the earlier years in which the model has a run for the coming season, and the record a map in that.
func (s *Set) commonYears(p *source) (count int) {
	for _, origin := range s.earlier(s.r.Steps, s.r.Steps) {
		if runs := p.runs(origin); runs != nil {
			if i, _ := slices.BinarySearch(s.r.Maps, max(origin, runs[0].from)); i < len(s.r.Maps) && s.r.Maps[i] < runs[0].to {
				count++
			}
		}
	}
	return count
}

// checkGuidance fails if there is guidance, and none of it can be used.
func (s *Set) checkGuidance() error {
	if len(s.guidance) == 0 || len(inUse(s.guidance)) > 0 {
		return nil
	}
	p := s.guidance[max(0, slices.IndexFunc(s.guidance, func(p *source) bool { return p.Unused == "few_years" }))]
	if p.Unused == "few_years" {
		return p.fault(fault.GuidanceOverlap, "years", s.commonYears(p), "needed", fewestYears)
	}
	return p.fault(fault.GuidanceNoRun, "first", p.cube.Time[0], "last", p.cube.Time[len(p.cube.Time)-1], "date", s.r.Axis.Next(1)[0])
}

// Guided returns the first lead that the guidance forecasts, and the one after the last; nil without guidance.
func (s *Set) Guided() []int {
	if guidance := inUse(s.guidance); len(guidance) > 0 {
		runs := guidance[0].runs(s.r.Steps)
		return []int{max(0, runs[0].from-s.r.Steps), runs[len(runs)-1].to - s.r.Steps}
	}
	return nil
}

// Starts returns the slots of a record, ascending, at which a season of any of some models starts.
func Starts(record *cube.Timing, models []*cube.Cube) (slots []int) {
	for _, c := range models {
		c, err := cube.Checked(c)
		if err != nil || record == nil || c.Time == nil {
			return nil
		}
		timing := cube.TimingOf(c)
		for step, period := range timing.Periods {
			if !timing.Axis.Seasonal() || step == 0 || timing.Periods[step-1].To != period.From {
				slots = append(slots, sort.Search(record.Axis.Length(), func(slot int) bool { return record.Slot(slot).To.Compare(period.From) > 0 }))
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(slots)))
}
