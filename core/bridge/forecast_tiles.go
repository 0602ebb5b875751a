package bridge

import (
	"context"
	"errors"
	"maps"

	"github.com/rastercast/rastercast/core/internal/cube"
	pipeline "github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// inTiles reports whether a cube comes without values, and with the function that gives this worker's tiles of them.
func inTiles(data any) bool { return hostValue{data}.get("nextTile").any != nil }

// asPeer returns the "part" of the answer that work gives for this worker's tiles, or else gives the "tiles" back to be joined.
func asPeer(ctx context.Context, r Request, work func(context.Context, *tile.Set) (any, error)) (any, error) {
	set, given, fields := &tile.Set{}, []any{}, maps.Clone(r.Data.(object))
	y, _ := fields["y"].([]float64)
	for {
		// A tile's own rows are "from" to "to"-1. Its "values" are those of the rows "top" to "bottom"-1.
		next, err := hostValue{r.Data}.get("nextTile").call()
		if err != nil {
			return nil, err
		}
		if next == nil {
			break
		}
		row := func(name string) int { return hostValue{next}.get(name).integer() }
		fields["values"], fields["y"] = hostValue{next}.get("values").any, y[row("top"):row("bottom")]
		c, err := cubeOf(fields)
		if err != nil {
			return nil, err
		}
		set.Add(c, row("from"), row("to"))
		set.Shape, given = cube.Empty(c), append(given, next)
		set.Shape.Y = y
	}
	if r.Size > 1 {
		set.Exchange = r.Exchange
	}
	part, err := work(task.WithTeam(ctx, task.Team{Rank: r.Rank, Size: r.Size, Exchange: r.Exchange, Peers: true}), set)
	if errors.Is(err, pipeline.ErrNeedsWhole) {
		return object{"tiles": given}, nil
	}
	return object{"part": part}, err
}
