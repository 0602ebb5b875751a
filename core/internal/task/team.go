package task

import (
	"context"
	"errors"
	"slices"
)

// ErrHandedIn ends the call of a worker that has given its share to the leader.
// Callers pass it up like any other error.
var ErrHandedIn = errors.New("this worker's share is handed in")

// Team is one worker's place among several that run the same call on the same
// input. They part ways at the first Gather: each computes a share of its tasks,
// and only the leader, rank 0, goes on.
type Team struct {
	Rank, Size int
	// Exchange hands in this worker's results, in task order. On the leader it
	// waits for the others and returns every worker's results, by rank.
	Exchange func(own [][]float64) ([][][]float64, error)
}

type teamKey struct{}

// WithTeam returns a context whose first Gather is shared with team.
func WithTeam(ctx context.Context, team Team) context.Context {
	return context.WithValue(ctx, teamKey{}, &team)
}

// Alone returns a context whose Gathers are not shared, and leave the team for a later one.
func Alone(ctx context.Context) context.Context { return WithTeam(ctx, Team{}) }

// Workers returns the number of workers that will share the next Gather.
func Workers(ctx context.Context) int {
	if team, _ := ctx.Value(teamKey{}).(*Team); team != nil {
		return max(1, team.Size)
	}
	return 1
}

// Gather runs tasks 0 to n-1 and returns their results in that order, whatever
// the number of workers. A task must depend on its index alone. Task 0 runs on
// the leader, so it alone may also keep results in variables of its caller; it
// runs last, so that they take no memory from the others.
// A Gather inside or after another runs all its tasks in place.
func Gather(ctx context.Context, stage string, n int, run func(ctx context.Context, i int) ([]float64, error)) ([][]float64, error) {
	team := Team{Size: 1}
	if shared, _ := ctx.Value(teamKey{}).(*Team); shared != nil && shared.Size > 1 && n > 1 {
		team, *shared = *shared, team
	}

	var share []int
	for i := range n {
		if team.owner(i) == team.Rank {
			share = append(share, i)
		}
	}
	own := make([][]float64, len(share))
	for k, i := range slices.Backward(share) {
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		span := Span(ctx, 1-float64(k+1)/float64(len(share)), 1-float64(k)/float64(len(share)))
		Report(span, stage, 0)
		if own[k], err = run(span, i); err != nil {
			return nil, err
		}
	}
	if team.Size == 1 {
		return own, nil
	}

	byRank, err := team.Exchange(own)
	if err != nil {
		return nil, err
	}
	if team.Rank != 0 {
		return nil, ErrHandedIn
	}
	results := make([][]float64, n)
	for i := range results {
		results[i] = byRank[team.owner(i)][i/team.Size]
	}
	return results, nil
}

// owner deals tasks back and forth (0 1 1 0 0 1 …), which evens out costs that
// grow with the index.
func (t Team) owner(i int) int {
	if i/t.Size%2 == 0 {
		return i % t.Size
	}
	return t.Size - 1 - i%t.Size
}
