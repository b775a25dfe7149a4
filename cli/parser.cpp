// The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>

#include "command.hpp"
#include "flowtime/error.hpp"

namespace flowtime::cli {

CommandLine split_command_line(const Command& command, std::span<const std::string> words) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  CommandLine line;
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      const std::string name{option.name};
      const std::string names =
          option.short_name.empty() ? name : name + "," + std::string{option.short_name};
      if (option.value.empty()) {
        app.add_flag_callback(names, [&line, name] { line.values[name] = {""}; });
        continue;
      }
      const auto keep = [&line, name](const CLI::results_t& values) {
        line.values[name] = values;
        return true;
      };
      app.add_option(names, keep)->type_name(std::string{option.value})->take_all();
    }
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  line.rest = app.remaining();
  return line;
}

}  // namespace flowtime::cli
