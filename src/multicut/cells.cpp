#include "multicut/cells.hpp"

#include <algorithm>
#include <set>

namespace flowtime::multicut {
namespace {

constexpr int bits_per_class = 7;

Choice extended(const Tree& tree, const Choice& choice, const std::vector<Index>& edges) {
  Choice longer{choice.cost};
  longer.edges.reserve(choice.edges.size() + edges.size());
  longer.edges = choice.edges;
  for (const Index edge : edges) {
    longer.edges.push_back(edge);
    longer.cost += tree[edge].cost;
  }
  return longer;
}

using Outputs = std::set<std::vector<Index>>;

// What GreedySelect can take from cells that share one budget.
Outputs greedy_outputs(const Tree& tree, std::span<const Cell> cells) {
  std::set<int> budgets;
  for (const Cell& cell : cells) {
    const int whole = cell.whole_budget(tree);
    for (int budget = cell.least_budget(tree); budget <= whole; ++budget) budgets.insert(budget);
  }
  Outputs outputs{std::vector<Index>{}};
  for (const int budget : budgets) {
    std::vector<Index> edges;
    for (const Cell& cell : cells)
      std::ranges::copy(greedy_select(tree, cell, budget), std::back_inserter(edges));
    outputs.insert(std::move(edges));
  }
  return outputs;
}

// For each run of `tied` cells. Nothing if they have too many combinations, unless there is just one run.
std::optional<std::vector<Outputs>> outputs_by_run(const Tree& tree, std::span<const Cell> cells,
                                                   std::size_t tied, std::size_t most_choices) {
  std::vector<Outputs> runs;
  std::size_t combinations = 1;
  for (std::size_t first = 0; first < cells.size(); first += tied) {
    runs.push_back(greedy_outputs(tree, cells.subspan(first, std::min(tied, cells.size() - first))));
    combinations *= runs.back().size();
    if (combinations > most_choices && tied < cells.size()) return std::nullopt;
  }
  return runs;
}

// What SelectSegment takes from the cells below the cell sequence: all that the segment's budget affords.
void add_whole_cells(const Tree& tree, std::span<const Cell> cells, std::vector<Choice>& choices) {
  std::set<int> budgets;
  for (const Cell& cell : cells) {
    for (const Index edge : cell.edges) budgets.insert(cell.budget_for(tree[edge].size));
  }
  for (const int budget : budgets) {
    Choice whole;
    for (const Cell& cell : cells) whole = extended(tree, whole, affordable(tree, cell, budget));
    const auto is_same = [&](const Choice& other) { return other.edges == whole.edges; };
    if (std::ranges::none_of(choices, is_same)) choices.push_back(std::move(whole));
  }
}

}  // namespace

int density_class(const Edge& edge) {
  const int shift = bit_width(edge.cost) - bit_width(edge.size);
  const bool enough = shift >= 0 ? edge.cost <= edge.size << shift : edge.cost << -shift <= edge.size;
  const int doublings = enough ? shift : shift + 1;
  return doublings > 0 ? (doublings + bits_per_class - 1) / bits_per_class : doublings / bits_per_class;
}

int Cell::budget_for(Amount size) const { return bit_width(size - 1) + bits_per_class * density_class; }

int Cell::least_budget(const Tree& tree) const {
  return budget_for(tree[std::ranges::min(edges, {}, [&](Index edge) { return tree[edge].size; })].size);
}

int Cell::whole_budget(const Tree& tree) const {
  Amount size = 0;
  for (const Index edge : edges) size += tree[edge].size;
  return budget_for(size);
}

std::vector<Cell> cells_of(const Tree& tree, Index segment, const Cut& open) {
  std::vector<Cell> cells;
  for (const Index edge : tree.segment(segment)) {
    if (!open[edge]) continue;
    const int density = density_class(tree[edge]);
    auto cell = std::ranges::lower_bound(cells, density, {}, &Cell::density_class);
    if (cell == cells.end() || cell->density_class != density) cell = cells.insert(cell, {density});
    cell->edges.push_back(edge);
  }
  return cells;
}

std::vector<Index> affordable(const Tree& tree, const Cell& cell, int budget) {
  std::vector<Index> edges;
  std::ranges::copy_if(cell.edges, std::back_inserter(edges),
                       [&](Index edge) { return cell.budget_for(tree[edge].size) <= budget; });
  return edges;
}

std::vector<Index> greedy_select(const Tree& tree, const Cell& cell, int budget) {
  std::vector<Index> edges = affordable(tree, cell, budget);
  const auto has_room = [&](Amount size) { return size == 0 || cell.budget_for(size) <= budget + 1; };
  auto top = edges.begin();
  for (Amount size = 0; top != edges.end() && has_room(size); ++top) size += tree[*top].size;
  auto bottom = edges.end();
  for (Amount size = 0; bottom != top && has_room(size);) size += tree[*--bottom].size;
  edges.erase(top, bottom);
  return edges;
}

// Class by class, a choice either goes on with an output of GreedySelect or has so far taken whole cells.
std::optional<std::vector<Choice>> SegmentChoices::of(Index segment, Budget& budget) {
  const std::vector<Cell> cells = cells_of(tree_, segment, open_);
  std::size_t tied = 1;
  std::optional<std::vector<Outputs>> runs;
  while (!(runs = outputs_by_run(tree_, cells, tied, most_choices_))) ++tied;
  most_tied_ = std::max(most_tied_, tied);
  std::vector<Choice> choices(1);
  for (std::size_t run = 0; run < runs->size(); ++run) {
    std::vector<Choice> longer;
    std::size_t bytes = 0;
    for (const std::vector<Index>& output : (*runs)[run]) {
      for (const Choice& choice : choices) {
        longer.push_back(extended(tree_, choice, output));
        bytes += 3 * sizeof(Choice) + longer.back().edges.size() * sizeof(Index);
        if (!budget.spend(2 + longer.back().edges.size() / 16) || !within_memory(bytes, budget))
          return std::nullopt;
      }
    }
    choices = std::move(longer);
    add_whole_cells(tree_, std::span(cells).first(std::min(cells.size(), (run + 1) * tied)), choices);
  }
  std::ranges::stable_sort(choices, {}, &Choice::cost);
  return choices;
}

}  // namespace flowtime::multicut
