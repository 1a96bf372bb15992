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
  ggplot2::ggplot(rows, ggplot2::aes(
    factor(.data$order), .data$probability, fill = .data$model
  )) +
    ggplot2::geom_col(position = "dodge") +
    ggplot2::scale_fill_manual(
      "Model", values = colours[match(levels(rows$model), rownames(bayes_classes))]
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

# nolint end

#' Axis breaks that are whole numbers
#' @param limits The axis's range.
#' @noRd
whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}
