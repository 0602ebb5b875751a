// Package source lets a forecast draw on other cubes: predictors, which are observed before it,
// and guidance, which is physical models' forecasts of the same period.
//
// Match lays them on the record's time axis. Each way of using them is then a member that forecasts what
// the record's own past leaves unexplained, and the one calibration weighs it beside the others.
package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/tile"
)

const (
	// mostSources of each kind bound the time, and the chances that a useless one has to look useful.
	mostSources = 20
	// fewestYears are needed to learn from one season a year.
	fewestYears = 10
	// mostCells of a source are sampled, which is ample for its few leading patterns.
	mostCells = 600
	// mostMaps of a predictor, its latest, are enough to describe it.
	mostMaps = 200
)

// Set is the sources of one forecast.
type Set struct {
	// Notes say how they were matched.
	Notes                note.List
	predictors, guidance []*source
	r                    *record.Record
	// year is the number of slots in one, which is 1 for a record of one step a year.
	year float64
	// state caches the predictors' state for the fit at hand.
	state *state
}

// source is one predictor, or one model's forecasts.
type source struct {
	// Report names it from the start, and is completed last.
	Report
	cube   *cube.Cube
	timing *cube.Timing
	// field is cube without its outliers, and holds says which of its steps may be read and have a value.
	field *prep.Field
	holds []bool
	// cells are a sample of those that have values.
	cells []int

	// A predictor has a step, or -1, for each of its slots, and for each origin the number of those slots that are over.
	// The last delay of those are taken not to have come out yet.
	steps, over []int
	delay       int
	// A model has the step that each slot of the record lies in, from each origin.
	runs func(origin int) []run
}

// Match lays the predictors and the guidance of some options on a record.
func Match(r *record.Record, o request.Options) (*Set, error) {
	s := &Set{r: r}
	if len(o.Predictors)+len(o.Guidance) == 0 {
		return s, nil
	}
	if r.Timing() == nil {
		return nil, fault.Of(fault.TargetUndated, "guidance", len(o.Predictors) == 0)
	}
	if _, _, s.year = r.Axis.Cycles(); r.Axis.Months() == 12 || math.Abs(r.Axis.Step/calendar.Day/r.Shape.Calendar.YearDays()-1) < 0.01 {
		s.year = 1
	}
	var err error
	if s.predictors, err = s.open(o.Predictors, "predictor", s.layPredictor, o); err != nil {
		return nil, err
	}
	if len(s.predictors) > 1 {
		s.findRepeats()
	}
	if s.guidance, err = s.open(o.Guidance, "model", s.layGuidance, o); err != nil {
		return nil, err
	}
	return s, s.checkGuidance()
}

// open checks some cubes, lays each on the record, which cuts off the steps that are not out yet, and screens the rest.
func (s *Set) open(cubes []*cube.Cube, kind string, lay func(*source) error, o request.Options) (sources []*source, err error) {
	guides := kind == "model"
	if len(cubes) > mostSources {
		return nil, fault.Of(fault.TooManyPredictors, "guidance", guides, "count", len(cubes), "limit", mostSources)
	}
	for i, c := range cubes {
		p := &source{Report: Report{Name: fmt.Sprint(kind, " ", i+1), Number: i + 1, Guides: guides}}
		if c == nil {
			return nil, fault.New(fault.BadOption, "%s is missing: give a cube", p.Name)
		}
		p.Name, p.Given = cmp.Or(c.Name, p.Name), c.Name
		checked, err := cube.Checked(c)
		if err != nil {
			return nil, p.within(err)
		}
		if p.cube, p.timing = checked, cube.TimingOf(checked); p.timing == nil {
			return nil, p.fault(fault.PredictorUndated)
		}
		row := make([]float64, p.cube.Cells())
		for step := range p.cube.Steps() {
			cube.ReadStep(row, p.cube, step)
			p.holds = append(p.holds, slices.ContainsFunc(row, cube.IsValue))
		}
		if err := lay(p); err != nil {
			return nil, err
		}
		if err := s.screen(p, o.DropsOutliers()); err != nil {
			return nil, err
		}
		sources = append(sources, p)
	}
	return sources, nil
}

