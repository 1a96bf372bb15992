# ggplot2 versions of the plots of fits and tests. ggplot2 is only suggested, so
# the methods are registered when it is loaded.

#' Plots with ggplot2
#'
#' Where ggplot2 is installed, `autoplot()` gives the main view of each result
#' as a `ggplot`, to which layers and themes can be added. `plot()` needs no
#' other package, and often has more panels.
#'
#' | Result | What is drawn |
#' |---|---|
#' | A fit | The series by regime, the fit, or the residuals. |
#' | A test | Each row's p-value, or the null distributions. |
#' | [diagnose()] | The residual autocorrelations, with their 95% band. |
#' | [bayes_compare()] | The posterior probabilities. |
#' | [skeleton()] | The paths without noise. |
#' | `confint(fit, "threshold")` | The likelihood ratio's profile. |
#' | A forecast | The forecast package's fan chart. |
#' | [impulse_response()] | The responses, with their bands. |
#' | [backtest()] | RMSE, MAE and CRPS by horizon. |
#' | [mc_study()] | The rejection rates, or the mean statistics. |
#'
#' @param object A result.
#' @param which For a fit, `"regimes"`, `"fitted"` or `"residuals"`; by default
#'   the first if it has several regimes, and else the second. For a test,
#'   `"p.value"`, or `"density"` if it has simulated rows.
#' @param ... Not used.
#' @return A `ggplot`.
#' @examples
#' if (requireNamespace("ggplot2", quietly = TRUE)) {
#'   ggplot2::autoplot(setar_fit(log10(lynx), order = 2)) +
#'     ggplot2::theme_minimal()
#' }
#' @name tarstar-autoplot
#' @importFrom rlang .data
NULL

# nolint start: object_name_linter, object_length_linter.

#' @rdname tarstar-autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_fit <- function(object, which = NULL, ...) {
  check_no_dots(...)
  rows <- augment(object)
  rows$.regime <- factor(rows$.regime)
  which <- check_choice(
    which %||% if (nlevels(rows$.regime) > 1L) "regimes" else "fitted",
    "which", c("regimes", "fitted", "residuals")
  )
  residual <- which == "residuals"
  rows$value <- if (residual) rows$.resid else rows$.response
  chart <- ggplot2::ggplot(rows, ggplot2::aes(.data$.time, .data$value)) +
    ggplot2::labs(
      x = row_axis(object$design),
      y = if (residual) "Residual" else object$design$label
    )
  timed <- is_in_time(object$design)
  if (which == "fitted") {
    trace <- if (timed) ggplot2::geom_line else ggplot2::geom_point
    return(
      chart + trace(ggplot2::aes(colour = "observed")) +
        trace(ggplot2::aes(y = .data$.fitted, colour = "fitted")) +
        ggplot2::scale_colour_manual(
          NULL, values = c(observed = "grey55", fitted = plot_colours(1L))
        )
    )
  }
  chart + list(if (timed) ggplot2::geom_line(colour = "grey65")) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$.regime, shape = .data$.regime)
    ) +
    group_scales("Regime", nlevels(rows$.regime))
}

#' @rdname tarstar-autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_test <- function(object, which = "p.value", ...) {
  check_no_dots(...)
  if (check_choice(which, "which", c("p.value", "density")) == "density") {
    return(gg_null_densities(object))
  }
  rows <- object$table
  # A line for every test at every candidate would be too many to read.
  faceted <- length(unique(rows[["transition"]])) > 1L
  labels <- if (faceted) {
    replace(rows$transition, is.na(rows$transition), "(any)")
  } else {
    row_labels(rows, c("method", "errors"))
  }
  rows$name <- in_order(labels, TRUE)
  rows$test <- in_order(rows$test)
  rows$form <- in_order(paste0(rows$method, ", ", rows$errors))
  gg_p_values(rows[!is.na(rows$p.value), ], object) +
    list(if (faceted) ggplot2::facet_wrap("test"))
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_linearity_tests <- function(object, which = "p.value", ...) {
  if (!identical(which, "p.value")) {
    return(NextMethod())
  }
  check_no_dots(...)
  rows <- single_rows(object, sorted = TRUE)
  forms <- in_order(c("on its own", "adjusted for all tests"))
  gg_p_values(
    data.frame(
      name = in_order(rows$name, TRUE), form = rep(forms, each = nrow(rows)),
      p.value = c(rows$p.value, rows$adj.p.value)
    ),
    object
  ) +
    ggplot2::labs(caption = paste("Overall p-value", format_p(object$p.value)))
}

# nolint end

#' A factor whose levels keep the order in which they first appear
#' @param x Labels.
#' @param downwards Reverse them, so that a vertical axis reads downwards?
#' @noRd
in_order <- function(x, downwards = FALSE) {
  factor(x, if (downwards) rev(unique(x)) else unique(x))
}

#' The package's colours and symbols, with one legend
#' @param name The legend's title, or `NULL`.
#' @param count How many groups there are.
#' @noRd
group_scales <- function(name, count) {
  list(
    ggplot2::scale_colour_manual(name, values = plot_colours(count)),
    ggplot2::scale_shape_manual(name, values = regime_marks(count)),
    ggplot2::theme(legend.position = "bottom")
  )
}

#' P-values as dots on a log scale
#' @param rows A data frame with `p.value`, and the factors `name` and `form`.
#' @param test The test, for the titles.
#' @noRd
gg_p_values <- function(rows, test) {
  # A p-value can underflow to zero, and so small a one would squash the rest.
  rows$p.value <- pmax(rows$p.value, 1e-16)
  ggplot2::ggplot(rows, ggplot2::aes(
    .data$p.value, .data$name, colour = .data$form, shape = .data$form
  )) +
    ggplot2::geom_vline(xintercept = 0.05, linetype = 2L, colour = "grey40") +
    ggplot2::geom_point(size = 2.5, alpha = 0.8) +
    ggplot2::scale_x_log10(labels = function(p) sprintf("%g", p)) +
    ggplot2::expand_limits(x = c(0.01, 1)) +
    group_scales(NULL, nlevels(rows$form)) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = 2L)) +
    ggplot2::labs(
      x = "p-value, with the 5% level", y = NULL, title = test$method,
      subtitle = test$data.name
    )
}

#' The simulated null distributions of a test, with its statistics
#' @param test A test.
#' @noRd
gg_null_densities <- function(test) {
  draws <- null_draws(test)
  rows <- test$table[lengths(test$draws) > 0L, ]
  rows$test <- in_order(rows$test)
  rows$form <- in_order(paste0(rows$method, ", ", rows$errors))
  long <- data.frame(rows[col(draws), c("test", "form")], draw = c(draws),
                     row.names = NULL)
  ggplot2::ggplot(
    long[is.finite(long$draw), ], ggplot2::aes(.data$draw, colour = .data$form)
  ) +
    ggplot2::geom_line(stat = "density") +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$statistic, colour = .data$form), rows,
      linetype = 3L, show.legend = FALSE
    ) +
    ggplot2::facet_wrap("test", scales = "free") +
    group_scales(NULL, nlevels(rows$form)) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = 2L)) +
    ggplot2::labs(
      x = "Statistic; the observed one is dotted", y = "Density",
      title = test$method, subtitle = test$data.name
    )
}
