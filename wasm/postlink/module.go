package main

// This file reads and writes the binary format, down to sections and function bodies.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

const magic = "\x00asm\x01\x00\x00\x00"

const (
	customSection    = 0
	codeSection      = 10
	dataSection      = 11
	dataCountSection = 12
)

type section struct {
	id   int
	body []byte
}

type module struct{ sections []*section }

func parseModule(wasm []byte) (*module, error) {
	r, ok := bytes.CutPrefix(wasm, []byte(magic))
	if !ok {
		return nil, errors.New("the input is not a WebAssembly module")
	}
	m := &module{}
	for r := reader(r); len(r) > 0; {
		m.sections = append(m.sections, &section{r.number(), r.sized()})
	}
	return m, nil
}

func (m *module) find(id int) *section {
	return m.sections[slices.IndexFunc(m.sections, func(s *section) bool { return s.id == id })]
}

func (m *module) drop(id int) {
	m.sections = slices.DeleteFunc(m.sections, func(s *section) bool { return s.id == id })
}

func (m *module) bytes() []byte {
	wasm := []byte(magic)
	for _, s := range m.sections {
		wasm = appendSized(appendNumber(wasm, s.id), s.body)
	}
	return wasm
}

// custom returns the contents of the custom section of that name, or nil.
func (m *module) custom(name string) reader {
	for _, s := range m.sections {
		if r := reader(s.body); s.id == customSection && string(r.sized()) == name {
			return r
		}
	}
	return nil
}

// toolchain returns the version of Go that the "producers" section names, or "".
func (m *module) toolchain() string {
	r := m.custom("producers")
	if len(r) == 0 {
		return ""
	}
	for range r.number() {
		field := string(r.sized())
		for range r.number() {
			if name, version := string(r.sized()), string(r.sized()); field == "language" && name == "Go" {
				return version
			}
		}
	}
	return ""
}

// functionNames returns the names by function index, or nil if the module has none.
func (m *module) functionNames() map[int]string {
	const ofFunctions = 1
	r := m.custom("name")
	if len(r) == 0 || r.number() != ofFunctions {
		return nil
	}
	r = r.sized()
	names := map[int]string{}
	for range r.number() {
		index := r.number()
		names[index] = string(r.sized())
	}
	return names
}

// eachFunction returns a code section with every body changed.
func eachFunction(code reader, change func(body []byte) []byte) []byte {
	count := code.number()
	changed := appendNumber(nil, count)
	for range count {
		changed = appendSized(changed, change(code.sized()))
	}
	return changed
}

// reader is the bytes that are yet to be read. It panics if they run out.
type reader []byte

func (r *reader) take(n int) []byte {
	taken := (*r)[:n:n]
	*r = (*r)[n:]
	return taken
}

// number reads a LEB128 number. A negative one comes out as some other.
func (r *reader) number() int {
	n := 0
	for shift := 0; ; shift += 7 {
		b := r.take(1)[0]
		if n |= int(b&0x7f) << shift; b < 0x80 {
			return n
		}
	}
}

// sized reads a length and that many bytes.
func (r *reader) sized() []byte { return r.take(r.number()) }

func appendNumber(dst []byte, n int) []byte { return binary.AppendUvarint(dst, uint64(n)) }

func appendSized(dst, body []byte) []byte { return append(appendNumber(dst, len(body)), body...) }

// appendConst appends i32.const n, for n ≥ 0. Its operand is signed, so bit 6 of the last byte stays clear.
func appendConst(dst []byte, n int) []byte {
	dst = append(dst, opI32Const)
	for ; n >= 0x40; n >>= 7 {
		dst = append(dst, byte(n)|0x80)
	}
	return append(dst, byte(n))
}
