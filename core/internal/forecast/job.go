package forecast

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/predictor"
	"github.com/rastercast/rastercast/core/internal/strip"
	"github.com/rastercast/rastercast/core/internal/verify"
)

const (
	// mostForecastValues bounds horizon × cells, of which a forecast holds a dozen or two.
	mostForecastValues = 10_000_000
	// A validation fit forecasts from mostOrigins, or from as few as fewestOrigins
	// if that would make over foldValues values: wide fields have errors to spare.
	mostOrigins, fewestOrigins, foldValues = 40, 8, 4_000_000
	// A season matters to a forecast that goes more than 1/seasonReach of the way round it.
	seasonReach = 30
	// fewestTested steps are needed for validation to say more than the record's own variance.
	fewestTested = 3
)

// job is one forecast: a fit to the whole record, and the fits within it that
// give the members' weights and the intervals.
type job struct {
	*record
	// options hold the choices of "auto" once those are made.
	options Options
	spec    *model.Spec
	members []model.Member
	prior   []float64
	// untested are the tests of members that were left out on trust.
	untested   []func() bool
	plan       verify.Plan
	tested     tested
	family     *dist.Family
	areas      []area.Weights
	predictors *predictor.Set // nil for none
	normals    *normals
	// ahead holds the slots that the result is made of, and horizon counts to the last from the last map with data.
	ahead   []int
	horizon int
	// buffer holds each fit's Z in turn: the folds', the final one's, and the bands'. Wasm memory
	// never shrinks, and a new matrix seldom fits the hole that the last one left.
	buffer []float64
}

func newJob(ctx context.Context, source *strip.Set, o Options) (*job, error) {
	o, spec, err := o.checked()
	if err != nil {
		return nil, err
	}
	j := &job{options: o, spec: spec}
	ignored := j.settleVariant()
	if j.record, err = newRecord(source, spec, j.options); err != nil {
		return nil, err
	}
	j.notes.Extend(ignored...)
	if err := j.layOut(); err != nil {
		return nil, err
	}
	if err := j.chooseFamily(ctx); err != nil {
		return nil, err
	}
	return j, j.arrange()
}

// settleVariant turns off what a paper's algorithm does not have, and returns notes on the options that are ignored.
func (j *job) settleVariant() (notes note.List) {
	switch o := &j.options; {
	case !o.Published:
	case j.spec.Published == nil:
		o.Published = false
		notes.Add(note.OptionIgnored, "case", "variant", "model", j.spec.Name)
	default:
		o.Outliers, o.NoBounds = keepOutliers, o.Lower == nil && o.Upper == nil
		if len(o.Periods) > 0 {
			notes.Add(note.OptionIgnored, "case", "period")
		}
	}
	return notes
}

// layOut finds the steps, areas, normals and predictors that the options ask for.
func (j *job) layOut() (err error) {
	o, c := j.options, j.field.Shape
	if o.Span > 1 && 2*o.Span > j.field.Steps() {
		return fault.Of(fault.SpanTooLong, "span", o.Span, "needed", 2*o.Span, "steps", j.field.Steps())
	}
	j.ahead = j.axis.Ahead(o.Horizon + o.Span - 1)
	if j.horizon = j.lead(len(j.ahead)-1) + 1; j.horizon*c.Cells() > mostForecastValues {
		return fault.Of(fault.ForecastTooLarge, "horizon", o.Horizon, "cells", c.Cells(), "limit", mostForecastValues, "most", max(0, mostForecastValues/c.Cells()-j.horizon+o.Horizon))
	}
	if layers := len(o.Thresholds) + len(o.Quantiles); layers*o.Horizon*c.Cells() > cube.MaxValues {
		return fault.Of(fault.TooManyLayers, "layers", layers, "steps", o.Horizon, "cells", c.Cells(), "limit", cube.MaxValues)
	}
	if j.blindYear > 0 && (4*float64(j.steps) > j.blindYear || j.blindness(j.horizon-1) > 0) {
		j.notes.Add(note.UnderAYear)
	}
	if err := j.checkSpans(); err != nil {
		return err
	}
	var notes note.List
	if j.areas, notes, err = weighAreas(c, o.Areas); err != nil {
		return err
	}
	j.notes.Extend(notes...)
	if j.normals, err = newNormals(j.record, o, j.ahead); err != nil {
		return err
	}
	if j.predictors, err = predictor.Match(o.Predictors, c, j.axis, j.steps, o.Outliers == dropOutliers); j.predictors != nil {
		j.notes.Extend(j.predictors.Notes...)
	}
	return err
}

