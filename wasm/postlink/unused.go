package main

import (
	"maps"
	"regexp"
	"slices"
)

// The linker keeps code that this module cannot run, since a flag or an interface might call for it.
// That is the runtime's execution tracer and its debugging aids, which nothing can turn on, and the
// text forms of time.Time. The core has calendars of its own, and depguard keeps package time out of it.
var (
	unused = regexp.MustCompile(`^runtime\.(` +
		`traceLocker\.[A-Z]|traceLocker\.e|trace(Event)?Writer\.|__trace|traceAdvance|traceReadCPU|traceStack$|traceSyncBatch|makeTraceFrame|dump(Stacks|Types)Rec|` +
		`__profBuf_|schedtrace|checkFinalizersAndCleanups|(set|run|start|end)Checkmark|doRecordGoroutineProfile|findGoroutineLeaks|` +
		`__hexdumper_|hexdump|tracebackHexdump|gcDumpObject|printAncestor|print(One)?CgoTraceback|__synctestBubble_|(set|get|clear)CleanupContext)|` +
		`^time\.((Time|__Time_)\.(GoString|String|Marshal|Unmarshal|[aA]ppend|Format)|[pP]arse|nextStdChunk|appendInt|appendNano|quote|tzset|tzruleTime)`)

	// trap is a body with no locals and the one instruction "unreachable".
	trap = []byte{0x00, 0x00, 0x0b}
)

// withoutUnused returns a code section in which those functions trap.
func withoutUnused(code reader, names map[int]string) []byte {
	index := slices.Min(slices.Collect(maps.Keys(names))) - 1 // imports come first, and have no names
	return eachFunction(code, func(body []byte) []byte {
		if index++; unused.MatchString(names[index]) {
			return trap
		}
		return body
	})
}
