package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// local regresses each cell on its own past and on its surroundings, with one
// set of coefficients per lead for the whole field. Pooling the cells lets it
// learn from short records, and from detail too fine for the leading patterns;
// neighbours in each direction let it carry features along with the flow.
type local struct{}

const (
	// The regression is fitted to about localSamples pairs of a step and a cell,
	// from at least localCells cells.
	localSamples = 12_000
	localCells   = 96
	// seasonalFeatures is the number of features that depend on the lead. They come last.
	seasonalFeatures = 2
	// localBlock is the number of columns whose features are held at once.
	localBlock = 1024
)

// localSpans are the lengths of the trailing means, the last value being the first.
var localSpans = []int{1, 2, 3, 6, 12, 36}

func (local) Fit(_ context.Context, d *Data) (Fitted, error) {
	steps, _ := d.Z.Dims()
	means, average := make([]float64, steps), prep.Fill(make([]float64, d.Width()), 1/float64(d.Width()))
	for t := range means {
		means[t] = linalg.Dot(average, d.Z.RawRowView(t))
	}
	all := newLocality(d, means)
	return localFit{all, all.sample().regress(reach(d))}, nil
}

type localFit struct {
	all          *locality
	coefficients [][]float64 // by lead
}

func (f localFit) Extend(d *Data) Fitted {
	means := slices.Clone(f.all.means)
	linalg.Scale(means, f.all.d.Scale/d.Scale)
	return localFit{newLocality(d, means), f.coefficients}
}

func (f localFit) Predict(origin, horizon int) *mat.Dense {
	d := f.all.d
	maps := mat.NewDense(horizon, d.Width(), nil)
	for first := 0; first < d.Width(); first += localBlock {
		end := min(first+localBlock, d.Width())
		block := f.all.block(first, end)
		block.describe(origin)
		for h := range min(horizon, len(f.coefficients)) {
			block.describeSeason(origin, h+1)
			linalg.AddRows(maps.RawRowView(h)[first:end], f.coefficients[h], block.features)
		}
	}
	fadeFrom(maps, len(f.coefficients))
	return maps
}

// locality computes the features of some of the field's columns.
type locality struct {
	d        *Data
	z        *mat.Dense // those columns of Z
	around   [][]int    // their neighbours, as columns of Z
	decay    []float64  // at lead 1
	period   float64
	means    []float64  // of the whole map at each step
	features *mat.Dense // features × those columns, or a block of them
}

func newLocality(d *Data, means []float64) *locality {
	l := &locality{d: d, z: d.Z, around: surroundings(d), decay: d.decay()[0], means: means}
	if len(d.Periods) > 0 && 3*d.Periods[0] <= float64(d.Train) {
		l.period = d.Periods[0]
	}
	l.features = mat.NewDense(len(localSpans)+2+len(l.around)+seasonalFeatures, min(localBlock, d.Width()), nil)
	return l
}

// block returns the locality of columns first to end-1. It shares the storage of l.
func (l *locality) block(first, end int) *locality {
	b := *l
	b.z, b.features = linalg.Columns(l.z, first, end), linalg.Columns(l.features, 0, end-first)
	b.decay, b.around = l.decay[first:end], nil
	for _, neighbours := range l.around {
		b.around = append(b.around, neighbours[first:end])
	}
	return &b
}

// sample returns the locality of scattered columns, over the training steps.
func (l *locality) sample() *locality {
	width := l.d.Width()
	columns := make([]int, min(width, max(localCells, localSamples/l.d.Train)))
	for i := range columns {
		start, end := i*width/len(columns), (i+1)*width/len(columns)
		columns[i] = start + i*i*31%(end-start)
	}
	s := *l
	s.z, s.decay, s.around = mat.NewDense(l.d.Train, len(columns), nil), pick(l.decay, columns), nil
	for t := range l.d.Train {
		s.z.SetRow(t, pick(l.z.RawRowView(t), columns))
	}
	for _, neighbours := range l.around {
		s.around = append(s.around, pick(neighbours, columns))
	}
	count, _ := l.features.Dims()
	s.features = mat.NewDense(count, len(columns), nil)
	return &s
}

