package forecast_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// largeGrid has two persistent patterns, noise that grows from north to south, an island and a wild value.
func largeGrid(steps, side int) *cube.Cube {
	c := monthly(steps, 0, nil)
	c.X, c.Y, c.Float64, c.CRS = make([]float64, side), make([]float64, side), nil, "EPSG:3857"
	wave := make([]float64, side)
	for i := range side {
		c.X[i], c.Y[i], wave[i] = float64(i), float64(-i), math.Sin(float64(i)/25)
	}
	random, a, b := rand.New(rand.NewPCG(1, 8)), 0.0, 0.0
	for t := range steps {
		a, b = 0.9*a+random.NormFloat64(), 0.8*b+random.NormFloat64()
		season := 3 * math.Sin(math.Pi*float64(t)/6)
		for cell := range side * side {
			row, column := cell/side, cell%side
			v := season + a*wave[row] + b*wave[column] + (0.2+float64(row)/float64(side))*random.NormFloat64()
			if row > 50 && row < 60 && column < 9 {
				v = math.NaN()
			}
			c.Float32 = append(c.Float32, float32(v))
		}
	}
	c.Float32[len(c.Float32)-7] = -9999
	return c
}

const largeSteps, largeSide = 190, 150

// northAndDot are a large area, and one that has no cell in the sample.
var northAndDot = []area.Area{{Name: "north", Box: &[4]float64{0, -40, 99, 0}}, {Name: "dot", Box: &[4]float64{0.9, -141.1, 1.1, -140.9}}}

// asPoints returns the cells of a grid as points, which are never thinned.
func asPoints(c *cube.Cube) *cube.Cube {
	points := *c
	points.Layout, points.X, points.Y = cube.Points, nil, nil
	for cell := range c.Cells() {
		x, y := c.Position(cell)
		points.X, points.Y = append(points.X, x), append(points.Y, y)
	}
	return &points
}

func TestALargeGridInTilesIsAsTheWhole(t *testing.T) {
	c, o := largeGrid(largeSteps, largeSide), request.Options{Horizon: 2, Areas: northAndDot}
	tiled, whole := run(t, c, o), run(t, asPoints(c), o)
	var squares, ratios, count, worst float64
	for i, want := range whole.Mean.Float64 {
		miss := (tiled.Mean.Float64[i] - want) / whole.SD.Float64[i]
		if math.IsNaN(miss) != math.IsNaN(want) {
			t.Fatalf("value %d is %v, and %v from the whole", i, tiled.Mean.Float64[i], want)
		} else if !math.IsNaN(miss) {
			squares, ratios, count, worst = squares+miss*miss, ratios+math.Abs(math.Log(tiled.SD.Float64[i]/whole.SD.Float64[i])), count+1, max(worst, math.Abs(miss))
		}
	}
	// A difference of a tenth of the standard error adds half a percent to the RMSE.
	if rms := math.Sqrt(squares / count); rms == 0 || !(rms <= 0.1) || !(worst <= 1) || !(ratios/count <= 0.08) {
		t.Errorf("the means differ by %v standard errors and at worst %v, and those by %v", rms, worst, ratios/count)
	}
	for i, a := range northAndDot {
		if got, want := tiled.Areas.SD.At(0, i), whole.Areas.SD.At(0, i); !(math.Abs(got/want-1) < 0.15) {
			t.Errorf("the standard error of the %s is %v, and %v from the whole", a.Name, got, want)
		}
	}
}

func TestATileThatStartsLateBorrowsFromOutside(t *testing.T) {
	const origin, lateRows = 280, 50
	truth := largeGrid(origin+6, largeSide)
	isLate := func(_, cell int) bool { return cell < lateRows*largeSide }
	for _, months := range []int{3, 20} {
		c := *cube.Cut(truth, 0, origin)
		c.Float32 = slices.Clone(c.Float32)
		for step := range origin - months {
			for cell := range lateRows * largeSide {
				c.Float32[step*c.Cells()+cell] = float32(math.NaN())
			}
		}
		f := run(t, &c, request.Options{Horizon: 6})
		wantCodes(t, f, "short-cells")
		// The season alone swings by 6, and the patterns have a standard deviation of 2.
		if o := judge(f, truth, origin, isLate); !(o.rmse < 3) || !(o.inside >= 0.85) {
			t.Errorf("from %d months: %+v", months, o)
		}
	}
}

// shared returns that many peers' parts of a large grid.
func shared(c *cube.Cube, peers int) []*tile.Set {
	all, sets := tile.Cut(c), make([]*tile.Set, peers)
	for rank := range sets {
		sets[rank] = &tile.Set{Shape: all.Shape, Own: all.Own[rank*len(all.Own)/peers : (rank+1)*len(all.Own)/peers]}
	}
	return sets
}

