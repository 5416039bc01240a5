#include "app/outputs.h"

#include "app/console.h"
#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"

#include <fmt/format.h>

namespace driftmap {
namespace {

ColorStyles stylesOf(const Map& map) {
    ColorStyles styles = *map.view.styles;
    std::erase_if(styles, [](const auto& entry) { return entry.second == ColorStyle(); });
    return styles;
}

bool hasAllLabelsOf(const Map& map, const Labeling& labels) {
    const Labeling* const own = map.labels.get();
    return own && own->of.size() == labels.of.size() && own->missing == labels.missing &&
           std::ranges::all_of(allIndices(labels.of.size()), [&](Index row) {
               return labels.of[row] == Labeling::none || labels.nameOfRow(row) == own->nameOfRow(row);
           });
}

/// What `old` has of the user's own work that `next`, which may be null, lacks. Empty if there is nothing.
std::string workLost(const Map& old, const Map* next) {
    if (next && next->data->checksum != old.data->checksum)
        next = nullptr;
    if (old.labels && !(next && hasAllLabelsOf(*next, *old.labels)))
        return "your labels";
    if (const ColorStyles styles = stylesOf(old); !styles.empty() && !(next && stylesOf(*next) == styles))
        return "your names and colors";
    return old.leftOut.empty() ? "" : "parts that cannot be read";
}

} // namespace

Outputs::Outputs(const std::vector<std::string>& paths, OutputRules rules) : rules_(std::move(rules)) {
    Readers readers{rules_.inputs};
    readers.sources.push_back(rules_.continuedFrom);
    for (const std::string& path : paths) {
        if (path.empty())
            continue;
        const std::string target = path == "-" ? standardOutputPath : path;
        requireNotInput(target, rules_.inputs);
        if (rules_.continued && path != rules_.continuedTo)
            requireNotInput(target, {rules_.continuedFrom});
        requireNoWorkLost(path);
        for (const auto& [other, file] : files_)
            if (sameFile(target, other == "-" ? standardOutputPath : other))
                throw UsageError(fmt::format("{} is named for two outputs.", path));
        files_.try_emplace(path, target, readers);
    }
}

void Outputs::requireNoWorkLost(const std::string& path) const {
    if (rules_.force || path == "-" || !startsLikeSavedMap(path))
        return;
    std::string lost;
    try {
        lost = workLost(readSavedMap(path), path == rules_.continuedTo ? rules_.continued : nullptr);
    } catch (const InputError&) {
        lost = "work that this Driftmap cannot read";
    }
    if (!lost.empty())
        throw InputError(
            fmt::format("{} is a saved map with {}, which would be lost. Write to another file.", path, lost),
            {{"force", "", "replaces it"}});
}

void Outputs::write(const std::string& path, const std::function<std::string()>& make) {
    if (path.empty())
        return;
    const std::string contents = make();
    OutputFile& output = files_.at(path);
    clearProgress(); // the file may be the terminal
    if (output.isTerminal())
        output.write(withVisibleControls(contents));
    else
        output.write(contents);
}

void Outputs::commit() {
    requireMappedFilesUnchanged();
    for (const auto& [path, file] : files_)
        requireNoWorkLost(path); // which a window may have saved there meanwhile
    for (auto& [path, file] : files_)
        file.commit();
}

} // namespace driftmap
