# The peers' side of each race. Reads "NAME<tab>CSV" lines, and answers each with the seconds taken and the answer.
suppressMessages({
  library(spatstat)
  library(fastcluster)
})
set.seed(1)

in_square <- function(points) ppp(points$x, points$y, c(0, 1), c(0, 1))

band_of <- function(points, estimator, correction, greatest) {
  band <- envelope(in_square(points), estimator, correction = correction, r = greatest * (0:128) / 128, nsim = 999,
                   fix.n = TRUE, use.theory = FALSE, verbose = FALSE)
  c(band$obs[-1], band$mmean[-1])
}

tree_band_of <- function(points, simulations) {
  heights <- function(coordinates) rev(hclust.vector(coordinates, method = "single")$height)
  simulated <- replicate(simulations, heights(matrix(runif(2 * nrow(points)), ncol = 2)))
  c(heights(as.matrix(points)), rowMeans(simulated))
}

races <- list(
  K = function(points) band_of(points, Kest, "isotropic", 0.25),
  G = function(points) band_of(points, Gest, "none", 0.05),
  ag = function(points) tree_band_of(points, 999),
  `ag-large` = function(points) tree_band_of(points, 199),
  thomas = function(points) {
    fit <- kppm(in_square(points), clusters = "Thomas", method = "palm", rmax = 0.25, weightfun = function(d) d <= 0.25)
    c(fit$clustpar[["kappa"]], fit$clustpar[["scale"]])
  },
  metropolis = function(points) {
    # spatstat's potential is 4 epsilon ((s/r)^12 - (s/r)^6): this is alpha = 1 with sigma = 1.
    model <- rmhmodel(cif = "lennard", par = list(beta = 1, sigma = 1, epsilon = 0.25), w = square(100))
    pattern <- rmh(model, start = list(n.start = 500), control = list(p = 1, nrep = 1e6, periodic = TRUE, expand = 1),
                   verbose = FALSE)
    c(pattern$x, pattern$y)
  }
)

cat(sprintf("R %s, spatstat %s, fastcluster %s\n", getRversion(), packageVersion("spatstat"), packageVersion("fastcluster")))
requests <- file("stdin", "r")
while (length(line <- readLines(requests, 1)) > 0) {
  request <- strsplit(line, "\t")[[1]]
  points <- if (length(request) > 1) read.csv(request[2])
  seconds <- system.time(answer <- races[[request[1]]](points))[["elapsed"]]
  cat(sprintf("%.17g", c(seconds, answer)), "\n")
}
