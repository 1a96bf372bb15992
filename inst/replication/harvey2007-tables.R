# Tables 1 to 4 of Harvey, Leybourne and Xiao (2007): size and power at 5%.
#
#   Rscript harvey2007-tables.R [replicates [checkpoint folder]]
#
# The paper's 20,000 replicates make 4.9 million tests. To use several cores,
# set R_FUTURE_PLAN=multisession, or call future::plan() and source this file.

library(tarstar)
script_file <- function(name) {
  system.file("replication", name, package = "tarstar", mustWork = TRUE)
}
common <- new.env()
source(script_file("common.R"), common)

arguments <- commandArgs(trailingOnly = TRUE)
replicates <- if (length(arguments) > 0L) as.integer(arguments[[1L]]) else 20000
folder <- if (length(arguments) > 1L) arguments[[2L]]

# The printed rejection rates, in per cent. `delta` is the paper's lambda too.
printed <- read.csv(script_file("harvey2007-printed.csv"))
tests <- c("W_lambda", "W_P", "W_star", "W0", "W1")

# Each replicate draws 300 values, starting from zero. Its first half serves for
# T = 150, and its running sum for the I(1) panel.

draw_arma <- function(cell) {
  e <- rnorm(300L)
  path <- e - cell$psi * c(0, e[-300L])
  rho <- cell$rho
  for (t in 2:300) path[[t]] <- rho * path[[t - 1L]] + path[[t]]
  path
}

# A generator of v[t] = slope * v[t-1] + e[t]. The slope is written into the
# loop, because calling a function at each step would triple its time.
nonlinear_ar <- function(slope) {
  eval(bquote(function(cell) {
    phi <- cell$phi
    delta <- cell$delta
    theta <- cell$theta
    path <- rnorm(300L)
    v <- 0
    for (t in seq_along(path)) {
      v <- .(substitute(slope)) * v + path[[t]]
      path[[t]] <- v
    }
    path
  }), globalenv())
}

# The p-values of `tests`; that of W* is the one for 5%.
p_values <- function(y, order = NULL) {
  hlx_test(y, order = order)$table$p.value[c(1L, 4L, 6L, 2L, 3L)]
}

# Tells mc_study() that these are p-values, and of which test and panel.
p_names <- function(panels) {
  paste(rep(paste0("p_", tests), length(panels)), rep(panels, each = 5L))
}
size_names <- p_names(c(150, 300))
power_names <- p_names(c("0 150", "0 300", "1 150", "1 300"))

search_lags <- function(y) {
  setNames(c(p_values(y[1:150]), p_values(y)), size_names)
}

# The power tables take the lags as known, with none in the levels regression.
fix_lags <- function(v) {
  y <- cumsum(v)
  integrated <- c(levels = 0, differences = 1, unit_root = 1, hybrid = 1)
  p <- c(
    p_values(v[1:150], 0), p_values(v, 0),
    p_values(y[1:150], integrated), p_values(y, integrated)
  )
  setNames(p, power_names)
}

# Runs one table. `settings` are the columns that define a process.
replicate_table <- function(number, settings, generate, analyse) {
  paper <- printed[printed$table == number, ]
  paper <- paper[!vapply(paper, anyNA, NA)]
  study <- mc_study(
    unique(paper[settings]), generate, analyse, replicates, seed = number,
    checkpoint = if (!is.null(folder)) file.path(folder, number)
  )
  stopifnot(nrow(study$failures) == 0L)
  ours <- tidy(study)
  ours$outcome <- ours$test
  ours$simulated <- ours$rejection

  panel <- intersect(c("integration", "n"), names(paper))
  cells <- data.frame(
    paper[c(settings, panel)], test = rep(tests, each = nrow(paper)),
    printed = unlist(paper[tests]) / 100, row.names = NULL
  )
  cells$outcome <- paste0("p_", do.call(paste, cells[c("test", panel)]))
  cells <- merge(cells, ours[c(settings, "outcome", "simulated")])
  stopifnot(nrow(cells) == length(tests) * nrow(paper))
  cells$outcome <- NULL
  compared <- common$compare_cells(cells, replicates, 20000, unit = 0.001)
  common$report_cells(compared, paste("Table", number))
  cat("Cells that agree, by test:\n")
  print(tapply(compared$agrees, compared$test, sum)[tests])
  invisible(compared)
}

smooth <- c("phi", "delta", "theta")
results <- list(
  replicate_table(1, c("rho", "psi"), draw_arma, search_lags),
  replicate_table(
    2, smooth, nonlinear_ar(phi + delta * (2 / (1 + exp(-theta * v)) - 1)),
    fix_lags
  ),
  replicate_table(
    3, smooth, nonlinear_ar(phi + delta * (1 - exp(-theta * v^2))), fix_lags
  ),
  replicate_table(
    4, c("phi", "delta"), nonlinear_ar(if (v <= 0) phi else delta), fix_lags
  )
)
