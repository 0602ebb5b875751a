// Package hindcast is the second stage of a forecast. It fits the members to the start of a
// record and forecasts the rest, three times over, and then fits them to all of it.
package hindcast

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/task"
)

// ErrNeedsWhole ends the forecast of a grid in tiles that a sample cannot stand for. It must be asked for again, in one piece.
var ErrNeedsWhole = errors.New("this forecast needs the whole grid in one tile")

// Setup says what to fit.
type Setup struct {
	Spec      *model.Spec
	Options   model.Options
	Published bool
	// Horizon is the number of slots to forecast.
	Horizon int
	// Sources are the members that draw on other cubes. Each forecasts what the rest miss, so
	// its weight, from 0 to 1, is on top of theirs, and its Prior is that weight.
	Sources []model.Member
	// Untested skips the folds, and gives the blend as it is, with no spread.
	Untested bool
}

// Hindcasts are the members' forecasts of the past, and the fit that gives their coming ones.
type Hindcasts struct {
	Plan
	Setup
	// Members are the model's Own, and then the Sources.
	Members []model.Member
	Own     int
	// Prior holds their weights before any evidence. Those of the model's own sum to 1.
	Prior []float64
	// Baselines names the simple forecasts that are tested beside them.
	Baselines []string
	Folds     []Fold
	// Tested is the field that the folds and Final are of: the record's own, or a sample of a large grid.
	Tested *Sample
	Final  *Fit

	r *record.Record
	// buffer holds each fit's Z in turn: the folds', the final one's, and the tiles'. Wasm memory
	// never shrinks, and a new matrix seldom fits the hole that the last one left.
	buffer []float64
}

// Make runs the folds and the final fit, which it shares among the workers.
func Make(ctx context.Context, r *record.Record, setup Setup) (_ *Hindcasts, err error) {
	h := &Hindcasts{Setup: setup, Baselines: baselinesFor(setup.Spec, r.Periods), r: r}
	if h.Tested, err = sampleOf(r); err != nil {
		return nil, err
	}
	origins := mostOrigins
	if setup.Published {
		origins = min(origins, setup.Spec.PublishedOrigins)
	}
	if !setup.Untested {
		h.Plan = newPlan(r, setup.Horizon, h.Tested.Cells(), setup.Spec.MinSteps, origins)
	}
	if err := h.chooseMembers(); err != nil {
		return nil, err
	}
	widest := h.Tested.Cells()
	for _, own := range r.Own {
		widest = max(widest, own.Cells()+h.Tested.mostDonors())
	}
	h.buffer = make([]float64, r.Steps*widest)
	// In this order, the longest fold shares a worker with the lightest task.
	data, err := task.Gather(ctx, "Preparing the data", 1+len(h.folds), func(ctx context.Context, i int) (data []float64, err error) {
		if i > 0 {
			return h.validate(ctx, h.folds[i-1])
		}
		h.Final, err = h.fitTested(ctx, r.Steps, r.Steps, setup.Horizon)
		return nil, err
	})
	if err != nil {
		return nil, err
	}
	if h.Final.Members == nil && h.Tested.cells != nil {
		return nil, ErrNeedsWhole // any cells that vary are not in the sample
	}
	for i, planned := range h.folds {
		fold, _ := h.view(planned, data[1+i])
		h.Folds = append(h.Folds, fold)
	}
	return h, nil
}

// chooseMembers keeps the members that suit the field, and that every fit has enough steps for.
func (h *Hindcasts) chooseMembers() error {
	candidates := h.Spec.Members
	if h.Published {
		candidates = []model.Member{{Model: h.Spec.Published, Prior: 1}}
	}
	total := 0.0
	for _, member := range candidates {
		if member.MinSteps > len(h.r.Maps)-h.Steps || member.Suits != nil && !member.Suits(h.r.Tiles, h.r.Steps, h.r.Periods, h.Options) {
			continue
		}
		if member.NeedsNeighbours && h.Tested.cells != nil {
			return ErrNeedsWhole
		}
		h.Members, h.Prior, total = append(h.Members, member), append(h.Prior, member.Prior), total+member.Prior
	}
	linalg.Scale(h.Prior, 1/total)
	h.Own = len(h.Members)
	for _, member := range h.Sources {
		h.Members, h.Prior = append(h.Members, member), append(h.Prior, member.Prior)
	}
	return nil
}

