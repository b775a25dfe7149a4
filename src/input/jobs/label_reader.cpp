#include "input/jobs/label_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/bytes/limits.hpp"

namespace flowtime::input {
namespace {

constexpr std::uint32_t golden_ratio = 0x9E37'79B1;  // Of 2^32, as in Fibonacci hashing.

// Our own CSV puts an apostrophe before text that a spreadsheet would take for a formula.
std::string_view without_guard(std::string_view text) {
  const bool guarded = text.size() > 1 && text[0] == '\'' && text.find_first_of("=+-@'", 1) == 1;
  return text.substr(guarded ? 1 : 0);
}

}  // namespace

LabelReader::LabelReader(const Plan& plan, const TableHead& head, JobTable& table)
    : plan_(plan), head_(head), table_(table) {
  const LabelColumns& labels = plan.labels;
  Source& source = table.source;
  for (const auto& [column, categories] : {std::pair{labels.user, &source.users},
                                           {labels.account, &source.accounts},
                                           {labels.qos, &source.qos},
                                           {labels.partition, &source.partitions},
                                           {labels.cluster, &table.clusters}}) {
    if (column) categories_.push_back({*column, categories});
  }
}

// In larger steps than a vector takes, since each step copies them all, and room that stays unused is free.
void LabelReader::make_room_for_ids() {
  constexpr std::size_t most_spare = 4'000'000;
  ids_with_room_ += std::max(ids_with_room_, std::min(1024 + 7 * ids_with_room_, most_spare));
  table_.ids.reserve(ids_with_room_);
}

void LabelReader::read(Cells cells, std::size_t line) {
  if (plan_.id && table_.ids.size() == ids_with_room_) make_room_for_ids();
  if (plan_.id && cells[*plan_.id].text.empty()) {
    table_.ids.push_back(fmt::format_int(table_.size()).c_str());
  } else if (plan_.id) {
    table_.ids.push_back(text_of(cells, *plan_.id, line));
  }
  if (plan_.group) table_.source.groups.push_back(text_of(cells, *plan_.group, line));
  for (CategoryColumn& column : categories_) {
    const std::string_view text = cells[column.column].text;
    std::uint32_t hash = 0;
    for (const char letter : text) hash = (hash + static_cast<unsigned char>(letter)) * golden_ratio;
    const Codes::value_type*& entry = column.recent[hash >> (32 - slot_bits)];
    const auto is_same = [](char one, char other) { return one == other; };  // Inline, unlike memcmp.
    if (entry == nullptr || !std::ranges::equal(entry->first, text, is_same))
      entry = &entry_of(column, cells, line);
    column.categories->codes.push_back(entry->second);
  }
  if (plan_.labels.nodes) {
    const ShortDecimal count = parse_short(cells[*plan_.labels.nodes].text);
    table_.source.nodes.push_back(count.valid() ? count.count / count.denominator() : 0);
  }
}

const LabelReader::Codes::value_type& LabelReader::entry_of(CategoryColumn& column, Cells cells,
                                                            std::size_t line) {
  const std::string_view written = cells[column.column].text;
  if (const auto known = column.codes.find(written); known != column.codes.end()) return *known;
  const bool none =
      written == "-1" || written == "-" || (written == "NaN" && cells[column.column].kind == Kind::number);
  const std::string name(none ? "" : text_of(cells, column.column, line));
  std::vector<std::string>& names = column.categories->names;
  const auto [place, added] = column.codes.try_emplace(name, static_cast<std::uint32_t>(names.size()));
  const std::uint32_t code = place->second;
  if (added) names.push_back(name);
  return *column.codes.try_emplace(std::string(written), code).first;
}

// The text lasts until the next call.
[[gnu::always_inline]] inline std::string_view LabelReader::text_of(Cells cells, std::size_t column,
                                                                    std::size_t line) {
  std::string_view text = cells[column].text;
  if (text.size() > max_label_bytes) {
    head_.fail(line, column, cells[column],
               fmt::format("is longer than the limit of {} bytes", max_label_bytes));
  }
  if (text.starts_with('\'') && !head_.exact_names) text = without_guard(text);
  char all_bits = 0;
  for (const char letter : text) all_bits = static_cast<char>(all_bits | letter);
  if (is_ascii(all_bits) || is_utf8(text)) return text;
  table_.recoded = true;
  return recoded_ = as_utf8(text);
}

}  // namespace flowtime::input
