#include "engine/formats/other_data.h"

#include "engine/base/platform/paths.h"
#include "engine/formats/load.h"
#include "engine/formats/read.h"
#include "engine/map/exports/file_ending.h"

namespace driftmap {

namespace {

ImportOptions optionsForFileLike(const Dataset& present, const std::string& path) {
    ImportOptions options;
    if (endingOf(path) == endingOf(present.path)) {
        options = present.options;
        options.rows = options.where = options.read.labelsFile = "";
    }
    ReadOptions& read = options.read;
    read.roles = present.options.read.roles;
    read.mayLackColumns = true;
    if (present.labelColumn && present.table->columns[*present.labelColumn].role == Role::Label)
        read.label = present.table->columns[*present.labelColumn].name;
    if (present.idColumn && present.kind() == DataKind::Table)
        read.roles.emplace(present.table->columns[*present.idColumn].name, Role::Id);
    return options;
}

Dataset readChecked(const std::string& path, const ImportOptions& options, const Progress& progress) {
    progress.stage("Reading");
    return readDataset(path, options, isPipe(path) ? "" : checksumOf(inputFiles(path, options.read), progress.quiet()),
                       progress);
}

} // namespace

std::pair<std::string, std::string> fileAndPartOf(const std::string& where) {
    if (pathExists(where))
        return {where, ""};
    const std::size_t mark = where.rfind('#');
    if (mark == std::string::npos)
        return {"", where};
    return {where.substr(0, mark), where.substr(mark + 1)};
}

Successor switchedTo(const Map& map, const std::string& where, const Progress& progress) {
    requireSwitchable(map);
    const Dataset& present = *map.data;
    const auto absolute = [](const std::string& path) { return std::filesystem::absolute(pathOf(path)).string(); };
    const auto [file, part] = fileAndPartOf(where);
    const std::string path = file.empty() ? present.path : file;
    const bool isOwnPart = !part.empty() && absolute(path) == absolute(present.path);
    Dataset read = isOwnPart ? present : readChecked(path, optionsForFileLike(present, path), progress);
    if (!part.empty()) {
        const ImportOptions options = optionsForPart(read, part);
        if (const std::vector<std::string> others = otherPartsOf(read);
            isOwnPart && std::ranges::count(others, part) == 0)
            throw UsageError("The map is of " + part + " already" +
                             (others.empty() ? "." : ". The file also has " + listed(others, 12) + '.'));
        read = readChecked(path, options, progress);
    }
    return switched(map, std::move(read), absolute(path) + (part.empty() ? "" : '#' + part), progress);
}

std::vector<std::string> otherDataFiles(std::span<const Origin> earlier, std::span<const PlannedChange> pending) {
    std::vector<std::string> files;
    for (const Origin& data : earlier)
        std::ranges::copy(inputFiles(data.path, data.options.read), std::back_inserter(files));
    for (const PlannedChange& change : pending)
        if (const std::string file = fileAndPartOf(change.value).first; change.isOfData() && !file.empty())
            std::ranges::copy(inputFiles(file, {}), std::back_inserter(files));
    return files;
}

} // namespace driftmap
