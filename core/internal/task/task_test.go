package task

import (
	"context"
	"errors"
	"slices"
	"testing"
)

type gatherer func(context.Context, string, int, Task) ([][]float64, error)

// runTeam runs seven tasks. The followers go first, and each may claim only its rank's worth.
func runTeam(t *testing.T, gather gatherer, size int) (results []float64, runs []int) {
	t.Helper()
	shares, runs, next := make([][][]float64, size), make([]int, size), 0
	for rank := size - 1; rank >= 0; rank-- {
		team := Team{Rank: rank, Size: size, Exchange: func(own [][]float64) ([][][]float64, error) {
			shares[rank] = own
			return shares, nil
		}, Claim: func() (int, error) {
			if rank > 0 && runs[rank] == rank {
				return 7, nil
			}
			next++
			return next - 1, nil
		}}
		all, err := gather(WithTeam(t.Context(), team), "", 7, func(ctx context.Context, i int) ([]float64, error) {
			runs[rank]++
			inner, err := gather(ctx, "", 2, func(_ context.Context, j int) ([]float64, error) { return []float64{float64(i * j)}, nil })
			return inner[1], err
		})
		if rank > 0 && !errors.Is(err, ErrHandedIn) || rank == 0 && err != nil {
			t.Fatalf("rank %d of %d: %v", rank, size, err)
		}
		results = slices.Concat(all...)
	}
	return results, runs
}

func TestGatherKeepsOrderWithAnyTeam(t *testing.T) {
	for name, gather := range map[string]gatherer{"Gather": Gather, "GatherLong": GatherLong} {
		for size := 1; size <= 9; size++ {
			results, runs := runTeam(t, gather, size)
			total := 0
			for _, count := range runs {
				total += count
			}
			if total != 7 || !slices.Equal(results, []float64{0, 1, 2, 3, 4, 5, 6}) {
				t.Errorf("%s, %d workers: %d runs gave %v", name, size, total, results)
			}
		}
	}
}

func TestAQuickWorkerTakesMoreLongTasks(t *testing.T) {
	if _, runs := runTeam(t, GatherLong, 2); !slices.Equal(runs, []int{6, 1}) {
		t.Errorf("the workers ran %v tasks, want 6 and 1", runs)
	}
}

func TestProgressAndCancelling(t *testing.T) {
	var fractions []float64
	ctx, cancel := context.WithCancel(WithProgress(t.Context(), func(_ string, f float64) { fractions = append(fractions, f) }))
	defer cancel()
	_, err := Gather(ctx, "", 4, func(ctx context.Context, i int) ([]float64, error) {
		if Report(ctx, "", 0.5); i == 2 {
			cancel()
		}
		return nil, nil
	})
	if !errors.Is(err, context.Canceled) || !slices.Equal(fractions, []float64{0, 0.125, 0.25, 0.375}) {
		t.Errorf("got %v after %v", err, fractions)
	}
}
