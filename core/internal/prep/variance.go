package prep

import (
	"math"

	"gonum.org/v1/gonum/mat"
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

// newVarianceRatios measures the anomalies z where they were observed: a filled
// gap is no evidence of calm. A variance is noisy, so each phase borrows from the
// two beside it and from the same phase of the field, or of its donors.
func newVarianceRatios(z *mat.Dense, gaps [][]int32, period float64, cover *coverage, loans []*loan) varianceRatios {
	steps, columns := z.Dims()
	phases := Phases{period, int(period)}
	if phases.Count > finestVariance {
		phases.Count = mostVariancePhases
	}
	squares, counts := phases.squares(z, gaps), phases.counts(gaps[:steps], columns)
	totals, numbers := columnSums(squares), columnSums(counts)
	pooled := make([]float64, phases.Count)
	for phase := range pooled {
		sum, count := 1.0, 1.0 // as if one value had shown no swing
		row, seen := squares.RawRowView(phase), counts.RawRowView(phase)
		for j := range row {
			if totals[j] == 0 {
				seen[j] = 0
			} else if row[j] *= numbers[j] / totals[j]; cover.isSound(j) {
				sum, count = sum+row[j], count+seen[j]
			}
		}
		pooled[phase] = sum / count
	}

	v := varianceRatios{phases, mat.NewDense(phases.Count, columns, nil)}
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
			ratios[j] = max(field*max(limitTranslation(shrunk, own[j]/seen[j]/pooled[phase], n), 1/((n+1)*(n+1))), leastRatio)
		}
		for j, l := range loans {
			if l != nil {
				ratios[j] = l.mean(ratios)
			}
		}
	}
	return v
}
