package bridge

var forecastMethods = map[string]method{}
