package hindcast

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/task"
)

// Fold is the forecasts of one fit to the start of the record, on the transformed scale.
// It is a view of one flat slice, which can pass between workers.
type Fold struct {
	// Origins is the number of dates that it forecast from.
	Origins int
	// Tracks follow a sample of the cells from each.
	Tracks []Track
	// Squares and Counts are by band and place. They hold the weighted sum of the squared
	// errors of the members' prior blend, each over its Factor, and the sum of the weights.
	Squares, Counts [][]float64
	// BaselineSquares hold, by baseline and lead, the sum of its squared errors on the tracks, each times its Soundness.
	BaselineSquares [][]float64
}

// Track is the forecasts of one place from one origin.
type Track struct {
	// Rank orders a fold's tracks: any first few are spread over all its origins.
	Rank int
	// head holds the place and its soundness.
	head []float64
	// These are by lead: what came, or NaN; its anomaly; and the factor by which the error's variance should differ from the usual.
	Truth, Anomaly, Factor []float64
	errors                 []float64
}

// Place returns the cell of the tested field.
func (t *Track) Place() int { return int(t.head[0]) }

// Soundness is how much the place's errors say of a model, from 0 to 1.
func (t *Track) Soundness() float64 { return t.head[1] }

// Knows reports whether the track has a truth at a lead.
func (t *Track) Knows(lead int) bool { return lead < len(t.Truth) && !math.IsNaN(t.Truth[lead]) }

// Weight returns how much a lead says of the errors' size.
func (t *Track) Weight(lead int) float64 { return weightOf(t.Soundness(), t.Factor[lead]) }

// weightOf discounts a season that is always calm, where an error over its tiny variance would be mostly noise.
func weightOf(soundness, factor float64) float64 {
	if factor < 1 { // min is a call in wasm, and this runs for every error
		return soundness * factor
	}
	return soundness
}

// Errors returns a lead's: the error of each of the members, or what it adds if it Adds.
func (t *Track) Errors(lead int) []float64 {
	width := len(t.errors) / len(t.Truth)
	return t.errors[lead*width:][:width]
}

// view lays a fold over data, and returns the length that it takes. With no data it only counts.
func (h *Hindcasts) view(planned plannedFold, data []float64) (f Fold, length int) {
	take := func(n int) []float64 {
		if length += n; data == nil {
			return nil
		}
		return data[length-n : length : length]
	}
	for range h.Bands() {
		f.Squares, f.Counts = append(f.Squares, take(h.Tested.Cells())), append(f.Counts, take(h.Tested.Cells()))
	}
	for range h.Baselines {
		f.BaselineSquares = append(f.BaselineSquares, take(h.Leads))
	}
	f.Origins = len(planned.origins)
	for _, origin := range planned.origins {
		for k, leads := range origin.tracks {
			f.Tracks = append(f.Tracks, Track{k, take(2), take(leads), take(leads), take(leads), take(leads * len(h.Members))})
		}
	}
	return f, length
}

// validate fits to the start of the record, and returns the data of the fold.
func (h *Hindcasts) validate(ctx context.Context, planned plannedFold) ([]float64, error) {
	_, length := h.view(planned, nil)
	data := make([]float64, length)
	v := &validation{Hindcasts: h}
	v.Fold, _ = h.view(planned, data)
	for _, track := range v.Tracks {
		prep.Fill(track.Truth, math.NaN())
	}
	var err error
	last := planned.origins[len(planned.origins)-1].slot
	v.fit, err = h.fitTested(task.Span(ctx, 0, 0.6), planned.train, min(h.r.Steps, last+h.Leads), h.Leads)
	if fault.CodeOf(err) == fault.TooShort || err == nil && v.fit.Members == nil {
		return data, nil // the other folds, or the record's own variance, must do
	}
	if err != nil {
		return nil, err
	}
	if v.baselines, err = h.fitBaselines(ctx, v.fit.Data); err != nil {
		return nil, err
	}
	for _, table := range []**mat.Dense{&v.truth, &v.ratios, &v.factors, &v.damping, &v.blend} {
		*table = mat.NewDense(h.Leads, v.fit.Width(), nil)
	}
	tracks := v.Tracks
	for i, origin := range planned.origins {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		task.Report(ctx, "Testing on the past", 0.6+0.4*float64(i)/float64(len(planned.origins)))
		v.forecastFrom(origin.slot, min(origin.leads, h.r.Steps-origin.slot), tracks[:min(len(origin.tracks), v.fit.Width())])
		tracks = tracks[len(origin.tracks):]
	}
	return data, nil
}

