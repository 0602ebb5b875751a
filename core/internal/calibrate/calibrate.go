// Package calibrate is the third stage of a forecast. From the hindcasts it fits the members'
// weights, the spread of their blend and the shape of its errors, each by the log score, and
// gives every cell a distribution at every lead. This is ensemble model output statistics
// (Gneiting and others 2005). No question is known here, so none can change an answer.
package calibrate

import (
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/hindcast"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// Predictive is a fitted forecast. It is plain data, so it can be kept outside the worker that made it.
type Predictive struct {
	Support   dist.Support
	Transform dist.Transform
	// Forms are by band of leads. The last holds for any later ones.
	Forms []Form
	// Maps has one entry for each of this worker's tiles.
	Maps  []Maps
	Paths Paths

	// Members names those of the blend, of which the first Own are the model's. Weights are theirs, by lead.
	Members []string
	Own     int
	Weights [][]float64
	Tested  Tested
	Census  Census
	// ByFormula is set if the model gave its own variances.
	ByFormula bool
	// Details and Notes are what the members chose and want to say.
	Details map[string]any
	Notes   note.List
}

// Tested is how the blend did on the past. It is zero if that could not be tested.
type Tested struct {
	// Steps were forecast, at that many Leads.
	Steps, Leads int
	// Blend is the mean squared error by lead, on the transformed scale. Alone is
	// the same without the members that add, and Errors holds that of each of Baselines.
	Blend, Alone []float64
	Baselines    []string
	Errors       [][]float64
}

// Run calibrates the hindcasts of a record. inSample asks for the Fitted maps too.
func Run(ctx context.Context, r *record.Record, h *hindcast.Hindcasts, inSample bool) (*Predictive, error) {
	p := &Predictive{Support: r.Support, Transform: r.Transform, Forms: []Form{{Shape: dist.Normal, Width: 1}}, Own: h.Own, Details: h.Final.Details, Notes: h.Final.Notes}
	if r.Transform.Kind != dist.None {
		p.Support.Lower, p.Forms[0].Power = max(p.Support.Lower, 0), 2
	} else if h.Spec.Repeats {
		p.Forms[0].Power = 0
	}
	c := &calibration{Predictive: p, r: r, h: h, inSample: inSample}
	for _, member := range h.Members {
		p.Members = append(p.Members, member.Name)
	}
	if p.Weights = slices.Repeat([][]float64{h.Prior}, h.Horizon); h.Final.Members != nil {
		c.fit()
	}
	var counts []Census
	if err := h.Coming(ctx, func(f *hindcast.Fit) {
		maps, census := c.mapsOf(f)
		p.Maps, counts = append(p.Maps, maps), append(counts, census)
	}); err != nil {
		return nil, err
	}
	p.Census = tile.Sum(r.Set, func(i int) Census { return counts[i] })
	return p, nil
}

// calibration is a Predictive in the making.
type calibration struct {
	*Predictive
	r        *record.Record
	h        *hindcast.Hindcasts
	inSample bool
	// spread is nil if nothing was tested.
	spread *spread
}

func (c *calibration) fit() {
	s := newStack(c.h)
	for lead := range c.Weights {
		c.Weights[lead] = s.at(lead)
	}
	c.ByFormula = slices.ContainsFunc(c.h.Final.Members, func(m model.Fitted) bool { _, ok := m.(model.SelfAssessing); return ok })
	if c.spread = newSpread(s); c.spread == nil {
		if !c.h.Published {
			c.Forms[0].Width = hedge(int(c.h.Final.Freedom()))
		}
		return
	}
	c.Tested, c.Paths = testedBy(s), newPaths(s, c.spread, c.Transform)
	form := c.Forms[0]
	c.Forms = nil
	for band := range s.Bands() {
		form = fitForm(c.Paths.steps(band), c.Support, c.Transform, form, s.Steps)
		form.Width *= hedge(s.Steps)
		c.Forms = append(c.Forms, form)
	}
}

// hedge widens a spread that was measured with so many degrees of freedom, as Student's t does a 90 % interval.
func hedge(freedom int) float64 { return 1 + 1/float64(max(1, freedom)) }

func testedBy(s *stack) Tested {
	t := Tested{Steps: s.Steps, Leads: s.Leads, Baselines: s.Baselines, Errors: make([][]float64, len(s.Baselines))}
	for lead := range s.Leads {
		t.Blend, t.Alone = append(t.Blend, s.meanSquare(lead, len(s.Members))), append(t.Alone, s.meanSquare(lead, s.Own))
		for b := range s.Baselines {
			t.Errors[b] = append(t.Errors[b], 0)
			for _, fold := range s.Folds {
				t.Errors[b][lead] += fold.BaselineSquares[b][lead] / s.counts[lead]
			}
		}
	}
	return t
}

// isExact reports whether the blend's first step erred a tenth as much as any baseline's, or less, as it does on a line.
func (t Tested) isExact() bool {
	return len(t.Errors) > 0 && !slices.ContainsFunc(t.Errors, func(errors []float64) bool { return errors[0] < 100*t.Blend[0] })
}
