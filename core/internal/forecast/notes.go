package forecast

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
		notes.Add(note.ConstantField, "No cell varies, so the forecast repeats the data.")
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
	best, usual, subject := 0, slices.Index(names, climatology), "model"
	for r := range names {
		if sum(c.stack.References[r]) < sum(c.stack.References[best]) {
			best = r
		}
	}
	if len(c.members) > 1 {
		subject = "blend"
	}
	outcome := "about the same as"
	switch percent := math.Round(100 * gain(best, c.plan.Leads)); {
	case percent > 1:
		outcome = fmt.Sprintf("%.0f %% smaller than", percent)
	case percent < -1:
		outcome = fmt.Sprintf("%.0f %% larger than", -percent)
	}
	text := fmt.Sprintf("Tested on the last %s, this %s's error was %s that of the best simple baseline, %s.",
		counted(c.plan.Span, "step"), subject, outcome, strings.ReplaceAll(names[best], "-", " "))
	if gain(usual, c.plan.Leads) < leastSkill && gain(usual, 1) < leastFirstSkill {
		notes.Add(note.NoSkill, "This forecast is no better than the usual for the season. %s", text)
	} else {
		notes.Add(note.Skill, "%s", text)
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
		notes.Add(note.Uncalibrated, "The standard errors follow the published formula: they are not calibrated, and leave out what the components miss.")
	case c.calibration == nil:
		notes.Add(note.Untested, "The record is too short to test the model on, so the intervals are those of a random walk, within what the record has shown.")
	case c.plan.Span < fewTested:
		notes.Add(note.LittleTested, "The intervals rest on only %s of testing: take them as rough.", counted(c.plan.Span, "step"))
	case c.horizon > c.plan.Leads:
		notes.Add(note.Extrapolated, "Leads past %d could not be tested on this record, so their intervals are extrapolated.", c.plan.Leads)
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
	if len(empty) > mostNamed {
		empty = append(empty[:mostNamed], fmt.Sprintf("and %d more", len(empty)-mostNamed))
	}
	if empty != nil {
		notes.Add(note.AreaWithoutData, "The cells of these areas hold no data, so they have no forecast: %s.", strings.Join(empty, ", "))
	}
}

func (c *conclusion) noteTerciles(notes *note.List) {
	switch lowest, highest := slices.Min(c.tercileTrust), slices.Max(c.tercileTrust); {
	case highest < 0.005:
		notes.Add(note.ChancesShrunk, "The past gives no ground to favour any third, so the chances are the usual ones.")
	case lowest < 1:
		kept := slices.Compact([]string{fmt.Sprintf("%.0f", 100*lowest), fmt.Sprintf("%.0f", 100*highest)})
		notes.Add(note.ChancesShrunk, "Tested on the past, the chances were too bold, so they were moved toward a third each: they keep %s %% of their lean.", strings.Join(kept, " to "))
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
		notes.Add(note.NoTerciles, "There are no tercile chances for %.3g %% of the values: most past years there were the same, as in a dry season, or too few were observed.", math.Ceil(1000*without/all)/10)
	}
}