// runPeers forecasts the sets together, and returns the results of each.
func runPeers(t *testing.T, sets []*tile.Set, o request.Options) []*outlook.Result {
	t.Helper()
	mail, results := map[[2]int]chan [][]float64{}, make([]*outlook.Result, len(sets))
	for i := range len(sets) * len(sets) {
		mail[[2]int{i / len(sets), i % len(sets)}] = make(chan [][]float64, 2)
	}
	var peers sync.WaitGroup
	for rank, set := range sets {
		set.Exchange = func(own [][]float64) (all [][][]float64, err error) {
			for other := range sets {
				mail[[2]int{rank, other}] <- own
			}
			for other := range sets {
				all = append(all, <-mail[[2]int{other, rank}])
			}
			return all, nil
		}
		peers.Go(func() {
			var err error
			team := task.Team{Rank: rank, Size: len(sets), Exchange: set.Exchange, Peers: true}
			if results[rank], err = forecast.RunTiles(task.WithTeam(t.Context(), team), set, o); err != nil {
				t.Error(err)
			}
		})
	}
	peers.Wait()
	return results
}

func TestPeersGiveTheBitsOfOneWorker(t *testing.T) {
	c, err := cube.Checked(largeGrid(largeSteps, largeSide))
	if err != nil {
		t.Fatal(err)
	}
	o := request.Options{Horizon: 2, Span: 2, Terciles: true, Areas: northAndDot}
	want, parts := run(t, c, o), runPeers(t, shared(c, 2), o)
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	for name, layer := range map[string]func(*outlook.Result) *cube.Cube{
		"mean": func(r *outlook.Result) *cube.Cube { return r.Mean }, "wetter": func(r *outlook.Result) *cube.Cube { return r.Terciles.Above },
	} {
		last := slices.Concat(cube.Cut(layer(parts[0]), 1, 2).Float64, cube.Cut(layer(parts[1]), 1, 2).Float64)
		if !slices.EqualFunc(last, cube.Cut(layer(want), 1, 2).Float64, same) {
			t.Errorf("the maps of %s differ", name)
		}
		if got, want := layer(parts[1].Areas).Float64, layer(want.Areas).Float64; !slices.EqualFunc(got, want, same) {
			t.Errorf("the areas' %s is %v, want %v", name, got, want)
		}
	}
	if wantCodes(t, want, "outliers"); !slices.Equal(parts[0].Notes, want.Notes) {
		t.Errorf("the notes are %q, want %q", parts[0].Notes, want.Notes)
	}
}

// A storm of two cells is kept and a lone value is dropped, on whichever side of an edge they lie.
func TestAnExtremeAtATilesEdge(t *testing.T) {
	t.Parallel()
	const rows, step = 16, 40 // two tiles, which meet after row 7
	o, spec, _ := request.Options{}.Checked()
	for top := 5; top < 10; top++ {
		for _, height := range []int{1, 2} {
			noise := anomalies(1, 0)
			c, _ := cube.Checked(monthly(60, rows, func(t, cell float64) float64 {
				if row := int(cell) / 4; t == step && int(cell)%4 == 1 && row >= top && row < top+height {
					return 16 + noise(t, cell)
				}
				return noise(t, cell)
			}))
			r, err := record.New(tile.Cut(c), o, spec)
			if err != nil {
				t.Fatal(err)
			}
			if want := []int{step*4*rows + 4*top + 1}[:2-height]; !r.IsCut() || !slices.Equal(r.Dropped.List, want) {
				t.Errorf("of %d cells from row %d, it drops %v", height, top, r.Dropped.List)
			}
		}
	}
}

// The sample takes a column of each two. A river in either has a memory of 0.98 and errors of 2, in a field of noise.
func TestARiverBetweenTheSampledColumns(t *testing.T) {
	t.Parallel()
	const steps, side = 120, 100
	random, truth := rand.New(rand.NewPCG(1, 2)), largeGrid(steps+1, side)
	isRiver := func(_, cell int) bool { return cell%side == 30 || cell%side == 71 }
	for i := range truth.Float32 {
		switch truth.Float32[i] = float32(random.NormFloat64()); {
		case isRiver(0, i) && i < side*side:
			truth.Float32[i] *= 10
		case isRiver(0, i):
			truth.Float32[i] = 0.98*truth.Float32[i-side*side] + 2*truth.Float32[i]
		}
	}
	c, _ := cube.Checked(cube.Cut(truth, 0, steps))
	f, err := forecast.RunTiles(t.Context(), tile.Cut(c), request.Options{Horizon: 1, Intervals: []float64{80}})
	if err != nil {
		t.Fatal(err)
	}
	// 200 cells give a coverage to 3 points. Climatology would miss by 10.
	if o := judge(f, truth, steps, isRiver); !near(o.inside, 0.8, 0.12) || !(o.rmse < 4) {
		t.Errorf("%+v", o)
	}
}

func TestAFitInTilesGivesTheBitsOfAForecast(t *testing.T) {
	t.Parallel()
	c, _ := cube.Checked(largeGrid(72, 100))
	o := everything(request.Options{Horizon: 2, Span: 2, Start: "2005-12"})
	want, err := forecast.RunTiles(t.Context(), tile.Cut(c), o)
	if err != nil {
		t.Fatal(err)
	}
	fit, err := forecast.FitTiles(t.Context(), tile.Cut(c), request.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := fit.Ask(t.Context(), c, o)
	if err != nil {
		t.Fatal(err)
	}
	wantSame(t, "in tiles", got, want)
}