// lead returns that of step i of ahead, from 0.
func (j *job) lead(i int) int { return j.ahead[i] - j.steps }

// blindness is how far into seasons that the record is too short for a lead goes: 0 within
// a twenty-fourth of a year, and then rising as a yearly wave departs, to 1 at half a year.
func (j *job) blindness(lead int) float64 {
	if j.blindYear == 0 || 24*float64(lead+1) <= j.blindYear {
		return 0
	}
	return math.Sin(math.Pi * min(float64(lead+1)/j.blindYear, 0.5))
}

// isBaseline reports whether the model is a yardstick, which must stay as plain as its name.
func (j *job) isBaseline() bool {
	return j.spec.Name == seasonalNaive || slices.Contains(model.Baselines, j.spec.Name)
}

// arrange settles the members and their validation.
func (j *job) arrange() error {
	j.choosePlan(j.field.Shape.Cells())
	j.chooseMembers()
	if j.thin(); j.tested.isThinned() {
		j.choosePlan(j.tested.field.Cube.Cells()) // the same folds, with more origins
	} else if !j.field.IsWhole() {
		return ErrNeedsWhole
	}
	return nil
}

// choosePlan lays out the validation of that many cells.
func (j *job) choosePlan(cells int) {
	if !j.options.wantsSpread() && j.family.Kind == dist.None && len(j.spec.Members) == 1 {
		return // nothing depends on validation
	}
	leads := min(j.horizon, max(verify.MostLeads, min(j.lead(j.options.Span-1)+1, verify.MostSpanLeads)))
	origins := min(mostOrigins, max(fewestOrigins, foldValues/(leads*cells)))
	if j.options.Published {
		origins = min(origins, j.spec.PublishedOrigins)
	}
	// A fit that is too short for the season would be tested on errors that the whole record's does not make.
	fewest := j.spec.MinSteps
	for _, period := range j.periods {
		if period <= seasonReach*float64(leads) {
			before, _ := slices.BinarySearch(j.maps, int(math.Ceil(period))-1)
			fewest = max(fewest, before+1)
		}
	}
	if origins > 0 && (fewest == j.spec.MinSteps || len(j.maps)-fewest >= fewestTested) {
		j.plan = verify.NewPlan(len(j.maps), fewest, leads, origins).Over(j.maps)
	}
}

// chooseMembers keeps the members that suit the field, and that every fit has enough steps for.
func (j *job) chooseMembers() {
	if j.options.Published {
		j.members, j.prior = []model.Member{{Model: j.spec.Published}}, []float64{1}
		return
	}
	total := 0.0
	for _, m := range j.spec.Members {
		if m.MinSteps <= len(j.maps)-j.plan.Span && (m.Suits == nil || j.passes(m.Suits(j.field, j.steps, j.periods))) {
			j.members, j.prior, total = append(j.members, m), append(j.prior, m.Prior), total+m.Prior
		}
	}
	linalg.Scale(j.prior, 1/total)
}

// passes runs the test of a member. Workers that share strips leave it for one of them to run beside the fits.
func (j *job) passes(test func() bool) bool {
	if j.field.IsWhole() {
		return test()
	}
	j.untested = append(j.untested, test)
	return false
}
