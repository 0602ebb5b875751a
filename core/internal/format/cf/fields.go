package cf

import (
	"math"
	"path"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// maxVariables and maxRank bound the work of relating variables to each other.
const (
	maxVariables = 8192
	maxRank      = 32
)

// Fields returns the data variables of a dataset. file serves to name it in errors.
func Fields(file *field.File, dataset *Dataset) ([]*field.Field, error) {
	if len(dataset.Variables) > maxVariables {
		return nil, file.Fault(fault.TooLarge, "has more than %d variables: copy the one you need with `ncks -v NAME`", maxVariables)
	}
	d := &decoder{Dataset: dataset, file: file, byName: map[string]*Variable{}, loaded: map[*Variable][]float64{}, times: map[*Variable]*timeAxis{}}
	d.Attributes.foldCase()
	for _, v := range d.Variables {
		v.Attributes.foldCase()
		if hidden, ok := v.Attributes[field.CoordinatesKey]; ok {
			v.Attributes["coordinates"] = hidden
		}
		d.byName[v.Name] = v
		if dim := v.Attributes.Text("sample_dimension"); dim != "" {
			d.ragged = append(d.ragged, dim)
		} else if v.Attributes.Text("instance_dimension") != "" && len(v.Dims) == 1 {
			d.ragged = append(d.ragged, path.Base(v.Dims[0]))
		}
		if r := roleOf(v); r >= roleTime && r <= roleLat && len(v.Dims) <= 3 && len(d.placed) < 256 {
			d.placed = append(d.placed, v)
		}
	}
	for _, v := range d.Variables {
		if len(v.Dims) <= 1 && len(d.ofRuns) < 256 && (givesStarts(v) || givesLeads(v) || givesMembers(v)) {
			d.ofRuns = append(d.ofRuns, v)
		}
	}
	describing := d.listedIn("coordinates", "bounds", "climatology", "edges", "grid_mapping")
	ancillary := d.listedIn("ancillary_variables", "cell_measures", "formula_terms")

	var fields, broken []*field.Field
	for _, v := range d.Variables {
		if describing[v] || !isData(v) {
			continue
		}
		if f, err := d.describe(v); err != nil {
			broken = append(broken, &field.Field{Name: v.Name, Err: err})
		} else if f != nil {
			f.Secondary = f.Secondary || ancillary[v]
			fields = append(fields, f)
		}
	}
	// Series that have no positions are opened only by name where there are maps, even ones that cannot be read.
	isPlaced := func(f *field.Field) bool { return !f.Notes.Has(note.NoPosition) }
	for _, f := range fields {
		f.Secondary = f.Secondary || !isPlaced(f) && (broken != nil || slices.ContainsFunc(fields, isPlaced))
	}
	// A variable that cannot be read must not leave a mask to be opened in its place.
	if broken != nil && !slices.ContainsFunc(fields, func(f *field.Field) bool { return !f.Secondary }) {
		return nil, broken[0].Err
	}
	if len(fields) == 0 {
		return nil, file.Fail(fault.NoField)
	}
	d.shortenNames(fields)
	return append(fields, broken...), nil
}

// describe returns nil, and no error, if v is not a field in space.
func (d *decoder) describe(v *Variable) (*field.Field, error) {
	v, err := d.ungathered(v)
	if err != nil {
		return nil, err
	}
	if err := d.checkNotRagged(v); err != nil {
		return nil, err
	}
	l, ok := d.layoutOf(v)
	if !ok {
		return nil, nil //nolint:nilnil // Such a variable is no fault.
	}
	if err := d.findSharedTimes(v, &l); err != nil {
		return nil, err
	}
	f, err := d.fieldOf(v, l)
	if err != nil {
		return nil, err
	}
	f.Secondary = l.axes[field.Step] < 0 && l.time == nil
	if d.markStarts(f, v, l); f.Exact || f.Periods != nil && f.Err == nil && !f.MayRunOn {
		return f, nil
	}
	return d.withLeads(f, v, l), nil
}

// withLeads returns f, or in its place or beside it, the field whose steps are the leads of v's starts.
func (d *decoder) withLeads(f *field.Field, v *Variable, l layout) *field.Field {
	runs, monthly, leadAxis := d.runs(v, l)
	other := runs
	if !monthly {
		other, leadAxis = d.unfolded(v, l), l.axes[levelAxis]
	}
	// "level" chooses a lead, unless it has members or other levels to choose among.
	if f.Unfolded = other; other != nil && (f.Err != nil || len(f.Members) > 1 || leadAxis < 0 || leadAxis != l.axes[levelAxis]) {
		f = other
	}
	if f != runs {
		f.AsRuns = runs
	}
	return f
}

func (d *decoder) listedIn(attributes ...string) map[*Variable]bool {
	listed := map[*Variable]bool{}
	for _, v := range d.Variables {
		for _, attribute := range attributes {
			for _, other := range d.named(v, attribute) {
				listed[other] = true
			}
		}
	}
	return listed
}

func isData(v *Variable) bool {
	if v.Attributes.Text(field.NameKey) != "" && v.Type.Valid() && len(v.Dims) <= 3 {
		return true
	}
	name := strings.ToLower(v.base())
	if v.Attributes.Text("compress")+v.Attributes.Text("sample_dimension")+v.Attributes.Text("instance_dimension") != "" || hasDates(v) && len(v.Dims) < 3 && roleOfName(v.Name) == roleTime {
		return false
	}
	if r := roleOf(v); r == roleLon || r == roleLat || (r == roleX || r == roleY) && len(v.Dims) < 3 {
		return false
	}
	return v.Type.Valid() && len(v.Dims) > 0 && len(v.Dims) <= maxRank && (len(v.Dims) > 1 || path.Base(v.Dims[0]) != v.base()) &&
		!strings.HasSuffix(name, "_bnds") && !strings.HasSuffix(name, "_bounds")
}

// shortenNames drops the groups from names that are unique without them.
func (d *decoder) shortenNames(fields []*field.Field) {
	uses := map[string]int{}
	for _, f := range fields {
		uses[path.Base(f.Name)]++
	}
	for _, f := range fields {
		if original := d.byName[f.Name].Attributes[field.NameKey]; original.Type.Kind == 'S' {
			f.Name = original.Text
		} else if uses[path.Base(f.Name)] == 1 {
			f.Name = path.Base(f.Name)
		}
	}
}

func (d *decoder) fieldOf(v *Variable, l layout) (*field.Field, error) {
	p := packingOf(v, d.DefaultFill)
	f := &field.Field{Name: v.Name, Units: v.Attributes.Text("units"), Shape: [3]int{1, 1, 1}, Points: l.points, Single: p.single}
	f.StandardName, f.LongName = v.Attributes.Text("standard_name"), v.Attributes.Text("long_name")
	f.Notes, f.Release, f.Statistic = p.readFlags(v), v.release, statisticOf(v, l.time)
	f.Scale, f.Offset, f.Exact = p.scale, p.offset, d.Attributes.Text(field.VersionKey) != ""
	if d.Attributes.Text(field.VersionKey) != "" {
		f.Setting = d.Attributes.Text
	}
	for role, axis := range l.axes[:3] {
		if axis < 0 {
			continue
		}
		f.Shape[role] = v.Shape[axis]
		if v.Chunks != nil {
			f.Chunk[role] = v.Chunks[axis]
		} else if axis > l.axes[field.Column] && role == field.Step {
			f.Chunk[role] = v.Shape[axis] // Each cell's series lies in one piece.
		}
	}
	if l.surplus != "" {
		f.Err = d.file.Fail(fault.TwoExtraAxes, "variable", v.Name, "axis", l.surplus)
	}
	f.Read = func(w field.Window, dst []float64) error {
		err := field.ReadAxes(func(start, count []int, dst []float64) error {
			if l.member >= 0 {
				start[l.member] = w.Member
			}
			return v.Read(start, count, dst)
		}, len(v.Dims), l.axes, w, dst)
		p.unpack(dst)
		if v.Absent != nil && err == nil && !f.Notes.Has(note.AbsentChunks) {
			if taken := v.Absent(); taken != "" {
				f.Notes.Add(note.AbsentChunks, "fill", taken)
			}
		}
		return err
	}
	if err := d.file.CheckShape(f.Shape); err != nil {
		return nil, err
	}
	for _, part := range []func(*field.Field, *Variable, layout) error{d.place, d.date, d.level, d.member, d.label} {
		if err := part(f, v, l); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// place sets the coordinates and their system.
func (d *decoder) place(f *field.Field, v *Variable, l layout) (err error) {
	if l.unplaced {
		n := f.Shape[field.Column]
		f.X, f.Y, f.Numbered = field.Axis(0, 1, n), make([]float64, n), true
		f.Notes.Add(note.NoPosition)
		return nil
	}
	if l.x == nil || l.y == nil || !l.x.Type.Valid() || !l.y.Type.Valid() {
		f.NumberCells()
		return nil
	}
	if f.X, err = d.load(firstStep(l.x)); err != nil {
		return err
	}
	if f.Y, err = d.load(firstStep(l.y)); err != nil {
		return err
	}
	if f.Points && len(f.X) != f.Shape[field.Row]*f.Shape[field.Column] {
		return d.file.Damaged("the positions of " + v.Name + " do not match its cells")
	}
	if roleOf(l.x) == roleLon && roleOf(l.y) == roleLat && !slices.ContainsFunc(f.Y, func(y float64) bool { return math.Abs(y) > 90.5 }) {
		f.CRS = cube.LonLat
	} else if system, declared := d.projection(v, l.x); system == "" && declared != "" {
		f.Notes.Extend(crs.Unknown(declared))
	} else {
		f.CRS = system
	}
	if f.Points && f.Shape[field.Row] > 1 {
		f.Notes.Add(note.GridAsPoints, "case", "curvilinear")
	}
	return nil
}

// firstStep returns positions that are repeated through time without the repeats.
func firstStep(c *Variable) *Variable {
	if len(c.Shape) < 3 {
		return c
	}
	first := *c
	first.Shape = []int{1, c.Shape[1], c.Shape[2]}
	return &first
}

func (d *decoder) level(f *field.Field, v *Variable, l layout) (err error) {
	axis := l.axes[levelAxis]
	if axis < 0 {
		return nil
	}
	f.LevelName = path.Base(v.Dims[axis])
	// ERA5 keeps final data under one version and the latest months under another.
	f.MergeLevels = f.LevelName == "expver"
	if l.level != nil && l.level.Type.Valid() {
		f.LevelUnits = l.level.Attributes.Text("units")
		f.Levels, err = d.load(l.level)
		return err
	}
	if err = d.file.CheckShape([3]int{v.Shape[axis], 1, 1}); err == nil {
		f.Levels = field.Axis(0, 1, v.Shape[axis])
	}
	if err == nil && l.level != nil && l.level.Type.Kind == 'S' && !f.MergeLevels {
		f.LevelNames, err = d.texts(l.level)
	}
	return err
}

// label names stations by the variable that CF marks for it, else by any text
// along their axis, else by their numbers.
func (d *decoder) label(f *field.Field, v *Variable, l layout) error {
	if !l.points || l.axes[field.Row] >= 0 {
		return nil
	}
	var best *Variable
	for _, c := range d.Variables {
		axes, ok := c.axesIn(v)
		if !ok || len(axes) > 1 || c.size() != len(f.X) || len(axes) == 1 && axes[0] != l.axes[field.Column] {
			continue
		}
		if c.lower("cf_role") == "timeseries_id" {
			best = c
			break
		}
		if c.Type.Kind == 'S' && (best == nil || best.Type.Kind != 'S') || best == nil && len(axes) == 1 && c.Name == c.Dims[0] && !f.Exact {
			best = c
		}
	}
	var err error
	if best != nil {
		f.Labels, err = d.texts(best)
	}
	return err
}
