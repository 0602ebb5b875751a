package format

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// Within these, two files' positions for a name are one station's, rounded or surveyed
// anew: in degrees, and as a part of a projected coordinate.
const (
	stationSlack         = 0.051
	relativeStationSlack = 1e-4
)

// position is compared at the precision of float32, in which many files hold it.
type position struct{ x, y float32 }

// station is a name at a position. twin counts those before it in its file that have both.
type station struct {
	label string
	position
	twin int
}

// pool gathers the stations of several files in a cube.
type pool struct {
	*cube.Cube
	// known gives each station's cell, and named that of the first of each label.
	known map[station]int
	named map[string]int
	taken map[position]bool
	notes note.List
}

func newPool(c *cube.Cube) *pool {
	return &pool{Cube: c, known: map[station]int{}, named: map[string]int{}, taken: map[position]bool{}}
}

// add gives the cube the stations that it lacks, and points the placement at the cube's.
func (p *pool) add(pl *placement) {
	labels := pl.labels
	if labels == nil {
		labels = make([]string, len(pl.x))
	}
	uses := map[string]int{}
	for _, label := range labels {
		uses[label]++
	}
	targets, twins := make([]int, len(pl.x)), map[station]int{}
	for i, label := range labels {
		s := station{label: label, position: position{float32(pl.x[i]), float32(pl.y[i])}}
		twins[s]++
		s.twin = twins[s] - 1
		targets[i] = p.cellOf(s, pl.x[i], pl.y[i], uses[label] == 1)
	}
	for i, k := range pl.points {
		if k >= 0 {
			pl.points[i] = targets[k]
		}
	}
}

// cellOf finds or adds a station. One whose name is unique in its file may have moved a
// little, but not onto another station: then the name is a mere number of a row.
func (p *pool) cellOf(s station, x, y float64, unique bool) int {
	if cell, ok := p.known[s]; ok {
		return cell
	}
	switch first, ok := p.named[s.label]; {
	case s.label == "":
	case !ok:
		p.named[s.label] = len(p.X)
	case s.twin > 0:
	case unique && !p.taken[s.position] && p.isNear(first, x, y):
		p.notes.Add(note.StationMoved)
		return first
	default:
		p.notes.Extend(field.SharedNamesNote)
	}
	p.known[s], p.taken[s.position] = len(p.X), true
	p.X, p.Y, p.Labels = append(p.X, x), append(p.Y, y), append(p.Labels, s.label)
	return len(p.X) - 1
}

func (p *pool) isNear(cell int, x, y float64) bool {
	east, north := x-p.X[cell], y-p.Y[cell]
	if cube.IsGeographic(p.CRS) {
		return max(math.Abs(math.Remainder(east, 360)), math.Abs(north)) <= stationSlack
	}
	return math.Hypot(east, north) <= relativeStationSlack*math.Hypot(x, y)
}
