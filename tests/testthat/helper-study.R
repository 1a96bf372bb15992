# A quick study, in which some replicates fail and some warn.
toy_design <- expand.grid(shift = c(0, 0.5), n = c(10, 20))

toy_generate <- function(cell) rnorm(cell$n, cell$shift)

toy_analyse <- function(y) {
  if (y[[1]] > 2) stop("an {outlier}")
  if (y[[2]] > 2) warning("a large value")
  z <- mean(y) * sqrt(length(y))
  c(z = z, p_z = 2 * pnorm(-abs(z)))
}

toy_study <- function(..., replicates = 50, seed = 1, analyse = toy_analyse) {
  mc_study(toy_design, toy_generate, analyse, replicates, seed, ...)
}

# A study whose replicates return given values, one vector for each cell.
scripted_study <- function(values, name = "p",
                           design = data.frame(case = seq_along(values))) {
  done <- 0L
  mc_study(design, function(cell) {
    done <<- done + 1L
    place <- arrayInd(done, c(length(values), length(values[[1]])))
    setNames(values[[place[1]]][[place[2]]], name)
  }, identity, length(values[[1]]), seed = 1)
}

local_globals <- function(..., env = parent.frame()) {
  values <- list(...)
  list2env(values, globalenv())
  withr::defer(rm(list = names(values), envir = globalenv()), env)
}

local_plan <- function(..., env = parent.frame()) {
  skip_if_not_installed("future")
  old <- future::plan(...)
  withr::defer(future::plan(old), env)
}

# New R processes can load only an installed package.
runs_from_source <- function() {
  exists(".__DEVTOOLS__", asNamespace("tarstar"))
}

# Two workers that talk to this process over loopback sockets. Returns their
# process ids.
local_cluster <- function(env = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("future")
  cluster <- if (runs_from_source()) {
    skip_on_os("windows")
    parallel::makeForkCluster(2L)
  } else {
    parallel::makePSOCKcluster(2L, master = "127.0.0.1")
  }
  withr::defer(for (k in 1:2) {
    tryCatch(
      parallel::stopCluster(cluster[k]),
      error = function(error) close(cluster[[k]]$con)
    )
  }, env)
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  local_plan(future::cluster, workers = cluster, env = env)
  unlist(parallel::clusterCall(cluster, Sys.getpid))
}
