#include "multicut/tree.hpp"

#include <bit>
#include <numeric>

namespace flowtime::multicut {

Tree::Tree(std::vector<Edge> edges)
    : edges_(std::move(edges)), segment_of_(size()), positions_(size()), by_segment_(size()), starts_{0} {
  std::vector<Index> children(size());
  for (const Edge& edge : edges_) {
    if (edge.parent != none) ++children[edge.parent];
  }
  for (Index edge = 0; edge < size(); ++edge) {
    const Index parent = edges_[edge].parent;
    const bool continues = parent != none && children[parent] == 1;
    segment_of_[edge] = continues ? segment_of_[parent] : segment_count();
    if (!continues) starts_.push_back(0);
    positions_[edge] = starts_[segment_of_[edge] + 1]++;
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (Index edge = 0; edge < size(); ++edge)
    by_segment_[starts_[segment_of_[edge]] + positions_[edge]] = edge;
}

Amount Tree::cost(const Cut& cut) const {
  Amount total = 0;
  for (Index edge = 0; edge < size(); ++edge) {
    if (cut[edge]) total += edges_[edge].cost;
  }
  return total;
}

int bit_width(Amount amount) {
  const auto high = static_cast<std::uint64_t>(amount >> 64);
  return high != 0 ? 128 - std::countl_zero(high) : 64 - std::countl_zero(static_cast<std::uint64_t>(amount));
}

}  // namespace flowtime::multicut
