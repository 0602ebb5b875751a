package main

// js/gotest.mjs runs these in a rewritten module, where they test the passes:
// each leaves a function at an awkward place and must come back to the same one.

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
)

// triangle returns 1 + … + n on a stack that grows with n.
func triangle(n int) int {
	if n == 0 {
		return 0
	}
	return n + triangle(n-1)
}

// interrupt is a way to unwind the wasm stack, or not to.
type interrupt func(turn int)

func interrupts() map[string]interrupt {
	return map[string]interrupt{
		"never":     func(int) {},
		"always":    func(int) { runtime.Gosched() },
		"sometimes": func(turn int) { map[bool]func(){true: runtime.Gosched, false: func() {}}[turn%3 == 0]() },
		"collector": func(turn int) {
			if turn%50 == 0 {
				runtime.GC()
			}
		},
		"new stack": func(turn int) { runtime.KeepAlive(triangle(10 * turn)) },
	}
}

// inEachWay runs walk on a fresh stack with each interrupt.
func inEachWay(t *testing.T, want string, walk func(interrupt) string) {
	t.Helper()
	for name, stop := range interrupts() {
		result := make(chan string)
		go func() { result <- walk(stop) }()
		if got := <-result; got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestNestedLoopsResumeWhereTheyLeftOff(t *testing.T) {
	// Of the triples under 10 with k < j < i there are C(10, 3), and of the pairs C(10, 2).
	inEachWay(t, "120 45 10 55", func(stop interrupt) string {
		var triples, pairs, singles, after int
		for i := range 10 {
			for j := range i {
				for range j {
					stop(triples)
					triples++
				}
				stop(pairs)
				pairs++
			}
			singles++
			stop(singles)
		}
		for i := range 11 {
			after += i
			stop(i)
		}
		return fmt.Sprint(triples, pairs, singles, after)
	})
}

func TestLabelledBranchesLeaveTheRightLoop(t *testing.T) {
	inEachWay(t, "[2 3 5 7 11 13 17 19]", func(stop interrupt) string {
		var primes []int
	search:
		for n := 2; ; n++ {
			for p := range slices.Values(primes) {
				switch stop(n); {
				case n > 20:
					break search
				case n%p == 0:
					continue search
				}
			}
			primes = append(primes, n)
		}
		return fmt.Sprint(primes)
	})
}

func TestALoopWithTwoEntriesStillRuns(t *testing.T) {
	collatz := func(n int, stop interrupt) (steps int) {
		if n%2 == 0 {
			goto halve
		}
	triple:
		stop(steps)
		n, steps = 3*n+1, steps+1
	halve:
		stop(steps)
		if n, steps = n/2, steps+1; n == 1 {
			return steps
		}
		if n%2 == 0 {
			goto halve
		}
		goto triple
	}
	inEachWay(t, "111 112", func(stop interrupt) string { return fmt.Sprint(collatz(27, stop), collatz(54, stop)) })
}

// spin has no frame and no end, and leaves only by a panic.
//
//go:noinline
func spin(count *int, next **int) {
	for {
		*count++
		count, *next = *next, nil
	}
}

func TestAFunctionMayEndInALoop(t *testing.T) {
	var first, second int
	defer func() {
		if recover() == nil || first != 1 || second != 1 {
			t.Errorf("counted %d and %d, want 1 and 1 and then a panic", first, second)
		}
	}()
	spin(&first, new(&second))
}

func TestPanicsAreRecovered(t *testing.T) {
	var none *int
	zero, short := 0, []int{1}
	faults := []func(){
		func() { short[zero+1]++ }, func() { _ = short[:zero+2] }, func() { *none++ },
		func() { short[0] /= zero }, func() { short[0] <<= zero - 1 }, func() { panic(errors.ErrUnsupported) },
	}
	// A defer in a loop and one outside it are compiled in different ways.
	single := func(fault func(), stop interrupt) (caught int) {
		defer func() {
			if stop(0); recover() != nil {
				caught++
			}
		}()
		fault()
		return -100
	}
	looped := func(fault func(), stop interrupt) (caught int) {
		for turn := range 3 {
			defer func() {
				if stop(turn); recover() != nil {
					caught++
				}
			}()
		}
		fault()
		return -100
	}
	inEachWay(t, "12", func(stop interrupt) string {
		caught := 0
		for _, fault := range faults {
			caught += single(fault, stop) + looped(fault, stop)
		}
		return fmt.Sprint(caught)
	})
}
