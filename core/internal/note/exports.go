package note

// StoredForecast says that a file which was opened as a cube holds a forecast.
const StoredForecast Code = "stored-forecast"
