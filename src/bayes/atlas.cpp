#include "bayes/atlas.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bayes/logs.h"
#include "numeric/types.h"

namespace tarstar::bayes {
namespace {

// The shares of a label's probability that follow its mass, the square root of
// that, the masses of its two triggers with any partner, and the prior.
constexpr std::array<double, 4> kLabelShares{0.7, 0.15, 0.1, 0.05};

// The share of a box's probability that is spread evenly over it: the fewer
// points it has, the less is known about it.
double blur(std::uint32_t points) { return 0.01 + 0.4 / points; }

// The posterior is rough, so one low point says little about its box. Each box
// borrows this share of its mean square from the box around it.
constexpr double kBorrowed = 0.15;

// Points closer than this are not told apart.
constexpr double kResolution = 1e-9;

}  // namespace

Atlas::Atlas(const EdtarFamily& family)
    : family_(&family),
      nodes_(1),
      roots_(family.labels()),
      cumulative_(family.labels()),
      best_(-kInfinity) {}

void Atlas::insert(const Point& point, double log_likelihood) {
  best_ = std::max(best_, log_likelihood);
  const auto next = static_cast<std::uint32_t>(nodes_.size());
  Node fresh{point.at, log_likelihood};
  std::uint32_t index = roots_[point.label];
  if (index == 0) {
    roots_[point.label] = next;
    nodes_.push_back(fresh);
    return;
  }
  std::array<double, 2> low{0.0, 0.0};
  std::array<double, 2> high{1.0, 1.0};
  while (nodes_[index].lower != 0) {
    Node& node = nodes_[index];
    ++node.points;
    const bool above = point.at[node.axis] >= node.at[node.axis];
    (above ? low : high)[node.axis] = node.at[node.axis];
    index = node.lower + (above ? 1 : 0);
  }
  Node& leaf = nodes_[index];
  const auto gap = [&](std::size_t axis) {
    return std::abs(point.at[axis] - leaf.at[axis]);
  };
  const std::uint8_t axis = gap(1) > gap(0) ? 1 : 0;
  if (gap(axis) < kResolution) return;
  std::array<Node, 2> children{leaf, fresh};
  if (point.at[axis] < leaf.at[axis]) std::swap(children[0], children[1]);
  const double cut = 0.5 * (point.at[axis] + leaf.at[axis]);
  const double height = high[1 - axis] - low[1 - axis];
  children[0].volume = (cut - low[axis]) * height;
  children[1].volume = (high[axis] - cut) * height;
  leaf.at[axis] = cut;
  leaf.axis = axis;
  leaf.lower = next;
  leaf.points = 2;
  nodes_.insert(nodes_.end(), children.begin(), children.end());
}

// The best proposal follows the root of the likelihood's expected square.
// Children follow their parents, so sums run backwards and loans forwards.
std::vector<double> Atlas::mean_squares(double power) const {
  std::vector<double> squares(nodes_.size());
  for (std::size_t i = nodes_.size(); i-- > 1;) {
    const Node& node = nodes_[i];
    if (node.lower == 0) {
      squares[i] =
          std::exp(std::max(2.0 * power * (node.value - best_), -600.0));
    } else {
      const double share = nodes_[node.lower].volume / node.volume;
      squares[i] =
          share * squares[node.lower] + (1.0 - share) * squares[node.lower + 1];
    }
  }
  for (std::size_t i = 1; i < nodes_.size(); ++i) {
    const std::uint32_t lower = nodes_[i].lower;
    if (lower == 0) continue;
    for (const std::uint32_t child : {lower, lower + 1}) {
      squares[child] += kBorrowed * (squares[i] - squares[child]);
    }
  }
  return squares;
}

void Atlas::weigh(double power, double unseen) {
  std::vector<double> masses = mean_squares(power);
  for (std::size_t i = nodes_.size(); i-- > 1;) {
    Node& node = nodes_[i];
    if (node.lower == 0) {
      masses[i] = node.volume * std::sqrt(masses[i]);
      continue;
    }
    masses[i] = masses[node.lower] + masses[node.lower + 1];
    const double even = blur(node.points);
    node.value = (1.0 - even) * masses[node.lower] / masses[i] +
                 even * nodes_[node.lower].volume / node.volume;
  }
  masses[0] = std::exp(power * (unseen - best_));
  weigh_labels(masses);
}

void Atlas::weigh_labels(const std::vector<double>& masses) {
  const EdtarFamily::Choice& shape = family_->shape();
  std::vector<double> ceilings(shape[0]);
  std::vector<double> floors(shape[1]);
  const auto each_label = [&](const auto& action) {
    std::size_t label = 0;
    for (double& ceiling : ceilings) {
      for (double& floor : floors) {
        const bool admissible = family_->admissible(label);
        for (std::size_t i = 0; i < shape[2]; ++i, ++label) {
          if (admissible) action(label, masses[roots_[label]], ceiling, floor);
        }
      }
    }
  };
  each_label([](std::size_t, double mass, double& ceiling, double& floor) {
    ceiling += mass;
    floor += mass;
  });
  using Parts = std::array<double, kLabelShares.size()>;
  const auto parts = [](double mass, double ceiling, double floor) {
    return Parts{mass, std::sqrt(mass), ceiling + floor, 1.0};
  };
  Parts factors{};
  each_label([&](std::size_t, double mass, double ceiling, double floor) {
    const Parts own = parts(mass, ceiling, floor);
    for (std::size_t j = 0; j < own.size(); ++j) factors[j] += own[j];
  });
  for (std::size_t j = 0; j < factors.size(); ++j) {
    factors[j] = kLabelShares[j] / factors[j];
  }
  std::fill(cumulative_.begin(), cumulative_.end(), 0.0);
  each_label([&](std::size_t label, double mass, double ceiling, double floor) {
    const Parts own = parts(mass, ceiling, floor);
    cumulative_[label] =
        std::inner_product(own.begin(), own.end(), factors.begin(), 0.0);
  });
  std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
}

Point Atlas::draw(Stream& stream) const {
  Point point{draw_index(cumulative_, stream), {}};
  std::array<double, 2> low{0.0, 0.0};
  std::array<double, 2> high{1.0, 1.0};
  for (const Node* node = &nodes_[roots_[point.label]]; node->lower != 0;) {
    const bool above = stream.uniform() >= node->value;
    (above ? low : high)[node->axis] = node->at[node->axis];
    node = &nodes_[node->lower + (above ? 1 : 0)];
  }
  for (std::size_t axis = 0; axis < 2; ++axis) {
    point.at[axis] = low[axis] + stream.uniform() * (high[axis] - low[axis]);
  }
  return point;
}

double Atlas::log_density(const Point& point) const {
  const std::size_t label = point.label;
  double chance =
      (cumulative_[label] - (label > 0 ? cumulative_[label - 1] : 0.0)) /
      cumulative_.back();
  const Node* node = &nodes_[roots_[label]];
  while (node->lower != 0) {
    const bool above = point.at[node->axis] >= node->at[node->axis];
    chance *= above ? 1.0 - node->value : node->value;
    node = &nodes_[node->lower + (above ? 1 : 0)];
  }
  return std::log(chance / node->volume *
                  static_cast<double>(family_->admissible_labels()));
}

std::optional<Point> Atlas::wander(const Point& from, Stream& stream) const {
  const std::size_t move = stream.index(6);
  Point point;
  if (move < 2) {
    point = family_->redraw_side(from, move, stream);
  } else {
    point = move == 2 ? family_->redraw_one(from, stream)
                      : family_->jitter(from, stream);
  }
  if (!family_->admissible(point.label)) return std::nullopt;
  return point;
}

}  // namespace tarstar::bayes
