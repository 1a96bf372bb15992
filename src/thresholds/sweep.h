// thresholds/sweep.h: the hot path. A sweep adds rows to a QR factor in a given
// order, and records the fit of every leading stretch at O(k^2) a row.
//
// Each SIMD lane runs a sweep of its own, which may belong to another
// direction, delay or replicate. Lanes never mix, so a sweep's result does not
// depend on which others ran beside it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numeric/row_qr.h"
#include "runtime/isa.h"
#include "runtime/parallel.h"

namespace tarstar {

// A row holds the switching regressors, then the tail: the common regressors
// and the response.
struct RowShape {
  std::size_t switching = 0;
  std::size_t tail = 1;
  bool constant = false;  // the first regressor is 1 in every row

  [[nodiscard]] std::size_t width() const { return switching + tail; }

  // A stretch of rows is summarised by the packed RowQr of its tail, after the
  // switching regressors are taken out. With nothing common that is one
  // number: the residual sum of squares.
  [[nodiscard]] std::size_t summary_size() const {
    return RowQr::packed_size(tail);
  }
};

struct Sweep {
  RowShape shape;
  const double* rows = nullptr;          // row after row
  const std::uint32_t* order = nullptr;  // the number of the first row to add
  std::ptrdiff_t step = 1;               // the way along `order`: 1 or -1
  std::size_t count = 0;                 // how many rows to add; at least 1
  double* summaries = nullptr;           // receives one after each row
};

// Runs sweeps, and keeps the scratch space for them. One per thread.
class Sweeper {
 public:
  explicit Sweeper(Isa isa) : isa_(isa) {}

  void add(const Sweep& sweep) { pending_.push_back(sweep); }

  // Runs all that were added since the last call.
  void run(const Worker& worker);

 private:
  void summarise_tails(const Sweep& sweep, const Worker& worker);

  Isa isa_;
  std::vector<Sweep> pending_;
  std::vector<double> scratch_;
  RowQr tail_;
};

}  // namespace tarstar
