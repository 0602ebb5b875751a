package forecast

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// A model has no skill if it cuts the RMSE of climatology by under leastSkill over all leads,
	// and by under leastFirstSkill at the first. Gains so small come and go with the years tested.
	leastSkill, leastFirstSkill = 0.02, 0.05
	// Under fewTested steps of validation leave a variance uncertain by half.
	fewTested = 10
	// mostNamed areas are named in one note.
	mostNamed = 5
)

// verdict says how the model did against the baselines.
func (c *conclusion) verdict() (notes note.List) {
	names := c.references()
	if c.census.varying == 0 {
		notes.Add(note.ConstantField)
	}
	if c.calibration == nil || names == nil || c.plan.Span < fewestTested {
		return notes
	}
	gain := func(reference, leads int) float64 {
		if squares := sum(c.stack.References[reference][:leads]); squares > 0 {
			return 1 - math.Sqrt(max(0, sum(c.stack.Blend[:leads]))/squares)
		}
		return 0
	}
	best, usual := 0, slices.Index(names, climatology)
	for r := range names {
		if sum(c.stack.References[r]) < sum(c.stack.References[best]) {
			best = r
		}
	}
	outcome, percent := "same", math.Round(100*gain(best, c.plan.Leads))
	if percent > 1 {
		outcome = "smaller"
	} else if percent < -1 {
		outcome = "larger"
	}
	steps, blend, baseline := c.plan.Span, len(c.members) > 1, strings.ReplaceAll(names[best], "-", "_")
	if gain(usual, c.plan.Leads) < leastSkill && gain(usual, 1) < leastFirstSkill {
		notes.Add(note.NoSkill, "steps", steps, "blend", blend, "outcome", outcome, "percent", math.Abs(percent), "baseline", baseline)
	} else {
		notes.Add(note.Skill, "steps", steps, "blend", blend, "outcome", outcome, "percent", math.Abs(percent), "baseline", baseline)
	}
	return notes
}

// caveats say where the forecast or its intervals rest on little.
func (c *conclusion) caveats() (notes note.List) {
	c.noteAreas(&notes)
	if c.census.varying == 0 {
		return notes
	}
	notes.Extend(c.census.notes(c.record)...)
	switch {
	case !c.options.wantsSpread():
	case c.byFormula:
		notes.Add(note.Uncalibrated)
	case c.calibration == nil:
		notes.Add(note.Untested)
	case c.plan.Span < fewTested:
		notes.Add(note.LittleTested, "steps", c.plan.Span)
	case c.horizon > c.plan.Leads:
		notes.Add(note.Extrapolated, "leads", c.plan.Leads)
	}
	if c.options.Terciles {
		c.noteTerciles(&notes)
	}
	return notes
}

func (c *conclusion) noteAreas(notes *note.List) {
	var empty []string
	means := c.layerMeans(1, func(s *sheet) []float64 { return s.perStep.mean })[0]
	for i, a := range c.areas {
		if len(a.Cells) > 0 && math.IsNaN(means[i]) { // one with no cells has a note already
			empty = append(empty, fmt.Sprintf("%q", a.Name))
		}
	}
	if names, more := message.Few(empty, mostNamed); empty != nil {
		notes.Add(note.AreaWithoutData, "names", names, "more", more)
	}
}

func (c *conclusion) noteTerciles(notes *note.List) {
	switch lowest, highest := slices.Min(c.tercileTrust), slices.Max(c.tercileTrust); {
	case highest < 0.005:
		notes.Add(note.ChancesShrunk, "case", "wholly")
	case lowest < 1:
		lowest, highest = math.Round(100*lowest), math.Round(100*highest)
		notes.Add(note.ChancesShrunk, "case", "partly", "lowest", lowest, "highest", highest, "range", lowest < highest)
	}
	var without, all float64
	for _, counts := range c.field.Map(func(k int) []float64 {
		var without, all float64
		p := c.sheets[k].cells
		for i, classes := range p.classes {
			if !math.IsNaN(p.mean[i]) {
				if all++; !(classes.Lower < classes.Upper) {
					without++
				}
			}
		}
		return []float64{without, all}
	}) {
		without, all = without+counts[0], all+counts[1]
	}
	if without > 0 {
		notes.Add(note.NoTerciles, "percent", math.Ceil(1000*without/all)/10)
	}
}
