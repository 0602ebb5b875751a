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
	// A cell is stale after staleSteps without a value, and a tenth of the record.
	staleSteps = 12
	// mostNamed areas are named in one note.
	mostNamed = 5
)

// verdict says how the model did against the baselines.
func (c *conclusion) verdict() (notes note.List) {
	names := c.references()
	if c.fits == nil {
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
	if c.fits == nil {
		return notes
	}
	c.noteCells(&notes)
	switch {
	case !c.options.wantsSpread():
	case c.published != nil:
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

// noteCells describes the gaps and the breaks in the cells' records.
func (c *conclusion) noteCells(notes *note.List) {
	// The steps that a record of one season, or of irregular dates, lacks are no gaps to its owner.
	width, steps, filled := c.data.Width(), c.steps, c.data.Filled
	if c.axis.Seasonal() || c.axis.Uneven {
		steps, _ = slices.BinarySearch(c.axis.Slots, c.steps)
		filled -= (c.steps - steps) * width
	}
	if filled > 0 {
		notes.Add(note.GapsFilled, "Gaps (%.2g %% of the values) were filled from earlier steps and from the rest of their maps.", 100*float64(filled)/float64(steps*width))
	}
	if n := c.uncertainty.Borrowers(); n > 0 {
		notes.Add(note.ShortCells, "The record is short or broken in %s of %d. There the season and the spread come partly from the nearest fuller records.", counted(n, "cell"), width)
	}
	stale := 0
	for _, j := range c.data.Gaps[c.steps-1] {
		if c.uncertainty.Age(j) >= max(staleSteps, c.steps/10) {
			stale++
		}
	}
	if stale > 0 {
		notes.Add(note.StaleCells, "The record stopped long ago in %s of %d. There the forecast rests on the past and on other cells, and is less sure.", counted(stale, "cell"), width)
	}
	if n := len(slices.DeleteFunc(c.unseen, func(unseen bool) bool { return !unseen })); n > 0 {
		notes.Add(note.UnseenSeason, "A time of year that is forecast was never observed in %s of %d. There the forecast follows other cells with a wide interval, or is left empty.", counted(n, "cell"), width)
	}
	if len(c.jumps) > 0 {
		notes.Add(note.LevelJump, "The level jumped lately in %s of %d, the first of them at %s, as with a new sensor. The intervals there reach both the old level and the new.",
			counted(len(c.jumps), "cell"), width, c.dateOf(c.jumps[0].Step))
	}
}

func (c *conclusion) noteAreas(notes *note.List) {
	var empty []string
	for i, a := range c.areas {
		if len(a.Cells) > 0 && math.IsNaN(c.regions.mean[i]) { // one with no cells has a note already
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
	switch lowest, highest := slices.Min(c.cells.trust), slices.Max(c.cells.trust); {
	case highest < 0.005:
		notes.Add(note.ChancesShrunk, "The past gives no ground to favour any third, so the chances are the usual ones.")
	case lowest < 1:
		notes.Add(note.ChancesShrunk, "Tested on the past, the chances were too bold, so they were moved toward a third each: they keep %.0f to %.0f %% of their lean.", 100*lowest, 100*highest)
	}
	var without, all float64
	for i, classes := range c.cells.classes {
		if !math.IsNaN(c.cells.mean[i]) {
			if all++; !(classes.Lower < classes.Upper) {
				without++
			}
		}
	}
	if without > 0 {
		notes.Add(note.NoTerciles, "There are no tercile chances for %.2g %% of the values: most past years there were the same, as in a dry season, or too few were observed.", min(99, 100*without/all))
	}
}
