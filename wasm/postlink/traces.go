package main

// A fifth of a gzipped Go binary is there for stack traces alone: file names,
// line numbers, function names and the record of what was inlined. The linker has
// no flag to omit them and the worker shows no trace, so this blanks them. The
// runtime then takes each function for one that never had them, and a panic keeps
// its message. The layout is that of the runtime's pcHeader, _func and moduledata.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"slices"
)

// tableHeader is the magic number, two zeros, the size of the smallest instruction and that of a pointer.
const tableHeader = "\xf1\xff\xff\xff\x00\x00\x01\x08"

// Offsets in the header.
const (
	atFunctions = 8
	atNames     = 32
	atUnits     = 40
	atTables    = 56
	atRecords   = 64
)

// Offsets in a function's record, which ends with a word for each PCDATA and then each FUNCDATA.
const (
	atName          = 4
	atPCSP          = 16
	atPCFile        = 20
	atPCLine        = 24
	atPCDataCount   = 28
	atUnit          = 32
	atLine          = 36
	atFuncdataCount = 43
	atData          = 44
)

// Offsets in moduledata, which starts with pointers to the header and the names.
const (
	atBuckets     = 19 * 8
	atAllFuncdata = 43 * 8
)

const noFuncdata = 0xffffffff

var (
	pcdataForTraces   = []int{0, 2, 3} // UnsafePoint (for signals, which wasm lacks), InlTreeIndex, ArgLiveIndex
	funcdataForTraces = []int{3, 5, 6} // InlTree, ArgInfo, ArgLiveInfo

	errLayout = errors.New("this Go has another layout of its tables: compare traces.go with its runtime")
)

// words is memory that is read and written 32 bits at a time.
type words []byte

func (w words) get(at int) int { return int(binary.LittleEndian.Uint32(w[at:])) }

func (w words) set(at, value int) { binary.LittleEndian.PutUint32(w[at:], uint32(value)) }

// findOnce returns -1 unless w holds exactly one such sequence.
func (w words) findOnce(sequence []byte) int {
	if bytes.Count(w, sequence) != 1 {
		return -1
	}
	return bytes.Index(w, sequence)
}

// dropTraceTables edits a Go program's initial memory. Nothing outside the tables moves.
func dropTraceTables(memory words) error {
	header := memory.findOnce([]byte(tableHeader))
	if header < 0 {
		return errLayout
	}
	start := func(field int) int { return header + memory.get(header+field) }
	module := memory.findOnce(binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, uint64(header)), uint64(start(atNames))))
	if module < 0 {
		return errLayout
	}

	names := newKept(memory[start(atNames):start(atUnits)], nameLength)
	tables := newKept(memory[start(atTables):start(atRecords)], tableLength)
	needed, records := map[int]bool{}, memory[start(atRecords):]
	for i := range memory.get(header + atFunctions) {
		record := records[records.get(8*i+4):] // they follow an index of (entry, offset) pairs
		trimRecord(record, names, tables)
		trimFuncdata(record, needed)
	}
	blankUnneeded(memory[memory.get(module+atAllFuncdata):], needed)
	if !blankSpareBuckets(memory[memory.get(module+atBuckets):], memory.get(header+atFunctions)) {
		return errLayout
	}
	clear(memory[start(atNames):start(atRecords)]) // with the lists of files, which lie between
	copy(memory[start(atNames):], names.items)
	copy(memory[start(atTables):], tables.items)
	return nil
}

func trimRecord(record words, names, tables *kept) {
	keepIf := func(wanted bool, at int, from *kept) {
		offset := 0
		if wanted {
			offset = from.keep(record.get(at))
		}
		record.set(at, offset)
	}
	for _, at := range []int{atPCFile, atPCLine, atUnit, atLine} {
		record.set(at, 0)
	}
	// The runtime knows some functions of these two packages by name.
	name := names.all[record.get(atName):]
	keepIf(bytes.HasPrefix(name, []byte("runtime.")) || bytes.HasPrefix(name, []byte("reflect.")), atName, names)
	keepIf(true, atPCSP, tables)
	for i := range record.get(atPCDataCount) {
		keepIf(!slices.Contains(pcdataForTraces, i), atData+4*i, tables)
	}
}

// trimFuncdata notes in needed, by offset, whether any function still needs each item.
func trimFuncdata(record words, needed map[int]bool) {
	for i := range int(record[atFuncdataCount]) {
		at := atData + 4*(record.get(atPCDataCount)+i)
		offset, forTraces := record.get(at), slices.Contains(funcdataForTraces, i)
		if offset != noFuncdata {
			needed[offset] = needed[offset] || !forTraces
		}
		if forTraces {
			record.set(at, noFuncdata)
		}
	}
}

// blankUnneeded relies on the linker's writing only the items that some function
// names, end to end, so that each ends where the next starts.
func blankUnneeded(funcdata []byte, needed map[int]bool) {
	offsets := slices.Sorted(maps.Keys(needed))
	for i := 0; i+1 < len(offsets); i++ {
		if !needed[offsets[i]] {
			clear(funcdata[offsets[i]:offsets[i+1]])
		}
	}
}

// blankSpareBuckets clears over a megabyte of the index from addresses to functions.
// Each function has sixteen buckets there, and the runtime reads only the first.
// It reports whether the index is as expected.
func blankSpareBuckets(buckets words, functions int) bool {
	const bucketSize, perFunction = 20, 16
	for i := range functions - 1 {
		own := buckets[i*perFunction*bucketSize:][:perFunction*bucketSize]
		if own.get(0) != i {
			return false
		}
		clear(own[bucketSize:])
	}
	return true
}

// kept copies the items of all that are asked for, end to end. Functions share items, and offset 0 means none.
type kept struct {
	all, items []byte
	length     func(item []byte) int
	offsets    map[int]int
}

func newKept(all []byte, length func(item []byte) int) *kept {
	return &kept{all: all, items: []byte{0}, length: length, offsets: map[int]int{0: 0}}
}

// keep returns the item's new offset.
func (k *kept) keep(offset int) int {
	if _, known := k.offsets[offset]; !known {
		item := k.all[offset:]
		k.offsets[offset], k.items = len(k.items), append(k.items, item[:k.length(item)]...)
	}
	return k.offsets[offset]
}

func nameLength(name []byte) int { return bytes.IndexByte(name, 0) + 1 }

// tableLength measures one or more pairs of numbers, and the zero after them.
func tableLength(table []byte) int {
	r := reader(table)
	for r.skipNumbers(2); r[0] != 0; {
		r.skipNumbers(2)
	}
	return len(table) - len(r) + 1
}
