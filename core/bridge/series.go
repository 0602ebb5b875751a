package bridge

var seriesMethods = map[string]method{}
