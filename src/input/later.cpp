#include "input/formats.hpp"
namespace flowtime::input {
bool looks_like_json(std::string_view sample) { return sample.starts_with('{') || sample.starts_with('['); }
void read_json(Stream& stream, std::size_t, TableHead, const ReadOptions&, TableSink&) {
  stream.fail("JSON is not read yet");
}
void read_xlsx(Stream& stream, TableHead, const ReadOptions&, TableSink&) {
  stream.fail("xlsx is not read yet");
}
}  // namespace flowtime::input
