#include "model/text.hpp"

#include <fmt/format.h>

#include <bit>

namespace flowtime {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  // 0 for bytes that are not UTF-8.
};

Character decode(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return {lead, 1};
  if (length == 1 || length > 4 || length > text.size()) return {};
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return {};
    code = code << 6 | static_cast<char32_t>(byte & 0x3F);
  }
  const char32_t smallest = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  if (code < smallest || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return {};
  return {code, length};
}

bool needs_byte_escape(Character next) { return next.length == 0 || next.code < 0x20 || next.code == 0x7F; }

bool steers_terminal(char32_t code) {
  return (code >= 0x80 && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

}  // namespace

bool is_printable(std::string_view text) {
  while (!text.empty()) {
    const Character next = decode(text);
    if (needs_byte_escape(next) || steers_terminal(next.code)) return false;
    text.remove_prefix(next.length);
  }
  return true;
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const Character next = decode(text);
    if (needs_byte_escape(next)) {
      safe += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (steers_terminal(next.code)) {
      safe += fmt::format("\\u{:04x}", static_cast<unsigned>(next.code));
    } else {
      safe += text.substr(0, next.length);
    }
    text.remove_prefix(next.length == 0 ? 1 : next.length);
  }
  return safe;
}

}  // namespace flowtime
