package main

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSegmentsFillTheSameMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var memory []byte
		for _, gap := range rapid.SliceOf(rapid.IntRange(0, 3*longestGap)).Draw(t, "gaps") {
			memory = append(append(memory, make([]byte, gap)...), byte(1+gap%255))
		}
		if got := memoryOf(segmentsOf(memory)); !bytes.Equal(got, memory) {
			t.Fatalf("%d bytes came back as %d others", len(memory), len(got))
		}
	})
}

func TestAConstantIsNeverNegative(t *testing.T) {
	// The signed LEB128 forms, by the WebAssembly specification.
	for n, want := range map[int][]byte{0: {0}, 63: {0x3f}, 64: {0xc0, 0}, 128: {0x80, 1}, 8192: {0x80, 0xc0, 0}} {
		if got := appendConst(nil, n)[1:]; !bytes.Equal(got, want) {
			t.Errorf("%d: got %x, want %x", n, got, want)
		}
	}
}

func TestALoopBecomesAWasmLoop(t *testing.T) {
	prologue := []byte{1, 2, 0x7f, opGlobalGet, 0, opLocalSet, 1}
	// As Go writes `for x {}`: block 1 jumps to itself, and block 2 returns.
	linked := slices.Concat(prologue,
		[]byte{opLoop, noResult, opBlock, noResult, opBlock, noResult, opBlock, noResult},
		[]byte{opLocalGet, pcLocal, opBrTable, 2, 0, 1, 2, opEnd},
		[]byte{opNop, opEnd},
		[]byte{opLocalGet, 2, opIf, noResult, opI32Const, 1, opLocalSet, pcLocal, opBr, 2, opEnd, opEnd},
		[]byte{opI32Const, 0, opReturn, opEnd},
		[]byte{opUnreachable, opEnd})
	want := slices.Concat(prologue, []byte{opLoop, noResult, opLocalGet, 2, opBrIf, 0, opEnd, opI32Const, 0, opReturn, opEnd})
	if got := withDirectJumps(linked, nil); !bytes.Equal(got, want) {
		t.Errorf("got  %x\nwant %x", got, want)
	}
}

func TestOtherInputIsRefused(t *testing.T) {
	for name, input := range map[string]string{"text": "<html>", "no names": magic} {
		if _, err := rewrite([]byte(input), false); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
