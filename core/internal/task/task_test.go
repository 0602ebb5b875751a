package task

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestGatherKeepsOrderWithAnyTeam(t *testing.T) {
	for size := 1; size <= 9; size++ {
		shares, runs := make([][][]float64, size), 0
		for rank := size - 1; rank >= 0; rank-- { // the leader last, when the shares are in
			ctx := WithTeam(t.Context(), Team{rank, size, func(own [][]float64) ([][][]float64, error) {
				shares[rank] = own
				return shares, nil
			}})
			results, err := Gather(ctx, "", 7, func(ctx context.Context, i int) ([]float64, error) {
				runs++
				inner, err := Gather(ctx, "", 2, func(_ context.Context, j int) ([]float64, error) { return []float64{float64(i * j)}, nil })
				return inner[1], err
			})
			if rank > 0 && !errors.Is(err, ErrHandedIn) || rank == 0 && !slices.Equal(slices.Concat(results...), []float64{0, 1, 2, 3, 4, 5, 6}) {
				t.Fatalf("rank %d of %d: %v, %v", rank, size, results, err)
			}
		}
		if runs != 7 {
			t.Errorf("%d workers ran %d tasks, want 7", size, runs)
		}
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
