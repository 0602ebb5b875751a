package main

// Go's linker cuts a module's data at every run of eight zeros, into tens of
// thousands of segments. Their headers compress far worse than the zeros do, and
// each is a separate copy when a worker starts, so this joins them again.

// longestGap is the longest run of zeros within a segment.
const longestGap = 256

// memoryOf returns the memory that a data section fills.
func memoryOf(data reader) []byte {
	var memory []byte
	for range data.number() {
		data.take(2) // memory 0, i32.const
		start := data.number()
		data.take(1) // end
		content := data.sized()
		memory = append(memory, make([]byte, max(0, start+len(content)-len(memory)))...)
		copy(memory[start:], content)
	}
	return memory
}

// segmentsOf is the inverse of memoryOf.
func segmentsOf(memory []byte) []byte {
	var spans [][2]int
	for at, b := range memory {
		if b == 0 {
			continue
		}
		if len(spans) == 0 || at-spans[len(spans)-1][1] > longestGap {
			spans = append(spans, [2]int{at})
		}
		spans[len(spans)-1][1] = at + 1
	}
	data := appendNumber(nil, len(spans))
	for _, span := range spans {
		data = append(appendConst(append(data, 0), span[0]), opEnd)
		data = appendSized(data, memory[span[0]:span[1]])
	}
	return data
}
