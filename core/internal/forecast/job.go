package forecast

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/verify"
)

const (
	// mostForecastValues bounds horizon × cells, of which a forecast holds a dozen or two.
	mostForecastValues = 10_000_000
	// foldOrigins and foldSamples bound a validation fit's forecasts, and the
	// errors that it keeps of them.
	foldOrigins = 40
	foldSamples = 30_000
)

// job is one forecast: a fit to the whole record, and the fits within it that
// give the members' weights and the intervals.
type job struct {
	*record
	options Options
	spec    *model.Spec
	members []model.Member
	prior   []float64
	plan    verify.Plan
	// horizon counts from the last map with data.
	horizon int
	// buffer holds each fit's Z in turn, the whole record's last. Wasm memory never
	// shrinks, and a new matrix seldom fits the hole that the last one left.
	buffer []float64
}

// outlook is what the fit to the whole record says, in the units of Z.
type outlook struct {
	data     *model.Data
	fits     []model.Fitted // by member; nil if no cell varies
	variance *mat.Dense     // by the model's own formula, or nil
	spread   prep.Spread
	changes  []float64
}

func newJob(c *cube.Cube, spec *model.Spec, o Options) (*job, error) {
	ignored := o.Published && spec.Published == nil
	o.Published = o.Published && !ignored
	r, err := newRecord(c, spec, o)
	if err != nil {
		return nil, err
	}
	if ignored {
		r.note(`%q has one form only, so variant "published" changes nothing.`, spec.Name)
	}
	j := &job{record: r, options: o, spec: spec, horizon: o.Horizon + r.skipped()}
	if j.horizon*c.Cells() > mostForecastValues {
		return nil, fault.New(fault.TooLarge, `a "horizon" of %d on %d cells is over the limit of %d values: ask for at most %d steps, or open the cube with "coarsen"`,
			o.Horizon, c.Cells(), mostForecastValues, mostForecastValues/c.Cells()-r.skipped())
	}
	j.choosePlan()
	j.chooseMembers()
	return j, nil
}

func (j *job) choosePlan() {
	if len(j.options.Intervals) == 0 && j.field.Log == nil && len(j.spec.Members) == 1 {
		return // nothing depends on validation
	}
	// Wide fields and long horizons have many errors per origin, so they can do with fewer origins.
	origins := min(foldOrigins, max(8, 4_000_000/(min(j.horizon, verify.MostLeads)*j.field.Cube.Cells())))
	if j.options.Published {
		origins = min(origins, j.spec.PublishedOrigins)
	}
	if origins > 0 {
		j.plan = verify.NewPlan(j.steps, j.spec.MinSteps, j.horizon, origins)
	}
}

// chooseMembers keeps the members that every fit has enough steps for.
func (j *job) chooseMembers() {
	if j.options.Published {
		j.members, j.prior = []model.Member{{Model: j.spec.Published}}, []float64{1}
		return
	}
	total := 0.0
	for _, m := range j.spec.Members {
		if m.MinSteps <= j.steps-j.plan.Span && (m.Suits == nil || m.Suits(j.field, j.steps, j.periods)) {
			j.members, j.prior, total = append(j.members, m), append(j.prior, m.Prior), total+m.Prior
		}
	}
	linalg.Scale(j.prior, 1/total)
}

// run returns the outlook and the errors of the folds. The fits are shared among the workers.
func (j *job) run(ctx context.Context) (*outlook, []*verify.Errors, error) {
	var whole *outlook
	j.buffer = make([]float64, j.steps*j.field.Cube.Cells())
	records, err := task.Gather(ctx, "Preparing the data", 1+len(j.plan.Folds), func(ctx context.Context, i int) (record []float64, err error) {
		if i == 0 {
			whole, err = j.lookAhead(ctx)
			return nil, err
		}
		return j.validate(ctx, j.plan.Folds[len(j.plan.Folds)-i])
	})
	if err != nil {
		return nil, nil, err
	}
	folds := make([]*verify.Errors, len(j.plan.Folds))
	for i := range folds {
		folds[i] = &verify.Errors{Members: len(j.members), Cells: j.field.Cube.Cells(), Leads: j.plan.Leads, Data: records[len(folds)-i]}
	}
	return whole, folds, nil
}

