package prep

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/dist"
)

const (
	// A cycle of up to finestVariance steps has a variance for each. A longer one
	// has mostVariancePhases, the fortnights of a year.
	finestVariance, mostVariancePhases = 48, 26
	// manyPerPhase values from one turn of a cycle give its phase a variance.
	manyPerPhase = 10
	// priorCount is the worth, in values, of a variance that is borrowed.
	priorCount = 10
	// A shrunk variance stays within mostTranslation standard errors of the one that
	// was measured, if that rests on fewestMeasured independent values.
	mostTranslation, fewestMeasured = 2, 6
	// leastRatio keeps a variance that is divided by from being zero.
	leastRatio = 1e-8
	// In Taylor's law, a season's normal and its variance count as at least driest of the usual: the logs of less are mostly noise.
	driest = 0.05
	// A season with under calmRatio of the usual variance has no room for the anomalies of other seasons.
	calmRatio = 0.25
)

// limitTranslation keeps a shrunk variance near the measured one, by the rule of
// Efron and Morris (1972). Shrinkage suits a gentle swing, and would otherwise
// lend the monsoon's variance to a month that has never had rain.
func limitTranslation(shrunk, measured, count float64) float64 {
	if count < fewestMeasured {
		return shrunk
	}
	// The log of a variance has the standard error √((kurtosis − 1)/count), and weather's kurtosis is near 4.
	factor := math.Exp(mostTranslation * math.Sqrt(3/count))
	return min(max(shrunk, measured/factor), measured*factor)
}

// varianceRatios is each column's variance in each phase of one cycle, over its usual variance.
type varianceRatios struct {
	phases Phases
	ratios *mat.Dense // phases × columns
}

func (v varianceRatios) at(t int) []float64 { return v.ratios.RawRowView(v.phases.Of(t)) }

// varianceRatios measures the anomalies where they were observed: a filled gap is no evidence of calm. A variance is
// noisy, so each phase leans on Taylor's law, on the two phases beside it, and on the same phase of the field or of its donors.
func (p *Prepared) varianceRatios(period float64) varianceRatios {
	z, gaps, cover, loans := p.training(), p.Gaps, p.coverage, p.loans
	steps, columns := z.Dims()
	phases := Phases{period, int(period)}
	if phases.Count > finestVariance {
		phases.Count = mostVariancePhases
	}
	squares, counts := phases.squares(z, gaps), phases.counts(gaps[:steps], columns)
	totals, numbers := columnSums(squares), columnSums(counts)
	v, pooled := varianceRatios{phases, p.taylorRatios(phases, squares, counts, totals, numbers)}, make([]float64, phases.Count)
	for phase := range pooled {
		sum, count := 1.0, 1.0 // as if one value had shown no swing
		row, seen := squares.RawRowView(phase), counts.RawRowView(phase)
		for j := range row {
			if totals[j] == 0 {
				seen[j] = 0
			} else if row[j] *= numbers[j] / totals[j] / v.ratios.At(phase, j); !cover.weak[j] {
				sum, count = sum+row[j], count+seen[j]
			}
		}
		pooled[phase] = sum / count
	}

	// Neighbouring steps vary together, so those of one phase and turn count as their square root.
	worth := math.Sqrt(float64(phases.Count) / period)
	for phase := range pooled {
		before, after, ratios := phases.beside(phase, -1), phases.beside(phase, 1), v.ratios.RawRowView(phase)
		own, seen := squares.RawRowView(phase), counts.RawRowView(phase)
		earlier, seenEarlier, later, seenLater := squares.RawRowView(before), counts.RawRowView(before), squares.RawRowView(after), counts.RawRowView(after)
		field := pooled[phase]
		if period > finestVariance { // one storm would otherwise set its fortnight apart from the next
			field = (pooled[before] + 2*field + pooled[after]) / 4
		}
		for j := range ratios {
			// This is the column's variance over the field's, in which the luck that they share cancels.
			sum := own[j]/pooled[phase] + (earlier[j]/pooled[before]+later[j]/pooled[after])/2
			shrunk := (worth*sum + priorCount) / (worth*(seen[j]+(seenEarlier[j]+seenLater[j])/2) + priorCount)
			// What has not happened in a few turns may yet, if it does elsewhere.
			n := seen[j] * worth
			ratios[j] = max(ratios[j]*field*max(limitTranslation(shrunk, own[j]/seen[j]/pooled[phase], n), 1/((n+1)*(n+1))), leastRatio)
		}
		for j, l := range loans {
			if l != nil {
				ratios[j] = l.mean(ratios)
			}
		}
	}
	return v
}

// taylorRatios returns the ratios, phases × columns, that Taylor's (1961) law expects: the variance of an amount is a
// power of its mean. So a dry season is calm, whenever it comes in each place. One power is fitted to the
// whole field's sums of squares and their counts, which are given by phase and in all.
// All are 1 unless the field is an amount, seen through its root.
func (p *Prepared) taylorRatios(phases Phases, squares, counts *mat.Dense, totals, numbers []float64) *mat.Dense {
	ratios := mat.NewDense(phases.Count, len(p.Cells), nil)
	if p.field.Transform.Kind != dist.Sqrt {
		Fill(ratios.RawMatrix().Data, 1)
		return ratios
	}
	for phase := range phases.Count {
		p.Normal(ratios.RawRowView(phase), phases.middle(phase))
	}
	normals, products, sizes := columnSums(ratios), 0.0, 1.0
	for phase := range phases.Count {
		logs := ratios.RawRowView(phase)
		for j, n := range counts.RawRowView(phase) {
			logs[j] = math.Log(max(logs[j]*float64(phases.Count)/max(normals[j], 1e-100), driest))
			if n > 0 && totals[j] > 0 {
				products += n * logs[j] * math.Log(max(squares.At(phase, j)/n*numbers[j]/totals[j], driest))
				sizes += n * logs[j] * logs[j]
			}
		}
	}
	// The root of a count needs the power 0, and that of an amount whose spread is in proportion to it 2.
	power := min(max(products/sizes, 0), 2)
	for i, log := range ratios.RawMatrix().Data {
		ratios.RawMatrix().Data[i] = math.Exp(power * log)
	}
	return ratios
}

// Damp shrinks the forecast anomalies z where the Ratios of their step are calm. Those of an amount shrink with any fall in its variance.
func (p *Prepared) Damp(z, ratios []float64) {
	calm := calmRatio
	if p.field.Transform.Kind == dist.Sqrt {
		calm = 1
	}
	for j, ratio := range ratios {
		if ratio < calm {
			z[j] *= math.Sqrt(ratio / calm)
		}
	}
}
