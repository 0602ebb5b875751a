package forecast

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/predictor"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/task"
)

// fit is the members, fitted to the first steps of a record.
type fit struct {
	data *model.Data
	// fits is by member. It and the rest are nil if no cell varies.
	fits        []model.Fitted
	uncertainty *prep.Uncertainty
	correction  *predictor.Correction // nil without predictors
	// damps is set if anomalies are damped in calm seasons.
	damps bool
	// guests counts the last cells of the field, which are there only for a band's own to borrow from.
	guests int
}

// ownCells returns the number of the others.
func (f *fit) ownCells() int { return f.data.Cube.Cells() - f.guests }

// columns returns the cell of each column of Z that is its own. Those come first.
func (f *fit) columns() []int {
	count, _ := slices.BinarySearch(f.data.Cells, f.ownCells())
	return f.data.Cells[:count]
}

// run returns the fit to the whole record, and the folds of its validation. They are shared among the workers.
func (j *job) run(ctx context.Context) (final *fit, folds []fold, err error) {
	j.buffer = make([]float64, j.steps*j.widestFit())
	// In this order, the longest fold shares a worker with the lightest task.
	firstFold := 1 + len(j.untested)
	records, err := task.Gather(ctx, "Preparing the data", firstFold+len(j.plan.Folds), func(ctx context.Context, i int) (record []float64, err error) {
		switch {
		case i == 0:
			final, err = j.fit(ctx, j.steps, j.steps, j.horizon)
		case i >= firstFold:
			return j.validate(ctx, j.plan.Folds[i-firstFold])
		case j.untested[i-1]():
			record = []float64{1}
		}
		return record, err
	})
	if err != nil {
		return nil, nil, err
	}
	if len(slices.Concat(records[1:firstFold]...)) > 0 {
		return nil, nil, ErrNeedsWhole
	}
	j.untested = nil
	for i, planned := range j.plan.Folds {
		folds = append(folds, j.unpack(planned, records[firstFold+i]))
	}
	return final, folds, nil
}

// prepare returns a fit to the first train of that many steps of a field, with room for the members.
func (j *job) prepare(field *prep.Field, train, steps, horizon int) *fit {
	d := &model.Data{
		Train: train, Horizon: horizon, Periods: within(j.periods, train), Cube: field.Cube, Details: map[string]any{},
		Options: j.options.forModel(),
	}
	removed := d.Periods
	if j.spec.KeepsSeason {
		removed = nil
	}
	if d.Prepared = prep.Prepare(field, prep.Options{Train: train, Steps: steps, Periods: removed, Buffer: j.buffer}); d.Z == nil {
		return &fit{data: d}
	}
	return &fit{data: d, fits: make([]model.Fitted, len(j.members)), uncertainty: d.Uncertainty(), damps: j.spec.Name != persistence}
}

// fit prepares that many steps of the tested field, and fits every member to the first train of them.
func (j *job) fit(ctx context.Context, train, steps, horizon int) (*fit, error) {
	f := j.prepare(j.tested.field, train, steps, horizon)
	if f.fits == nil {
		return f, nil
	}
	var err error
	for m, member := range j.members {
		span := task.Span(ctx, float64(m)/float64(len(f.fits)), float64(m+1)/float64(len(f.fits)))
		task.Report(span, "Fitting the model", 0)
		if f.fits[m], err = member.Model.Fit(span, f.data); err != nil {
			return nil, err
		}
	}
	if j.predictors != nil {
		f.correction, err = j.predictors.Fit(ctx, f.data)
	}
	return f, err
}

// predictorsAdd returns what the predictors add to every member's forecast, or nil.
func (f *fit) predictorsAdd(origin, horizon int) *mat.Dense {
	if f.correction == nil {
		return nil
	}
	return f.correction.Predict(origin, horizon)
}

// finish turns a member's forecast at one lead, or a blend of them, into the one
// that is issued. ratios are the seasonal ones of its step.
func (f *fit) finish(z []float64, added *mat.Dense, lead int, ratios []float64) {
	if added != nil {
		linalg.Axpy(z, 1, added.RawRowView(lead))
	}
	if f.damps {
		prep.Damp(z, ratios)
	}
}