// Fit is the members, fitted to the first steps of a field.
type Fit struct {
	*model.Data
	// Members and Uncertainty are nil if no cell varies.
	Members []model.Fitted
	*prep.Uncertainty
	// Field is what was fitted, with any halo.
	Field *prep.Field
	// damps is set if anomalies are damped in calm seasons.
	damps bool
}

// prepare returns a fit to the first train of that many steps of a field, with room for the members.
func (h *Hindcasts) prepare(field *prep.Field, train, steps, horizon int) *Fit {
	d := &model.Data{Train: train, Horizon: horizon, Periods: prep.Within(h.r.Periods, train), Cube: field.Shape, Details: map[string]any{}, Options: h.Options}
	removed := d.Periods
	if h.Spec.KeepsSeason {
		removed = nil
	}
	d.Prepared = prep.Prepare(field, prep.Options{Train: train, Steps: steps, Periods: removed, Buffer: h.buffer})
	if d.InRecord = h.inRecord(field, d.Cells); d.Z == nil {
		return &Fit{Data: d, Field: field}
	}
	return &Fit{d, make([]model.Fitted, len(h.Members)), d.Measure(), field, !h.Spec.Repeats}
}

// fitTested prepares that many steps of the tested field, and fits every member to the first train of them.
func (h *Hindcasts) fitTested(ctx context.Context, train, steps, horizon int) (_ *Fit, err error) {
	f := h.prepare(h.Tested.Field, train, steps, horizon)
	for i := range f.Members {
		span := task.Span(ctx, float64(i)/float64(len(f.Members)), float64(i+1)/float64(len(f.Members)))
		task.Report(span, "Fitting the model", 0)
		if f.Members[i], err = h.Members[i].Model.Fit(span, f.Data); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// Factors overwrites dst with the factors by which each column's error variance, at a lead from
// an origin, differs from the usual. ratios are the seasonal ones of its step.
func (f *Fit) Factors(dst, ratios []float64, origin, lead int) {
	copy(dst, ratios)
	f.Inflate(dst, origin, lead)
	for _, member := range f.Members {
		if seasonal, ok := member.(model.Explaining); ok {
			seasonal.Explain(dst, origin, lead)
		}
	}
}

func (f *Fit) damp(z, ratios []float64) {
	if f.damps {
		f.Damp(z, ratios)
	}
}

// Blend returns the weighted sum of the members' forecasts from the end of the record, leads × columns. The weights are by lead.
func (f *Fit) Blend(weights [][]float64) []float64 {
	return f.weigh(weights, f.Train, func(member model.Fitted) *mat.Dense { return member.Predict(f.Train, len(weights)) })
}

// InSample returns the weighted sum of the members' in-sample maps, steps × columns.
func (f *Fit) InSample(weights []float64) []float64 {
	return f.weigh(slices.Repeat([][]float64{weights}, f.Train), 0, func(member model.Fitted) *mat.Dense { return model.InSample(member, f.Data) })
}

// weigh returns the damped sum of each member's maps, which start at a slot and have weights of their own.
func (f *Fit) weigh(weights [][]float64, slot int, mapsOf func(model.Fitted) *mat.Dense) []float64 {
	sum, ratios := mat.NewDense(len(weights), f.Width(), nil), make([]float64, f.Width())
	for m, member := range f.Members {
		var maps *mat.Dense
		for t, w := range weights {
			if w[m] > 0 {
				if maps == nil {
					maps = mapsOf(member)
				}
				linalg.Axpy(sum.RawRowView(t), w[m], maps.RawRowView(t))
			}
		}
	}
	for t := range weights {
		f.damp(sum.RawRowView(t), f.Ratios(ratios, slot+t))
	}
	return sum.RawMatrix().Data
}
