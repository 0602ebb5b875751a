// Package krige interpolates a field from the sites where it was observed to any other
// places, with standard errors, by ordinary kriging (Cressie 1993, chapter 3).
//
// The field is split in two, each part with a covariance of its own: the sites'
// means over time, and the departures from them. A hill makes a station cool at
// every step, and taking that for weather would count one fact many times over.
package krige

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/deform"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// maxWork bounds the multiply-adds of one prediction.
	maxWork = 2e10
	// checkWork is about what leaving sites out may cost; beyond it only every few are left out.
	checkWork = 1e9
)

// Field is an observed field with its fitted covariances.
type Field struct {
	means, departures *part
	sites             *space.Sites
}

// CheckSize refuses to krige z to a number of targets, from step first on, if that would take too long.
func CheckSize(z *mat.Dense, targets, first int) error {
	steps, sites := z.Dims()
	if sites <= wholeLimit && work(z, sites, 0) > maxWork {
		return fault.Of(fault.KrigingTooGappy, "steps", steps)
	}
	if work(z, targets, first) > maxWork {
		return fault.Of(fault.KrigingTooSlow, "steps", steps-first, "cells", sites, "targets", targets)
	}
	return nil
}

// Fit estimates the covariances of z, a steps × sites matrix with NaN for gaps,
// which it overwrites and keeps. The options apply to the departures; the means
// are one field, too little to estimate a deformation from.
func Fit(ctx context.Context, z *mat.Dense, sites *space.Sites, options deform.Options) (*Field, error) {
	means := mat.NewDense(1, sites.Len(), space.Centre(z))
	f := &Field{sites: sites}
	var err error
	if f.means, err = fitPart(task.Span(ctx, 0, 0.1), means, sites, deform.Options{}); err != nil {
		return nil, err
	}
	f.departures, err = fitPart(task.Span(ctx, 0.1, 1), z, sites, options)
	return f, err
}

// Covariances returns the fitted models.
func (f *Field) Covariances() (means, departures *deform.Model) {
	return f.means.model, f.departures.model
}

// Predict returns the field and its standard error at the targets, from step
// first on, as steps × targets matrices. The error is that of an observation made
// there, so it includes the nugget; a target that is a site gets that site's value.
// Both are NaN at a step where every site is missing.
func (f *Field) Predict(ctx context.Context, targets *space.Sites, first int) (mean, sd *mat.Dense, err error) {
	steps, _ := f.departures.z.Dims()
	level, levelVariance, err := f.means.predict(task.Span(ctx, 0, 0.2), targets, 0)
	if err != nil {
		return nil, nil, err
	}
	mean, sd, err = f.departures.predict(task.Span(ctx, 0.2, 1), targets, first)
	if err != nil {
		return nil, nil, err
	}
	for t := range steps - first {
		values, errors := mean.RawRowView(t), sd.RawRowView(t)
		for i := range values {
			values[i] += level.At(0, i)
			errors[i] = math.Sqrt(errors[i] + levelVariance.At(0, i))
		}
	}
	return mean, sd, nil
}

// Check scores the prediction of each site from the others.
type Check struct {
	RMSE, MAE float64
	// Coverage is the share of errors within 1.96 standard errors.
	Coverage float64
	// Sites is how many were left out in turn.
	Sites int
}

// LeaveOneOut predicts sites from the others, with the covariances as fitted to them all.
func (f *Field) LeaveOneOut() Check {
	var chosen []int
	stride := 1
	if f.sites.Len() > wholeLimit {
		stride += int(work(f.departures.z, f.sites.Len(), 0) / checkWork)
	}
	for i := 0; i < f.sites.Len(); i += stride {
		chosen = append(chosen, i)
	}
	levelErrors, levelVariances := make([]float64, len(chosen)), make([]float64, len(chosen))
	f.means.leaveOut(chosen, func(k int, e, variance float64) { levelErrors[k], levelVariances[k] = e, variance })

	c, count := Check{Sites: len(chosen)}, 0.0
	f.departures.leaveOut(chosen, func(k int, e, variance float64) {
		e += levelErrors[k]
		c.RMSE, c.MAE, count = c.RMSE+e*e, c.MAE+math.Abs(e), count+1
		if math.Abs(e) <= 1.96*math.Sqrt(variance+levelVariances[k]) {
			c.Coverage++
		}
	})
	c.RMSE, c.MAE, c.Coverage = math.Sqrt(c.RMSE/count), c.MAE/count, c.Coverage/count
	return c
}
