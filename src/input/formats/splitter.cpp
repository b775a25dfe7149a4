#include "input/formats/splitter.hpp"

#include <bit>
#include <cstring>

#include "input/bytes/limits.hpp"
#include "input/cells/scanner.hpp"

namespace flowtime::input {
namespace {

using Layout = Dialect::Layout;

std::size_t count_line_ends(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n' || (text[at] == '\r' && text.substr(at, 2) != "\r\n")) ++count;
  }
  return count;
}

constexpr std::uint64_t ones = 0x0101'0101'0101'0101;

// The top bit of each byte of the word that is below the limit, which is at most 128.
inline std::uint64_t bytes_below(std::uint64_t word, unsigned limit) {
  constexpr std::uint64_t low_bits = ones * 0x7F;
  return ~(((word & low_bits) + ones * (0x80 - limit)) | word | low_bits);
}

// Whether a word carries on the cell before it: the time of a date, AM or PM, or a heading's unit.
bool continues(std::string_view cell, std::string_view word) {
  if (word.size() == 2 && is_among("am pm", word)) return cell.find(':') != std::string_view::npos;
  if (word[0] == '(' || word[0] == '[')
    return is_letter(cell.back()) && word.size() > 2 && is_letter(word[1]);
  if (word.size() < 4 || !is_digit(word[0]) || (word[1] != ':' && word[2] != ':')) return false;
  const auto marks = std::count_if(
      cell.begin(), cell.end(), [](char letter) { return letter == '-' || letter == '/' || letter == '.'; });
  return marks == 2 && is_digit(cell[0]) && cell.find(':') == std::string_view::npos;
}

}  // namespace

Splitter::Status Splitter::split(std::string_view text, bool whole) {
  cells_.clear();
  scratch_.clear();
  lines_ = 1;
  if (dialect_.layout == Layout::separated)
    return split_unquoted(text) ? Status::record : split_separated(text, whole);
  const std::string_view line = Scanner{text}.take_while([](char letter) { return !is_line_end(letter); });
  if (const Status status = end_record(text, whole, line.size()); status != Status::record) return status;
  if (dialect_.layout == Layout::markdown) {
    split_markdown(trimmed(line));
  } else if (dialect_.layout != Layout::fixed) {
    split_blanks(trimmed(line));
  } else if (!split_ruled(line)) {
    cells_.assign(1, Cell{trimmed(line)});
    return Status::misaligned;
  }
  return cells_.size() > max_columns ? Status::too_wide : Status::record;
}

Splitter::Status Splitter::end_record(std::string_view text, bool whole, std::size_t at) {
  if (!whole && at + 1 >= text.size()) return Status::needs_more;
  const bool two = at + 1 < text.size() && text[at] == '\r' && text[at + 1] == '\n';
  bytes_ = std::min(text.size(), at + (two ? 2 : 1));
  return Status::record;
}

// The common line, eight bytes at a time. Declines one with a quote, or near the end of the text.
inline bool Splitter::split_unquoted(std::string_view text) {
  const char separator = dialect_.separator;
  if (std::endian::native != std::endian::little || separator == ' ') return false;
  const std::uint64_t separators = ones * static_cast<unsigned char>(separator);
  const char* const bytes = text.data();
  std::size_t start = 0;
  bool has_blanks = false;
  for (std::size_t at = 0; at + 8 < text.size() && at + 8 < max_columns; at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes + at, 8);
    // Line ends, blanks and the quote all come before '#'.
    for (std::uint64_t marks = bytes_below(word ^ separators, 1) | bytes_below(word, '#'); marks != 0;
         marks &= marks - 1) {
      const std::size_t end = at + static_cast<std::size_t>(std::countr_zero(marks)) / 8;
      if (bytes[end] != separator && !is_line_end(bytes[end])) {
        if (bytes[end] == '"') return false;
        has_blanks = true;
        continue;
      }
      const std::string_view cell(bytes + start, end - start);
      cells_.emplace_back().text = has_blanks ? trimmed(cell) : cell;
      start = end + 1;
      if (bytes[end] == separator) continue;
      bytes_ = start + (bytes[end] == '\r' && bytes[start] == '\n' ? 1 : 0);
      return true;
    }
  }
  return false;
}

Splitter::Status Splitter::split_separated(std::string_view text, bool whole) {
  cells_.clear();
  const char separator = dialect_.separator;
  for (std::size_t at = 0; cells_.size() < max_columns; ++at) {
    while (at < text.size() && text[at] == ' ') ++at;
    bool quoted = false;
    if (at < text.size() && text[at] == '"') {
      const Quoted cell = take_quoted(text, whole, at);
      if (cell.status != Status::record) return cell.status;
      quoted = cell.end != at;
      at = cell.end;
    }
    if (!quoted) {
      const std::size_t start = at;
      while (at < text.size() && text[at] != separator && !is_line_end(text[at])) ++at;
      cells_.emplace_back().text = trimmed({text.data() + start, at - start});
    }
    if (at == text.size() || text[at] != separator) return end_record(text, whole, at);
  }
  return Status::too_wide;
}

