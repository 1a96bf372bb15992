// numeric/sorting.h: the order of finite values, usually in linear time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace tarstar {

// Keeps its buffers between calls. One per thread.
class Sorter {
 public:
  // The positions of the values from smallest to largest; ties keep theirs.
  void order(const double* values, std::size_t size,
             std::vector<std::uint32_t>& positions);

 private:
  struct Item {
    double value;
    std::uint32_t position;
  };

  void sort(Item* items, Item* spare, std::size_t size, std::size_t depth);

  std::vector<Item> items_;
  std::vector<Item> spare_;
  std::vector<std::vector<std::uint32_t>> counts_;
};

}  // namespace tarstar
