// A sheet, its strings and its styles, with a ~ between each. What follows a third ~ damages the archive.
#include "checks.hpp"
#include "input/archives.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace flowtime;
  std::string_view text = fuzz::text_of(data, size);
  std::string bytes =
      test::workbook({{fuzz::take_part(text, '~')}, fuzz::take_part(text, '~'), fuzz::take_part(text, '~')});
  for (; text.size() >= 3; text.remove_prefix(3)) {
    const std::size_t back =
        static_cast<unsigned char>(text[0]) % 8 * 256U + static_cast<unsigned char>(text[1]);
    bytes[bytes.size() - 1 - back % bytes.size()] = text[2];
  }
  fuzz::check_jobs(bytes, fuzz::options_for(size));
  return 0;
}
