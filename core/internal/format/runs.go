package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// run is a physical model's forecast of one month of issue.
type run struct {
	// reach is the time from its first step to its last, or a year at most.
	reach calendar.Period
	// starts are the moments at which its members began, and dates those of its steps.
	starts, dates []calendar.Date
}

// runs are the forecasts in a model's files, of which those of one month are read.
type runs struct {
	calendar calendar.Calendar
	byIssue  map[calendar.Date]*run
	// latest has the last issue of each month of the year, from the latest of all.
	latest []calendar.Date
	chosen calendar.Date
}

func spanOf(p *part, step int) calendar.Period {
	if p.Periods != nil {
		return p.Periods[step]
	}
	return calendar.Period{From: p.Dates[step], To: p.Calendar.Later(p.Dates[step], 1)}
}

// findRuns returns nil unless the variable is a model's forecasts.
func (v *variable) findRuns() (*runs, error) {
	r := &runs{calendar: cmp.Or(v.parts[0].Calendar, calendar.Standard), byIssue: map[calendar.Date]*run{}}
	for _, p := range v.parts {
		for step, began := range p.Starts {
			span, own := spanOf(p, step), r.byIssue[began.Issued]
			if began.Moment.Compare(span.To) >= 0 {
				return nil, p.source.Fail(fault.StartAfterEnd, "start", dateText(began.Moment), "from", dateText(span.From), "to", dateText(span.To))
			}
			if own == nil {
				own = &run{reach: span}
				r.byIssue[began.Issued], r.latest = own, append(r.latest, began.Issued)
			}
			if span.From.Compare(own.reach.From) < 0 {
				own.reach.From = span.From
			}
			if span.To.Compare(own.reach.To) > 0 {
				own.reach.To = span.To
			}
			own.starts, own.dates = append(own.starts, began.Moment), append(own.dates, p.Dates[step])
		}
	}
	if r.latest == nil {
		return nil, nil //nolint:nilnil // Observations have no runs.
	}
	for _, own := range r.byIssue {
		own.starts, own.dates = sortedSet(own.starts), sortedSet(own.dates)
		if year := own.reach.From.MonthStart(12); len(own.dates) > 1 && year.Compare(own.reach.To) < 0 {
			own.reach.To = year
		}
	}
	for _, p := range v.parts {
		if p.Starts == nil && slices.ContainsFunc(p.Dates, r.reaches) {
			return nil, p.source.Fail(fault.ObservedWithRuns)
		}
	}
	r.latest = sortedSet(r.latest)
	slices.Reverse(r.latest)
	var seen [13]bool
	r.latest = slices.DeleteFunc(r.latest, func(d calendar.Date) (repeat bool) {
		repeat, seen[d.Month] = seen[d.Month], true
		return repeat
	})
	r.chosen = r.latest[0]
	return r, nil
}

// reaches reports whether any run forecasts that date.
func (r *runs) reaches(date calendar.Date) bool {
	for _, own := range r.byIssue {
		if own.reach.Holds(date) {
			return true
		}
	}
	return false
}

func sortedSet(dates []calendar.Date) []calendar.Date {
	slices.SortFunc(dates, calendar.Date.Compare)
	return slices.Compact(dates)
}

func dateText(d calendar.Date) string { return calendar.Format([]calendar.Date{d})[0] }

func monthText(d calendar.Date) string { return calendar.MonthName(d.Month)[:3] }

// parseIssued returns the month of the option "issued", or 0.
func parseIssued(text string) int {
	if month, err := strconv.Atoi(text); err == nil && month >= 1 && month <= 12 {
		return month
	}
	return calendar.ParseMonth(text)
}

// choose takes the runs that are issued in a month, unless that is empty.
func (r *runs) choose(issued string, parts []*part) error {
	i := slices.IndexFunc(r.latest, func(d calendar.Date) bool { return issued == "" || d.Month == parseIssued(issued) })
	if i < 0 {
		return failure(parts, fault.NoSuchIssue, "issued", parseIssued(issued), "months", listOf(len(r.latest), func(i int) string { return monthText(r.latest[i]) }))
	}
	r.chosen = r.latest[i]
	return nil
}

// target returns the time of a run that is wanted: its first whole season, or else all its reach.
func (r *runs) target(own *run, asked recipe) calendar.Period {
	if asked.every != bySeason {
		return own.reach
	}
	// The values of a run's first day may be dated by its end.
	p := r.calendar.SeasonAt(asked.season, own.reach.From)
	if r.calendar.Later(p.From, calendar.Day).Compare(own.reach.From) < 0 {
		return r.calendar.SeasonAt(asked.season, p.To)
	}
	return p
}

// keeps reports whether a step of a part is read. A total that runs from the start is needed before its season too.
func (r *runs) keeps(p *part, step int, asked recipe) bool {
	if p.Starts == nil {
		return true
	}
	began, span := p.Starts[step], spanOf(p, step)
	target := r.target(r.byIssue[began.Issued], asked)
	return began.Issued.Month == r.chosen.Month && span.To.Compare(target.To) <= 0 && (target.Holds(span.From) || p.isRunning(step))
}

// isRunning reports whether a step of a run holds all that has happened since its start.
func (p *part) isRunning(step int) bool {
	return p.Periods != nil && p.Periods[step].From == p.Starts[step].Moment && p.Periods[step].To == p.Dates[step]
}

// lag tells apart the members of a run that began at different moments.
func (r *runs) lag(began field.Start) int {
	i, _ := slices.BinarySearchFunc(r.byIssue[began.Issued].starts, began.Moment, calendar.Date.Compare)
	return i
}

// lack returns the error for a season that the chosen runs do not reach.
func (r *runs) lack(parts []*part, season string) error {
	asked, _ := (&Options{Season: season}).recipe() // It has been checked.
	var others []string
	for _, issued := range r.latest {
		if own := r.byIssue[issued]; issued != r.chosen && r.target(own, asked).To.Compare(own.reach.To) <= 0 {
			others = append(others, monthText(issued))
		}
	}
	own := r.byIssue[r.chosen]
	return failure(parts, fault.NoRunForSeason, "season", season, "issued", r.chosen.Month, "reach", r.calendar.SeasonName(own.reach), "steps", len(own.dates),
		"count", len(others), "months", strings.Join(others, ", "))
}

// note says that the cube is a model's, and which of its runs were read.
func (r *runs) note(time []string) note.Note {
	return note.New(note.ModelRuns, "issued", r.chosen.Month, "first", time[0], "last", time[len(time)-1], "others", len(r.latest)-1)
}

// Issue describes the runs that a model's files have for one month of the year.
type Issue struct {
	// Month and Season are as the options "issued" and "season" take them. Season is all that the latest run reaches.
	Month, Season string
	// Steps counts those of that run.
	Steps int
}

// issues describes the runs that "season" and "issued" would choose among.
func (v *variable) issues() (issues []Issue) {
	asRuns := &variable{}
	for _, p := range v.parts {
		asRuns.parts = append(asRuns.parts, &part{Field: cmp.Or(p.AsRuns, p.Field), source: p.source})
	}
	r, _ := asRuns.findRuns() // Open reports what is wrong with them.
	if r == nil {
		return nil
	}
	for _, issued := range r.latest {
		own := r.byIssue[issued]
		issues = append(issues, Issue{monthText(issued), r.calendar.SeasonName(own.reach), len(own.dates)})
	}
	return issues
}