func pick[T any](values []T, indices []int) []T {
	return gather(make([]T, len(indices)), values, indices)
}

// gather overwrites dst with the values at the indices, and returns it.
func gather[T any](dst, values []T, indices []int) []T {
	for j, index := range indices {
		dst[j] = values[index]
	}
	return dst
}

// regress returns the coefficients of the features for each lead.
func (l *locality) regress(leads int) [][]float64 {
	count, cells := l.features.Dims()
	train := l.d.Train
	origins := make([]int, min(train-1, max(1, localSamples/cells)))
	samples := mat.NewDense(count+1, len(origins)*cells, nil) // the last row is the target
	store := func(i, from, to int) {
		for k := from; k < to; k++ {
			copy(samples.RawRowView(k)[i*cells:], l.features.RawRowView(k))
		}
	}
	for i := range origins {
		origins[i] = 1 + i*(train-1)/len(origins)
		l.describe(origins[i])
		store(i, 0, count-seasonalFeatures)
	}

	// The products of the features that no lead changes are summed once. Each lead then gives up those whose target is not known.
	fixed, summed := count-seasonalFeatures, len(origins)
	coefficients, gram := make([][]float64, leads), mat.NewDense(count+1, count+1, nil)
	add := func(sign float64, from, to int) {
		more := linalg.Gram(linalg.Columns(linalg.Rows(samples, 0, fixed), from*cells, to*cells))
		for k := range fixed {
			linalg.Axpy(gram.RawRowView(k)[:fixed], sign, more.RawRowView(k))
		}
	}
	add(1, 0, summed)
	for h := range leads {
		used, _ := slices.BinarySearch(origins, train-h)
		if used < summed {
			add(-1, used, summed)
			summed = used
		}
		for i, origin := range origins[:used] {
			l.describeSeason(origin, h+1)
			store(i, fixed, count)
			copy(samples.RawRowView(count)[i*cells:], l.z.RawRowView(origin+h))
		}
		known := linalg.Columns(samples, 0, used*cells)
		linalg.Rows(gram, fixed, count+1).Copy(linalg.MulT(linalg.Rows(known, fixed, count+1), known))
		// The cells of a map are far from independent, so the penalty is worth
		// one step of the record, whatever their number.
		penalty := float64(used*cells) / float64(train)
		coefficients[h] = slices.Clone(gram.RawRowView(count)[:count])
		linalg.Solve(linalg.Ridge(linalg.Corner(gram, count, count), penalty), coefficients[h])
	}
	return coefficients
}

// describe overwrites the features that do not depend on the lead.
func (l *locality) describe(origin int) {
	for k, span := range localSpans {
		trailingMean(l.features.RawRowView(k), l.z, origin, span)
	}
	k, whole := len(localSpans), l.d.Z.RawRowView(origin-1)
	clear(l.features.RawRowView(k))
	linalg.AddProduct(l.features.RawRowView(k), l.decay, l.z.RawRowView(origin-1))
	prep.Fill(l.features.RawRowView(k+1), l.means[origin-1])
	for i, neighbours := range l.around {
		gather(l.features.RawRowView(k+2+i), whole, neighbours)
	}
}

// describeSeason overwrites the mean anomaly of the latest three cycles at the
// target's phase, and at the last step's, which follow a season that changes.
func (l *locality) describeSeason(origin, lead int) {
	if l.period == 0 {
		return
	}
	count, _ := l.features.Dims()
	first := math.Ceil(float64(lead) / l.period)
	for i, t := range [seasonalFeatures]int{origin - 1 + lead, origin - 1} {
		row := l.features.RawRowView(count - seasonalFeatures + i)
		clear(row)
		for cycle := first; cycle < first+3; cycle++ {
			if past := t - int(math.Round(cycle*l.period)); past >= 0 && past < origin {
				linalg.Axpy(row, 1.0/3, l.z.RawRowView(past))
			}
		}
	}
}
