#include "bayes/survey.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "bayes/atlas.h"
#include "numeric/types.h"

namespace tarstar::bayes {
namespace {

// The points in a round: so many, and so many more for each trigger.
constexpr double kRoundBase = 200.0;
constexpr double kRoundPerTrigger = 26.0;

constexpr std::size_t kOpeningRounds = 5;
constexpr std::size_t kAnnealings = 2;
constexpr std::size_t kClosingRounds = 10;
constexpr std::size_t kLeastSteps = 8;
constexpr double kPowerGrowth = 1.5;  // at most, from one round to the next

// Powers below 1 keep the closing rounds, and the proposal itself, wider than
// the posterior.
constexpr double kClosingPower = 0.7;
constexpr double kFinalPower = 0.85;

struct Scored {
  Point point;
  double value = -kInfinity;
};

std::size_t round_size(const EdtarFamily& family, double effort) {
  const auto triggers =
      static_cast<double>(family.shape()[0] + family.shape()[1]);
  return static_cast<std::size_t>(
      std::ceil(effort * (kRoundBase + kRoundPerTrigger * triggers)));
}

class Survey {
 public:
  Survey(const EdtarFamily& family, Regression& regression, double effort,
         Stream& stream)
      : family_(family),
        regression_(regression),
        stream_(stream),
        atlas_(std::make_unique<Atlas>(family)),
        partition_(family.rows()),
        round_size_(round_size(family, effort)),
        champions_{std::vector<Scored>(family.shape()[0]),
                   std::vector<Scored>(family.shape()[1])} {}

  std::unique_ptr<Atlas> run(const Stage& stage) {
    std::vector<Scored> opening =
        round(kOpeningRounds * round_size_, stage.part(0.0, 0.15),
              [this] { return family_.draw_prior(stream_); });
    sort(opening);
    typical_ = opening[opening.size() / 2].value;
    for (std::size_t i = 0; i < kAnnealings; ++i) {
      anneal(stage.part(0.15, 0.7).step(i, kAnnealings));
    }
    for (std::size_t i = 0; i < kClosingRounds; ++i) {
      search(kClosingPower, 0.6, stage.part(0.7, 1.0).step(i, kClosingRounds));
    }
    atlas_->weigh(kFinalPower, typical_);
    return std::move(atlas_);
  }

 private:
  static void sort(std::vector<Scored>& scores) {
    std::stable_sort(
        scores.begin(), scores.end(),
        [](const Scored& a, const Scored& b) { return a.value > b.value; });
  }

  // Evaluates new points, and only then lets the search see them.
  template <class Source>
  std::vector<Scored> round(std::size_t size, const Stage& stage, Source next) {
    std::vector<Scored> scores(size);
    for (std::size_t i = 0; i < size; ++i) {
      stage.reach(i, size);
      const Point point = next();
      family_.classify(point, partition_);
      regression_.load(partition_);
      scores[i] = {point, regression_.approximate()};
    }
    for (const Scored& score : scores) atlas_->insert(score.point, score.value);
    for (std::size_t side = 0; side < 2; ++side) rank_triggers(side, scores);
    return scores;
  }

  void rank_triggers(std::size_t side, const std::vector<Scored>& scores) {
    for (const Scored& score : scores) {
      Scored& best = champions_[side][family_.choice(score.point.label)[side]];
      if (score.value > best.value) best = score;
    }
    std::vector<Scored>& ranking = rankings_[side];
    ranking = champions_[side];
    sort(ranking);
    while (std::isinf(ranking.back().value)) ranking.pop_back();
  }

  // From a power at which the best point is little better than a typical one.
  void anneal(const Stage& stage) {
    const double depth =
        std::log(std::clamp((atlas_->best() - typical_) / 4.0, 2.0, 1e9));
    const std::size_t steps = std::max(
        kLeastSteps, static_cast<std::size_t>(depth / std::log(kPowerGrowth)));
    for (std::size_t i = 0; i < steps; ++i) {
      const double done = static_cast<double>(i) / static_cast<double>(steps);
      search(std::exp(-depth * (1.0 - done)), 0.2, stage.step(i, steps));
    }
  }

  // One round, of which the share `local` refines what is known.
  void search(double power, double local, const Stage& stage) {
    atlas_->weigh(power, typical_);
    round(round_size_, stage, [&] {
      if (!chance(local)) return explore();
      const Point point = atlas_->draw(stream_);
      return chance(0.4) ? family_.jitter(point, stream_) : point;
    });
  }

  bool chance(double probability) { return stream_.uniform() < probability; }

  Point explore() {
    if (chance(0.2)) {
      const Point base = atlas_->draw(stream_);
      return settle(base, family_.redraw_one(base, stream_));
    }
    const std::size_t side = stream_.index(2);
    const Point base =
        chance(0.65) ? champion(1 - side) : atlas_->draw(stream_);
    Point point = family_.redraw_side(base, side, stream_);
    if (chance(0.6)) {
      // Modes often lie against the trimming, so favour the ends.
      point.at[side] = std::pow(std::sin(std::acos(0.0) * point.at[side]), 2);
    }
    return settle(base, point);
  }

  // A trigger's best point, with a chance that falls slowly with its rank: a
  // family of similar modes then cannot take all of the search.
  Point champion(std::size_t side) {
    const std::vector<Scored>& ranking = rankings_[side];
    const double span = 1.0 + 0.5 * static_cast<double>(ranking.size());
    const auto rank =
        static_cast<std::size_t>(2.0 * std::pow(span, stream_.uniform()) - 2.0);
    return ranking[std::min(rank, ranking.size() - 1)].point;
  }

  // A new ceiling moves the floor's range: keep r2 itself, if it still fits.
  Point settle(const Point& base, Point point) {
    if (!family_.admissible(point.label)) return base;
    if (family_.choice(point.label)[1] != family_.choice(base.label)[1] ||
        point.at[1] != base.at[1]) {
      return point;
    }
    const EdtarFamily::Thresholds wanted{
        family_.thresholds(point, partition_)[0],
        family_.thresholds(base, partition_)[1]};
    const auto held = family_.locate(point.label, wanted, partition_);
    if (std::isfinite(held.log_density)) point.at[1] = held.point.at[1];
    return point;
  }

  const EdtarFamily& family_;
  Regression& regression_;
  Stream& stream_;
  std::unique_ptr<Atlas> atlas_;
  Partition partition_;
  std::size_t round_size_;
  double typical_ = 0.0;  // the median log-likelihood under the prior
  std::array<std::vector<Scored>, 2> champions_;  // each trigger's best point
  std::array<std::vector<Scored>, 2> rankings_;   // those seen, the best first
};

}  // namespace

std::unique_ptr<Proposal> survey_edtar(const EdtarFamily& family,
                                       Regression& regression, double effort,
                                       Stream& stream, const Stage& stage) {
  return Survey(family, regression, effort, stream).run(stage);
}

}  // namespace tarstar::bayes
