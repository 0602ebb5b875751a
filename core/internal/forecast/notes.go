package forecast

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/model"
)

// verdict says how the blend did against the best of its baselines.
func (c *conclusion) verdict() []string {
	if c.fits == nil {
		return []string{"No cell varies, so the forecast repeats the data."}
	}
	best := -1
	for m, member := range c.members {
		if c.calibration != nil && slices.Contains(model.Baselines, member.Name) && (best < 0 || c.stack.Squares[m] < c.stack.Squares[best]) {
			best = m
		}
	}
	if best < 0 {
		return nil
	}
	outcome := "about the same as"
	if squares := c.stack.Squares[best]; squares > 0 {
		switch percent := math.Round(100 * (math.Sqrt(c.stack.Blend/squares) - 1)); {
		case percent < -1:
			outcome = fmt.Sprintf("%.0f %% smaller than", -percent)
		case percent > 1:
			outcome = fmt.Sprintf("%.0f %% larger than", percent)
		}
	}
	return []string{fmt.Sprintf("Tested on the last %s, this blend's error was %s that of the best simple baseline, %s.",
		inSteps(c.plan.Span), outcome, strings.ReplaceAll(c.members[best].Name, "-", " "))}
}

// caveats say where the forecast or its intervals rest on little.
func (c *conclusion) caveats() []string {
	var notes []string
	if c.fits == nil {
		return nil
	}
	if c.data.Filled > 0 {
		share := 100 * float64(c.data.Filled) / float64(c.steps*c.data.Width())
		notes = append(notes, fmt.Sprintf("Gaps (%.2g %% of the values) were filled from earlier steps and from the rest of their maps.", share))
	}
	switch {
	case len(c.options.Intervals) == 0:
	case c.variance != nil:
		notes = append(notes, "The standard errors follow the published formula: they are not calibrated, and leave out what the components miss.")
	case c.calibration == nil:
		notes = append(notes, "The record is too short to test the model on, so the intervals are those of a random walk.")
	case c.plan.Span < 10:
		notes = append(notes, fmt.Sprintf("The intervals rest on only %s of testing: take them as rough.", inSteps(c.plan.Span)))
	case c.horizon > c.plan.Leads:
		notes = append(notes, fmt.Sprintf("Leads past %d could not be tested on this record, so their intervals are extrapolated.", c.plan.Leads))
	}
	return notes
}
