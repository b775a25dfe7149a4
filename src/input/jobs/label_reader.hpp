// The cells of a row that name things: its id, its group, its user and the like.
#pragma once

#include "input/jobs/job_table.hpp"

#include <array>
#include <unordered_map>

namespace flowtime::input {

class LabelReader {
 public:
  /// Borrows all three.
  LabelReader(const Plan& plan, const TableHead& head, JobTable& table);

  /// Whether the table has any such column.
  [[nodiscard]] bool has_columns() const {
    return plan_.id || plan_.group || plan_.labels.nodes || !categories_.empty();
  }
  /// Gives the table's last job its labels. Throws InputError.
  void read(Cells cells, std::size_t line);

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  using Codes = std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>>;
  static constexpr int slot_bits = 10;
  struct CategoryColumn {
    std::size_t column;
    Categories* categories;
    Codes codes;  // By a cell's own bytes.
    // The last entry seen for each value of a cheap hash, which spares most searches of the map.
    std::array<const Codes::value_type*, 1 << slot_bits> recent{};
  };

  void make_room_for_ids();
  std::string_view text_of(Cells cells, std::size_t column, std::size_t line);
  const Codes::value_type& entry_of(CategoryColumn& column, Cells cells, std::size_t line);

  const Plan& plan_;
  const TableHead& head_;
  JobTable& table_;
  std::vector<CategoryColumn> categories_;
  std::string recoded_;
  std::size_t ids_with_room_ = 0;
};

}  // namespace flowtime::input
