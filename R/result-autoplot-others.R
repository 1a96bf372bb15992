# ggplot2 versions of the plots of results that are neither fits nor tests.

# nolint start: object_name_linter, object_length_linter.

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_diagnosis <- function(object, ...) {
  check_no_dots(...)
  rows <- data.frame(
    lag = seq_along(object$autocorrelations), value = object$autocorrelations
  )
  ggplot2::ggplot(rows, ggplot2::aes(.data$lag, .data$value)) +
    ggplot2::geom_col(width = 0.3, fill = plot_colours(1L)) +
    ggplot2::geom_hline(
      yintercept = c(-1.96, 1.96) / sqrt(length(object$residuals)),
      linetype = 2L
    ) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::labs(x = "Lag", y = "Residual autocorrelation")
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_comparison <- function(object, ...) {
  check_no_dots(...)
  rows <- tidy(object)
  rows$model <- in_order(rows$model)
  colours <- plot_colours(nrow(bayes_classes))
  classes <- match(levels(rows$model), rownames(bayes_classes))
  ggplot2::ggplot(rows, ggplot2::aes(
    factor(.data$order), .data$probability, fill = .data$model
  )) +
    ggplot2::geom_col(position = "dodge") +
    ggplot2::scale_fill_manual(
      "Model", values = colours[classes]
    ) +
    ggplot2::labs(x = "Order", y = "Posterior probability")
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_skeleton <- function(object, ...) {
  check_no_dots(...)
  paths <- object$paths
  types <- vapply(object$attractors, `[[`, "", "type")
  labels <- paste0(seq_along(types), ": ", types)
  rows <- data.frame(
    period = c(row(paths)), start = c(col(paths)), value = c(paths),
    attractor = factor(labels, labels)[object$table$attractor[col(paths)]]
  )
  # A path that diverges may leave the panel, unless all do.
  bounded <- (types != "divergent")[rows$attractor]
  shown <- rows$value[if (any(bounded)) bounded else rows$period <= 20L]
  ggplot2::ggplot(rows[which(abs(rows$value) < 1e100), ], ggplot2::aes(
    .data$period, .data$value, group = .data$start, colour = .data$attractor
  )) +
    ggplot2::geom_line(alpha = 0.5) +
    ggplot2::coord_cartesian(ylim = range(shown, finite = TRUE)) +
    group_scales("Attractor", length(types)) +
    ggplot2::labs(x = "Period", y = object$label)
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_threshold_set <- function(object, ...) {
  check_no_dots(...)
  sets <- attr(object, "sets")
  rows <- do.call(rbind, Map(
    function(set, name) cbind(set$profile, name), sets, names(sets)
  ))
  colours <- plot_colours(2L)
  ggplot2::ggplot(rows, ggplot2::aes(.data$threshold, .data$statistic)) +
    ggplot2::geom_step(colour = colours[[1L]]) +
    ggplot2::geom_hline(
      yintercept = sets[[1L]]$critical, linetype = 2L, colour = colours[[2L]]
    ) +
    ggplot2::geom_rug(
      data = rows[rows$inside, ], sides = "b", colour = colours[[2L]]
    ) +
    ggplot2::facet_wrap("name", scales = "free_x") +
    ggplot2::labs(x = attr(object, "transition"), y = "Likelihood ratio")
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_study <- function(object, ...) {
  check_no_dots(...)
  table <- tidy(object)
  outcome <- table_outcomes(table, object)
  shown <- plotted_outcomes(object, NULL)
  tested <- has_p_values(object, shown[[1L]])
  figure <- power_figure(tested, FALSE, 0.05)
  cells <- vapply(seq_len(nrow(object$design)), function(cell) {
    cell_title(object$design, cell, names(object$design))
  }, "")
  rows <- data.frame(
    cell = in_order(make.unique(cells)[table$cell], TRUE),
    outcome = in_order(outcome_names(object$outcomes)[outcome]),
    value = table[[figure$value]], error = 2 * table[[figure$error]]
  )[outcome %in% shown, ]
  rows$low <- pmax(rows$value - rows$error, figure$bounds[[1L]])
  rows$high <- pmin(rows$value + rows$error, figure$bounds[[2L]])
  ggplot2::ggplot(rows, ggplot2::aes(
    .data$cell, .data$value, colour = .data$outcome, shape = .data$outcome,
    ymin = .data$low, ymax = .data$high
  )) +
    ggplot2::geom_hline(yintercept = if (tested) 0.05 else 0, linetype = 3L) +
    ggplot2::geom_pointrange(
      position = ggplot2::position_dodge(0.6), na.rm = TRUE
    ) +
    ggplot2::coord_flip() +
    group_scales(NULL, length(shown)) +
    ggplot2::labs(x = NULL, y = figure$label)
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_forecast <- function(object, ...) {
  if (!suppressMessages(is_available("forecast"))) {
    tarstar_abort(c(
      "{.fn autoplot} of a forecast needs the forecast package.",
      i = "Install it, or use {.fn plot}."
    ))
  }
  NextMethod()
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_response <- function(object, ...) {
  check_no_dots(...)
  rows <- tidy(object)
  rows$from <- in_order(rows$from)
  rows$shock <- in_order(shock_labels(object)[match(rows$shock, object$shock)])
  band <- if (!is.null(rows[["conf.low"]])) {
    ggplot2::geom_ribbon(
      ggplot2::aes(
        ymin = .data$conf.low, ymax = .data$conf.high, fill = .data$shock
      ),
      colour = NA, alpha = 0.15
    )
  }
  ggplot2::ggplot(rows, ggplot2::aes(
    .data$horizon, .data$estimate, colour = .data$shock
  )) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey55") +
    band +
    ggplot2::geom_line() +
    ggplot2::facet_wrap("from") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::scale_fill_manual(
      "Shock", values = plot_colours(nlevels(rows$shock))
    ) +
    group_scales("Shock", nlevels(rows$shock)) +
    ggplot2::labs(x = "Horizon", y = "Response")
}

#' @exportS3Method ggplot2::autoplot
autoplot.tarstar_backtest <- function(object, ...) {
  check_no_dots(...)
  scores <- tidy(object)
  measures <- c(RMSE = "rmse", MAE = "mae", CRPS = "crps")
  rows <- data.frame(
    model = in_order(scores$model), horizon = scores$horizon,
    measure = in_order(rep(names(measures), each = nrow(scores))),
    value = unlist(scores[measures], use.names = FALSE)
  )
  ggplot2::ggplot(rows[!is.na(rows$value), ], ggplot2::aes(
    .data$horizon, .data$value, colour = .data$model, shape = .data$model
  )) +
    list(if (max(rows$horizon) > 1L) ggplot2::geom_line()) +
    ggplot2::geom_point() +
    ggplot2::facet_wrap("measure", scales = "free_y") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    group_scales("Model", nlevels(rows$model)) +
    ggplot2::labs(x = "Horizon", y = NULL)
}

# nolint end

#' Axis breaks that are whole numbers
#' @param limits The axis's range.
#' @noRd
whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}
