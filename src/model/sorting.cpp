#include "model/sorting.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace flowtime {
namespace {

constexpr int digit_bits = 11;
constexpr std::size_t least_for_radix_sort = 256;

// By the bits from `first_bit` up to `end_bit`, the least significant digit first.
void radix_sort(std::vector<std::uint64_t>& words, int first_bit, int end_bit) {
  std::vector<std::uint64_t> sorted(words.size());
  for (int shift = first_bit; shift < end_bit; shift += digit_bits) {
    std::array<JobIndex, std::size_t{1} << digit_bits> places{};
    const auto digit = [&](std::uint64_t word) { return (word >> shift) % places.size(); };
    for (const std::uint64_t word : words) ++places[digit(word)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), JobIndex{0});
    for (const std::uint64_t word : words) sorted[places[digit(word)]++] = word;
    words.swap(sorted);
  }
}

}  // namespace

// A key and its position share one word. Where they do not fit, the key's last bits are left to a second
// step.
std::vector<JobIndex> order_by(std::span<const std::int64_t> keys) {
  std::vector<JobIndex> order(keys.size());
  if (std::ranges::is_sorted(keys)) {
    std::iota(order.begin(), order.end(), JobIndex{0});
    return order;
  }
  const auto [least, most] = std::ranges::minmax(keys);
  const auto above_least = [base = static_cast<std::uint64_t>(least)](std::int64_t key) {
    return static_cast<std::uint64_t>(key) - base;
  };
  const auto position_bits = static_cast<int>(std::bit_width(keys.size()));
  const int all_bits = position_bits + static_cast<int>(std::bit_width(above_least(most)));
  const int dropped_bits = std::max(0, all_bits - 64);
  std::vector<std::uint64_t> words(keys.size());
  for (std::size_t position = 0; position < keys.size(); ++position)
    words[position] = above_least(keys[position]) >> dropped_bits << position_bits | position;
  if (words.size() < least_for_radix_sort) {
    std::ranges::sort(words);
  } else {
    radix_sort(words, position_bits, all_bits - dropped_bits);
  }
  for (std::size_t place = 0; place < words.size(); ++place)
    order[place] = static_cast<JobIndex>(words[place] & ((std::uint64_t{1} << position_bits) - 1));
  if (dropped_bits == 0) return order;

  const auto is_less = [&](JobIndex left, JobIndex right) { return keys[left] < keys[right]; };
  for (std::size_t first = 0, end = 0; first < words.size(); first = end) {
    while (end < words.size() && words[end] >> position_bits == words[first] >> position_bits) ++end;
    const std::span<JobIndex> tied = std::span{order}.subspan(first, end - first);
    if (!std::ranges::is_sorted(tied, is_less)) std::ranges::stable_sort(tied, is_less);
  }
  return order;
}

}  // namespace flowtime
