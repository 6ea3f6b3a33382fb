# Fits with mgcv, by REML, for ../smoothing.mjs. It prints one JSON object of lists of numbers.
suppressMessages(library(mgcv))
args <- commandArgs(trailingOnly = TRUE)

read_rows <- function(path, names) {
  numbers <- readBin(path, "double", file.size(path) / 8)
  setNames(as.data.frame(matrix(numbers, ncol = length(names), byrow = TRUE)), names)
}

thin_plate <- function(rows, queries) {
  seconds <- system.time(fit <- gam(z ~ s(x, y, k = 200), data = rows, method = "REML"))[["elapsed"]]
  list(values = predict(fit, queries), seconds = seconds)
}

# Ramsay's horseshoe is mgcv's own, so this job makes the data too.
horseshoe <- function(seed, noise) {
  set.seed(seed)
  outline <- list(fs.boundary())
  within <- function(x, y) data.frame(x, y)[inSide(outline, x, y) & !is.na(fs.test(x, y)), ]
  rows <- within(runif(900, -1, 4), runif(900, -1, 1))
  rows$z <- fs.test(rows$x, rows$y) + rnorm(nrow(rows), sd = noise)
  queries <- do.call(within, expand.grid(x = seq(-1, 4, by = 0.05), y = seq(-0.99, 1, by = 0.04)))
  knots <- expand.grid(x = seq(-0.5, 3, by = 0.5), y = c(-0.6, -0.3, 0.3, 0.6))
  fit <- gam(z ~ s(x, y, k = 30, bs = "so", xt = list(bnd = outline)), knots = knots, data = rows, method = "REML")
  values <- predict(fit, queries)
  queries <- queries[!is.na(values), ]
  list(
    xy = t(rows[1:2]), z = rows$z, boundary = rbind(outline[[1]]$x, outline[[1]]$y),
    queries = t(queries), truth = fs.test(queries$x, queries$y), values = values[!is.na(values)]
  )
}

result <- if (args[1] == "horseshoe") {
  horseshoe(as.integer(args[2]), as.numeric(args[3]))
} else {
  thin_plate(read_rows(args[2], c("x", "y", "z")), read_rows(args[3], c("x", "y")))
}
members <- sapply(result, function(numbers) paste(sprintf("%.17g", numbers), collapse = ","))
cat("{", paste0('"', names(result), '":[', members, "]", collapse = ","), "}\n")
