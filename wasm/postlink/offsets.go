package main

// Go works out the address of every argument and result in 64 bits:
//
//	local.get sp; i64.extend_i32_u; i64.const n; i64.add; i32.wrap_i64
//
// That is a tenth of all its code. A load or a store has an offset of its own,
// so n can move there.

import "slices"

// spLocal is the local that holds the stack pointer.
const spLocal = 1

// withOffsets returns code with each such address folded into the access that uses it.
func withOffsets(code []instruction) []instruction {
	folded := make([]instruction, 0, len(code))
	for i := 0; i < len(code); i++ {
		folded = append(folded, code[i])
		if !code[i].is(opLocalGet, spLocal) || !startsWith(code[i+1:], opI64ExtendU, opI64Const, opI64Add, opI32Wrap) {
			continue
		}
		constant := code[i+2]
		negative := constant.raw[len(constant.raw)-1]&0x40 != 0
		if access := accessOf(code[i+5:]); access != nil && !negative {
			r := reader(access.raw[1:])
			alignment, offset := r.number(), r.number()
			access.raw = appendNumber(appendNumber([]byte{access.op}, alignment), offset+constant.operand)
			i += 4
		}
	}
	return folded
}

func startsWith(code []instruction, ops ...byte) bool {
	return slices.EqualFunc(code[:min(len(code), len(ops))], ops, func(in instruction, op byte) bool { return in.op == op })
}

// accessOf returns the load or store whose address is on top of the stack as
// code starts, or nil if anything but the simplest instructions comes before it.
func accessOf(code []instruction) *instruction {
	above := 0 // the values on top of the address
	for i, in := range code {
		switch {
		case isLoad(in.op) && above == 0, isStore(in.op) && above == 1:
			return &code[i]
		case in.op == opLocalGet, opI32Const <= in.op && in.op <= opF64Const:
			above++
		case (isLoad(in.op) || in.op == opI32Wrap || in.op == opI64ExtendU) && above > 0:
		case in.op == opI64Add && above > 1:
			above--
		default:
			return nil
		}
	}
	return nil
}
