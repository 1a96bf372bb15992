// bayes/atlas.h: a piecewise constant picture of the EDTAR's posterior, made
// from every point at which the marginal likelihood has been evaluated.
//
// Each label has a tree of boxes over the two positions, with one point in each
// leaf. A new point splits its leaf, so the picture sharpens where points are
// dense, and no mode that was once seen is forgotten. As a proposal it is
// blurred at every level, which keeps weights small where it is wrong.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "bayes/edtar_family.h"

namespace tarstar::bayes {

class Atlas final : public Proposal {
 public:
  explicit Atlas(const EdtarFamily& family);

  // Call weigh() before drawing again.
  void insert(const Point& point, double log_likelihood);

  // Aims at the likelihood raised to `power`. Labels that have no point yet are
  // taken to have the log-likelihood `unseen`.
  void weigh(double power, double unseen);

  [[nodiscard]] double best() const { return best_; }

  Point draw(Stream& stream) const override;
  [[nodiscard]] double log_density(const Point& point) const override;
  [[nodiscard]] std::size_t tries() const override { return 2; }
  std::optional<Point> wander(const Point& from, Stream& stream) const override;

 private:
  // Node 0 is no node. A leaf has no children.
  struct Node {
    std::array<double, 2> at{};  // a leaf's point; else the cut, on its axis
    double value = 0.0;          // a leaf's; else the chance of the lower child
    double volume = 1.0;
    std::uint32_t lower = 0;  // the upper child follows it
    std::uint32_t points = 1;
    std::uint8_t axis = 0;
  };

  [[nodiscard]] std::vector<double> mean_squares(double power) const;
  void weigh_labels(const std::vector<double>& masses);

  const EdtarFamily* family_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> roots_;
  std::vector<double> cumulative_;  // of the labels' probabilities
  double best_;
};

}  // namespace tarstar::bayes
