package note

// StoredForecast says that a file which was opened as a cube holds a forecast.
var StoredForecast = define("stored-forecast", "This file holds a forecast, not observations. openForecast reads all its layers, and inspect lists them.")
