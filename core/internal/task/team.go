package task

import (
	"context"
	"errors"
)

// ErrHandedIn ends the call of a worker that has given its share to the leader.
// Callers pass it up like any other error.
var ErrHandedIn = errors.New("this worker's share is handed in")

// Team is one worker's place among several that run the same call on the same
// input. They part ways at the first Gather: each computes a share of its tasks,
// and only the leader, rank 0, goes on.
type Team struct {
	Rank, Size int
	// Exchange hands in this worker's share. On the leader it waits for the
	// others and returns every worker's, by rank.
	Exchange func(own [][]float64) ([][][]float64, error)
	// Claim returns 0, 1, 2 … to whichever worker asks next. It may be nil.
	Claim func() (int, error)
	// Peers all go on, as each holds a part of the input. Exchange then returns
	// every worker's share to each of them, and may be called again.
	Peers bool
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

// Task computes result i, which must depend on i alone.
type Task func(ctx context.Context, i int) ([]float64, error)

// Gather runs tasks 0 to n-1 and returns their results in that order, whatever
// the number of workers. Task 0 runs on every worker that goes on, so it alone
// may also keep results in variables of its caller; it runs last, so that they take
// no memory from the others. A Gather inside or after another runs all its tasks in place.
func Gather(ctx context.Context, stage string, n int, run Task) ([][]float64, error) {
	return takeTeam(ctx, n).deal(ctx, stage, n, run)
}

// GatherLong is Gather for long tasks that may run anywhere. Each worker claims
// one when it comes free, from the last down, so that a slow core holds up no other.
func GatherLong(ctx context.Context, stage string, n int, run Task) ([][]float64, error) {
	team := takeTeam(ctx, n)
	if team.Claim == nil {
		return team.deal(ctx, stage, n, run)
	}
	own := newShare()
	for {
		turn, err := team.Claim()
		if err != nil {
			return nil, err
		}
		if turn >= n {
			return team.collect(own, n)
		}
		span := Span(ctx, float64(turn)/float64(n), float64(min(n, turn+team.Size))/float64(n))
		if err := own.run(span, stage, n-1-turn, run); err != nil {
			return nil, err
		}
	}
}

// takeTeam returns the workers that share n tasks, and leaves none for later.
func takeTeam(ctx context.Context, n int) Team {
	team := Team{Size: 1}
	if shared, _ := ctx.Value(teamKey{}).(*Team); shared != nil && shared.Size > 1 && n > 1 {
		team, *shared = *shared, team
	}
	return team
}

// deal runs the tasks that this worker owns.
func (t Team) deal(ctx context.Context, stage string, n int, run Task) ([][]float64, error) {
	var indices []int
	for i := n - 1; i >= 0; i-- {
		if t.runs(i) {
			indices = append(indices, i)
		}
	}
	own, count := newShare(), float64(len(indices))
	for k, i := range indices {
		if err := own.run(Span(ctx, float64(k)/count, float64(k+1)/count), stage, i, run); err != nil {
			return nil, err
		}
	}
	return t.collect(own, n)
}

// share is one worker's results, after a first slice that lists their indices.
type share [][]float64

func newShare() share { return share{nil} }

func (s *share) run(ctx context.Context, stage string, i int, run Task) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	Report(ctx, stage, 0)
	result, err := run(ctx, i)
	(*s)[0] = append((*s)[0], float64(i))
	*s = append(*s, result)
	return err
}

// collect returns all n results to the workers that go on, and ErrHandedIn to the others.
func (t Team) collect(own share, n int) ([][]float64, error) {
	shares := [][][]float64{own}
	if t.Size > 1 {
		var err error
		if shares, err = t.Exchange(own); err != nil {
			return nil, err
		}
	}
	if t.Rank != 0 && !t.Peers {
		return nil, ErrHandedIn
	}
	results := make([][]float64, n)
	for _, s := range shares {
		for k, i := range s[0] {
			results[int(i)] = s[1+k]
		}
	}
	return results, nil
}

// runs reports whether task i is this worker's. Tasks are dealt back and forth (0 1 1 0 0 1 …),
// which evens out costs that change with the index. Peers all run task 0, and are dealt the rest.
func (t Team) runs(i int) bool {
	if t.Peers {
		if i--; i < 0 {
			return true
		}
	}
	if i/t.Size%2 == 0 {
		return i%t.Size == t.Rank
	}
	return t.Size-1-i%t.Size == t.Rank
}
