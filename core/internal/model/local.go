package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// local regresses each cell on its own past and on its surroundings, with one
// set of coefficients per lead for the whole field. Pooling the cells lets it
// learn from short records, and from detail too fine for the leading patterns;
// neighbours in each direction let it carry features along with the flow.
type local struct{}

// The regression is fitted on a sample of this many steps and cells.
const (
	localSteps = 300
	localCells = 64
)

// localSpans are the lengths of the trailing means, the last value being the first.
var localSpans = []int{1, 2, 3, 6, 12, 36}

type localFit struct {
	d            *Data
	around       [][]int // by direction and distance, each column's neighbour
	decay        decay
	period       float64
	coefficients [][]float64 // by lead
	features     *mat.Dense  // scratch, features × cells
}

func (local) Fit(_ context.Context, d *Data) (Fitted, error) {
	f := &localFit{d: d, around: surroundings(d), decay: d.decay()}
	for _, period := range d.Periods {
		if 3*period <= float64(d.Train) {
			f.period = period
			break
		}
	}
	count := len(localSpans) + 2 + len(f.around)
	f.features = mat.NewDense(count+2, d.Width(), nil)

	// Each sampled step gives a different few cells.
	origins, cells := min(localSteps*localCells/min(localCells, d.Width()), d.Train-1, 10*localSteps), min(localCells, d.Width())
	samples := mat.NewDense(count+3, origins*cells, nil)
	origin := func(i int) int { return d.Train - 1 - (origins-1-i)*(d.Train-1)/origins }
	columns := make([]int, origins*cells)
	for i := range origins {
		f.describe(origin(i))
		for j := range cells {
			column := (j*d.Width()/cells + i*7919) % d.Width()
			columns[i*cells+j] = column
			for k := range count {
				samples.RawRowView(k)[i*cells+j] = f.features.RawRowView(k)[column]
			}
		}
	}
	for lead := 1; lead <= min(d.Horizon, max(1, d.Train/3), 120); lead++ {
		used := 0
		for i := 0; i < origins && origin(i)+lead <= d.Train; i++ {
			f.describeSeason(origin(i), lead)
			target := d.Z.RawRowView(origin(i) + lead - 1)
			for ; used < (i+1)*cells; used++ {
				samples.RawRowView(count)[used] = f.features.RawRowView(count)[columns[used]]
				samples.RawRowView(count + 1)[used] = f.features.RawRowView(count + 1)[columns[used]]
				samples.RawRowView(count + 2)[used] = target[columns[used]]
			}
		}
		gram := linalg.Gram(samples.Slice(0, count+3, 0, used).(*mat.Dense))
		coefficients := gram.RawRowView(count + 2)[:count+2]
		linalg.Solve(linalg.Ridge(gram.Slice(0, count+2, 0, count+2).(*mat.Dense), float64(used)/float64(d.Train)), coefficients)
		f.coefficients = append(f.coefficients, coefficients)
	}
	return f, nil
}

// describe overwrites the features that do not depend on the lead.
func (f *localFit) describe(origin int) {
	z, last := f.d.Z, f.d.Z.RawRowView(origin-1)
	for k, span := range localSpans {
		trailingMean(f.features.RawRowView(k), z, origin, span)
	}
	k := len(localSpans)
	own := f.features.RawRowView(k)
	clear(own)
	linalg.AddProduct(own, f.decay, last)
	mean := 0.0
	for _, v := range last {
		mean += v / float64(len(last))
	}
	for j := range last {
		f.features.RawRowView(k + 1)[j] = mean
	}
	for i, neighbours := range f.around {
		row := f.features.RawRowView(k + 2 + i)
		for j, n := range neighbours {
			row[j] = last[n]
		}
	}
}

// describeSeason overwrites the last two features: the mean anomaly of the
// latest cycles at the target's phase, and at the last step's.
func (f *localFit) describeSeason(origin, lead int) {
	count, _ := f.features.Dims()
	for i, t := range []int{origin - 1 + lead, origin - 1} {
		row := f.features.RawRowView(count - 2 + i)
		clear(row)
		if f.period == 0 {
			continue
		}
		first := math.Ceil(float64(lead) / f.period)
		for cycle := first; cycle < first+3; cycle++ {
			if past := t - int(math.Round(cycle*f.period)); past >= 0 && past < origin {
				linalg.Axpy(row, 1.0/3, f.d.Z.RawRowView(past))
			}
		}
	}
}

func (f *localFit) Predict(origin, horizon int) *mat.Dense {
	f.describe(origin)
	maps := mat.NewDense(horizon, f.d.Width(), nil)
	for h := range horizon {
		if reach := len(f.coefficients); h >= reach {
			linalg.Axpy(maps.RawRowView(h), 1-1/float64(reach+1), maps.RawRowView(h-1))
			continue
		}
		f.describeSeason(origin, h+1)
		linalg.AddRows(maps.RawRowView(h), f.coefficients[h], f.features)
	}
	return maps
}
