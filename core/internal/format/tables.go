package format

import (
	"context"
	"maps"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/table"
	"github.com/rastercast/rastercast/core/internal/note"
)

func (o *Options) hints() field.Hints {
	return field.Hints{
		DateOrder: o.DateOrder, KeepMarkers: o.NoData != nil, Markers: o.NoData, Variable: o.Variable,
		Encoding: o.Encoding, Header: o.Header, Columns: o.Columns,
	}
}

func (o *Options) checkTable() error {
	if o.Header != nil && *o.Header < 0 {
		return fault.New(fault.BadOption, `"header" is %d: give a row's number from 1, or 0 for none`, *o.Header)
	}
	for _, key := range slices.Sorted(maps.Keys(o.Columns)) {
		if !slices.Contains(table.Roles, o.Columns[key]) {
			return fault.New(fault.BadOption, `"columns" gives %q the role %q: use one of %q`, key, o.Columns[key], table.Roles)
		}
	}
	return nil
}

// maxPreviews bounds the work on a folder of many tables.
const maxPreviews = 50

// Preview returns the start of each of the first sources that are tables, whether they can be opened or not.
func Preview(ctx context.Context, sources []*Source, o *Options, rows int) (all []table.Preview, err error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if sources, err = pairHeaders(sources); err != nil || len(sources) == 0 {
		return nil, err
	}
	sources, _ = sift(sources)
	for _, s := range sources {
		if s.Dataset != nil || s.open != nil || s.Size == 0 || len(all) == maxPreviews || ctx.Err() != nil {
			continue
		}
		head, err := s.Bytes(0, min(s.Size, headSize))
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(readers, func(r reader) bool { return r.detect(head) }); i >= 0 && readers[i].name == "CSV" && s.refusal(head) == nil {
			all = append(all, table.PreviewOf(&s.File, o.hints(), rows))
		}
	}
	return all, ctx.Err()
}

// dropPadding leaves out the last steps, if every part that has them only fills up its table with them.
func (t *timeline) dropPadding(targets []int, parts []*part) {
	if !slices.ContainsFunc(parts, func(p *part) bool { return p.End != nil }) {
		return
	}
	var last *calendar.Date
	for _, p := range parts {
		end := new(slices.MaxFunc(p.Dates, calendar.Date.Compare))
		if p.End != nil {
			end = p.End()
		}
		if last == nil || end != nil && end.Compare(*last) > 0 {
			last = end
		}
	}
	if last == nil || *last == t.dates[t.steps-1] {
		return
	}
	t.steps = slices.Index(t.dates, *last) + 1
	t.dates, t.bounds = t.dates[:t.steps], t.bounds[:min(len(t.bounds), t.steps)]
	for i, target := range targets {
		if target >= t.steps {
			targets[i] = -1
		}
	}
	t.notes.Add(note.Padding, "date", t.span()[1])
}
