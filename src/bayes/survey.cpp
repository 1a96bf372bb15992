#include "bayes/survey.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "bayes/atlas.h"

namespace tarstar::bayes {
namespace {

// The points in a round: so many, and so many more for each trigger.
constexpr double kRoundBase = 150.0;
constexpr double kRoundPerTrigger = 8.0;

constexpr std::size_t kOpeningRounds = 5;
constexpr std::size_t kAnnealings = 2;
constexpr std::size_t kClosingRounds = 6;
constexpr std::size_t kLeastSteps = 8;
constexpr double kPowerGrowth = 1.5;  // at most, from one round to the next

class Survey {
 public:
  Survey(const EdtarFamily& family, Regression& regression, double effort,
         Stream& stream)
      : family_(family),
        regression_(regression),
        stream_(stream),
        atlas_(std::make_unique<Atlas>(family)),
        partition_(family.rows()),
        round_size_(static_cast<std::size_t>(std::ceil(
            effort *
            (kRoundBase +
             kRoundPerTrigger * static_cast<double>(family.shape()[0] +
                                                    family.shape()[1]))))) {}

  std::unique_ptr<Atlas> run(const Stage& stage) {
    std::vector<double> values =
        round(kOpeningRounds * round_size_, stage.part(0.0, 0.15),
              [this] { return family_.draw_prior(stream_); });
    const auto middle =
        values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    typical_ = *middle;
    for (std::size_t i = 0; i < kAnnealings; ++i) {
      anneal(stage.part(0.15, 0.8).step(i, kAnnealings));
    }
    for (std::size_t i = 0; i < kClosingRounds; ++i) {
      atlas_->weigh(0.8, typical_);
      round(round_size_, stage.part(0.8, 1.0).step(i, kClosingRounds),
            [this] { return refine(atlas_->draw(stream_)); });
    }
    atlas_->weigh(1.0, typical_);
    return std::move(atlas_);
  }

 private:
  // Evaluates new points, and only then lets the atlas see them.
  template <class Source>
  std::vector<double> round(std::size_t size, const Stage& stage, Source next) {
    std::vector<Point> points(size);
    std::vector<double> values(size);
    for (std::size_t i = 0; i < size; ++i) {
      stage.reach(i, size);
      points[i] = next();
      family_.classify(points[i], partition_);
      regression_.load(partition_);
      values[i] = regression_.approximate();
    }
    for (std::size_t i = 0; i < size; ++i) atlas_->insert(points[i], values[i]);
    return values;
  }

  // From a power at which the best point is little better than a typical one.
  void anneal(const Stage& stage) {
    const double depth =
        std::log(std::max(2.0, (atlas_->best() - typical_) / 4.0));
    const std::size_t steps = std::max(
        kLeastSteps, static_cast<std::size_t>(depth / std::log(kPowerGrowth)));
    for (std::size_t i = 0; i < steps; ++i) {
      const double left =
          1.0 - static_cast<double>(i) / static_cast<double>(steps);
      atlas_->weigh(std::exp(-depth * left), typical_);
      round(round_size_, stage.step(i, steps),
            [this] { return explore(atlas_->draw(stream_)); });
    }
  }

  Point refine(const Point& base) {
    return stream_.uniform() < 0.6 ? base : family_.jitter(base, stream_);
  }

  Point explore(const Point& base) {
    const double move = stream_.uniform();
    if (move < 0.4) return refine(base);
    const Point point =
        move < 0.55 ? family_.redraw_one(base, stream_)
                    : family_.redraw_side(base, stream_.index(2), stream_);
    if (!family_.admissible(point.label)) return base;
    if (family_.choice(point.label)[1] != family_.choice(base.label)[1]) {
      return point;
    }
    return point.at[1] == base.at[1] ? hold_floor(base, point) : point;
  }

  // A new ceiling moves the floor's range: keep r2 itself, if it still fits.
  Point hold_floor(const Point& base, const Point& point) {
    const EdtarFamily::Thresholds wanted{
        family_.thresholds(point, partition_)[0],
        family_.thresholds(base, partition_)[1]};
    const auto held = family_.locate(point.label, wanted, partition_);
    return std::isfinite(held.log_density)
               ? Point{point.label, {point.at[0], held.point.at[1]}}
               : point;
  }

  const EdtarFamily& family_;
  Regression& regression_;
  Stream& stream_;
  std::unique_ptr<Atlas> atlas_;
  Partition partition_;
  std::size_t round_size_;
  double typical_ = 0.0;  // the median log-likelihood under the prior
};

}  // namespace

std::unique_ptr<Proposal> survey_edtar(const EdtarFamily& family,
                                       Regression& regression, double effort,
                                       Stream& stream, const Stage& stage) {
  return Survey(family, regression, effort, stream).run(stage);
}

}  // namespace tarstar::bayes
