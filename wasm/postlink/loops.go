package main

import "slices"

// region is a basic block, or a loop, or a whole function. Within a region every
// branch goes forward to the head of a later part, or back to its own head.
type region struct {
	head *block
	// parts are in the order in which they are written. A basic block has none.
	parts []*region
}

// blocks returns the basic blocks of r, in order.
func (r *region) blocks() []*block {
	if r.parts == nil {
		return []*block{r.head}
	}
	var all []*block
	for _, part := range r.parts {
		all = append(all, part.blocks()...)
	}
	return all
}

// graph is the blocks that can be reached, in reverse postorder: only the
// branches that close a loop go backward in it.
type graph struct {
	order        []*block
	position     map[*block]int
	predecessors map[*block][]*block
	irreducible  bool
}

// nest returns the function as a region, or nil if a goto enters some loop in the middle.
func nest(f *function) *region {
	g := &graph{position: map[*block]int{}, predecessors: map[*block][]*block{}}
	for _, b := range f.recoveries {
		g.visit(b)
	}
	g.visit(f.blocks[0])
	slices.Reverse(g.order)
	for i, b := range g.order {
		g.position[b] = i
	}
	whole := &region{f.blocks[0], g.parts(g.order)}
	if g.irreducible || g.order[0] != whole.head {
		return nil
	}
	return whole
}

// visit takes a block's last branch last, which keeps Go's own fall-throughs.
func (g *graph) visit(b *block) {
	if _, seen := g.position[b]; seen {
		return
	}
	g.position[b] = 0
	for _, next := range b.successors() {
		g.predecessors[next] = append(g.predecessors[next], b)
		g.visit(next)
	}
	g.order = append(g.order, b)
}

// parts gathers each loop among the blocks at the place of its head.
func (g *graph) parts(blocks []*block) []*region {
	var parts []*region
	for len(blocks) > 0 {
		part := &region{head: blocks[0]}
		blocks = blocks[1:]
		if inside := g.loopOf(part.head); inside != nil {
			body := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return !inside[b] })
			blocks = slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return inside[b] })
			part.parts = append([]*region{{head: part.head}}, g.parts(body)...)
		}
		parts = append(parts, part)
	}
	return parts
}

// loopOf returns the blocks that lead back to head, or nil if none does.
func (g *graph) loopOf(head *block) map[*block]bool {
	pending := slices.DeleteFunc(slices.Clone(g.predecessors[head]), func(b *block) bool { return g.position[b] < g.position[head] })
	if len(pending) == 0 {
		return nil
	}
	inside := map[*block]bool{head: true}
	for i := 0; i < len(pending); i++ {
		if b := pending[i]; !inside[b] {
			inside[b], pending = true, append(pending, g.predecessors[b]...)
			g.irreducible = g.irreducible || g.position[b] < g.position[head]
		}
	}
	return inside
}
