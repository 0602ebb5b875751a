package grib

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// series reads a variable as steps on levels. Its records are sorted by step, then level and member.
type series struct {
	*variable
	*field.Field
	file  *field.File
	cells *grid
	// records are the variable's own that are kept.
	records []record
	// byStart says that records are dated by the start of their periods, and asRuns that each forecast has steps of its own.
	byStart, asRuns bool
	// starts has the index of each step's first record, and then the number of records.
	starts []int
	// lines holds the rows or columns that are being read.
	lines []float64
}

func (v *variable) field(file *field.File, g *grid) *field.Field {
	f := &field.Field{Name: v.name, Aliases: v.aliases, LongName: v.title, Units: v.units, X: g.x, Y: g.y, CRS: g.crs}
	if !g.sound() {
		if f.Err = file.Damaged(g.damage); g.refusal != "" {
			f.Err = file.Fault(fault.Unsupported, "gives %s on %s", v.name, g.refusal)
		} else if g.projection > 0 {
			f.Err = file.Fail(fault.GRIBProjection, "variable", v.name, "template", g.projection)
		}
		return f
	}
	f.LevelName, f.LevelUnits, f.Levels, f.Members = v.surface.name, v.surface.units, v.distinct(levelOf), v.distinct(memberOf)
	if v.statistic == mean || v.statistic == sum || v.statistic == maximum || v.statistic == minimum {
		f.Statistic = string(v.statistic)
	}
	if v.title == "" {
		f.Notes.Add(note.UnnamedQuantity, "variable", v.name)
	} else if v.daily == sum && v.statistic == mean {
		f.PerDay()
	}
	plain := v.series(*f, file, g, false)
	if !v.reachesAMonth() {
		return plain
	}
	runs := v.series(*f, file, g, true)
	switch {
	case !v.monthly():
		plain.AsRuns = runs
	case len(f.Members) > 1: // One member's forecasts are one series, from the latest start for each month.
		plain.AsRuns, plain.Unfolded = runs, runs
	default:
		return runs
	}
	return plain
}

// series returns a copy of f that reads the variable.
func (v *variable) series(f field.Field, file *field.File, g *grid, asRuns bool) *field.Field {
	s := &series{variable: v, Field: &f, file: file, cells: g, byStart: v.monthly(), asRuns: asRuns}
	f.Notes = slices.Clip(f.Notes)
	s.sort()
	s.date()
	s.notePeriods()
	f.Shape, f.Chunk = [3]int{len(f.Dates), g.rows, g.columns}, [3]int{1, g.rows, g.columns}
	f.Read, f.Release = s.read, func() { s.lines = nil }
	return &f
}

// reachesAMonth reports whether the records are those of a seasonal forecast. The totals of a reanalysis
// are forecasts too, but of hours, and a climate model runs for many years.
func (v *variable) reachesAMonth() bool {
	const longestRun = 2 * 366 * calendar.Day
	monthly := v.monthly()
	return v.issued || slices.ContainsFunc(v.records, func(r record) bool {
		return r.from-r.reference >= calendar.ShortestMonth || !monthly && r.to-r.reference >= calendar.ShortestMonth
	}) && !slices.ContainsFunc(v.records, func(r record) bool { return r.to-r.reference > longestRun || r.to < r.reference })
}

// monthly reports whether the records stand for a month or more each, and are not totals that run on from one start.
func (v *variable) monthly() bool {
	ends := map[int64]int64{}
	for _, r := range v.records {
		if end, seen := ends[r.from]; r.to-r.from < calendar.ShortestMonth || seen && end != r.to {
			return false
		}
		ends[r.from] = r.to
	}
	return true
}

func (s *series) moment(r *record) int64 {
	if s.byStart {
		return r.from
	}
	return r.to
}

func (s *series) compareSteps(a, b *record) int {
	if s.asRuns && a.reference != b.reference {
		return cmp.Compare(a.reference, b.reference)
	}
	return cmp.Compare(s.moment(a), s.moment(b))
}

func (s *series) comparePlaces(a, b *record) int {
	return cmp.Or(s.compareSteps(a, b), cmp.Compare(a.level, b.level), a.member-b.member)
}

