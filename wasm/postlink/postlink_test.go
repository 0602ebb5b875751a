package main

import (
	"bytes"
	"slices"
	"strings"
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
	want := slices.Concat(prologue, []byte{opLoop, noResult, opLocalGet, 2, opBrIf, 0, opEnd, opI32Const, 0, opReturn, opUnreachable, opEnd})
	if got := withDirectJumps(linked, nil); !bytes.Equal(got, want) {
		t.Errorf("got  %x\nwant %x", got, want)
	}
}

func TestAStackAddressMovesIntoItsAccess(t *testing.T) {
	const load, store, copyMemory = 0x29, 0x37, 0xfc
	address := func(n ...byte) []byte {
		return slices.Concat([]byte{opLocalGet, spLocal, opI64ExtendU, opI64Const}, n, []byte{opI64Add, opI32Wrap})
	}
	for name, c := range map[string]struct{ code, want []byte }{
		"a copy between slots": {
			code: slices.Concat(address(8), address(16), []byte{load, 3, 120, store, 3, 4}),
			want: []byte{opLocalGet, spLocal, opLocalGet, spLocal, load, 3, 0x88, 1, store, 3, 12},
		},
		"a negative constant":    {code: append(address(0x78), load, 3, 0)},
		"the address as a value": {code: append(address(8), store, 3, 0)},
		"another kind of access": {code: append(address(8), opLocalGet, 2, opI32Const, 8, copyMemory, 10, 0, 0)},
	} {
		var got []byte
		for _, in := range withOffsets(decode(c.code)) {
			got = append(got, in.raw...)
		}
		if c.want == nil {
			c.want = c.code
		}
		if !bytes.Equal(got, c.want) {
			t.Errorf("%s: got %x, want %x", name, got, c.want)
		}
	}
}

// linkedBy returns an empty module that names its language as Go's linker does.
func linkedBy(language, version string) []byte {
	body := append(appendSized(nil, []byte("producers")), 1)
	body = append(appendSized(body, []byte("language")), 1)
	body = appendSized(appendSized(body, []byte(language)), []byte(version))
	return (&module{[]*section{{customSection, body}}}).bytes()
}

func TestOtherInputIsRefused(t *testing.T) {
	for cause, input := range map[string][]byte{
		"not a WebAssembly module":          []byte("<html>"),
		"linked by something other than Go": linkedBy("Rust", knownToolchain),
		"skip this step":                    []byte(magic),
		"linked by go1.26.8":                linkedBy("Go", "go1.26.8"),
		"linked by " + knownToolchain + "0": linkedBy("Go", knownToolchain+"0"),
		"no function names":                 linkedBy("Go", knownToolchain),
	} {
		if _, err := rewrite(input, false); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error that says %q", err, cause)
		}
	}
}