// validation is one fold at work.
type validation struct {
	*Hindcasts
	Fold
	fit       *Fit
	baselines []baseline
	// These are leads × columns, for the origin at hand: the truth in the units of Z, the
	// seasonal variance ratios, the factors of the error variance, those that damp a forecast, and the members' prior blend before that.
	truth, ratios, factors, damping, blend *mat.Dense
}

// forecastFrom records the errors of every member and baseline from one origin.
func (v *validation) forecastFrom(origin, leads int, tracks []Track) {
	f, columns := v.fit, make([]int, len(tracks))
	for i, track := range tracks {
		// A prime times the origin starts each at another cell.
		columns[i] = (origin*7919 + scatter(i, f.Width())) % f.Width()
		track.head[0], track.head[1] = float64(f.Cells[columns[i]]), f.Soundness[columns[i]]
	}
	for lead := range leads {
		truth, factors := v.truth.RawRowView(lead), v.factors.RawRowView(lead)
		f.Observed(truth, origin+lead)
		f.HideUnseen(truth, origin+lead)
		f.Factors(factors, f.Ratios(v.ratios.RawRowView(lead), origin+lead), origin, lead)
		f.damp(prep.Fill(v.damping.RawRowView(lead), 1), v.ratios.RawRowView(lead))
		for i, column := range columns {
			if lead < len(tracks[i].Truth) && !math.IsNaN(truth[column]) {
				tracks[i].Truth[lead], tracks[i].Factor[lead] = v.Tested.Value(origin+lead, f.Cells[column]), factors[column]
				tracks[i].Anomaly[lead] = truth[column] * f.Scale
			}
		}
	}
	mixture, made := model.NewMixture(linalg.Rows(v.blend, 0, leads), origin, columns), map[string]*mat.Dense{}
	for m, member := range v.Members {
		z, share := mixture.Add(f.Members[m], v.Prior[m]), 1.0
		if made[member.Name] = z; member.Adds {
			share = 0
		}
		eachKnown(tracks, func(track *Track, i, lead int) {
			track.Errors(lead)[m] = z.RawRowView(lead)[i]*v.damping.RawRowView(lead)[columns[i]]*f.Scale - share*track.Anomaly[lead]
		})
	}
	mixture.Finish()
	for b, name := range v.Baselines {
		z := made[name] // most are members too
		if z == nil {
			z = v.baselines[b](origin, leads, columns)
		}
		eachKnown(tracks, func(track *Track, i, lead int) {
			miss := z.RawRowView(lead)[i]*f.Scale - track.Anomaly[lead]
			v.BaselineSquares[b][lead] += track.Soundness() * miss * miss
		})
	}
	for lead := range leads {
		v.pool(lead)
	}
}

// eachKnown visits every lead of every track that has a truth.
func eachKnown(tracks []Track, visit func(track *Track, i, lead int)) {
	for i := range tracks {
		for lead, truth := range tracks[i].Truth {
			if !math.IsNaN(truth) {
				visit(&tracks[i], i, lead)
			}
		}
	}
}

// pool counts the errors of the prior blend at a lead, in every cell.
func (v *validation) pool(lead int) {
	f, squares, counts := v.fit, v.Squares[Band(lead)], v.Counts[Band(lead)]
	blend, damping, truth, factors := v.blend.RawRowView(lead), v.damping.RawRowView(lead), v.truth.RawRowView(lead), v.factors.RawRowView(lead)
	for j, place := range f.Cells {
		if miss := (blend[j]*damping[j] - truth[j]) * f.Scale; !math.IsNaN(miss) {
			weight := weightOf(f.Soundness[j], factors[j])
			squares[place] += weight * miss * miss / factors[j]
			counts[place] += weight
		}
	}
}