// screen samples the cells, and drops the wild values. One would be a leading pattern by itself.
func (s *Set) screen(p *source, dropOutliers bool) error {
	survey, remarks := screen.Read(tile.Whole(p.cube), tile.Places{}), note.List{}
	if dropOutliers && survey.Count > 0 {
		survey, remarks = survey.WithoutOutliers()
	}
	for _, remark := range remarks {
		s.Notes.Extend(remark.With(p.with(nil)...))
	}
	p.field, p.cells = prep.FieldOf(p.cube), sampleCells(p.cube)
	p.field.Dropped = survey.Dropped
	return p.within(cube.CheckMagnitude(max(survey.Max, -survey.Min)))
}

// sampleCells returns up to mostCells of those with values, spread evenly by area.
func sampleCells(c *cube.Cube) []int {
	cells := cube.CellsWithData(c)
	if len(cells) <= mostCells {
		return cells
	}
	sample, passed := make([]int, mostCells), floats.CumSum(make([]float64, len(cells)), pick(area.CellAreas(c), cells))
	for n := range sample {
		// One from each equal share of the area, at a place that the golden ratio keeps from lining up in the grid.
		place := (float64(n) + math.Mod(float64(n)*math.Phi, 1)) / mostCells
		sample[n] = cells[sort.SearchFloat64s(passed, place*passed[len(cells)-1])]
	}
	return slices.Compact(sample)
}

// stepsFor returns the steps that make up the source's map for a lead from an origin, or nil:
// a model's forecasts of that slot, or a predictor's last so many seconds.
func (p *source) stepsFor(origin, lead int, seconds float64) (steps []int) {
	if !p.Guides {
		return p.latest(origin, seconds)
	}
	for _, own := range p.runs(origin) {
		if own.holds(origin + lead) {
			steps = append(steps, own.step)
		}
	}
	return steps
}

// read returns the mean of each of some cells over some steps. It is NaN without a value, as for the cell -1.
func (p *source) read(cells, steps []int) []float64 {
	means := make([]float64, len(cells))
	for j, cell := range cells {
		sum, count := 0.0, 0.0
		for i := 0; cell >= 0 && i < len(steps); i++ {
			if v := p.field.Value(steps[i], cell); cube.IsValue(v) {
				sum, count = sum+v, count+1
			}
		}
		means[j] = sum / count
	}
	return means
}

// parts returns how many of a length make up a whole, and at least 1.
func parts(whole, length float64) int { return max(1, int(math.Round(whole/length))) }

// recent returns up to the last most of the origins from 1 to end-1.
func recent(end, most int) []int { return sequence.Indices(end)[max(1, end-most):] }

// inUse returns those of the sources that can be used.
func inUse(sources []*source) []*source {
	return slices.DeleteFunc(slices.Clone(sources), func(p *source) bool { return p.Unused != "" })
}

// Members returns the ways of using the sources. Those of one kind find much the same signal, so none has a prior of 1.
func (s *Set) Members() (members []model.Member) {
	add := func(name string, m model.Model, prior float64) {
		members = append(members, model.Member{Name: name, Model: m, Prior: prior})
	}
	if predictors := inUse(s.predictors); len(predictors) > 0 {
		if s.year > 0 {
			add("predictors-seasonal", seasonal{Set: s, cases: cases{sources: predictors}}, 0.75)
		}
		add("predictors-lagged", stateModel{s, (*state).lagged}, 0.25)
		add("predictors-coupled", stateModel{s, (*state).coupled}, 0.5)
		add("predictors-local", local{Set: s, sources: predictors}, 0.25)
	}
	if guidance := inUse(s.guidance); len(guidance) > 0 {
		add("guidance-seasonal", seasonal{Set: s, cases: cases{sources: guidance}}, 0.9)
		add("guidance-local", local{Set: s, sources: guidance}, 0.5)
	}
	return members
}

func (p *source) fault(kind *fault.Kind, pairs ...any) error {
	return fault.Of(kind, p.with(pairs)...)
}

func (p *source) within(err error) error { return fault.Within(err, fault.InPredictor, p.with(nil)...) }
