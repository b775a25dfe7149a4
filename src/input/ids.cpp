#include "input/ids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <functional>

#include "model/text.hpp"

namespace flowtime::input {
namespace {

constexpr JobIndex vacant = UINT32_MAX;

// Most traces number their jobs in order, which shows that they differ without a hash table.
bool is_ascending(const Labels& ids) {
  for (std::size_t job = 1; job < ids.size(); ++job) {
    const std::string_view last = ids[job - 1];
    const std::string_view next = ids[job];
    if (last.size() > next.size() || (last.size() == next.size() && last >= next)) return false;
  }
  return true;
}

// Only an id with a backslash of its own can print like another.
std::optional<Labels> printed_forms(const Labels& ids) {
  bool any = false;
  for (std::size_t job = 0; job < ids.size() && !any; ++job) {
    any = std::count(ids[job].begin(), ids[job].end(), '\\') > 0;
  }
  if (!any) return std::nullopt;
  Labels printed;
  for (std::size_t job = 0; job < ids.size(); ++job) printed.push_back(printable(ids[job]));
  return printed;
}

}  // namespace

LabelIndex::LabelIndex(const Labels& labels)
    : labels_(labels), slots_(std::bit_ceil(labels.size() + labels.size() / 2 + 1), vacant) {}

std::size_t LabelIndex::slot_of(std::string_view label) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = std::hash<std::string_view>{}(label)&mask;
  while (slots_[slot] != vacant && labels_[slots_[slot]] != label) slot = (slot + 1) & mask;
  return slot;
}

JobIndex LabelIndex::add(JobIndex position) {
  JobIndex& slot = slots_[slot_of(labels_[position])];
  if (slot == vacant) slot = position;
  return slot;
}

std::optional<JobIndex> LabelIndex::find(std::string_view label) const {
  const JobIndex position = slots_[slot_of(label)];
  return position == vacant ? std::nullopt : std::optional(position);
}

bool is_plain(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char letter) { return letter >= ' ' && letter <= '~'; });
}

Repeats keep_apart(Labels& ids) {
  const std::optional<Labels> printed = printed_forms(ids);
  const Labels& keys = printed ? *printed : ids;
  if (is_ascending(keys)) return {};
  LabelIndex index(keys);
  std::vector<JobIndex> first(ids.size());
  Repeats repeats;
  for (JobIndex job = 0; job < ids.size(); ++job) {
    first[job] = index.add(job);
    if (first[job] != job) ++repeats.count;
  }
  if (repeats.count == 0) return repeats;
  Labels renamed;
  renamed.reserve(ids.size());
  std::vector<JobIndex> copies(ids.size(), 1);
  std::string name;
  for (JobIndex job = 0; job < ids.size(); ++job) {
    if (first[job] == job) {
      renamed.push_back(ids[job]);
      continue;
    }
    JobIndex& copy = copies[first[job]];
    do {
      name = fmt::format("{}#{}", keys[job], ++copy);
    } while (index.find(name));
    renamed.push_back(name.replace(0, keys[job].size(), ids[job]));
    if (repeats.example.empty()) repeats.example = name;
  }
  ids = std::move(renamed);
  return repeats;
}

}  // namespace flowtime::input