// Ends where it began if the quote is part of plain text, as in: "big" job.
Splitter::Quoted Splitter::take_quoted(std::string_view text, bool whole, std::size_t at) {
  bool escaped = false;
  bool spans_lines = false;
  std::size_t close = at + 1;
  for (; close < text.size(); ++close) {
    if (is_line_end(text[close])) {
      if (!dialect_.quotes_span_lines &&
          text.substr(at, close - at).find(dialect_.separator) != std::string_view::npos)
        return {Status::record, at};
      spans_lines = true;
    } else if (text[close] == '"') {
      if (close + 1 == text.size() || text[close + 1] != '"') break;
      escaped = true;
      ++close;
    }
  }
  if (close == text.size()) {
    return {!whole                       ? Status::needs_more
            : dialect_.quotes_span_lines ? Status::open_quote
                                         : Status::record,
            at};
  }
  const std::size_t after = std::min(text.find_first_not_of(' ', close + 1), text.size());
  if (after < text.size() && text[after] != dialect_.separator && !is_line_end(text[after])) {
    return {spans_lines ? Status::open_quote : Status::record, at};
  }
  const std::string_view cell = text.substr(at + 1, close - at - 1);
  if (spans_lines) lines_ += count_line_ends(cell);
  cells_.push_back({trimmed(escaped ? unescaped(cell, "\"\"", text.size()) : cell)});
  return {Status::record, after};
}

// Keeps the second byte of each escape. `room` bounds the record, so that earlier cells never move.
std::string_view Splitter::unescaped(std::string_view cell, std::string_view escape, std::size_t room) {
  if (scratch_.empty()) scratch_.reserve(room);
  const std::size_t start = scratch_.size();
  for (std::size_t at = 0; at < cell.size(); ++at) {
    if (cell.substr(at, 2) == escape) ++at;
    scratch_ += cell[at];
  }
  return std::string_view(scratch_).substr(start);
}

void Splitter::split_markdown(std::string_view line) {
  for (std::size_t start = line.starts_with('|') ? 1 : 0;
       start < line.size() && cells_.size() <= max_columns;) {
    std::size_t end = start;
    while (end < line.size() && (line[end] != '|' || (end > 0 && line[end - 1] == '\\'))) ++end;
    cells_.push_back({trimmed(unescaped(line.substr(start, end - start), "\\|", line.size()))});
    start = end + 1;
  }
}

void Splitter::split_blanks(std::string_view line) {
  const bool gaps = dialect_.layout == Layout::gaps;
  const auto ends_cell = [&](std::size_t at) {
    return at == line.size() || line[at] == '\t' || (line[at] == ' ' && (!gaps || is_blank(line[at + 1])));
  };
  const char* last_end = nullptr;  // Of the last cell, unless it was quoted.
  for (std::size_t start = 0; start < line.size() && cells_.size() <= max_columns;) {
    const std::size_t close = line[start] == '"' ? line.find('"', start + 1) : std::string_view::npos;
    const bool quoted =
        close != std::string_view::npos && (close + 1 == line.size() || is_blank(line[close + 1]));
    std::size_t end = quoted ? close + 1 : start;
    while (!quoted && !ends_cell(end)) ++end;
    const std::string_view word = line.substr(start, end - start);
    if (quoted) {
      cells_.push_back({trimmed(word.substr(1, word.size() - 2))});
    } else if (last_end != nullptr && last_end + 1 == word.data() && continues(cells_.back().text, word)) {
      cells_.back().text = {cells_.back().text.data(), cells_.back().text.size() + 1 + word.size()};
    } else {
      cells_.push_back({word});
    }
    last_end = quoted ? nullptr : word.data() + word.size();
    start = line.find_first_not_of(" \t", end);
  }
}

// A line that was edited, or whose cell outgrew its column, can still be read if no cell is empty.
bool Splitter::split_ruled(std::string_view line) {
  const auto by_words = [&] {
    cells_.clear();
    split_blanks(trimmed(line));
    return cells_.size() == dialect_.starts.size();
  };
  const bool overlong = line.size() > dialect_.rule_size + 1;
  return (overlong && by_words()) || split_fixed(line, false) || split_fixed(line, true) || by_words();
}

// Some tools pad to a number of bytes, and others to a number of characters.
bool Splitter::split_fixed(std::string_view line, bool by_character) {
  cells_.clear();
  std::size_t at = 0;
  std::size_t position = 0;
  for (std::size_t column = 0; column < dialect_.starts.size(); ++column) {
    const std::size_t start = at;
    const std::size_t stop =
        column + 1 < dialect_.starts.size() ? dialect_.starts[column + 1] : std::string_view::npos;
    for (; at < line.size() && position < stop; ++position) {
      ++at;
      while (by_character && at < line.size() && (line[at] & 0xC0) == 0x80) ++at;
    }
    if (at < line.size() && line[at - 1] != ' ') return false;
    cells_.push_back({trimmed(line.substr(start, at - start))});
  }
  return true;
}

}  // namespace flowtime::input
