#include "model/forecast_summary.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "numeric/types.h"

namespace tarstar {
namespace {

constexpr double kCellsPerBandwidth = 8.0;
constexpr std::size_t kKernelCells = 32;
// An empty stretch of more than two bandwidths parts a region.
constexpr double kWidestGap = 2.0 * kCellsPerBandwidth;

}  // namespace

void SortedDraws::assign(const double* values, std::size_t size) {
  finite_.resize(size);
  std::size_t count = 0;
  double sum = 0.0;
  first_ = 0;
  for (std::size_t i = 0; i < size; ++i) {
    sum += values[i];
    if (std::isfinite(values[i])) {
      finite_[count++] = values[i];
    } else if (values[i] < 0.0) {
      ++first_;
    }
  }
  last_ = first_ + count;
  mean_ = sum / static_cast<double>(size);
  sorted_.assign(first_, -kInfinity);
  sorted_.resize(size, kInfinity);
  if (count > 0) sorter_.order(finite_.data(), count, order_);
  double squares = 0.0;
  for (std::size_t i = 0; i < count; ++i) {
    const double value = finite_[order_[i]];
    sorted_[first_ + i] = value;
    squares += (value - mean_) * (value - mean_);
  }
  sd_ = count < size ? kInfinity
                     : std::sqrt(squares / static_cast<double>(size - 1));
}

double SortedDraws::quantile(double probability) const {
  const double at = probability * static_cast<double>(sorted_.size() - 1);
  const auto below = static_cast<std::size_t>(at);
  const double weight = at - static_cast<double>(below);
  const double low = sorted_[below];
  if (weight == 0.0 || std::isinf(low) || low == sorted_[below + 1]) return low;
  return (1.0 - weight) * low + weight * sorted_[below + 1];
}

// As twice the mean quantile loss, whose terms are all positive.
double SortedDraws::crps(double outcome) const {
  const auto size = static_cast<double>(sorted_.size());
  double sum = 0.0;
  double rank = 0.5;
  for (const double value : sorted_) {
    sum += (value - outcome) * (value > outcome ? size - rank : -rank);
    rank += 1.0;
  }
  return 2.0 * sum / (size * size);
}

void SortedDraws::estimate_density(double bandwidth) {
  const double middle = sorted_[(first_ + last_) / 2];
  const double scale = kCellsPerBandwidth / bandwidth;
  cells_.clear();
  for (std::size_t i = first_; i < last_; ++i) {
    const double position = (sorted_[i] - middle) * scale;
    if (cells_.empty() || position >= cells_.back().position + 1.0) {
      cells_.push_back({std::floor(position), i, i, 0.0});
    }
    ++cells_.back().end;
  }
  std::array<double, kKernelCells> kernel{};
  for (std::size_t k = 0; k < kKernelCells; ++k) {
    const double z = static_cast<double>(k) / kCellsPerBandwidth;
    kernel[k] = std::exp(-0.5 * z * z);
  }
  for (auto cell = cells_.begin(); cell != cells_.end(); ++cell) {
    const auto count = static_cast<double>(cell->end - cell->begin);
    double density = count;
    for (auto other = cell + 1; other != cells_.end(); ++other) {
      const double apart = other->position - cell->position;
      if (!(apart >= 1.0 && apart < static_cast<double>(kKernelCells))) break;
      const double weight = kernel[static_cast<std::size_t>(apart)];
      density += weight * static_cast<double>(other->end - other->begin);
      other->density += weight * count;
    }
    cell->density += density;
  }
}

std::vector<Region> SortedDraws::regions(const std::vector<double>& coverages,
                                         double information) {
  std::vector<Region> found;
  if (first_ == last_ || coverages.empty()) return found;
  const std::size_t quarter = (last_ - first_) / 4;
  const double box = sorted_[last_ - 1 - quarter] - sorted_[first_ + quarter];
  const double spread = box > 0.0 ? std::fmin(sd_, box / 1.34) : sd_;
  const bool usable = std::isnormal(spread);
  estimate_density(usable ? 0.9 * spread * std::pow(information, -0.2) : 1.0);

  order_.resize(cells_.size());
  std::iota(order_.begin(), order_.end(), 0U);
  std::sort(order_.begin(), order_.end(), [&](std::size_t a, std::size_t b) {
    return cells_[a].density > cells_[b].density;
  });
  for (std::size_t level = 0; level < coverages.size(); ++level) {
    double wanted = coverages[level] * static_cast<double>(sorted_.size());
    double cut = kInfinity;
    for (std::size_t i = 0; i < order_.size() && wanted > 0.0; ++i) {
      const Cell& cell = cells_[order_[i]];
      wanted -= static_cast<double>(cell.end - cell.begin);
      cut = cell.density;
    }
    if (wanted > 0.0) continue;
    const Cell* previous = nullptr;
    for (const Cell& cell : cells_) {
      const bool inside = cell.density >= cut;
      if (inside) {
        if (previous == nullptr ||
            cell.position - previous->position > kWidestGap) {
          found.push_back({level, sorted_[cell.begin], 0.0});
        }
        found.back().upper = sorted_[cell.end - 1];
      }
      previous = inside ? &cell : nullptr;
    }
  }
  return found;
}

}  // namespace tarstar
