package hindcast

import (
	"context"
	"math"
	"slices"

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

	// cases holds those of one track after another. Each is width long.
	cases []float64
	width int
}

// Track is the forecasts of one place from one origin. It holds no pointer, since the garbage collector would follow thousands.
type Track struct {
	// Rank orders a fold's tracks: any first few are spread over all its origins.
	Rank, Leads int
	first       int
}

// Case returns one lead of a track.
func (f *Fold) Case(t Track, lead int) Case { return f.cases[(t.first+lead)*f.width:][:f.width] }

// Case is one forecast of one value. All but its Place is 0 if the value is not known.
type Case []float64

// These index a Case.
const (
	// Place is the cell of the tested field, and Soundness how much its errors say of a model, up to 1.
	Place = iota
	Soundness
	// Truth is what came, in the data's units, and Anomaly its departure from the normal.
	Truth
	Anomaly
	// Factor is that by which the error's variance should differ from the usual.
	Factor
	// Errors is the first of the members': the error of each, or what it adds if it is one of the Sources.
	Errors
)

// Weight returns how much the case says of the errors' size.
func (c Case) Weight() float64 { return weightOf(c[Soundness], c[Factor]) }

// weightOf discounts a season that is always calm, where an error over its tiny variance would be mostly noise.
func weightOf(soundness, factor float64) float64 {
	if factor < 1 { // min is a call in wasm, and this runs for every error
		return soundness * factor
	}
	return soundness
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
	cases := 0
	for _, origin := range planned.origins {
		for rank, leads := range origin.tracks {
			f.Tracks, cases = append(f.Tracks, Track{rank, leads, cases}), cases+leads
		}
	}
	f.Origins, f.width = len(planned.origins), Errors+len(h.Members)
	f.cases = take(cases * f.width)
	return f, length
}

// validate fits to the start of the record, and returns the data of the fold.
func (h *Hindcasts) validate(ctx context.Context, planned plannedFold) ([]float64, error) {
	_, length := h.view(planned, nil)
	data := make([]float64, length)
	v := &validation{Hindcasts: h}
	v.Fold, _ = h.view(planned, data)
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
	for _, column := range []*[]float64{&v.truth, &v.ratios, &v.factors, &v.damping} {
		*column = make([]float64, v.fit.Width())
	}
	v.blend = mat.NewDense(h.Leads, v.fit.Width(), nil)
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
	// blend is the members' prior blend from the origin at hand, leads × columns.
	blend *mat.Dense
	// These are by column, for the lead at hand: the truth in the units of Z, the
	// seasonal variance ratios, the factors of the error variance, and those that damp a forecast.
	truth, ratios, factors, damping []float64
}

// forecastFrom records the errors of every member and baseline from one origin.
func (v *validation) forecastFrom(origin, leads int, tracks []Track) {
	f, columns := v.fit, make([]int, len(tracks))
	for i := range tracks {
		// A prime times the origin starts each at another cell.
		columns[i] = (origin*7919 + scatter(i, f.Width())) % f.Width()
	}
	mixture, made := model.NewMixture(linalg.Rows(v.blend, 0, leads), origin, columns), make([]*mat.Dense, len(v.Members))
	for m := range made {
		made[m] = mixture.Add(f.Members[m], v.Prior[m])
	}
	mixture.Finish()
	for b, name := range v.Baselines {
		if m := slices.IndexFunc(v.Members, func(member model.Member) bool { return member.Name == name }); m >= 0 {
			made = append(made, made[m])
		} else {
			made = append(made, v.baselines[b](origin, leads, columns))
		}
	}
	rows := make([][]float64, len(made))
	for lead := range leads {
		f.Observed(v.truth, origin+lead)
		f.HideUnseen(v.truth, origin+lead)
		f.Factors(v.factors, f.Ratios(v.ratios, origin+lead), origin, lead)
		f.damp(prep.Fill(v.damping, 1), v.ratios)
		for k := range rows {
			rows[k] = made[k].RawRowView(lead)
		}
		for i, j := range columns {
			if lead >= tracks[i].Leads {
				continue
			}
			c := v.Case(tracks[i], lead)
			if c[Place] = float64(f.Cells[j]); math.IsNaN(v.truth[j]) {
				continue
			}
			c[Soundness], c[Truth], c[Anomaly], c[Factor] = f.Soundness[j], v.Tested.Value(origin+lead, f.Cells[j]), v.truth[j]*f.Scale, v.factors[j]
			for m, z := range rows[:len(v.Members)] {
				if c[Errors+m] = z[i] * v.damping[j] * f.Scale; m < v.Own {
					c[Errors+m] -= c[Anomaly]
				}
			}
			for b, z := range rows[len(v.Members):] {
				miss := z[i]*f.Scale - c[Anomaly]
				v.BaselineSquares[b][lead] += c[Soundness] * miss * miss
			}
		}
		v.pool(lead)
	}
}

// pool counts the errors of the prior blend at a lead, in every cell.
func (v *validation) pool(lead int) {
	f, squares, counts := v.fit, v.Squares[Band(lead)], v.Counts[Band(lead)]
	blend, damping, truth, factors := v.blend.RawRowView(lead), v.damping, v.truth, v.factors
	for j, place := range f.Cells {
		if miss := (blend[j]*damping[j] - truth[j]) * f.Scale; !math.IsNaN(miss) {
			weight := weightOf(f.Soundness[j], factors[j])
			squares[place] += weight * miss * miss / factors[j]
			counts[place] += weight
		}
	}
}
