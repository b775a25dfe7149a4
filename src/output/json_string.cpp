// Apart from the rest of Sink because the JSON library is slow to compile.
#include <nlohmann/json.hpp>

#include "model/text.hpp"
#include "output/sink.hpp"

namespace flowtime {

Sink& Sink::json_string(std::string_view text) {
  if (!is_printable(text)) {
    constexpr bool ascii_only = true;
    return *this << nlohmann::json(text).dump(-1, ' ', ascii_only, nlohmann::json::error_handler_t::replace);
  }
  *this << "\"";
  std::size_t written = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '"' && text[at] != '\\') continue;
    *this << text.substr(written, at - written) << "\\";
    written = at;
  }
  return *this << text.substr(written) << "\"";
}

}  // namespace flowtime
