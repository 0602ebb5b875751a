package bridge

var spatialMethods = map[string]method{}
