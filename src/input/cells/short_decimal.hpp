// The spellings that large files use, read in 64 bits. All others go to values.hpp.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "input/bytes/characters.hpp"

namespace flowtime::input {

/// count / 10^places
struct ShortDecimal {
  static constexpr int max_places = 18;

  std::int64_t count = 0;
  int places = -1;  ///< -1 for text that is no such decimal.

  [[nodiscard]] bool valid() const { return places >= 0; }
  [[nodiscard]] std::int64_t denominator() const { return powers[static_cast<std::size_t>(places)]; }

  /// Not valid where the sum overflows.
  [[nodiscard]] ShortDecimal plus(std::int64_t whole) const {
    std::int64_t sum = 0;
    if (!valid() || __builtin_mul_overflow(whole, denominator(), &sum) ||
        __builtin_add_overflow(sum, count, &sum)) {
      return {};
    }
    return {sum, places};
  }

 private:
  static constexpr auto powers = [] {
    std::array<std::int64_t, max_places + 1> all{1};
    for (std::size_t exponent = 1; exponent < all.size(); ++exponent) all[exponent] = all[exponent - 1] * 10;
    return all;
  }();
};

/// The value of one to eight digits, or -1. It has no loop, whose end the processor could not predict.
[[gnu::always_inline]] inline std::int64_t few_digits(std::string_view text) {
  // The text fills the high bytes of one word. Loads that overlap set the same bits twice.
  const std::size_t size = text.size();
  const auto placed = [&]<class Bytes>(std::size_t at, Bytes bytes) {
    std::memcpy(&bytes, text.data() + at, sizeof bytes);
    return std::uint64_t{bytes} << 8 * (8 - size + at);
  };
  std::uint64_t word = size >= 4 ? placed(0, std::uint32_t{}) | placed(size - 4, std::uint32_t{})
                                 : placed(0, std::uint8_t{}) | placed(size / 2, std::uint8_t{}) |
                                       placed(size - 1, std::uint8_t{});
  constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
  word ^= ones * '0' << 8 * (8 - size);
  if ((((word + ones * (0x80 - 10)) | word) & ones * 0x80) != 0) return -1;
  // Neighbours join into numbers of two, four and eight digits.
  word = (word * 10 + (word >> 8)) & 0x00FF'00FF'00FF'00FF;
  word = (word * 100 + (word >> 16)) & 0x0000'FFFF'0000'FFFF;
  return static_cast<std::uint32_t>(word * 10'000 + (word >> 32));
}

/// Digits, with at most one point among them.
[[gnu::always_inline]] inline ShortDecimal parse_short(std::string_view text) {
  if (text.empty() || text.size() > ShortDecimal::max_places + 2) return {};
  if (std::endian::native == std::endian::little && text.size() <= 8) {
    if (const std::int64_t whole = few_digits(text); whole >= 0) return {whole, 0};
  }
  std::uint64_t count = 0;
  std::size_t at = 0;
  for (; at < text.size() && is_digit(text[at]); ++at)
    count = count * 10 + static_cast<unsigned>(text[at] - '0');
  if (at == text.size()) {
    return at < 20 && count <= INT64_MAX ? ShortDecimal{static_cast<std::int64_t>(count), 0} : ShortDecimal{};
  }
  const auto places = static_cast<int>(text.size() - at - 1);
  if (text[at] != '.' || places == 0 || places > ShortDecimal::max_places) return {};
  for (++at; at < text.size() && is_digit(text[at]); ++at)
    count = count * 10 + static_cast<unsigned>(text[at] - '0');
  if (at < text.size() || count > INT64_MAX) return {};
  return {static_cast<std::int64_t>(count), places};
}

/// The seconds from `epoch` to a date-time such as 2024-01-31T08:30:00.25Z, with or without its T and Z.
ShortDecimal parse_short_date_time(std::string_view text, std::int64_t epoch);

}  // namespace flowtime::input
