package bridge

var fileMethods = map[string]method{}
