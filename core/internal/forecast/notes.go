package forecast

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/source"
)

const (
	// A model has no skill if it cuts the RMSE of climatology by under leastSkill over all leads,
	// and by under leastFirstSkill at the first. Gains so small come and go with the years tested.
	leastSkill, leastFirstSkill = 0.02, 0.05
	// Under fewTested steps of validation leave a variance uncertain by half.
	fewTested = 10
)

// verdict says how the model did against the baselines.
func (a *account) verdict() (notes note.List) {
	t := &a.Tested
	if a.Census.Varying == 0 {
		notes.Add(note.ConstantField)
	}
	// A fit is always tested, and says no more than a forecast that skipped that.
	if len(t.Baselines) == 0 || t.Steps < fewTested || !a.WantsSpread() && a.meanNeedsNoTests(len(a.Members)-a.Own) {
		return notes
	}
	best, usual := 0, t.Errors[slices.Index(t.Baselines, "climatology")]
	for b, errors := range t.Errors {
		if linalg.Sum(errors[:a.tested]) < linalg.Sum(t.Errors[best][:a.tested]) {
			best = b
		}
	}
	outcome, percent := "same", math.Round(100*gain(t.Blend, t.Errors[best], a.tested))
	if percent > 1 {
		outcome = "smaller"
	} else if percent < -1 {
		outcome = "larger"
	}
	// The tests are of all seasons together, and a source may foretell just the one that is asked for.
	foretold := slices.ContainsFunc(slices.Concat(a.Predictors, a.Guidance), func(report source.Report) bool {
		_, _, sure := report.Use(a.leads)
		return sure
	})
	code := note.Skill
	if !foretold && gain(t.Blend, usual, a.tested) < leastSkill && gain(t.Blend, usual, 1) < leastFirstSkill {
		code = note.NoSkill
	}
	baseline := strings.ReplaceAll(t.Baselines[best], "-", "_")
	notes.Add(code, "steps", t.Steps, "begun", a.question.Begun(), "blend", len(a.Members) > 1, "outcome", outcome, "percent", math.Abs(percent), "baseline", baseline)
	return notes
}

// caveats say where the forecast or its intervals rest on little.
func (a *account) caveats() (notes note.List) {
	r, leads := a.r, a.question.Leads()
	if r.BlindYear > 0 && (4*float64(r.Steps) > r.BlindYear || r.Blindness(leads-1) > 0) {
		notes.Add(note.UnderAYear)
	}
	if a.Census.Varying == 0 {
		return notes
	}
	notes.Extend(a.Census.Notes(r, leads)...)
	switch {
	case !a.WantsSpread():
	case a.ByFormula:
		notes.Add(note.Uncalibrated)
	case a.tested == 0:
		notes.Add(note.Untested)
	case a.Tested.Steps < fewTested:
		notes.Add(note.LittleTested, "steps", a.Tested.Steps)
	case leads > a.tested:
		notes.Add(note.Extrapolated, "leads", a.tested)
	}
	return notes
}
