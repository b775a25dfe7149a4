#include "input/bytes/stream.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "flowtime/error.hpp"
#include "input/bytes/characters.hpp"
#include "input/bytes/limits.hpp"

#include "model/text.hpp"

namespace flowtime::input {
namespace {

// In pieces, so that a file without one of the two characters is not searched to its end for every line.
std::size_t first_line_end(std::string_view text) {
  constexpr std::size_t piece_bytes = 256;
  for (std::size_t at = 0; at < text.size(); at += piece_bytes) {
    const std::string_view piece = text.substr(at, piece_bytes);
    const std::size_t feed = piece.find('\n');
    const std::size_t end = std::min(feed, piece.substr(0, feed).find('\r'));
    if (end != piece.npos) return at + end;
  }
  return text.size();
}

}  // namespace

bool Stream::more() {
  constexpr std::size_t least = std::size_t{1} << 16;
  if (ended_) return false;
  const std::size_t held = end_ - begin_;
  if (begin_ > 0) std::copy_n(buffer_.data() + begin_, held, buffer_.data());
  begin_ = 0;
  end_ = held;
  buffer_.resize(std::max({buffer_.size(), 2 * held, least}));
  while (end_ < buffer_.size() && !ended_) {
    const std::size_t count = reader_(std::span(buffer_).subspan(end_));
    end_ += count;
    ended_ = count == 0;
  }
  return end_ > held;
}

void Stream::replace_start(std::size_t count, std::string_view text) {
  consume(count);
  if (begin_ < text.size()) {
    buffer_.insert(buffer_.begin(), text.size(), ' ');
    begin_ += text.size();
    end_ += text.size();
  }
  begin_ -= text.size();
  text.copy(buffer_.data() + begin_, text.size());
}

bool Stream::more_of_line(std::size_t line) {
  if (window().size() >= max_line_bytes) {
    fail(line, fmt::format("the line is longer than the limit of {} MiB, or a quote is never closed",
                           max_line_bytes / mebibyte));
  }
  return more();
}

std::string_view Stream::peek(std::size_t count) {
  while (window().size() < count && more()) {
  }
  return window();
}

std::string Stream::read_all() {
  std::string all;
  while (!peek(1).empty()) {
    if (all.size() + window().size() > max_held_bytes) {
      fail(fmt::format("the file is larger than the limit of {} MiB for its format",
                       max_held_bytes / mebibyte));
    }
    all += window();
    consume(window().size());
  }
  return all;
}

bool Stream::next_line(std::string_view& text, std::size_t line) {
  while (true) {
    const std::string_view rest = window();
    const std::size_t end = first_line_end(rest);
    if (end + 1 >= rest.size() && !ended_) {
      more_of_line(line);
      continue;
    }
    text = rest.substr(0, end);
    consume(std::min(rest.size(), end + (rest.substr(end, 2) == "\r\n" ? 2 : 1)));
    return !rest.empty();
  }
}

void Stream::fail(std::string_view problem) const { throw InputError(fmt::format("{}: {}", name_, problem)); }

void Stream::fail(std::size_t line, std::string_view problem) const {
  throw InputError(fmt::format("{}, line {}: {}", name_, line, problem));
}

Stream open_file(const std::string& path, std::uint64_t* bytes_read) {
  const bool standard = path == "-";
  const std::string name = standard ? "stdin" : printable(path);
  const auto refuse = [name] {
    const int cause = errno;
    throw InputError(fmt::format("cannot read {}: {}", name, std::generic_category().message(cause)));
  };
  if (std::error_code unknown; !standard && std::filesystem::is_directory(path, unknown)) {
    throw InputError(
        fmt::format("cannot read {}: it is a directory; name a file in it. The Python module reads a folder "
                    "of Parquet files",
                    name));
  }
  std::FILE* const opened = standard ? stdin : std::fopen(path.c_str(), "rb");
  if (opened == nullptr) refuse();
  const std::shared_ptr<std::FILE> file(opened, [standard](std::FILE* done) {
    if (!standard) std::fclose(done);
  });
  return {name, [file, refuse, bytes_read](std::span<char> out) {
            const std::size_t count = std::fread(out.data(), 1, out.size(), file.get());
            if (std::ferror(file.get()) != 0) refuse();
            if (bytes_read != nullptr) *bytes_read += count;
            return count;
          }};
}

Stream open_memory(std::string_view bytes, std::string name) {
  return {std::move(name), [bytes](std::span<char> out) mutable {
            const std::size_t count = bytes.copy(out.data(), out.size());
            bytes.remove_prefix(count);
            return count;
          }};
}

}  // namespace flowtime::input
