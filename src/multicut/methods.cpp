#include "multicut/methods.hpp"

#include <algorithm>

#include "multicut/bottleneck.hpp"
#include "multicut/cells.hpp"
#include "multicut/printed_table.hpp"

namespace flowtime::multicut {
namespace {

Cut free_edges(const Tree& tree) {
  Cut cut(tree.size());
  for (Index edge = 0; edge < tree.size(); ++edge) cut[edge] = tree[edge].cost == 0;
  return cut;
}

bool cover_segment(const Demands& demands, Index segment, Cut& cut, Budget& budget) {
  const Tree& tree = demands.tree();
  const std::span<const Index> edges = tree.segment(segment);
  if (demands.unmet_within(segment, cut).empty()) return budget.spend(edges.size());
  std::vector<Item> items;
  for (const Index edge : edges) items.push_back({tree[edge].cost, cut[edge] ? 0 : tree[edge].size});
  const auto apply = [&](const Cut& picked) {
    for (Index position = 0; position < edges.size(); ++position) {
      if (items[position].size > 0) cut[edges[position]] = picked[position];
    }
  };
  const auto unmet = [&](const Cut& picked) {
    apply(picked);
    return demands.unmet_within(segment, cut);
  };
  const std::optional<Cut> picked = cover_line(items, unmet, budget);
  if (picked) apply(*picked);
  return picked.has_value();
}

// The edges that lose nothing, and then a cover of the paths that lie inside one segment.
std::optional<Cut> cover_confined_paths(const Demands& demands, Budget& budget) {
  Cut cut = free_edges(demands.tree());
  if (!demands.add_forced(cut, budget)) return std::nullopt;
  for (Index segment = 0; segment < demands.tree().segment_count(); ++segment) {
    if (!cover_segment(demands, segment, cut, budget)) return std::nullopt;
  }
  return cut;
}

// Cost scaling (the proof of Theorem 1.1). Adds the edges that together cost no more than the optimum, and
// returns the others that an optimal cut might hold. Their costs are within a factor of edges^2.
std::optional<Cut> scale_costs(const Demands& demands, Cut& cut, Budget& budget) {
  const Tree& tree = demands.tree();
  std::vector<Amount> costs;
  for (Index edge = 0; edge < tree.size(); ++edge) {
    if (!cut[edge] && tree[edge].size > 0) costs.push_back(tree[edge].cost);
  }
  const std::optional<Amount> bottleneck = least_sufficient(costs, budget, [&](Amount dearest) {
    Cut larger = cut;
    for (Index edge = 0; edge < tree.size(); ++edge) larger[edge] = cut[edge] || tree[edge].cost <= dearest;
    return demands.met_by(larger);
  });
  if (!bottleneck) return std::nullopt;
  Amount ceiling = 0;
  for (const Amount cost : costs) ceiling += cost <= *bottleneck ? cost : 0;
  const Amount cheap = *bottleneck / static_cast<Amount>(costs.size());
  Cut open(tree.size());
  for (Index edge = 0; edge < tree.size(); ++edge) {
    if (cut[edge] || tree[edge].size == 0) continue;
    cut[edge] = tree[edge].cost <= cheap;
    open[edge] = !cut[edge] && tree[edge].cost <= ceiling;
  }
  return open;
}

// `complete(open, cut)` runs a dynamic program on what is left.
template <class Complete>
std::optional<Cut> combine(const Demands& demands, Budget& budget, Complete complete) {
  std::optional<Cut> cut = cover_confined_paths(demands, budget);
  if (!cut || demands.met_by(*cut)) return cut;
  const std::optional<Cut> open = scale_costs(demands, *cut, budget);
  return open && complete(*open, *cut) ? cut : std::nullopt;
}

std::optional<Cut> without_spare(const Demands& demands, std::optional<Cut> cut, Budget& budget) {
  if (cut && !demands.drop_spare(*cut, budget)) return std::nullopt;
  return cut;
}

// GreedySelect of section 5.1.2 under each budget: affordable edges by rising density, until past it.
std::vector<Choice> knapsack_choices(const Tree& tree, Index segment) {
  std::vector<Index> edges;
  Amount total = 0;
  for (const Index edge : tree.segment(segment)) {
    if (tree[edge].cost == 0 || tree[edge].size == 0) continue;
    edges.push_back(edge);
    total += tree[edge].cost;
  }
  std::ranges::stable_sort(edges, [&](Index left, Index right) {
    return Number{tree[left].cost, tree[left].size} < Number{tree[right].cost, tree[right].size};
  });
  std::vector<Choice> choices(1);
  for (Amount budget = 1; budget < 2 * total; budget *= 2) {
    Choice choice;
    for (auto edge = edges.begin(); edge != edges.end() && choice.cost <= budget; ++edge) {
      if (tree[*edge].cost > budget) continue;
      choice.edges.push_back(*edge);
      choice.cost += tree[*edge].cost;
    }
    if (choice.edges != choices.back().edges) choices.push_back(std::move(choice));
  }
  std::ranges::stable_sort(choices, {}, &Choice::cost);
  return choices;
}

}  // namespace

std::optional<Cut> confined_cut(const Demands& demands, Budget& budget) {
  return without_spare(demands, cover_confined_paths(demands, budget), budget);
}

std::optional<Cut> spanning_cut(const PathDemands& demands, Budget& budget) {
  Cut cut = free_edges(demands.tree());
  const auto choices = [&](Index segment) { return knapsack_choices(demands.tree(), segment); };
  if (!demands.add_cheapest_choices(choices, cut, budget)) return std::nullopt;
  return without_spare(demands, cut, budget);
}

std::optional<Cut> general_cut(const Demands& demands, Budget& budget) {
  const auto complete = [&](const Cut& open, Cut& cut) {
    const auto choices = [&](Index segment) {
      return segment_choices(demands.tree(), segment, open, budget);
    };
    return demands.add_cheapest_choices(choices, cut, budget);
  };
  return without_spare(demands, combine(demands, budget, complete), budget);
}

std::optional<Cut> table_cut(const PathDemands& demands, Budget& budget) {
  return combine(demands, budget,
                 [&](const Cut& open, Cut& cut) { return run_printed_table(demands, open, cut, budget); });
}

}  // namespace flowtime::multicut