// fit prepares that many steps and fits every member to the first train of
// them. There are no fits if no cell varies.
func (j *job) fit(ctx context.Context, train, steps, horizon int) (*model.Data, []model.Fitted, error) {
	d := &model.Data{
		Train: train, Horizon: horizon, Periods: within(j.periods, train), Cube: j.field.Cube, Details: map[string]any{},
		Options: j.options.forModel(),
	}
	if d.Prepared = prep.Prepare(j.field, prep.Options{Train: train, Steps: steps, Periods: j.removed(d), Buffer: j.buffer}); d.Z == nil {
		return d, nil, nil
	}
	fits := make([]model.Fitted, len(j.members))
	for m, member := range j.members {
		span := task.Span(ctx, float64(m)/float64(len(fits)), float64(m+1)/float64(len(fits)))
		task.Report(span, "Fitting the model", 0)
		var err error
		if fits[m], err = member.Model.Fit(span, d); err != nil {
			return nil, nil, err
		}
	}
	return d, fits, nil
}

// removed returns the periods whose cycles are taken out of Z.
func (j *job) removed(d *model.Data) []float64 {
	if j.spec.KeepsSeason {
		return nil
	}
	return d.Periods
}

// measureSpread measures how the variance swings with the seasons that were
// removed. For one left in Z, that would measure the season itself.
func (j *job) measureSpread(d *model.Data) prep.Spread {
	return prep.NewSpread(linalg.Rows(d.Z, 0, d.Train), j.removed(d))
}

func (j *job) lookAhead(ctx context.Context) (*outlook, error) {
	d, fits, err := j.fit(ctx, j.steps, j.steps, j.horizon)
	if fits == nil {
		return &outlook{data: d}, err
	}
	o := &outlook{data: d, fits: fits, spread: j.measureSpread(d), changes: d.Changes(j.steps)}
	for _, fit := range fits {
		if own, ok := fit.(model.SelfAssessing); ok {
			o.variance = own.Variance(j.horizon)
		}
	}
	return o, nil
}

// validate fits to the start of the record and returns the errors, as the Data
// of a verify.Errors, of forecasts from the fold's origins.
func (j *job) validate(ctx context.Context, fold verify.Fold) ([]float64, error) {
	cells, forecasts := j.field.Cube.Cells(), len(fold.Origins)*j.plan.Leads
	sample := min(cells, max(1, foldSamples/forecasts))
	errors := verify.NewErrors(len(j.members), cells, j.plan.Leads, sample*forecasts)
	d, fits, err := j.fit(task.Span(ctx, 0, 0.6), fold.Train, fold.Origins[len(fold.Origins)-1], j.plan.Leads)
	if fits == nil {
		if fault.CodeOf(err) == fault.TooShort {
			err = nil // the other folds, or the fallback, must do
		}
		return errors.Data, err
	}
	spread, maps := j.measureSpread(d), make([]verify.Map, j.plan.Leads)
	for lead := range maps {
		maps[lead] = verify.Map{Lead: lead, Cells: d.Cells, Scale: d.Scale}
	}
	truth := make([]float64, d.Width())
	for i, origin := range fold.Origins {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		task.Report(ctx, "Testing on the past", 0.6+0.4*float64(i)/float64(len(fold.Origins)))
		known := maps[:min(len(maps), j.steps-origin)]
		for lead := range known {
			known[lead].Reset(sample, origin+lead)
		}
		for m, fit := range fits {
			forecast := fit.Predict(origin, len(known))
			for lead := range known {
				known[lead].Add(forecast.RawRowView(lead), j.prior[m])
			}
		}
		for lead := range known {
			d.Observed(truth, origin+lead)
			errors.Add(&known[lead], truth, spread.At(origin+lead))
		}
	}
	return errors.Data, nil
}
