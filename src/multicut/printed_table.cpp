#include "multicut/printed_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <stdexcept>

#include "flowtime/error.hpp"
#include "multicut/cells.hpp"
#include "multicut/printed_states.hpp"

namespace flowtime::multicut {
namespace {

constexpr double most_states = 1e8;
constexpr std::size_t most_open_edges = 64;
constexpr double unreachable = std::numeric_limits<double>::infinity();

// One bit for each open edge.
using EdgeSet = std::uint64_t;

StateSpace state_space(const Tree& tree, const Cut& open) {
  constexpr int far = std::numeric_limits<int>::max();
  StateSpace space{far, -far, far, -far};
  for (Index segment = 0; segment < tree.segment_count(); ++segment) {
    for (const Cell& cell : cells_of(tree, segment, open)) {
      space.lowest_class = std::min(space.lowest_class, cell.density_class);
      space.highest_class = std::max(space.highest_class, cell.density_class);
      // The lowest budget buys nothing, and the highest any whole cell.
      space.lowest_budget = std::min(space.lowest_budget, cell.least_budget(tree) - 1);
      space.highest_budget = std::max(space.highest_budget, cell.whole_budget(tree));
    }
  }
  return space;
}

void refuse_if_large(const StateSpace& space, const std::vector<Branch>& branches, std::size_t open_edges) {
  const int height = std::ranges::max(branches, {}, &Branch::depth).depth;
  const std::vector<double> counts = space.count_states(height);
  double states = 0;
  for (const Branch& branch : branches)
    states += counts[std::min<std::size_t>(branch.depth, counts.size()) - 1];
  if (states <= most_states && open_edges <= most_open_edges) return;
  throw InputError(fmt::format(
      "the table as printed would need {} {:.2g} states for {} undecided edges, and its limits are {:g} "
      "states "
      "and {} edges; the method general has the same guarantee or better",
      std::ssize(counts) < height ? "more than" : "about", states, open_edges, most_states, most_open_edges));
}

class PrintedTable {
 public:
  PrintedTable(const Tree& tree, const Cut& open, Budget& budget)
      : tree_(tree), budget_(budget), space_(state_space(tree, open)), branches_(binarise(tree)) {
    for (Index edge = 0; edge < tree.size(); ++edge) {
      if (open[edge]) open_edges_.push_back(edge);
    }
    refuse_if_large(space_, branches_, open_edges_.size());
    for (const Index edge : open_edges_) {
      rounded_costs_.push_back(static_cast<double>(tree[edge].size) *
                               std::pow(128.0, density_class(tree[edge])));
    }
    columns_.resize(branches_.size());
    for (Index segment = 0; segment < tree.segment_count(); ++segment) tabulate_cells(segment, open);
  }

  bool complete(const std::vector<Path>& paths, Cut& cut) {
    for (const Path& path : paths) {
      std::vector<Index> edges;
      for_each_edge(tree_, path, [&](Index edge) { edges.push_back(edge); });
      columns_[tree_.segment_of(path.last)].ending.push_back({set_of(edges), path.demand});
    }
    for (Index branch = 0; branch < branches_.size(); ++branch) {
      if (branches_[branch].depth > 1) continue;
      const Entry entry = best_extension(branch, {}, 0);
      if (budget_.stop_reason()) return false;
      if (entry.cost == unreachable) throw std::logic_error("the printed table has no feasible entry");
      for_each_bit(entry.edges, [&](int bit) { cut[open_edges_[bit]] = true; });
    }
    return true;
  }

 private:
  struct Entry {
    double cost = 0;
    EdgeSet edges = 0;
  };
  struct Demand {
    EdgeSet edges = 0;
    Amount size = 0;
  };
  struct Selections {
    EdgeSet greedy = 0;  ///< GreedySelect in one cell.
    EdgeSet below = 0;   ///< The affordable edges of the lower classes.
  };
  struct Column {
    std::map<std::pair<int, int>, Selections> selections;  ///< By class and budget.
    std::vector<Demand> ending;
    std::map<std::vector<int>, Entry> table;
  };

  template <class Visit>
  static void for_each_bit(EdgeSet edges, Visit visit) {
    for (; edges != 0; edges &= edges - 1) visit(std::countr_zero(edges));
  }

