// Writes the gzip and xlsx files that tests and fuzzers read.
#pragma once

#include <fmt/format.h>
#include <zlib.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace flowtime::test {

inline std::string gzipped(std::string text) {
  z_stream state{};
  deflateInit2(&state, Z_DEFAULT_COMPRESSION, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&state, text.size()), '\0');
  state.next_in = reinterpret_cast<Bytef*>(text.data());
  state.avail_in = static_cast<uInt>(text.size());
  state.next_out = reinterpret_cast<Bytef*>(packed.data());
  state.avail_out = static_cast<uInt>(packed.size());
  deflate(&state, Z_FINISH);
  packed.resize(state.total_out);
  deflateEnd(&state);
  return packed;
}

inline std::string little_endian(std::uint64_t value, int bytes) {
  std::string text;
  for (int byte = 0; byte < bytes; ++byte) text += static_cast<char>(value >> 8 * byte & 0xFF);
  return text;
}

/// A zip archive of (name, bytes), stored without compression.
inline std::string zipped(const std::vector<std::pair<std::string, std::string>>& members) {
  std::string body;
  std::string index;
  for (const auto& [name, bytes] : members) {
    const auto sum = crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), static_cast<uInt>(bytes.size()));
    const std::string fields = little_endian(20, 2) + std::string(8, '\0') + little_endian(sum, 4) +
                               little_endian(bytes.size(), 4) + little_endian(bytes.size(), 4) +
                               little_endian(name.size(), 4);
    index.append("PK\x01\x02")
        .append(2, '\0')
        .append(fields)
        .append(10, '\0')
        .append(little_endian(body.size(), 4))
        .append(name);
    body.append("PK\x03\x04").append(fields).append(name).append(bytes);
  }
  return body + index + "PK\x05\x06" + std::string(4, '\0') + little_endian(members.size(), 2) +
         little_endian(members.size(), 2) + little_endian(index.size(), 4) + little_endian(body.size(), 4) +
         std::string(2, '\0');
}

struct WorkbookParts {
  std::vector<std::string> sheets;  ///< What each <sheetData> holds. They are named S1, S2...
  std::string strings;              ///< What <sst> holds.
  std::string styles;               ///< What <styleSheet> holds.
  std::string settings;             ///< What <workbook> holds before its sheets.
};

inline std::string workbook(const WorkbookParts& parts) {
  const auto link = [](std::string_view id, std::string_view type, std::string_view target) {
    return fmt::format("<Relationship Id='{}' Type='relationships/{}' Target='{}'/>", id, type, target);
  };
  std::vector<std::pair<std::string, std::string>> members;
  std::string links = link("t", "sharedStrings", "strings.xml") + link("y", "styles", "/xl/styles.xml");
  std::string tabs;
  for (const std::string& rows : parts.sheets) {
    const std::string name = fmt::format("S{}", members.size() + 1);
    members.emplace_back("xl/" + name, fmt::format("<worksheet><sheetData>{}</sheetData></worksheet>", rows));
    links += link(name, "worksheet", name);
    tabs += fmt::format("<sheet name='{0}' r:id='{0}'/>", name);
  }
  members.emplace_back("_rels/.rels", fmt::format("<Relationships>{}</Relationships>",
                                                  link("w", "officeDocument", "xl/book.xml")));
  members.emplace_back("xl/_rels/book.xml.rels", fmt::format("<Relationships>{}</Relationships>", links));
  members.emplace_back("xl/book.xml",
                       fmt::format("<workbook>{}<sheets>{}</sheets></workbook>", parts.settings, tabs));
  members.emplace_back("xl/strings.xml", fmt::format("<sst>{}</sst>", parts.strings));
  members.emplace_back("xl/styles.xml", fmt::format("<styleSheet>{}</styleSheet>", parts.styles));
  return zipped(members);
}

}  // namespace flowtime::test
