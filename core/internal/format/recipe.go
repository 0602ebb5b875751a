package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/units"
)

// reduction is how the steps of a period are combined. Its values are those of a cube's Statistic.
type reduction string

const (
	reduceMean     reduction = "mean"
	reduceSum      reduction = "sum"
	reduceMin      reduction = "min"
	reduceMax      reduction = "max"
	reduceCount    reduction = "count"
	reduceDrySpell reduction = "dry-spell"
	reduceOnset    reduction = "onset"
)

var reductions = []reduction{reduceMean, reduceSum, reduceMin, reduceMax, reduceCount, reduceDrySpell, reduceOnset}

// compares reports whether values are only compared with a threshold.
func (r reduction) compares() bool {
	return r == reduceCount || r == reduceDrySpell || r == reduceOnset
}

// bySeason stands in for the unit of "every" when the periods are seasons.
const bySeason calendar.Unit = "season"

// recipe is the options that combine steps, checked and with their defaults.
type recipe struct {
	// every is empty if no steps are combined.
	every      calendar.Unit
	season     calendar.Season
	seasonText string
	reduce     reduction
	threshold  float64
	onset      Onset
}

// maxOnsetDays keeps the test of an onset within a year.
const maxOnsetDays = 366

func (o *Options) recipe() (r recipe, err error) {
	r = recipe{every: calendar.Unit(o.Every), seasonText: o.Season, reduce: cmp.Or(reduction(o.Reduce), reduceMean), threshold: *cmp.Or(o.Threshold, new(1.0))}
	given := cmp.Or(o.Onset, &Onset{})
	// An agronomic onset: enough rain to sow, and then no dry spell that would kill the seedlings.
	r.onset = Onset{cmp.Or(given.Days, new(3)), cmp.Or(given.Total, new(20.0)), cmp.Or(given.Within, new(21)), cmp.Or(given.Dry, new(10))}
	days, within := *r.onset.Days, *r.onset.Within
	known := true
	if o.Season != "" {
		r.every = bySeason
		r.season, known = calendar.ParseSeason(o.Season)
	}
	switch {
	case o.Every != "" && !slices.Contains(calendar.Units, calendar.Unit(o.Every)):
		err = fault.New(fault.BadOption, `"every" is %q: use "day", "week", "dekad", "month" or "year", or give "season"`, o.Every)
	case o.Every != "" && o.Season != "":
		err = fault.Of(fault.EveryAndSeason)
	case !known:
		err = fault.Of(fault.BadSeason, "season", o.Season)
	case !slices.Contains(reductions, r.reduce):
		err = fault.New(fault.BadOption, `"reduce" is %q: use "mean", "sum", "min", "max", "count", "dry-spell" or "onset"`, o.Reduce)
	case o.Reduce != "" && r.every == "":
		err = fault.Of(fault.ReduceAlone)
	case o.Threshold != nil && !r.reduce.compares():
		err = fault.New(fault.BadOption, `"threshold" is for a "reduce" of "count", "dry-spell" or "onset": give one of those, or leave it out`)
	case o.Onset != nil && r.reduce != reduceOnset:
		err = fault.New(fault.BadOption, `"onset" says how an onset is found: set "reduce" to "onset", or leave it out`)
	case !finite(r.threshold):
		err = fault.New(fault.BadOption, `"threshold" is %v: give a finite number`, r.threshold)
	case min(days, *r.onset.Dry) < 1 || within < 0 || days > maxOnsetDays-within || !finite(*r.onset.Total) || *r.onset.Total < 0:
		err = fault.Of(fault.BadOnset, "limit", maxOnsetDays)
	}
	return r, err
}

func (r recipe) option() string {
	if r.every == bySeason {
		return "season"
	}
	return "every"
}

// isStrict reports whether a period needs every one of its values. What adds up would else be too
// small, and a season that lacks a month is another season.
func (p *periods) isStrict() bool {
	return p.reduce == reduceSum || p.reduce.compares() || p.every == bySeason && p.long
}

// describe gives c its dates and says what its values now are. It returns the factor for each step
// that turns a rate into an amount, or nil, and the notes.
func (p *periods) describe(c *cube.Cube) (factors []float64, notes note.List) {
	starts, bounds := make([]calendar.Date, len(p.all)), make([]calendar.Period, len(p.all))
	for i, own := range p.all {
		starts[i], bounds[i] = own.From, own.Period
	}
	c.Time = calendar.Format(starts)
	cube.SetPeriods(c, bounds)
	if p.reduce.compares() {
		notes.Extend(p.describeComparison(c))
	} else {
		notes.Add(note.StepsCombined, "case", "steps", "reduce", p.reduce, "every", p.every)
	}
	if rate, ok := units.RateOf(c.Units, c.Name, c.StandardName, c.LongName); ok && p.reduce == reduceSum {
		for _, span := range p.spans {
			factors = append(factors, rate.Length(p.calendar, span))
		}
		// Tools such as CDO leave the units of a rate on its sum.
		if c.Statistic == string(reduceSum) && slices.Max(factors) > 1 {
			factors = nil
		} else {
			notes.Add(note.StepsCombined, "case", "units", "from", c.Units, "to", rate.Amount)
			c.Units, c.StandardName = rate.Amount, units.AmountName(c.StandardName)
		}
	}
	if (p.reduce == reduceSum || p.reduce == reduceCount) && p.straddle() {
		notes.Add(note.StepsStraddle, "every", p.every)
	}
	c.Statistic = string(p.reduce)
	return factors, notes
}

// describeComparison names a count, a dry spell or an onset.
func (p *periods) describeComparison(c *cube.Cube) note.Note {
	steps := "steps"
	switch {
	case p.isDaily():
		steps = "days"
	case p.gap == 3600:
		steps = "hours"
	case p.axis.Months() == 1:
		steps = "months"
	}
	limit := strings.TrimSpace(number(p.threshold) + " " + c.Units)
	said := note.New(note.StepsCounted, "case", strings.ReplaceAll(string(p.reduce), "-", "_"), "every", p.every, "steps", steps, "threshold", p.threshold, "units", c.Units,
		"days", *p.onset.Days, "total", *p.onset.Total, "within", *p.onset.Within, "dry", *p.onset.Dry)
	switch p.reduce {
	case reduceCount:
		c.LongName = "number of " + steps + " with " + c.Name + " at or above " + limit
	case reduceDrySpell:
		c.LongName = "longest run of " + steps + " with " + c.Name + " under " + limit
	default:
		c.LongName = "onset of " + c.Name + ", in days from the start of the period"
	}
	c.Name, c.Units, c.StandardName = c.Name+"_"+strings.ReplaceAll(string(p.reduce), "-", "_"), steps, ""
	return said
}

// lacks names the periods that lack steps: those that were left missing for it, and those that were not.
func (p *periods) lacks(time []string, withheld []bool) (notes note.List) {
	const shown = 4
	for _, missing := range []bool{true, false} {
		var which []string
		for i, own := range p.all {
			if (!own.whole || withheld[i]) && missing == (p.isStrict() || own.steps < own.least || withheld[i]) {
				which = append(which, time[i])
			}
		}
		switch dates, more := message.Few(which, shown); {
		case which == nil:
		case missing && !p.isStrict():
			notes.Add(note.PartialPeriods, "case", "most", "every", p.every, "dates", dates, "more", more)
		default:
			notes.Add(note.PartialPeriods, "case", "steps", "every", p.every, "sum", missing, "dates", dates, "more", more)
		}
	}
	return notes
}