  [[nodiscard]] EdgeSet set_of(const std::vector<Index>& edges) const {
    EdgeSet set = 0;
    for (std::size_t bit = 0; bit < open_edges_.size(); ++bit) {
      if (std::ranges::count(edges, open_edges_[bit]) > 0) set |= EdgeSet{1} << bit;
    }
    return set;
  }

  void tabulate_cells(Index segment, const Cut& open) {
    auto& selections = columns_[segment].selections;
    for (const Cell& cell : cells_of(tree_, segment, open)) {
      for (int budget = space_.lowest_budget; budget <= space_.highest_budget; ++budget) {
        selections[{cell.density_class, budget}].greedy = set_of(greedy_select(tree_, cell, budget));
        for (int higher = cell.density_class + 1; higher <= space_.highest_class; ++higher) {
          selections[{higher, budget}].below |= set_of(affordable(tree_, cell, budget));
        }
      }
    }
  }

  // SelectSegment: the column's lowest cell, and those below it, get the segment's budget.
  [[nodiscard]] EdgeSet select_segment(const State& state, int column) const {
    const auto& selections = columns_[above_[column]].selections;
    EdgeSet edges = 0;
    for (auto cell = state.cells.begin(); cell != state.cells.end(); ++cell) {
      if (cell->column != column) continue;
      const bool is_lowest = cell + 1 == state.cells.end() || (cell + 1)->column != column;
      const auto found =
          selections.find({cell->density_class, is_lowest ? state.segment_budgets[column] : cell->budget});
      if (found != selections.end()) edges |= found->second.greedy | (is_lowest ? found->second.below : 0);
    }
    return edges;
  }

  [[nodiscard]] bool meets_ending_paths(Index branch, EdgeSet edges) const {
    return std::ranges::all_of(columns_[branch].ending, [&](const Demand& demand) {
      Amount size = 0;
      for_each_bit(edges & demand.edges, [&](int bit) { size += tree_[open_edges_[bit]].size; });
      return size >= demand.size;
    });
  }

  // Step 6 of the figure, for one child. An extension that leaves a path unmet is skipped.
  Entry best_extension(Index branch, const State& state, EdgeSet selected_above) {
    above_.push_back(branch);
    Entry best{unreachable};
    Entry own;
    const auto wanted = [&](const State& start) {
      own = {0, select_segment(start, branches_[branch].depth - 1)};
      for_each_bit(own.edges, [&](int bit) { own.cost += rounded_costs_[bit]; });
      return budget_.spend(2) && own.cost < best.cost &&
             meets_ending_paths(branch, selected_above | own.edges);
    };
    const auto visit = [&](const State& extension) {
      const Entry below = table_entry(branch, extension);
      if (own.cost + below.cost < best.cost) best = {own.cost + below.cost, own.edges | below.edges};
    };
    if (!budget_.stop_reason()) space_.for_each_extension(state, wanted, visit);
    above_.pop_back();
    return best;
  }

  // D[v, State(v)], for the vertex at the bottom of the branch.
  Entry table_entry(Index branch, const State& state) {
    if (branches_[branch].children.empty()) return {};
    std::vector<int> key = state.segment_budgets;
    for (const StateCell& cell : state.cells) key.insert(key.end(), {cell.density_class, cell.budget});
    const auto [place, is_new] = columns_[branch].table.try_emplace(std::move(key));
    if (!is_new) return place->second;
    EdgeSet selected = 0;
    for (int column = 0; column < branches_[branch].depth; ++column)
      selected |= select_segment(state, column);
    for (const Index child : branches_[branch].children) {
      const Entry entry = best_extension(child, state, selected);
      place->second = {place->second.cost + entry.cost, place->second.edges | entry.edges};
    }
    return place->second;
  }

  const Tree& tree_;
  Budget& budget_;
  StateSpace space_;
  std::vector<Branch> branches_;
  std::vector<Index> open_edges_;
  std::vector<double> rounded_costs_;
  std::vector<Column> columns_;  ///< By branch.
  std::vector<Index> above_;     ///< The branches from the root to the one being filled.
};

}  // namespace

bool run_printed_table(const PathDemands& demands, const Cut& open, Cut& cut, Budget& budget) {
  return PrintedTable(demands.tree(), open, budget).complete(demands.unmet(cut), cut);
}

}  // namespace flowtime::multicut
