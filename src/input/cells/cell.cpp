#include "input/cells/cell.hpp"

#include "input/bytes/characters.hpp"
#include "input/cells/short_decimal.hpp"

namespace flowtime::input {
namespace {

std::optional<Value> parse_text(std::string_view text, Style& style) {
  if (const auto number = parse_number(text, style)) return Value{*number, Kind::number};
  if (const auto instant = parse_date_time(text, style)) return Value{*instant, Kind::instant};
  if (const auto duration = parse_duration(text, style)) return Value{*duration, Kind::duration};
  return std::nullopt;
}

std::optional<Value> try_parse(const Cell& cell, Style& style) {
  constexpr std::size_t longest = 2000;
  if (cell.text.empty() || cell.text.size() > longest) return std::nullopt;
  if (cell.kind != Kind::text) {
    const auto number = parse_decimal(cell.text);
    if (number && cell.kind == Kind::wall_clock) return Value{from_wall_clock(*number, style), Kind::instant};
    return number ? std::optional(Value{*number, cell.kind}) : std::nullopt;
  }
  if (auto value = parse_text(cell.text, style)) return value;
  if (std::all_of(cell.text.begin(), cell.text.end(), is_ascii)) return std::nullopt;
  constexpr std::string_view fraction_slash = "\u2044";
  if (const std::size_t slash = cell.text.find(fraction_slash); slash != std::string_view::npos) {
    const auto above = parse_decimal(cell.text.substr(0, slash));
    const auto below = parse_decimal(cell.text.substr(slash + fraction_slash.size()));
    return above && below ? std::optional(Value{*above / *below}) : std::nullopt;
  }
  return parse_text(plain_form(cell.text), style);
}

// [D-]HH:MM:SS with a one-digit day, or -1.
std::int64_t short_clock(std::string_view text) {
  const bool has_day = text.size() == 10 && is_digit(text[0]) && text[1] == '-';
  const std::string_view clock = text.substr(has_day ? 2 : 0);
  if (clock.size() != 8 || clock[2] != ':' || clock[5] != ':') return -1;
  std::int64_t seconds = has_day ? (text[0] - '0') * 86'400 : 0;
  for (const auto& [at, unit] : {std::pair{0U, 3600}, {3U, 60}, {6U, 1}}) {
    if (!is_digit(clock[at]) || !is_digit(clock[at + 1]) || clock[at] > '5') return -1;
    seconds += std::int64_t{unit} * ((clock[at] - '0') * 10 + (clock[at + 1] - '0'));
  }
  return seconds;
}

// The spellings that fill large logs: whole numbers, clocks and ISO 8601 date-times.
[[gnu::always_inline]] inline bool parse_usual(const Cell& cell, const Style& style, Value& value) {
  const std::string_view text = cell.text;
  if (cell.kind == Kind::text && text.size() >= 8 && text[text.size() - 3] == ':') {
    if (const std::int64_t seconds = short_clock(text); seconds >= 0) {
      value = {{seconds}, Kind::duration};
      return true;
    }
    const ShortDecimal time = style.zone ? ShortDecimal{} : parse_short_date_time(text, 0);
    value = {{time.count}, Kind::instant};
    return time.places == 0;
  }
  const ShortDecimal whole = parse_short(text);
  value = {{whole.count}, std::max(cell.kind, Kind::number)};
  return whole.places == 0 && cell.kind != Kind::wall_clock;
}

}  // namespace

Value parse_value(const Cell& cell, Style& style) {
  if (Value value; parse_usual(cell, style, value)) return value;
  if (const auto value = try_parse(cell, style)) return *value;
  throw BadValue(cell.text.empty() ? "is empty; fill it in or remove the row"
                                   : "is not a number, a duration or a date-time");
}

std::optional<Value> parse_optional(const Cell& cell, Style& style) {
  if (Value value; parse_usual(cell, style, value)) return value;
  try {
    return try_parse(cell, style);
  } catch (const Ambiguous&) {
    throw;
  } catch (const BadValue&) {
    return std::nullopt;
  }
}

void learn_style(const Cell& cell, Style& style) {
  // Each reading is tried in turn, since an exception for every row would be slow.
  const auto reads = [&](Style::Mark mark, Style::Order order) {
    Style tried = style;
    if (tried.mark == Style::Mark::unknown) tried.mark = mark;
    if (tried.order == Style::Order::unknown) tried.order = order;
    return parse_optional(cell, tried).has_value();
  };
  using enum Style::Order;
  const bool first = reads(Style::Mark::point, day_first);
  const bool second = reads(Style::Mark::comma, month_first);
  const bool is_date = cell.text.find_first_of("/-", 1) != std::string_view::npos;
  if (int{first} + int{second} + int{is_date && reads(Style::Mark::point, year_first)} != 1) return;
  try {
    parse_optional(cell, style);
  } catch (const Ambiguous&) {
    return;
  }
}

bool looks_like_value(const Cell& cell) {
  Style style;
  try {
    return try_parse(cell, style).has_value();
  } catch (const BadValue&) {
    return true;
  }
}

bool is_unset(std::string_view text) {
  return text.empty() ||
         (!is_digit(text[0]) && is_among("none unknown nan nat null \\n na n/a <na> - -- unlimited "
                                         "partition_limit invalid inf infinite infinity",
                                         text));
}

bool same_class(std::string_view left, std::string_view right) {
  const auto number = [](std::string_view text) {
    return parse_short(same_letters(text, "true") ? "1" : same_letters(text, "false") ? "0" : text);
  };
  if (same_in_any_case(left, right)) return true;
  const ShortDecimal one = number(left);
  const ShortDecimal other = number(right);
  return one.valid() && other.valid() &&
         Int128{one.count} * other.denominator() == Int128{other.count} * one.denominator();
}

}  // namespace flowtime::input
