// Scripts that complete the arguments, made from the options and so from the table of settings.
#pragma once

#include <CLI/CLI.hpp>

namespace driftmap {

std::string bashCompletion(const CLI::App& top);
std::string zshCompletion(const CLI::App& top);

} // namespace driftmap