// sort orders the records and finds the steps. Of those for one step, level and member it keeps
// the ones from the latest forecast and, among these, over the shortest period.
func (s *series) sort() {
	all := s.variable.records
	order := field.Order(len(all), func(i, j int) int {
		a, b := &all[i], &all[j]
		return cmp.Or(s.comparePlaces(a, b), cmp.Compare(b.reference, a.reference), cmp.Compare(a.to-a.from, b.to-b.from))
	})
	s.records = make([]record, 0, len(all))
	var overlap, periods bool
	var last *record
	for _, i := range order {
		r := &all[i]
		if last != nil && s.comparePlaces(last, r) == 0 && last.period != r.period {
			overlap, periods = overlap || last.reference != r.reference, periods || last.reference == r.reference
			continue
		}
		if s.asRuns && s.statistic != instant && r.to == r.reference {
			continue // A run's total at its start is of no time.
		}
		if last == nil || s.compareSteps(last, r) != 0 {
			s.starts = append(s.starts, len(s.records))
		}
		last, s.records = r, append(s.records, *r)
	}
	s.starts = append(s.starts, len(s.records))
	if overlap {
		s.Notes.Add(note.LatestForecast)
	}
	if periods {
		s.Notes.Add(note.ShortestPeriod)
	}
}

// date gives the steps their dates, their periods unless all are instants, and their starts.
func (s *series) date() {
	for _, first := range s.starts[:len(s.starts)-1] {
		r := &s.records[first]
		p, began := calendar.Period{From: gregorian.At(r.from), To: gregorian.At(r.to)}, gregorian.At(r.reference)
		// A month's mean may end with its last map, on its last day.
		if end := gregorian.Later(p.To, calendar.Day).MonthStart(0); s.byStart && p.From.Day == 1 && end.Compare(p.To) > 0 {
			p.To = end
		}
		s.Dates, s.Periods = append(s.Dates, gregorian.At(s.moment(r))), append(s.Periods, p)
		if start := (field.Start{Moment: began, Issued: began.MonthStart(0)}); s.asRuns {
			if s.byStart && began.Day > 1 {
				start.Issued = began.MonthStart(1)
			}
			s.Starts = append(s.Starts, start)
		}
	}
	if !slices.ContainsFunc(s.Periods, func(p calendar.Period) bool { return p.From != p.To }) {
		s.Periods = nil
	}
}

// notePeriods says how values over periods are dated, and warns if those overlap.
func (s *series) notePeriods() {
	switch {
	case s.byStart:
		s.Notes.Add(note.PeriodDates, "case", "start")
		return
	case slices.ContainsFunc(s.records, func(r record) bool { return r.to > r.from }):
		s.Notes.Add(note.PeriodDates, "case", "end")
	}
	for step := 1; step < len(s.Dates); step++ {
		if before, r := s.records[s.starts[step-1]], s.records[s.starts[step]]; before.from == r.from && before.from < before.to {
			s.Notes.Add(note.RunningTotals, "case", "declared")
			return
		}
	}
}

func (s *series) read(w field.Window, dst []float64) error {
	size := w.Count[field.Row] * w.Count[field.Column]
	for i := range w.Count[field.Step] {
		step, values := w.Start[field.Step]+i, dst[i*size:][:size]
		found := false
		for k := s.starts[step]; k < s.starts[step+1]; k++ {
			if r := &s.records[k]; r.level == s.Levels[w.Level] && memberOf(r) == s.Members[w.Member] {
				if err := s.readMap(r, w, values, found); err != nil {
					return err
				}
				found = true
			}
		}
		if !found {
			field.Fill(values, math.NaN())
		}
	}
	return nil
}

// readMap fills dst with a window of one record. If that repeats another, dst must hold its values already.
func (s *series) readMap(r *record, w field.Window, dst []float64, repeat bool) error {
	// The file's lines are rows, or else columns. The strides are those of dst.
	g := s.cells
	across, along, length, lineStride, stride := field.Row, field.Column, g.columns, w.Count[field.Column], 1
	if g.scanning&byColumns != 0 {
		across, along, length, lineStride, stride = field.Column, field.Row, g.rows, 1, w.Count[field.Column]
	}
	size := w.Count[across] * length
	if size > cube.MaxValues {
		return s.file.Fail(fault.MapsTooLarge, "rows", g.rows, "columns", g.columns)
	}
	s.lines = slices.Grow(s.lines[:0], size)[:size]
	if err := readPoints(s.file, s.edition, r, int64(g.rows)*int64(g.columns), int64(w.Start[across])*int64(length), s.lines); err != nil {
		return err
	}
	for i := range w.Count[across] {
		line := s.lines[i*length:][:length]
		if g.scanning&alternating != 0 && (w.Start[across]+i)%2 == 1 {
			slices.Reverse(line)
		}
		for k, v := range line[w.Start[along]:][:w.Count[along]] {
			at := i*lineStride + k*stride
			if repeat && cmp.Compare(dst[at], v) != 0 {
				date := calendar.Format([]calendar.Date{gregorian.At(s.moment(r))})[0]
				return s.file.Fault(fault.BadFile, "has duplicate GRIB messages of %s for %s, whose values differ: find what sets them apart with `grib_ls`, and keep one kind with `grib_copy -w KEY=VALUE in.grib out.grib`", s.name, date)
			}
			dst[at] = v
		}
	}
	return nil
}
