#include "engine/embedding/settings/batch_columns.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {
namespace {

bool meansNoBatch(std::string_view text) {
    return text == "none" || text == "auto";
}

std::string batchTextOf(const Settings& settings) {
    return batchText(settings.batch);
}

std::string batchChangeText(const Settings& /*before*/, const Settings& after) {
    return batchText(after.batch);
}

std::vector<std::string> splitBatchNames(std::string_view text) {
    std::vector<std::string> names(1);
    bool quoted = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (quoted && text.substr(at, 2) == "\"\"")
            names.back() += text[at++];
        else if (text[at] == '"' && (quoted || names.back().empty()))
            quoted = !quoted;
        else if (text[at] == ',' && !quoted)
            names.emplace_back();
        else
            names.back() += text[at];
    }
    if (quoted || std::ranges::any_of(names, &std::string::empty))
        throw UsageError(
            fmt::format("batch must be names of columns with commas between them, or none, not {}.", excerpt(text)));
    return names;
}

void parseBatch(Settings& settings, std::string_view text) {
    std::vector<std::string> columns;
    for (std::string& name : meansNoBatch(text) ? std::vector<std::string>() : splitBatchNames(text))
        if (std::ranges::find(columns, name) == columns.end())
            columns.push_back(std::move(name));
    settings.integrate |= columns.empty();
    settings.batch = std::move(columns);
}

} // namespace

const ListField batchField{batchTextOf, parseBatch, batchChangeText, "A,B"};

const Field integrateField{[](const Settings& s) { return s.integrate && !s.batch.empty() ? 1.0 : 0.0; },
                           [](Settings& s, double v) { s.integrate = v > 0 || s.batch.empty(); }, true, false};

std::string batchText(const std::vector<std::string>& columns) {
    std::vector<std::string> cells;
    for (const std::string& name : columns) {
        std::string quoted = "\"";
        for (const char c : name)
            quoted.append(c == '"' ? 2 : 1, c);
        cells.push_back(name.find_first_of(",\"") == std::string::npos && !meansNoBatch(name) ? name : quoted + '"');
    }
    return cells.empty() ? "none" : fmt::format("{}", fmt::join(cells, ","));
}

} // namespace driftmap
