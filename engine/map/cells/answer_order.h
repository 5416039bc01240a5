// Recognizes categories that have a known order, such as the answers of a survey.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace driftmap {

/// The distinct cells that are answers, lowest first. None unless all others are gaps or ways of not answering.
/// Known are truth values, the usual English scales, and ranges such as "18-24".
std::vector<std::string> knownOrder(std::span<const std::string> distinct);

} // namespace driftmap
