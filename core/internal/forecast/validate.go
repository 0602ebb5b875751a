package forecast

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// foldSamples bounds the errors that a fold keeps for each member.
const foldSamples = 30_000

// fold is the errors of one validation fit. Those of cells are on the
// transformed scale, and those of areas in the data's units.
type fold struct{ cells, areas *verify.Errors }

// layouts returns the shapes of a fold's records, and the number of cells that it follows from each origin.
func (j *job) layouts(planned verify.Fold) (cells, areas verify.Layout, sample int) {
	cells = verify.Layout{Members: len(j.members), References: len(j.references()), Places: j.tested.field.Cube.Cells(), Leads: j.plan.Leads}
	areas = verify.Layout{Members: len(j.members), Places: len(j.areas), Leads: j.plan.Leads}
	return cells, areas, min(cells.Places, max(1, foldSamples/(len(planned.Origins)*j.plan.Leads)))
}

// unpack reads what validate returns: the record of the areas, whose length is known, and then that of the cells.
func (j *job) unpack(planned verify.Fold, record []float64) fold {
	cells, areas, _ := j.layouts(planned)
	cut := areas.Length(len(planned.Origins) * areas.Places)
	return fold{&verify.Errors{Layout: cells, Data: record[cut:]}, &verify.Errors{Layout: areas, Data: record[:cut]}}
}

// validate fits to the start of the record, and returns the errors of forecasts from the fold's origins.
func (j *job) validate(ctx context.Context, planned verify.Fold) ([]float64, error) {
	cells, areas, sample := j.layouts(planned)
	cut := areas.Length(len(planned.Origins) * areas.Places)
	record := make([]float64, cut+cells.Length(len(planned.Origins)*sample))
	v := &validation{job: j, fold: fold{verify.NewErrors(cells, record[cut:]), verify.NewErrors(areas, record)}, sample: sample}
	for _, origin := range planned.Origins {
		for i := range j.areas {
			v.areaTracks = append(v.areaTracks, v.fold.areas.Track(origin, i, 1))
		}
	}

	var err error
	last := planned.Origins[len(planned.Origins)-1]
	v.fit, err = j.fit(task.Span(ctx, 0, 0.6), planned.Train, min(j.steps, last+j.plan.Leads), j.plan.Leads)
	if err != nil || v.fits == nil {
		if fault.CodeOf(err) == fault.TooShort {
			err = nil // the other folds, or the fallback, must do
		}
		return record[:cut+len(v.cells.Data)], err
	}
	if err := v.start(ctx); err != nil {
		return nil, err
	}
	for i, origin := range planned.Origins {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		task.Report(ctx, "Testing on the past", 0.6+0.4*float64(i)/float64(len(planned.Origins)))
		v.forecastFrom(origin, v.areaTracks[i*len(j.areas):][:len(j.areas)])
	}
	return record[:cut+len(v.cells.Data)], nil
}

// validation is one fold at work.
type validation struct {
	*job
	*fit
	fold
	sample     int
	areaTracks []verify.Track
	yardsticks []yardstick
	regional   *areaTrial // nil without areas
	// These are leads × columns, for the origin at hand: the truth in the units of Z, the
	// seasonal variance ratios, the factors of the error variance, and the members' prior blend.
	truth, ratios, factors, blend *mat.Dense
}

func (v *validation) start(ctx context.Context) (err error) {
	for _, table := range []**mat.Dense{&v.truth, &v.ratios, &v.factors, &v.blend} {
		*table = mat.NewDense(v.plan.Leads, v.data.Width(), nil)
	}
	if len(v.job.areas) > 0 {
		v.regional = newAreaTrial(v)
	}
	v.yardsticks, err = v.fitYardsticks(ctx)
	return err
}

// forecastFrom records the errors of every member and reference from one origin.
func (v *validation) forecastFrom(origin int, areaTracks []verify.Track) {
	d, leads := v.data, min(v.plan.Leads, v.steps-origin)
	columns := verify.Scatter(d.Width(), v.sample, origin)
	tracks := make([]verify.Track, len(columns))
	for i, column := range columns {
		tracks[i] = v.cells.Track(origin, d.Cells[column], v.uncertainty.Soundness[column])
	}
	for lead := range leads {
		truth, factors := v.truth.RawRowView(lead), v.factors.RawRowView(lead)
		d.Observed(truth, origin+lead)
		v.uncertainty.HideUnseen(truth, origin+lead)
		copy(factors, v.uncertainty.Ratios(v.ratios.RawRowView(lead), origin+lead))
		v.uncertainty.Inflate(factors, origin, lead)
		clear(v.blend.RawRowView(lead))
		for i, column := range columns {
			if !math.IsNaN(truth[column]) {
				tracks[i].Set(lead, v.family.Apply(v.tested.field.Value(origin+lead, d.Cells[column])), factors[column])
			}
		}
	}
	// keep records the errors of one forecast, which is in the units of Z, in the sampled columns.
	keep := func(slot, lead int, z []float64) {
		truth := v.truth.RawRowView(lead)
		for i, column := range columns {
			tracks[i].Errors(lead)[slot] = (z[column] - truth[column]) * d.Scale
		}
	}
	v.regional.begin(areaTracks, origin, leads)

	added := v.predictorsAdd(origin, leads)
	for m, member := range v.fits {
		forecast := member.Predict(origin, leads)
		for r, y := range v.yardsticks {
			for lead := 0; lead < leads && y.member == m; lead++ {
				keep(len(v.fits)+r, lead, forecast.RawRowView(lead))
			}
		}
		for lead := range leads {
			z := forecast.RawRowView(lead)
			v.finish(z, added, lead, v.ratios.RawRowView(lead))
			keep(m, lead, z)
			v.regional.keep(areaTracks, m, lead, z)
			if v.prior[m] > 0 {
				linalg.Axpy(v.blend.RawRowView(lead), v.prior[m], z)
			}
		}
	}
	for r, y := range v.yardsticks {
		if y.member < 0 {
			y.predict(origin, leads, columns, func(lead int, z []float64) { keep(len(v.fits)+r, lead, z) })
		}
	}
	for lead := range leads {
		misses := v.blend.RawRowView(lead)
		linalg.Axpy(misses, -1, v.truth.RawRowView(lead))
		linalg.Scale(misses, d.Scale)
		v.cells.Pool(lead, d.Cells, misses, v.factors.RawRowView(lead), v.uncertainty.Soundness)
	}
}
