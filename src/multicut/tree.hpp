// A rooted forest of edges, and its reduced form (section 5): the segments are the longest downward paths
// whose inner vertices have one child.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "flowtime/numbers.hpp"

namespace flowtime::multicut {

/// A cost, a size or a demand. The costs add up to less than 2^124, and so do the sizes.
using Amount = Int128;
using Index = std::uint32_t;

constexpr Index none = std::numeric_limits<Index>::max();
constexpr Amount infinite_cost = Amount{1} << 125;

struct Edge {
  Index parent = none;  ///< The edge above, which comes earlier; none below a root.
  Amount cost = 0;
  Amount size = 0;
};

/// By edge: whether it is chosen.
using Cut = std::vector<bool>;

class Tree {
 public:
  explicit Tree(std::vector<Edge> edges);

  [[nodiscard]] Index size() const { return static_cast<Index>(edges_.size()); }
  [[nodiscard]] const Edge& operator[](Index edge) const { return edges_[edge]; }
  [[nodiscard]] Amount cost(const Cut& cut) const;

  /// A segment comes after its parent.
  [[nodiscard]] Index segment_count() const { return static_cast<Index>(starts_.size() - 1); }
  /// Its edges, from top to bottom.
  [[nodiscard]] std::span<const Index> segment(Index segment) const {
    return std::span(by_segment_).subspan(starts_[segment], starts_[segment + 1] - starts_[segment]);
  }
  [[nodiscard]] Index parent_segment(Index segment) const {
    const Index above = edges_[by_segment_[starts_[segment]]].parent;
    return above == none ? none : segment_of_[above];
  }
  [[nodiscard]] Index segment_of(Index edge) const { return segment_of_[edge]; }
  /// How many edges of its segment lie above it.
  [[nodiscard]] Index position(Index edge) const { return positions_[edge]; }

 private:
  std::vector<Edge> edges_;
  std::vector<Index> segment_of_;
  std::vector<Index> positions_;
  std::vector<Index> by_segment_;
  std::vector<Index> starts_;
};

/// How many binary digits a non-negative amount has.
int bit_width(Amount amount);

}  // namespace flowtime::multicut
