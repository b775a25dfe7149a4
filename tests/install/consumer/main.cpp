#include <flowtime/flowtime.hpp>
#include <iostream>

int main() {
  using flowtime::Time;
  using flowtime::Weight;
  const flowtime::Jobs jobs(
      {{Time{0}, Time{3}, Weight{8}}, {Time{0}, Time{1}, Weight{3}}, {Time{3}, Time{1}, Weight{7}}});
  const flowtime::Result result = flowtime::solve(jobs);
  std::cout << to_string(result.status) << ' ' << result.objective.to_string() << '\n';
  try {
    flowtime::read("no such file.csv");
  } catch (const flowtime::InputError&) {
    std::cout << "refused\n";
  }
}
