package main

// Go must be able to leave a function at any call and come back to it, to switch
// goroutines or to grow a stack. So it compiles every function as a switch in a
// loop, on a parameter that holds the place to go on from:
//
//	block               a branch here unwinds the stack
//	  loop              a jump sets pc and branches here
//	    block … block
//	      br_table pc
//	    end  basic block 0
//	    end  basic block 1 …
//	  end
//	end
//
// Every if and for goes through that switch, so a browser sees no loops to
// optimise and keeps few values in registers. This file recovers the basic
// blocks, loops.go nests them, and jumps.go writes them with direct branches.

import (
	"slices"
	"strings"
)

// pcLocal is the parameter that holds the place to go on from: 0 in a plain call.
const pcLocal = 0

// block is a basic block. Its code ends in a branch, a return or a trap.
type block struct {
	code []instruction
	// pcs are the values of the parameter that stand for it.
	pcs []int
	// resumed is set if the function may be entered here, other than at its start.
	resumed bool
}

// unwind is the target of the branches that unwind the stack.
var unwind = &block{}

// function is a body in basic blocks, the first of which is its start.
type function struct {
	// prologue declares the locals and loads the stack pointer.
	prologue []byte
	blocks   []*block
	// recoveries are the blocks where a recovered panic goes on. No branch need lead to them.
	recoveries []*block
}

// parseFunction returns nil if body has no switch, as some of the runtime's assembly has not.
func parseFunction(body []byte, names map[int]string) *function {
	r := reader(body)
	r.skipNumbers(2 * r.number())
	code := decode(r)
	at := slices.IndexFunc(code, func(in instruction) bool { return in.op == opBrTable })
	if at < 4 || !code[0].is(opGlobalGet, 0) || !code[at-1].is(opLocalGet, pcLocal) {
		return nil
	}
	f := &function{prologue: body[:len(body)-len(r)+len(code[0].raw)+len(code[1].raw)]}
	table := reader(code[at].raw[1:])
	for pc := range table.number() + 1 {
		index := table.number()
		for len(f.blocks) <= index {
			f.blocks = append(f.blocks, &block{})
		}
		f.blocks[index].pcs = append(f.blocks[index].pcs, pc)
	}

	looped := slices.ContainsFunc(code[:at], func(in instruction) bool { return in.op == opLoop })
	code = code[at+2:]
	for i, b := range f.blocks {
		loop := -1
		if looped {
			loop = len(f.blocks) - 1 - i
		}
		code = f.fill(b, code, loop)
		f.finish(i, names)
	}
	return f
}

// fill moves the instructions up to the next unmatched end into b, and returns
// those after it. loop is the depth of the switch's loop, or -1.
func (f *function) fill(b *block, code []instruction, loop int) []instruction {
	for depth := 0; ; code = code[1:] {
		in := code[0]
		switch in.op {
		case opNop:
			continue
		case opBlock, opLoop, opIf:
			depth++
		case opEnd:
			if depth--; depth < 0 {
				return code[1:]
			}
		case opBr, opBrIf:
			if in.operand < depth {
				break
			}
			in.target = unwind
			if in.operand-depth == loop { // after i32.const and local.set pc
				last := len(b.code) - 2
				b.code, in.target = b.code[:last], f.blockAt(b.code[last].operand)
			}
		}
		b.code = append(b.code, in)
	}
}

func (f *function) blockAt(pc int) *block {
	return f.blocks[slices.IndexFunc(f.blocks, func(b *block) bool { return slices.Contains(b.pcs, pc) })]
}

// finish gives block i its last instruction, and notes where its call comes back to.
func (f *function) finish(i int, names map[int]string) {
	b, next := f.blocks[i], f.blocks[min(i+1, len(f.blocks)-1)]
	var last instruction
	if len(b.code) > 0 {
		last = b.code[len(b.code)-1]
	}
	if last.target == unwind {
		// A call is followed by two instructions that reload the stack pointer, and this one.
		call, callee := len(b.code)-4, ""
		if b.code[call].op == opCall {
			callee = names[b.code[call].operand]
		}
		if neverReturns(callee) {
			b.code = append(b.code[:call+1], plain(opReturn)) // if it does, it is unwinding
			return
		}
		if callee == "runtime.deferreturn" {
			b.resumed, f.recoveries = true, append(f.recoveries, b)
		}
		next.resumed = true
	}
	switch {
	case last.raw != nil && (last.op == opBr || last.op == opReturn || last.op == opUnreachable):
	case next == b:
		b.code = append(b.code, plain(opUnreachable))
	default:
		b.code = append(b.code, instruction{op: opBr, target: next})
	}
}

// neverReturns knows the panics that the compiler calls. It lays the next block
// straight after such a call, and nothing else tells that from falling through.
func neverReturns(name string) bool {
	return name == "runtime.gopanic" || name == "runtime.panicdivide" || name == "runtime.panicshift" ||
		strings.HasPrefix(name, "runtime.goPanic")
}

// successors returns the blocks that b branches to, in the order of its branches.
func (b *block) successors() []*block {
	var targets []*block
	for _, in := range b.code {
		if in.target != nil && in.target != unwind {
			targets = append(targets, in.target)
		}
	}
	return targets
}
