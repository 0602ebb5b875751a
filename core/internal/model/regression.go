package model

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// Whitening returns a factor for each column of scores, which gives the first a
// mean square of 1. With power 0 the others keep their size beside it, so that a
// ridge penalty silences the weak ones; with power 1 they all become as large.
func Whitening(scores *mat.Dense, power float64) []float64 {
	steps, k := scores.Dims()
	squares := prep.Fill(make([]float64, k), 1e-50) // a score may be zero throughout
	for t := range steps {
		linalg.AddProduct(squares, scores.RawRowView(t), scores.RawRowView(t))
	}
	factors := make([]float64, k)
	for i, square := range squares {
		factors[i] = math.Pow(square/float64(steps), -power/2) * math.Pow(squares[0]/float64(steps), (power-1)/2)
	}
	return factors
}

// SeasonWeights returns the weight of each phase's training pairs in a forecast
// from phase: a von Mises kernel of that concentration, where 0 treats all alike.
func SeasonWeights(phases prep.Phases, phase int, concentration float64) []float64 {
	weights := make([]float64, phases.Count)
	for p := range weights {
		weights[p] = math.Exp(concentration * (math.Cos(2*math.Pi*float64(p-phase)/float64(len(weights))) - 1))
	}
	return weights
}

// phaseGrams returns the Gram matrix of the rows of samples in each phase. Row t is of step t.
func phaseGrams(samples *mat.Dense, phases prep.Phases) []*mat.Dense {
	steps, width := samples.Dims()
	rows := make([][]float64, phases.Count)
	for t := range steps {
		rows[phases.Of(t)] = append(rows[phases.Of(t)], samples.RawRowView(t)...)
	}
	grams := make([]*mat.Dense, phases.Count)
	for phase, data := range rows {
		grams[phase] = linalg.GramT(mat.NewDense(len(data)/width, width, data))
	}
	return grams
}

// WeightedSum returns the sum of the matrices, which are not views, each times its weight.
func WeightedSum(matrices []*mat.Dense, weights []float64) *mat.Dense {
	rows, columns := matrices[0].Dims()
	sum := mat.NewDense(rows, columns, nil)
	for i, m := range matrices {
		linalg.Axpy(sum.RawMatrix().Data, weights[i], m.RawMatrix().Data)
	}
	return sum
}
