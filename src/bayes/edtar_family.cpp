#include "bayes/edtar_family.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "bayes/survey.h"
#include "bayes/ties.h"
#include "numeric/sorting.h"
#include "numeric/types.h"

namespace tarstar::bayes {
namespace {

// The signal at each date of the history; zero where it cannot be known.
std::vector<double> signal_series(const History& history, std::size_t span) {
  std::vector<double> signal(history.memory + history.rows);
  for (std::size_t t = span; t < signal.size(); ++t) {
    signal[t] = edtar_signal(history.values[t], history.values[t - span], span);
  }
  return signal;
}

// Counts the periods in a row that a signal has been beyond its threshold.
class Run {
 public:
  // `signal` points at what the first row sees; `sign` is -1 for the floor.
  Run(const double* signal, std::size_t wait, double threshold, double sign)
      : wait_(wait), threshold_(sign * threshold), sign_(sign) {
    for (const double* past = signal + 1 - wait; past < signal; ++past) {
      fires(*past);
    }
  }

  bool fires(double signal) {
    length_ =
        (length_ + 1) * static_cast<std::size_t>(sign_ * signal > threshold_);
    return length_ >= wait_;
  }

 private:
  std::size_t wait_;
  double threshold_;
  double sign_;
  std::size_t length_ = 0;
};

// The rule is a copy, which writes to the partition cannot be thought to alias.
void fill_partition(const EdtarRule rule, const double* high, const double* low,
                    Partition& partition) {
  Run ceiling(high, rule.wait[0], rule.threshold[0], 1.0);
  Run floor(low, rule.wait[1], rule.threshold[1], -1.0);
  std::array<double, 2> state{};
  std::uint8_t* regime = partition.regime.data();
  double* pressure = partition.pressure.data();
  for (std::size_t t = 0, n = partition.regime.size(); t < n; ++t) {
    regime[t] = rule.advance(ceiling.fires(high[t]), floor.fires(low[t]),
                             high[t], low[t], state.data());
    pressure[t] = state[0] + state[1];
  }
}

}  // namespace

Partition apply_rule(const EdtarRule& rule, const History& history) {
  Partition partition(history.rows);
  const std::vector<double> high = signal_series(history, rule.span[0]);
  const std::vector<double> low = signal_series(history, rule.span[1]);
  fill_partition(rule, &high[history.memory - 1], &low[history.memory - 1],
                 partition);
  return partition;
}

EdtarFamily::EdtarFamily(EdtarOptions options, const Worker& worker)
    : options_(std::move(options)),
      tolerance_(tie_tolerance(options_.history.values,
                               options_.history.memory + rows())),
      signals_(options_.history.memory) {
  add_triggers(0, worker);
  add_triggers(1, worker);
  shape_ = {triggers_[0].size(), triggers_[1].size(), options_.varsigma.size()};
  for (const Trigger& ceiling : triggers_[0]) {
    find_ceiling_ranges(ceiling, worker);
  }
  for (std::size_t i = 0; i < labels(); ++i)
    admissible_ += admissible(i) ? 1 : 0;
  if (admissible_ > 0) return;
  throw std::invalid_argument(
      options_.thresholds[0] || options_.thresholds[1]
          ? "The fixed thresholds leave too few rows in a regime. Give "
            "thresholds that the series crosses, or lower `trim`."
          : "The series is so tied that no thresholds leave the share `trim` "
            "of the rows in each of three regimes. Lower `trim`, or fit a "
            "model "
            "with fewer regimes.");
}

void EdtarFamily::add_triggers(std::size_t side, const Worker& worker) {
  std::vector<double> keys(rows());
  Sorter sorter;
  for (const std::size_t span : options_.spans[side]) {
    signals_[span] = signal_series(options_.history, span);
    for (const std::size_t wait : options_.waits[side]) {
      worker.checkpoint();
      Trigger trigger{span, wait, {}};
      for (std::size_t t = 0; t < rows(); ++t) {
        keys[t] = (side == 0 ? -1.0 : 1.0) * level(side, trigger, t);
      }
      sorter.order(keys.data(), rows(), trigger.order);
      triggers_[side].push_back(std::move(trigger));
    }
  }
}

const double* EdtarFamily::signal(std::size_t span) const {
  return &signals_[span][options_.history.memory - 1];
}

double EdtarFamily::level(std::size_t side, const Trigger& trigger,
                          std::size_t row) const {
  const double* end = signal(trigger.span) + row + 1;
  return side == 0 ? *std::min_element(end - trigger.wait, end)
                   : *std::max_element(end - trigger.wait, end);
}

// The values of r2 that leave enough of the rows that the ceiling has not
// `taken` in regimes 2 and 0.
template <class Taken>
EdtarFamily::Range EdtarFamily::range_of_rest(const Trigger& floor,
                                              Taken taken) const {
  const auto nth_free = [&](auto row, auto end, std::size_t wanted) {
    for (; row != end; ++row) {
      wanted -= static_cast<std::size_t>(!taken(*row));
      if (wanted == 0) return level(1, floor, *row);
    }
    return kNaN;
  };
  return {
      nth_free(floor.order.begin(), floor.order.end(), options_.least[2]),
      nth_free(floor.order.rbegin(), floor.order.rend(), options_.least[0])};
}

bool EdtarFamily::has_room(const Range& floor) const {
  const std::optional<double>& known = options_.thresholds[1];
  return known ? floor.lower < *known && *known <= floor.upper
               : floor.upper - floor.lower > tolerance_;
}

// The floor's room shrinks as the ceiling takes more rows. So the values of r1
// that leave it some form an interval, whose lower end bisection finds.
void EdtarFamily::find_ceiling_ranges(const Trigger& ceiling,
                                      const Worker& worker) {
  const std::size_t n = rows();
  const auto& least = options_.least;
  const std::optional<double>& known = options_.thresholds[0];
  const auto sorted = [&](std::size_t i) {
    return level(0, ceiling, ceiling.order[i]);
  };
  std::vector<std::uint32_t> rank(n);
  std::size_t beyond = 0;
  for (std::uint32_t i = 0; i < n; ++i) {
    rank[ceiling.order[i]] = i;
    if (known && sorted(i) > *known) ++beyond;
  }
  highest_.push_back(known ? *known : sorted(least[1] - 1));
  for (const Trigger& floor : triggers_[1]) {
    worker.checkpoint();
    const auto fits = [&](std::size_t count) {
      return has_room(range_of_rest(
          floor, [&](std::uint32_t row) { return rank[row] < count; }));
    };
    if (known) {
      lowest_.push_back(beyond >= least[1] && fits(beyond) ? *known : kNaN);
      continue;
    }
    std::size_t good = least[1] - 1;
    std::size_t bad = n + 1 - std::min(n, least[0] + least[2]);
    // Unless there are many ties, the end lies within a few rows of `bad`.
    for (std::size_t step = 1; good + 1 < bad; step = std::min(n, 2 * step)) {
      const std::size_t count = bad - std::min(step, (bad - good) / 2);
      (fits(count) ? good : bad) = count;
    }
    const double lower = sorted(good);
    lowest_.push_back(highest_.back() - lower > tolerance_ ? lower : kNaN);
  }
}

bool EdtarFamily::admissible(std::size_t label) const {
  return !std::isnan(lowest_[label / shape_[2]]);
}

EdtarFamily::Range EdtarFamily::ceiling_range(std::size_t label) const {
  return {lowest_[label / shape_[2]], highest_[choice(label)[0]]};
}

EdtarFamily::Range EdtarFamily::floor_range(const Choice& choice,
                                            double ceiling,
                                            Partition& scratch) const {
  if (const std::optional<double>& known = options_.thresholds[1]) {
    return {*known, *known};
  }
  const Trigger& trigger = triggers_[0][choice[0]];
  const double* high = signal(trigger.span);
  Run run(high, trigger.wait, ceiling, 1.0);
  std::uint8_t* taken = scratch.regime.data();
  for (std::size_t t = 0, n = rows(); t < n; ++t) {
    taken[t] = static_cast<std::uint8_t>(run.fires(high[t]));
  }
  return range_of_rest(triggers_[1][choice[1]],
                       [taken](std::uint32_t row) { return taken[row] != 0; });
}

EdtarFamily::Thresholds EdtarFamily::thresholds(const Point& point,
                                                Partition& scratch) const {
  const auto place = [](const Range& range, double at) {
    return range.lower + at * (range.upper - range.lower);
  };
  const double ceiling = place(ceiling_range(point.label), point.at[0]);
  return {ceiling, place(floor_range(choice(point.label), ceiling, scratch),
                         point.at[1])};
}

EdtarFamily::Located EdtarFamily::locate(std::size_t label,
                                         const Thresholds& thresholds,
                                         Partition& scratch) const {
  Located result{{label, {0.5, 0.5}}, 0.0};
  for (std::size_t side = 0; side < 2; ++side) {
    if (options_.thresholds[side]) continue;
    const auto [lower, upper] =
        side == 0 ? ceiling_range(label)
                  : floor_range(choice(label), thresholds[0], scratch);
    const double at = (thresholds[side] - lower) / (upper - lower);
    if (!(at > 0.0 && at < 1.0)) return {result.point, -kInfinity};
    result.point.at[side] = at;
    result.log_density -= std::log(upper - lower);
  }
  return result;
}

void EdtarFamily::classify(const Point& point, Partition& partition) const {
  const Choice chosen = choice(point.label);
  const Trigger& ceiling = triggers_[0][chosen[0]];
  const Trigger& floor = triggers_[1][chosen[1]];
  const int varsigma = options_.varsigma[chosen[2]];
  const EdtarRule rule{{ceiling.span, floor.span},
                       {ceiling.wait, floor.wait},
                       thresholds(point, partition),
                       varsigma == 1,
                       options_.recovery};
  fill_partition(rule, signal(ceiling.span), signal(floor.span), partition);
  partition.parameters = {rule.threshold[0],
                          rule.threshold[1],
                          static_cast<double>(ceiling.span),
                          static_cast<double>(floor.span),
                          static_cast<double>(ceiling.wait),
                          static_cast<double>(floor.wait),
                          static_cast<double>(varsigma)};
}

Point EdtarFamily::draw_prior(Stream& stream) const {
  for (;;) {
    const std::size_t drawn = stream.index(labels());
    if (admissible(drawn)) return {drawn, {stream.uniform(), stream.uniform()}};
  }
}

// Steps of every size from a row's width up, on a circle.
Point EdtarFamily::jitter(Point point, Stream& stream) const {
  for (double& at : point.at) {
    const double size =
        0.3 * std::pow(static_cast<double>(rows()), -stream.uniform());
    at += size * stream.normal();
    at -= std::floor(at);
  }
  return point;
}

Point EdtarFamily::redraw_side(Point point, std::size_t side,
                               Stream& stream) const {
  Choice chosen = choice(point.label);
  chosen[side] = stream.index(shape_[side]);
  chosen[2] = stream.index(shape_[2]);
  point.label = label(chosen);
  point.at[side] = stream.uniform();
  return point;
}

Point EdtarFamily::redraw_one(Point point, Stream& stream) const {
  Choice chosen = choice(point.label);
  const std::size_t which = stream.index(5);
  const std::size_t side = which / 2;
  if (side == 2) {
    chosen[2] = shape_[2] - 1 - chosen[2];
  } else {
    const std::size_t waits = options_.waits[side].size();
    std::size_t span = chosen[side] / waits;
    std::size_t wait = chosen[side] % waits;
    if (which % 2 == 0) {
      span = stream.index(options_.spans[side].size());
    } else {
      wait = stream.index(waits);
    }
    chosen[side] = span * waits + wait;
  }
  point.label = label(chosen);
  return point;
}

std::unique_ptr<Proposal> EdtarFamily::survey(Regression& regression,
                                              double effort, Stream& stream,
                                              const Stage& stage) const {
  return survey_edtar(*this, regression, effort, stream, stage);
}

}  // namespace tarstar::bayes
