# deSolve with minpack.lm on one system of systems.ts.
# Arguments: the name, the two tolerances and the starts. Standard input: t and the two measured columns.
suppressMessages({
  library(deSolve)
  library(minpack.lm)
})
args <- commandArgs(trailingOnly = TRUE)
numbers <- as.numeric(args[-1])
data <- as.matrix(read.table(file("stdin")))

system <- switch(args[1],
  gasoil = list(first = c(1, 0), gains = c(1, 1), rates = function(t, y, p) {
    list(c(-(p[1] + p[2]) * y[1]^2, p[1] * y[1]^2 - p[3] * y[2]))
  }),
  stiff = list(first = c(1, 0, 0), gains = c(1, 1e4), rates = function(t, y, p) {
    v <- c(p[1] * y[1], p[2] * y[2]^2, p[3] * y[2] * y[3])
    list(c(v[3] - v[1], v[1] - v[2] - v[3], v[2]))
  })
)
times <- unique(c(0, data[, 1]))
residuals <- function(p) {
  states <- lsoda(system$first, times, system$rates, p, rtol = numbers[1], atol = numbers[2])
  as.vector(states[match(data[, 1], times), 2:3] %*% diag(system$gains) - data[, 2:3])
}
elapsed <- numeric(5)
for (run in seq_along(elapsed)) {
  began <- Sys.time()
  fit <- nls.lm(numbers[-(1:2)], fn = residuals, control = nls.lm.control(epsfcn = 1e-10))
  elapsed[run] <- 1e3 * as.numeric(Sys.time() - began, units = "secs")
}
cat(sprintf("%.12g", c(median(elapsed), fit$par)))
