package forecast

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// A transform must add under mostLoss to the RMSE, and cut the CRPS by clearGain. Values
	// more skewed than skewed give reason to expect that, and need only show leastGain. For those
	// over verySkewed the root need show none: its tails are the better ones, which the CRPS hardly weighs.
	mostLoss, clearGain, leastGain = 0.02, 0.1, 0.02
	skewed, verySkewed             = 0.5, 1.5
	// Values within a factor of leastRatio of each other are the same under any transform.
	leastRatio = 1.2
	// Where the root narrows the anomalies by under leastHint, a clearGain in a trial would be luck.
	leastHint = 0.01
	// In under fewestSeasonal maps of a year's cycle, a spring or a monsoon passes for growth.
	fewestSeasonal = 24
	// A trial tests trialLeads, and scores only some cases of a fold with over trialCases.
	trialLeads, trialCases = 6, 2000
	// A record may pass the bounds that were given by boundsSlack standard deviations, unremarked.
	boundsSlack = 0.1
	// Zeros, and drizzle under a share drizzle of its cell's mean, would be outliers
	// under the logarithm. So a share logOffset of the field's mean is added first.
	drizzle, logOffset = 1e-3, 0.1
)

var transformNames = [...]string{dist.None: noTransform, dist.Sqrt: squareRoot, dist.Log: logarithm}

// chooseFamily settles the bounds and the transform, and writes them into the options.
func (j *job) chooseFamily(ctx context.Context) error {
	o := &j.options
	j.family = &dist.Family{Shape: dist.Normal()}
	j.family.Lower, j.family.Upper = o.bounds()
	floor, ceiling := j.facts.Limits()
	if o.autoBounds() {
		j.family.Lower, j.family.Upper = floor, ceiling
		o.Lower, o.Upper = finite(floor), finite(ceiling)
		o.NoBounds = o.Lower == nil && o.Upper == nil
		j.notes.Extend(j.facts.Notes()...)
	} else if slack := boundsSlack * j.facts.SD; j.facts.Min < j.family.Lower-slack || j.facts.Max > j.family.Upper+slack {
		j.notes.Add(note.BeyondBounds, "min", j.facts.Min, "max", j.facts.Max)
	}
	positive := j.facts.Min >= 0 || floor == 0
	switch {
	case o.Transform == auto && positive && !o.Published && !j.isBaseline():
		if err := j.chooseTransform(ctx); err != nil {
			return err
		}
	case o.Transform == auto || o.Transform == noTransform:
	case !positive:
		return fault.Of(fault.TransformOfNegatives, "transform", o.Transform, "min", j.facts.Min)
	default:
		j.family.Transform = j.transform(dist.Kind(slices.Index(transformNames[:], o.Transform)))
	}
	o.Transform, o.Log = transformNames[j.family.Kind], j.family.Kind == dist.Log
	for _, f := range j.field.Fields {
		f.Transform = j.family.Transform
	}
	if j.family.Offset > 0 {
		j.notes.Add(note.LogOffset, "offset", j.family.Offset)
	}
	return nil
}

func finite(bound float64) *float64 {
	if math.IsInf(bound, 0) {
		return nil
	}
	return &bound
}

// transform fits one of that kind to the record.
func (r *record) transform(kind dist.Kind) dist.Transform {
	switch {
	case kind != dist.Log || r.facts.Min > 0 && !r.drizzles():
		return dist.Transform{Kind: kind}
	case r.facts.Mean <= 0:
		return dist.Transform{Kind: kind, Offset: 1}
	}
	return dist.Transform{Kind: kind, Offset: logOffset * r.facts.Mean}
}

// drizzles reports whether over one value in a hundred is as good as zero for its cell.
func (r *record) drizzles() bool {
	few := r.sample()
	if few == nil {
		return false
	}
	var tiny, all float64
	for cell := range few.Cube.Cells() {
		var sum, count float64
		for t := range r.steps {
			if v := few.Value(t, cell); !math.IsNaN(v) {
				sum, count = sum+v, count+1
			}
		}
		for t := range r.steps {
			if few.Value(t, cell) < drizzle*sum/count {
				tiny++
			}
		}
		all += count
	}
	return 100*tiny > all
}

// chooseTransform validates the simple models on a few cells under each transform, and takes the best.
func (j *job) chooseTransform(ctx context.Context) error {
	_, _, year := j.axis.Cycles()
	decibels := strings.HasPrefix(strings.ToLower(j.field.Shape.Units), "db") // are logarithms already
	if decibels || j.facts.Max <= leastRatio*j.facts.Min || j.sample() == nil || year > 0 && len(j.maps) < fewestSeasonal {
		return nil
	}
	if j.facts.Skewness <= skewed && j.facts.Min > 0 && prep.RootGain(j.sample(), j.steps, j.periods, 1, trialLeads) < leastHint {
		return nil
	}
	plain, err := j.try(ctx, dist.None)
	if err != nil {
		return err
	}
	best := (1 - clearGain) * plain.crps
	if j.facts.Skewness > verySkewed {
		best = plain.crps
	} else if j.facts.Skewness > skewed {
		best = (1 - leastGain) * plain.crps
	}
	for _, kind := range []dist.Kind{dist.Sqrt, dist.Log} {
		if kind == dist.Log {
			best = min(best, (1-leastGain)*plain.crps)
		}
		s, err := j.try(ctx, kind)
		if err != nil {
			return err
		}
		if s.crps < best && s.rmse < (1+mostLoss)*plain.rmse {
			// The logarithm is the bolder of the two, and must earn its place over the root too.
			j.family.Transform, best = j.transform(kind), (1-leastGain)*s.crps
		}
	}
	if j.family.Kind != dist.None {
		j.notes.Add(note.Transformed, "transform", transformNames[j.family.Kind])
	}
	return nil
}

// trialScores are in the data's units; NaN if the record is too short to test on.
type trialScores struct{ crps, rmse float64 }

func (j *job) try(ctx context.Context, kind dist.Kind) (trialScores, error) {
	family, few := *j.family, *j.record
	family.Transform = j.transform(kind)
	few.field = j.sample().Through(family.Transform).Whole()
	trial := &job{
		record: &few, options: Options{Intervals: []float64{80}, Span: 1, Seed: 1}, family: &family, horizon: trialLeads, ahead: []int{j.steps},
		spec: &model.Spec{Name: climatology, Members: model.Simple, MinSteps: fewestTested},
	}
	if err := trial.arrange(); err != nil {
		return trialScores{}, err
	}
	final, folds, err := trial.run(task.WithProgress(task.Alone(ctx), nil))
	if err != nil {
		return trialScores{}, err
	}
	e := trial.weigh(final, folds)
	if e.calibration == nil || trial.plan.Span < fewestTested {
		return trialScores{math.NaN(), math.NaN()}, nil
	}
	var crps, squares, total float64
	// A stride with no factor in common with the leads takes each of them in turn.
	stride, i := 1, 0
	if trial.plan.Leads*len(trial.plan.Folds[0].Origins)*few.field.Shape.Cells() > trialCases {
		stride = trialLeads + 1
	}
	for h := range e.hindcasts() {
		for lead, truth := range h.Truth {
			if i++; h.Weight[lead] > 0 && i%stride == 0 {
				d, outcome := e.hindcast(h, lead), family.Undo(truth)
				mean, _ := d.Moments()
				crps, squares, total = crps+d.CRPS(outcome), squares+(mean-outcome)*(mean-outcome), total+1
			}
		}
	}
	return trialScores{crps / total, math.Sqrt(squares / total)}, nil
}
