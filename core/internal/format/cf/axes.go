package cf

import (
	"path"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// role is what a coordinate or a dimension measures.
type role int

const (
	unknown role = iota
	roleTime
	roleX
	roleY
	roleLon
	roleLat
	roleLevel
	roleStation
)

// roleNames lists the customary names for each role.
var roleNames = [...]field.Words{
	roleTime:    " time t valid_time date dates datetime times time_counter xtime day days month months year years step record ",
	roleX:       " x xc rlon easting projection_x_coordinate grid_longitude west_east nx xdim col column cols ",
	roleY:       " y yc rlat northing projection_y_coordinate grid_latitude south_north ny ydim row rows ",
	roleLon:     " lon longitude long lons nav_lon xlong ",
	roleLat:     " lat latitude lats nav_lat xlat ",
	roleLevel:   " z lev level levels plev pressure pressure_level depth height altitude zlev expver number member realization ensemble ",
	roleStation: " station stations site sites location locations point points cell cells ",
}

func roleOfName(name string) role {
	name = strings.ToLower(path.Base(name))
	for r, names := range roleNames {
		if names.Has(name) {
			return role(r)
		}
	}
	return unknown
}

func roleOf(v *Variable) role {
	units := strings.Replace(strings.ReplaceAll(strings.ReplaceAll(v.lower("units"), "_", ""), " ", ""), "degrees", "degree", 1)
	switch {
	case v.Attributes.Text(field.NameKey) != "":
		return unknown
	case dates.IsUnits(v.lower("units")):
		return roleTime
	case units == "degreeeast" || units == "degreee":
		return roleLon
	case units == "degreenorth" || units == "degreen":
		return roleLat
	}
	for _, name := range []string{v.lower("standard_name"), v.Name} {
		if r := roleOfName(name); r != unknown {
			return r
		}
	}
	switch axis := v.lower("axis"); {
	case axis != "":
		return roleOfName(axis)
	case v.lower("positive") != "" || field.Words(" hpa pa mb mbar millibar millibars ").Has(units):
		return roleLevel
	}
	return roleOfName(v.lower("long_name"))
}

// layout says what the axes of a data variable are.
type layout struct {
	// axes holds the variable's axis for steps, rows, columns and levels, or -1.
	axes [4]int
	// x, y, time and level are coordinates, or nil.
	x, y, time, level *Variable
	// unplaced says that the cells are points without positions, as an index or districts are.
	points, unplaced bool
	// member is the axis of an ensemble, or -1.
	member int
	// surplus names an axis longer than 1 that is left over even after the level.
	surplus string
}

const levelAxis = 3

// coordinate returns the variable that gives the positions along one axis of v, or nil.
func (d *decoder) coordinate(v *Variable, axis int) *Variable {
	along := func(c *Variable) bool {
		return c != nil && c != v && len(c.Dims) == 1 && c.Dims[0] == v.Dims[axis] && c.Shape[0] == v.Shape[axis]
	}
	if c := d.byName[v.Dims[axis]]; along(c) {
		return c
	}
	if c := d.find(v, path.Base(v.Dims[axis])); along(c) {
		return c
	}
	return nil
}

// auxiliary returns the first coordinate of v in a role that accept allows: one
// that v lists, else any in the file that lies along v's axes.
func (d *decoder) auxiliary(v *Variable, r role, accept func(c *Variable, axes []int) bool) (*Variable, []int) {
	for _, c := range append(d.named(v, "coordinates"), d.placed...) {
		if axes, ok := c.axesIn(v); ok && c != v && roleOf(c) == r && (c.Type.Kind != 'S' || r == roleTime) && accept(c, axes) {
			return c, axes
		}
	}
	return nil, nil
}

// layoutOf reports false if v is not a field in space.
func (d *decoder) layoutOf(v *Variable) (layout, bool) {
	l := layout{axes: [4]int{-1, -1, -1, -1}, member: -1}
	roles := make([]role, len(v.Dims))
	for axis, dim := range v.Dims {
		c := d.coordinate(v, axis)
		if c != nil {
			roles[axis] = roleOf(c)
		}
		if roles[axis] == unknown {
			roles[axis] = roleOfName(dim)
		}
		switch roles[axis] {
		case roleX, roleLon:
			l.axes[field.Column], l.x = axis, c
		case roleY, roleLat:
			l.axes[field.Row], l.y = axis, c
		}
	}
	d.findTime(v, &l, roles)
	d.findPositions(v, &l)
	if start, _ := d.along(v, givesStarts); start != nil {
		// An index's leads and members are no grid.
		for axis := range roles {
			if c := d.coordinate(v, axis); roles[axis] == unknown && (d.isMemberAxis(v, axis) || c != nil && givesLeads(c)) {
				roles[axis] = roleLevel
			}
		}
	}
	if !l.points && !d.guessGrid(v, &l, roles) && !d.lineUp(v, &l, roles) {
		return l, false
	}
	for axis, n := range v.Shape {
		switch {
		case slices.Contains(l.axes[:], axis):
		case l.member < 0 && d.isMemberAxis(v, axis):
			l.member = axis
		case n > 1 && l.axes[field.Step] < 0 && l.time == nil && roles[axis] != roleLevel:
			l.axes[field.Step] = axis
		case l.axes[levelAxis] < 0 || v.Shape[l.axes[levelAxis]] == 1 && n > 1:
			l.axes[levelAxis], l.level = axis, d.coordinate(v, axis)
		case n > 1:
			l.surplus = path.Base(v.Dims[axis])
		}
	}
	return l, true
}

// lineUp takes a variable through time that has no positions as one series, or as one for each of some places.
func (d *decoder) lineUp(v *Variable, l *layout, roles []role) bool {
	if l.time == nil || l.axes[field.Step] < 0 || roleOf(v) == roleTime || givesLeads(v) || givesMembers(v) ||
		slices.ContainsFunc(roles, func(r role) bool { return r >= roleX && r <= roleLat }) {
		return false
	}
	if l.axes[field.Column] < 0 {
		l.axes[field.Column] = slices.Index(roles, roleStation)
	}
	if axis := l.axes[field.Column]; axis >= 0 && d.isMemberAxis(v, axis) {
		l.axes[field.Column] = -1
	}
	l.x, l.y, l.points, l.unplaced = nil, nil, true, true
	return true
}

// findTime prefers an axis that has several times, then one with dates to one of leads, and on it the time at which
// values are valid to that at which a forecast began.
func (d *decoder) findTime(v *Variable, l *layout, roles []role) {
	step := -1
	dated := func(axis int) bool {
		c := d.coordinate(v, axis)
		return c != nil && hasDates(c)
	}
	for axis, r := range roles {
		if r == roleTime && (step < 0 || v.Shape[axis] > 1 && (v.Shape[step] == 1 || dated(axis) && !dated(step))) {
			step = axis
		}
	}
	if step >= 0 {
		l.axes[field.Step], l.time = step, d.coordinate(v, step)
	}
	if l.time != nil && hasDates(l.time) && !isStart(l.time) {
		return
	}
	c, axes := d.auxiliary(v, roleTime, func(c *Variable, axes []int) bool {
		if !hasDates(c) || isStart(c) || len(axes) > 1 {
			return false
		}
		if len(axes) == 0 {
			return step < 0 && (c.base() == "time" || slices.Contains(d.named(v, "coordinates"), c))
		}
		return axes[0] == step || step < 0 && roles[axes[0]] == unknown
	})
	if c != nil {
		l.time = c
	}
	if len(axes) == 1 {
		l.axes[field.Step] = axes[0]
	}
}

// isStart reports whether c gives the times at which forecasts began.
func isStart(c *Variable) bool { return c.lower("standard_name") == "forecast_reference_time" }

func hasDates(c *Variable) bool { return c.Type.Kind == 'S' || dates.IsUnits(c.lower("units")) }

// findPositions looks for longitudes and latitudes that are not the axes' own
// coordinates: those of stations, of a curvilinear grid, or under other names.
func (d *decoder) findPositions(v *Variable, l *layout) {
	// Without a grid mapping, or on a rotated pole, x and y say nothing of where a cell is.
	gridded := l.x != nil && l.y != nil
	if gridded {
		if system, _ := d.projection(v, l.x); system != "" || roleOf(l.x) == roleLon {
			return
		}
	}
	// WRF repeats its positions at every step.
	inSpace := func(axes []int) []int {
		if len(axes) == 3 && axes[0] == l.axes[field.Step] {
			return axes[1:]
		}
		return axes
	}
	fixed := func(_ *Variable, axes []int) bool {
		return len(inSpace(axes)) <= 2 && !slices.Contains(inSpace(axes), l.axes[field.Step])
	}
	for _, pair := range [][2]role{{roleLon, roleLat}, {roleX, roleY}} {
		x, xAxes := d.auxiliary(v, pair[0], fixed)
		y, yAxes := d.auxiliary(v, pair[1], fixed)
		xAxes, yAxes = inSpace(xAxes), inSpace(yAxes)
		switch {
		case x == nil || y == nil || gridded && len(xAxes) == 0:
			continue
		case slices.Equal(xAxes, yAxes) && (len(xAxes) > 0 || len(v.Dims) == 1 && l.time != nil):
			padded := append([]int{-1, -1}, xAxes...)
			l.axes[field.Row], l.axes[field.Column], l.points = padded[len(padded)-2], padded[len(padded)-1], true
		case max(len(xAxes), len(yAxes)) == 1:
			// One may be a scalar, on a line cut from a grid.
			l.axes[field.Row], l.axes[field.Column] = append(yAxes, -1)[0], append(xAxes, -1)[0]
		default:
			continue
		}
		l.x, l.y = x, y
		return
	}
}

// guessGrid takes the last axes that nothing names for rows and columns.
func (d *decoder) guessGrid(v *Variable, l *layout, roles []role) bool {
	if l.x != nil && l.y != nil {
		return true
	}
	for axis := len(roles) - 1; axis >= 0; axis-- {
		switch {
		case roles[axis] != unknown || slices.Contains(l.axes[:], axis):
		case l.axes[field.Column] < 0:
			l.axes[field.Column], l.x = axis, d.coordinate(v, axis)
		case l.axes[field.Row] < 0:
			l.axes[field.Row], l.y = axis, d.coordinate(v, axis)
		}
	}
	return l.axes[field.Row] >= 0 && l.axes[field.Column] >= 0
}
