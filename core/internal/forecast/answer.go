package forecast

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// account is what a fit has to say of one question.
type account struct {
	*job
	*Fit
	// leads are those that the answer draws on, and tested counts those up to the last of them that were validated.
	leads  []int
	tested int
}

// answer runs the last stage, and adds what the fit chose and wants to say.
func (j *job) answer(ctx context.Context, f *Fit) (*outlook.Result, error) {
	a := &account{job: j, Fit: f, leads: j.question.Asked(), tested: min(f.Tested.Leads, j.question.Leads())}
	if g := f.Guided; len(g) > 0 && !slices.ContainsFunc(a.leads, func(lead int) bool { return lead >= g[0] && lead < g[1] }) {
		dates := j.r.Axis.Dates([]int{j.r.Steps + a.leads[0], j.r.Steps + g[0], j.r.Steps + g[1] - 1})
		return nil, fault.Of(fault.GuidanceNotAsked, "date", dates[0], "first", dates[1], "last", dates[2])
	}
	tiles, asked, err := j.question.Answer(ctx, f.Predictive)
	if err != nil {
		return nil, err
	}
	r := outlook.Join(tiles)
	var used note.List
	r.Predictors, r.Guidance = a.predictors(&used), a.guidance(&used)
	notes := slices.Concat(a.verdict(), f.Findings.Notes, j.ignored, f.SourceNotes, f.Notes, used, a.caveats(), asked)
	maps.Copy(r.Details, a.details())
	for _, each := range []*outlook.Result{r, r.Areas} {
		if each != nil {
			each.Options = a.chosen()
			each.Notes, each.NoteCodes, each.NoteValues = notes.Split()
		}
	}
	return r, nil
}

// chosen returns the options with the choices of "auto" filled in.
func (a *account) chosen() request.Options {
	o, found := a.Options, a.Findings
	o.Transform, o.Log = request.Transforms[found.Transform.Kind], found.Transform.Kind == dist.Log
	if o.AutoBounds() {
		finite := func(bound float64) *float64 {
			if math.IsInf(bound, 0) {
				return nil
			}
			return &bound
		}
		o.Lower, o.Upper, o.NoBounds = finite(found.Support.Lower), finite(found.Support.Upper), !found.Support.Bounded()
	}
	return o
}

func (a *account) details() map[string]any {
	details := a.question.Details()
	details["periods"] = append([]float64{}, a.r.Periods...)
	if a.spec.Name == "auto" {
		// These are the nets', which join the blend only when "wavelet" is given.
		details["lags"], details["hidden"], details["wavelet"] = []int{}, []int{}, map[string]any{"family": "haar", "levels": 0}
	}
	maps.Copy(details, a.Details)
	weights, skill := map[string]any{}, map[string]any{}
	parts, _ := details["weights"].(map[string]any) // of a model that is itself a mixture
	for name, byLead := range parts {
		weights[name] = a.question.ByStep(func(lead int) float64 { return byLead.([]float64)[lead] })
	}
	if a.Own > 1 {
		for m, name := range a.Members[:a.Own] {
			weights[name] = a.question.ByStep(func(lead int) float64 { return a.Weights[lead][m] })
		}
		for b, name := range a.Tested.Baselines {
			skill[name] = verify.Skill(linalg.Sum(a.Tested.Blend[:a.tested]), linalg.Sum(a.Tested.Errors[b][:a.tested]))
			details["skill"] = skill
		}
	}
	if len(weights) > 0 {
		details["weights"] = weights
	}
	return details
}

// predictors describes each, and adds a note on it.
func (a *account) predictors(notes *note.List) (predictors []outlook.Predictor) {
	cut := gain(a.Tested.Blend, a.Tested.Alone, a.tested)
	shares := 1e-300
	for _, report := range a.Predictors {
		_, share, _ := report.Use(a.leads)
		shares += share
	}
	for _, report := range a.Predictors {
		p := outlook.Predictor{Name: report.Name, Trust: a.question.ByStep(func(lead int) float64 { return report.Trust[lead] }), Pattern: report.Pattern}
		switch trust, share, sure := report.Use(a.leads); {
		case trust == 0:
			p.Pattern = cube.Like(p.Pattern, slices.Clone(p.Pattern.Float64), nil)
			linalg.Scale(p.Pattern.Float64, 0) // which keeps the NaN of a cell without data
			notes.Extend(report.Note(note.PredictorIgnored, "case", cmp.Or(report.Unused, "no_help")))
		case sure && 100*cut*share/shares >= 0.05: // so that it shows in one decimal
			notes.Extend(report.Note(note.PredictorHelped, "percent", 100*cut*share/shares, "begun", a.question.Begun()))
		default:
			notes.Extend(report.Note(note.PredictorUnproven))
		}
		predictors = append(predictors, p)
	}
	return predictors
}

// guidance describes each model, and adds a note on it.
func (a *account) guidance(notes *note.List) (models []outlook.Guidance) {
	leads := slices.DeleteFunc(slices.Clone(a.leads), func(lead int) bool { return len(a.Guided) == 0 || lead < a.Guided[0] || lead >= a.Guided[1] })
	for _, report := range a.Guidance {
		_, share, _ := report.Use(leads)
		models = append(models, outlook.Guidance{Name: report.Name, Weight: share, Correlation: report.Correlation})
		if share == 0 {
			notes.Extend(report.Note(note.GuidanceIgnored, "case", cmp.Or(report.Unused, "no_help")))
		} else {
			notes.Extend(report.Note(note.GuidanceUsed, "percent", 100*share, "correlation", report.Correlation))
		}
	}
	return models
}

// gain returns the share by which some mean squared errors cut the RMSE of a reference, over the first leads.
func gain(squares, reference []float64, leads int) float64 {
	if total := linalg.Sum(reference[:leads]); total > 0 {
		return 1 - math.Sqrt(linalg.Sum(squares[:leads])/total)
	}
	return 0
}
