// bayes/edtar_family.h: the regime parameters of the EDTAR and their prior
// (Koop and Potter 2000, section 3.2).
//
// A trigger, which is a pair (K, J), fires when the least extreme of the last J
// signals is beyond the threshold. Sorting the rows by that level once turns
// the prior's ranges into order statistics.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "bayes/family.h"
#include "model/edtar_model.h"

namespace tarstar::bayes {

// The response, after `memory` earlier values.
struct History {
  const double* values = nullptr;
  std::size_t memory = 0;
  std::size_t rows = 0;
};

// Arrays hold the ceiling's value, then the floor's.
struct EdtarOptions {
  History history;
  std::array<std::vector<std::size_t>, 2> spans;
  std::array<std::vector<std::size_t>, 2> waits;
  std::vector<int> varsigma;
  std::array<std::optional<double>, 2> thresholds;  // if they are known
  std::array<std::size_t, 3> least{};               // rows in each regime
  bool recovery = false;
};

// The regimes and pressures that one rule gives.
Partition apply_rule(const EdtarRule& rule, const History& history);

class EdtarFamily final : public Family {
 public:
  // A label numbers the ceiling's trigger, the floor's and varsigma.
  using Choice = std::array<std::size_t, 3>;
  using Thresholds = std::array<double, 2>;

  // A point, and the prior density of its thresholds given its label: zero if
  // a position is not between 0 and 1.
  struct Located {
    Point point;
    double log_density;
  };

  EdtarFamily(EdtarOptions options, const Worker& worker);

  [[nodiscard]] const Choice& shape() const { return shape_; }
  [[nodiscard]] std::size_t rows() const { return options_.history.rows; }
  [[nodiscard]] std::size_t labels() const {
    return shape_[0] * shape_[1] * shape_[2];
  }
  [[nodiscard]] std::size_t label(const Choice& choice) const {
    return (choice[0] * shape_[1] + choice[1]) * shape_[2] + choice[2];
  }
  [[nodiscard]] Choice choice(std::size_t label) const {
    const std::size_t pair = label / shape_[2];
    return {pair / shape_[1], pair % shape_[1], label % shape_[2]};
  }

  // Labels without admissible thresholds have no prior mass.
  [[nodiscard]] bool admissible(std::size_t label) const;
  [[nodiscard]] std::size_t admissible_labels() const { return admissible_; }

  Point draw_prior(Stream& stream) const override;

  // The parameters are r1, r2, K1, K2, J1, J2 and varsigma.
  void classify(const Point& point, Partition& partition) const override;

  std::unique_ptr<Proposal> survey(Regression& regression, double effort,
                                   Stream& stream,
                                   const Stage& stage) const override;

  // From positions to thresholds and back, for admissible labels.
  Thresholds thresholds(const Point& point, Partition& scratch) const;
  Located locate(std::size_t label, const Thresholds& thresholds,
                 Partition& scratch) const;

  // Symmetric moves, which may land on a label that is not admissible: a step
  // in the positions, a new trigger and position for one side, and a new K, J
  // or varsigma alone.
  Point jitter(Point point, Stream& stream) const;
  Point redraw_side(Point point, std::size_t side, Stream& stream) const;
  Point redraw_one(Point point, Stream& stream) const;

 private:
  struct Trigger {
    std::size_t span;
    std::size_t wait;
    std::vector<std::uint32_t> order;  // of the rows, the first to fire first
  };

  struct Range {
    double lower;
    double upper;
  };

  void add_triggers(std::size_t side, const Worker& worker);
  void find_ceiling_ranges(const Trigger& ceiling, const Worker& worker);
  [[nodiscard]] const double* signal(std::size_t span) const;
  [[nodiscard]] double level(std::size_t side, const Trigger& trigger,
                             std::size_t row) const;
  [[nodiscard]] Range ceiling_range(std::size_t label) const;
  template <class Taken>
  Range range_of_rest(const Trigger& floor, Taken taken) const;
  [[nodiscard]] bool has_room(const Range& floor) const;
  Range floor_range(const Choice& choice, double ceiling,
                    Partition& scratch) const;

  EdtarOptions options_;
  double tolerance_;
  std::vector<std::vector<double>> signals_;  // by span
  std::array<std::vector<Trigger>, 2> triggers_;
  Choice shape_{};
  std::vector<double> highest_;  // r1's bound for each ceiling trigger
  std::vector<double> lowest_;   // and for each pair; NaN if not admissible
  std::size_t admissible_ = 0;
};

}  // namespace tarstar::bayes
