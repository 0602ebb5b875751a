package main

import "fmt"

// The opcodes that the passes read or write.
const (
	opUnreachable  = 0x00
	opNop          = 0x01
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opGlobalGet    = 0x23
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF32Const     = 0x43
	opF64Const     = 0x44
	opI32Eqz       = 0x45
	opI32Sub       = 0x6b
	opI64Add       = 0x7c
	opI32Wrap      = 0xa7
	opI64ExtendU   = 0xad

	// noResult is the type of a block that leaves nothing on the stack.
	noResult = 0x40
)

func isLoad(op byte) bool { return 0x28 <= op && op <= 0x35 }

func isStore(op byte) bool { return 0x36 <= op && op <= 0x3e }

type instruction struct {
	op byte
	// operand is the first one, if it is a number.
	operand int
	// raw is the whole encoding.
	raw []byte
	// target is set on a br or br_if that leaves its basic block, and replaces raw.
	target *block
}

func (in instruction) is(op byte, operand int) bool { return in.op == op && in.operand == operand }

// plain returns an instruction that has no operand.
func plain(op byte) instruction { return instruction{op: op, raw: []byte{op}} }

// decode splits code into instructions. It knows those that Go writes, and panics on any other.
func decode(r reader) []instruction {
	var code []instruction
	for len(r) > 0 {
		start := r
		in := instruction{op: r.take(1)[0]}
		in.operand = r.operands(in.op)
		in.raw = start[:len(start)-len(r)]
		code = append(code, in)
	}
	return code
}

// operands reads those of op and returns the first, if it is a number.
func (r *reader) operands(op byte) (first int) {
	switch {
	case op <= opNop, op == 0x05, op == opEnd, op == opReturn, op == 0x1a, op == 0x1b, 0x45 <= op && op <= 0xc4:
		// else, drop, select and arithmetic have none
	case op <= opIf, op == opBr, op == opBrIf, op == opCall, opLocalGet <= op && op <= 0x24, 0x3f <= op && op <= opI64Const:
		first = r.number() // also variables, memory.size, memory.grow and integer constants
	case op == opCallIndirect, isLoad(op), isStore(op):
		r.skipNumbers(2)
	case op == opBrTable:
		r.skipNumbers(r.number() + 1)
	case op == opF32Const:
		r.take(4)
	case op == opF64Const:
		r.take(8)
	case op == 0xfc: // of these, only memory.copy and memory.fill have any
		r.take(map[int]int{10: 2, 11: 1}[r.number()])
	case op == 0xfd:
		r.vectorOperands(r.number())
	default:
		panic(fmt.Sprintf("unknown opcode %#x", op))
	}
	return first
}

func (r *reader) vectorOperands(op int) {
	switch {
	case op <= 0x0b, op == 0x5c, op == 0x5d: // loads and stores
		r.skipNumbers(2)
	case op <= 0x0d: // const and shuffle
		r.take(16)
	case 0x15 <= op && op <= 0x22: // a lane
		r.take(1)
	case 0x54 <= op && op <= 0x5b: // a lane to or from memory
		r.skipNumbers(3)
	}
}

func (r *reader) skipNumbers(n int) {
	for range n {
		r.number()
	}
}
