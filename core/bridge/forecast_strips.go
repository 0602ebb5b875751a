package bridge

import (
	"context"
	"errors"
	"maps"

	"github.com/rastercast/rastercast/core/internal/cube"
	pipeline "github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/strip"
	"github.com/rastercast/rastercast/core/internal/task"
)

// inStrips reports whether a cube comes without values, and with the function that gives this worker's strips of them.
func inStrips(data any) bool { return hostValue{data}.get("nextStrip").any != nil }

// forecastStrips returns the "forecasts" of this worker's strips, or else gives the "strips" back to be joined.
func forecastStrips(ctx context.Context, r Request, given pipeline.JSON, o pipeline.Options) (any, error) {
	source, err := stripsOf(r.Data)
	if err != nil {
		return nil, err
	}
	if r.Size > 1 {
		source.Exchange = r.Exchange
	}
	results, err := pipeline.RunStrips(task.WithTeam(ctx, task.Team{Rank: r.Rank, Size: r.Size, Exchange: r.Exchange, Peers: true}), source, o)
	var items []any
	if errors.Is(err, pipeline.ErrNeedsWhole) {
		for _, own := range source.Own {
			items = append(items, cubeObject(own.Cube))
		}
		return object{"strips": items}, nil
	}
	for _, f := range results {
		items = append(items, forecastObject(f, given.Echo(f.Options)))
	}
	return object{"forecasts": items}, err
}

// stripsOf reads and checks strips until there is no more. Each has "values" for the rows "from" to "to"-1.
func stripsOf(data any) (*strip.Set, error) {
	source, fields := &strip.Set{}, maps.Clone(data.(object))
	y, _ := fields["y"].([]float64)
	for {
		next, err := hostValue{data}.get("nextStrip").call()
		if next == nil {
			return source, err
		}
		from, to := hostValue{next}.get("from").integer(), hostValue{next}.get("to").integer()
		fields["values"], fields["y"] = hostValue{next}.get("values").any, y[from:to]
		c, err := cubeOf(fields)
		if err != nil {
			return nil, err
		}
		source.Own, source.Shape = append(source.Own, strip.Strip{Cube: c, First: from * len(c.X)}), cube.Like(c, nil, c.Time)
		source.Shape.Y = y
	}
}
