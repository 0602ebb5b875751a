# Prints, as JSON, real series that come with R and R's results on them. series.mjs reads it.
suppressMessages({
  library(forecast)
  library(jsonlite)
})

series <- list(
  AirPassengers = log(AirPassengers), co2 = co2, nottem = nottem, USAccDeaths = USAccDeaths, ldeaths = ldeaths,
  UKDriverDeaths = UKDriverDeaths, front = Seatbelts[, "front"], kms = Seatbelts[, "kms"],
  PetrolPrice = Seatbelts[, "PetrolPrice"], UKgas = log(UKgas), JohnsonJohnson = log(JohnsonJohnson),
  austres = austres, presidents = presidents, wineind = wineind, woolyrnq = woolyrnq, gas = log(gas),
  Nile = Nile, LakeHuron = LakeHuron, lynx = log(lynx), sunspot.year = sunspot.year, nhtemp = nhtemp,
  WWWusage = WWWusage, BJsales = BJsales, lh = lh, discoveries = discoveries, airmiles = log(airmiles),
  treering = ts(tail(treering, 1000)), gold = gold, DAX = ts(log(EuStockMarkets[, "DAX"])),
  temperature = ts(airquality$Temp), ozone = ts(airquality$Ozone), beaver = ts(beaver1$temp)
)
whole <- Filter(function(y) !anyNA(y), series)
seasonal <- Filter(function(y) frequency(y) > 1, whole)
input <- function(y, ...) list(y = as.numeric(y), period = frequency(y), ...)
each <- function(items, run) unlist(lapply(names(items), function(name) run(items[[name]], name)), recursive = FALSE)

correlations <- each(series, function(y, name) {
  y <- ts(as.numeric(y[min(which(!is.na(y))):max(which(!is.na(y)))]))
  list(input(y,
    acf = c(acf(y, 20, plot = FALSE, na.action = na.pass)$acf),
    pacf = c(pacf(y, 20, plot = FALSE, na.action = na.pass)$acf)
  ))
})

# Whether every robustness weight of R's stl follows from the median remainder. On
# series of even length its scale is sometimes not the median, even five times that.
follows_median <- function(y, window) {
  if (window == "periodic") window <- 10 * length(y) + 1
  all(vapply(0:14, function(pass) {
    size <- abs(stl(y, window, inner = 1, outer = pass)$time.series[, "remainder"])
    weights <- stl(y, window, inner = 1, outer = pass + 1)$weights
    max(abs(weights - pmax(1 - (size / (6 * median(size)))^2, 0)^2)) < 1e-5
  }, TRUE))
}

decompositions <- each(seasonal, function(y, name) {
  settings <- expand.grid(window = c("7", "11", "35", "periodic"), robust = c(FALSE, TRUE), stringsAsFactors = FALSE)
  lapply(seq_len(nrow(settings)), function(i) {
    window <- type.convert(settings$window[i], as.is = TRUE)
    parts <- stl(y, window, robust = settings$robust[i])$time.series
    input(y,
      name = name, options = list(seasonalWindow = window, robust = settings$robust[i]),
      sound = !settings$robust[i] || follows_median(y, window),
      trend = c(parts[, "trend"]), seasonal = list(c(parts[, "seasonal"]))
    )
  })
})
parts <- mstl(taylor)
decompositions <- c(decompositions, list(list(
  y = c(taylor), period = c(48, 336), name = "taylor", options = list(robust = FALSE), sound = TRUE,
  trend = c(parts[, "Trend"]), seasonal = list(c(parts[, 3]), c(parts[, 4]))
)))

fixed <- each(series, function(y, name) {
  orders <- if (frequency(y) > 1) {
    list(c(0, 1, 1, 0, 1, 1), c(2, 0, 0, 1, 1, 0), c(1, 1, 1, 0, 1, 1), c(1, 0, 0, 1, 0, 0))
  } else {
    list(c(1, 0, 1, 0, 0, 0), c(2, 1, 0, 0, 0, 0), c(1, 1, 1, 0, 0, 0))
  }
  Filter(Negate(is.null), lapply(orders, function(o) {
    fit <- tryCatch(suppressWarnings(arima(y, o[1:3], o[4:6])), error = function(e) NULL)
    if (is.null(fit)) return(NULL)
    ahead <- predict(fit, 12)
    # Arima's correction for degrees of freedom, without the start-up residuals that it adds in.
    sd <- c(ahead$se) * sqrt(fit$nobs / (fit$nobs - length(fit$coef)))
    input(y, name = name, order = o[1:3], seasonal = o[4:6], mean = c(ahead$pred), sd = sd, logLikelihood = fit$loglik)
  }))
})

# Three origins per series, a horizon apart.
automatic <- each(series, function(y, name) {
  horizon <- if (frequency(y) > 1) max(frequency(y), 8) else min(10, length(y) %/% 8)
  lapply(length(y) - horizon * 1:3, function(origin) {
    fit <- suppressWarnings(auto.arima(ts(y[1:origin], frequency = frequency(y))))
    input(y, name = name, origin = origin, model = as.character(fit), mean = c(forecast(fit, horizon)$mean))
  })
})

tables <- list(volcano = volcano, states = scale(state.x77), arrests = as.matrix(USArrests), quakes = scale(quakes))
partitions <- each(tables, function(x, name) {
  tree <- hclust(dist(x), "ward.D2")
  lapply(c(2:12, 30), function(count) list(values = c(x), cells = nrow(x), count = count, labels = unname(cutree(tree, count)) - 1))
})

cat(toJSON(mget(c("correlations", "decompositions", "fixed", "automatic", "partitions")), digits = I(17), auto_unbox = TRUE, na = "null"))
