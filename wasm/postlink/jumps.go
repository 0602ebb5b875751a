package main

import (
	"maps"
	"slices"
)

// withDirectJumps returns a function's body with a wasm loop for each of its
// loops and a plain branch for each jump. It returns any other as it is.
//
// A resumed function still switches on pc, once for the whole body and once for
// each loop around the place that it is bound for. Those loops clear pc when
// they turn, so that they do not go there again.
func withDirectJumps(body []byte, names map[int]string) []byte {
	f := parseFunction(body, names)
	if f == nil {
		return body
	}
	whole := nest(f)
	if whole == nil {
		return body
	}
	w := &writer{out: slices.Clone(f.prologue), targets: map[*block]bool{}}
	blocks := whole.blocks()
	for i, b := range blocks {
		b.code = withBrIf(withOffsets(b.code))
		if i+1 < len(blocks) {
			b.code = fallingInto(blocks[i+1], b.code)
		}
		for _, in := range b.code {
			if in.target != nil && !slices.Contains(blocks[:i+1], in.target) {
				w.targets[in.target] = true
			}
		}
	}
	w.region(whole)
	return append(w.out, opUnreachable, opEnd) // the last part may be a loop that never ends
}

// withBrIf turns each "if br end" into br_if.
func withBrIf(code []instruction) []instruction {
	for i := 0; i+2 < len(code); i++ {
		if br := code[i+1]; code[i].op == opIf && br.op == opBr && br.target != nil && code[i+2].op == opEnd {
			code = slices.Replace(code, i, i+3, instruction{op: opBrIf, target: br.target})
		}
	}
	return code
}

// fallingInto drops a last branch to next, or one before it by turning its test round.
func fallingInto(next *block, code []instruction) []instruction {
	last := len(code) - 1
	switch {
	case code[last].target == next:
		return code[:last]
	case code[last].target != nil && last > 0 && code[last-1].target == next:
		return append(code[:last-1], plain(opI32Eqz), instruction{op: opBrIf, target: code[last].target})
	}
	return code
}

// label is an open wasm block, loop or if.
type label struct {
	// to is the block that a branch to it reaches, if any.
	to *block
	// switches is set on a loop that switches on pc.
	switches bool
}

type writer struct {
	out    []byte
	labels []label
	// targets are the blocks that a branch goes forward to.
	targets map[*block]bool
}

func (w *writer) open(op byte, l label) {
	w.out, w.labels = append(w.out, op, noResult), append(w.labels, l)
}

func (w *writer) close() {
	w.out, w.labels = append(w.out, opEnd), w.labels[:len(w.labels)-1]
}

// find returns the innermost label for b, and its depth.
func (w *writer) find(b *block) (label, int) {
	for depth := 0; ; depth++ {
		if l := w.labels[len(w.labels)-1-depth]; l.to == b {
			return l, depth
		}
	}
}

// region opens a block for each part that is branched to, and closes it where that part starts.
func (w *writer) region(r *region) {
	entries := r.entries()
	labelled := map[*block]bool{}
	for _, head := range entries {
		labelled[head] = true
	}
	for _, part := range slices.Backward(r.parts[1:]) {
		if labelled[part.head] = labelled[part.head] || w.targets[part.head]; labelled[part.head] {
			w.open(opBlock, label{to: part.head})
		}
	}
	w.resume(entries)
	for _, part := range r.parts {
		if labelled[part.head] {
			w.close()
		}
		if part.parts == nil {
			w.block(part.head)
			continue
		}
		w.open(opLoop, label{to: part.head, switches: len(part.entries()) > 0})
		w.region(part)
		w.close()
	}
}

// entries returns, for each pc at which r may be resumed, the head of the part that holds it.
// Those in the first part need no branch.
func (r *region) entries() map[int]*block {
	entries := map[int]*block{}
	for _, part := range r.parts[1:] {
		for _, b := range part.blocks() {
			for _, pc := range b.pcs {
				if b.resumed {
					entries[pc] = part.head
				}
			}
		}
	}
	return entries
}

// resume writes the switch on pc. Any pc that is not among the entries falls through.
func (w *writer) resume(entries map[int]*block) {
	if len(entries) == 0 {
		return
	}
	pcs := slices.Sorted(maps.Keys(entries))
	first, last := pcs[0], pcs[len(pcs)-1]
	w.out = append(w.out, opLocalGet, pcLocal)
	w.open(opIf, label{})
	w.out = append(appendConst(append(w.out, opLocalGet, pcLocal), first), opI32Sub)
	w.out = appendNumber(append(w.out, opBrTable), last+1-first)
	for pc := first; pc <= last+1; pc++ {
		_, depth := w.find(entries[pc])
		w.out = appendNumber(w.out, depth)
	}
	w.close()
}

func (w *writer) block(b *block) {
	for _, in := range b.code {
		switch {
		case in.target != nil:
			w.branch(in)
			continue
		case in.op == opBlock, in.op == opLoop, in.op == opIf:
			w.labels = append(w.labels, label{})
		case in.op == opEnd:
			w.labels = w.labels[:len(w.labels)-1]
		case in.op == opCallIndirect:
			w.clearPC() // Go keeps the callee there for a moment
		}
		w.out = append(w.out, in.raw...)
	}
}

func (w *writer) branch(in instruction) {
	// Every call is followed by a branch out of the function. A return is longer, but it is the same
	// bytes everywhere, so it compresses far better than the branch's depth does.
	if in.target == unwind && in.op == opBrIf {
		w.out = append(appendConst(append(w.out, opIf, noResult), 1), opReturn, opEnd)
		return
	}
	if in.target == unwind {
		w.out = append(appendConst(w.out, 1), opReturn)
		return
	}
	l, depth := w.find(in.target)
	if l.switches {
		w.clearPC()
	}
	w.out = appendNumber(append(w.out, in.op), depth)
}

func (w *writer) clearPC() { w.out = append(appendConst(w.out, 0), opLocalSet, pcLocal) }
