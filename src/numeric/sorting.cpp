#include "numeric/sorting.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tarstar {
namespace {

// Few enough buckets to stay in the cache, and few enough levels that values
// which span many orders of magnitude soon fall back on comparisons.
constexpr std::size_t kMaxBuckets = 1024;
constexpr std::size_t kMaxSortDepth = 4;
constexpr std::size_t kSmallBucket = 24;

}  // namespace

void Sorter::order(const double* values, std::size_t size,
                   std::vector<std::uint32_t>& positions) {
  items_.resize(size);
  spare_.resize(size);
  counts_.resize(kMaxSortDepth);
  for (std::size_t i = 0; i < size; ++i) {
    items_[i] = {values[i], static_cast<std::uint32_t>(i)};
  }
  if (size > 0) sort(items_.data(), spare_.data(), size, 0);
  positions.resize(size);
  for (std::size_t i = 0; i < size; ++i) positions[i] = items_[i].position;
}

// Deals the items into buckets of equal width, sorts the crowded ones in the
// same way, and leaves the rest to one pass of insertion.
// NOLINTNEXTLINE(misc-no-recursion): at most kMaxSortDepth deep
void Sorter::sort(Item* items, Item* spare, std::size_t size,
                  std::size_t depth) {
  double low = items[0].value;
  double high = low;
  for (std::size_t i = 1; i < size; ++i) {
    low = std::min(low, items[i].value);
    high = std::max(high, items[i].value);
  }
  if (low == high) return;
  const std::size_t buckets = std::min(2 * size, kMaxBuckets);
  const double scale = static_cast<double>(buckets - 1) / (high - low);
  if (depth == kMaxSortDepth || !std::isnormal(scale)) {
    std::stable_sort(items, items + size, [](const Item& a, const Item& b) {
      return a.value < b.value;
    });
    return;
  }
  const auto bucket = [low, scale](const Item& item) {
    return static_cast<std::uint32_t>((item.value - low) * scale);
  };
  std::vector<std::uint32_t>& next = counts_[depth];
  next.assign(buckets + 1, 0);
  for (std::size_t i = 0; i < size; ++i) ++next[bucket(items[i]) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (std::size_t i = 0; i < size; ++i) {
    spare[next[bucket(items[i])]++] = items[i];
  }
  for (std::size_t b = 0, start = 0; b < buckets; start = next[b++]) {
    const std::size_t count = next[b] - start;
    if (count > kSmallBucket) sort(spare + start, items, count, depth + 1);
  }
  for (std::size_t i = 0; i < size; ++i) {
    std::size_t at = i;
    for (; at > 0 && spare[i].value < items[at - 1].value; --at) {
      items[at] = items[at - 1];
    }
    items[at] = spare[i];
  }
}

}  // namespace tarstar
