#include "engine/map/resume.h"

#include "engine/base/core/error.h"
#include "engine/base/core/ranges.h"
#include "engine/embedding/prepare/prepare.h"
#include "engine/embedding/prepare/sparse.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// Releases 0.1 and 0.2, which saved no read plan, measured wide sparse rows in their principal components.
void keepFormerComponents(const Dataset& saved, Dataset& data) {
    const Preprocessing& preprocessing = data.source->preprocessing;
    if (!saved.decided.read.plan.isOpen("format") || !data.table->sparse || data.kind() != DataKind::Table ||
        preprocessing.counts || preprocessing.components > 0 || isBetterDense(data.table->selectRows(data.rows)))
        return;
    const auto source = std::make_shared<Source>(*data.source);
    source->preprocessing.components = data.options.pca = data.decided.pca = 50;
    data.source = source;
}

} // namespace

void readPart(const std::string& part, Notes& leftOut, const std::function<void()>& read) {
    try {
        read();
    } catch (const Cancelled&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        const std::string_view reason = error.what();
        leftOut.emplace_back(fmt::format("{} could not be read, and had to be left out: {}{}", part, reason,
                                         reason.ends_with('.') ? "" : "."));
    }
}

Dataset withPointsAsDecided(Dataset read, const Dataset& saved, const std::string& rows, const Progress& progress) {
    const std::string labelsFile = read.options.read.labelsFile; // which may have moved
    read.options = saved.decided;
    read.options.rows = rows;
    read.notes = read.table->notes;
    choosePoints(read, progress);
    read.decided = read.options;
    read.options = saved.options;
    read.options.read.labelsFile = read.decided.read.labelsFile = labelsFile;
    read.options.rows = read.decided.rows = saved.options.rows.empty() ? "" : rows;
    keepFormerComponents(saved, read);
    read.decided.read.plan = ReadPlan::settled(read.table->decisions);
    return read;
}

std::optional<Dataset> asSaved(const Dataset& saved, const Dataset& read, const Progress& progress) {
    const Table& table = *read.table;
    // Of given distances, earlier releases counted only those among the points.
    if (table.rows != saved.table->rows || (!table.distances && table.codings.size() != saved.table->codings.size()))
        return std::nullopt;
    const std::vector<std::uint64_t> hashes = saved.savedHashes ? rowHashes(read) : std::vector<std::uint64_t>();
    if (saved.savedHashes &&
        !std::ranges::all_of(saved.rows, [&](Index row) { return hashes[row] == (*saved.savedHashes)[row]; }))
        return std::nullopt;
    Dataset data = withPointsAsDecided(withColumnsOf(saved, saved.carried, read, allIndices(table.rows)), saved,
                                       formatRanges(saved.rows), progress);
    if (data.rows != saved.rows)
        return std::nullopt;
    // What is decided leaves no guess to be noted, so the notes of the first reading stand.
    const auto source = std::make_shared<Source>(*data.source);
    data.notes = source->notes = saved.source ? saved.source->notes : saved.table->notes;
    data.source = source;
    return data;
}

Stages attachData(Map& map, Dataset data, const Progress& progress) {
    progress.stage("Preparing");
    // Release 0.1 did not save its choice, which was to standardize columns whose units differ.
    if (data.decided.scale == Scale::Auto && data.kind() == DataKind::Table) {
        data.decided = data.decidedOptions(
            inFile(data.path, [&] { return prepare(*data.source, {.keepsProportions = true}, progress.quiet()); }));
        const auto source = std::make_shared<Source>(*data.source);
        source->preprocessing.scale = data.decided.scale;
        data.source = source;
    }
    Stages stages = stagesOf(data, map.start, progress);
    map.data = std::make_shared<Dataset>(std::move(data));
    map.cache = std::make_shared<ValueCache>();
    return stages;
}

void resumeRuns(Map& map, const Stages& stages, const Progress& progress) {
    const std::shared_ptr<const StoredRuns> stored = map.stored;
    Run run = Run::resumed(stages, stored->run, progress);
    if (const auto& model = run.data().model; model && !stored->modelHash.empty() && model->hash != stored->modelHash)
        map.leftOut.emplace_back(
            model->name + " has other weights than when the map was saved, so the rows have other neighbors now.");
    std::optional<Run> twin;
    readPart("The saved map's comparison", map.leftOut, [&] {
        if (stored->twin)
            twin = Run::resumed(run.stages(), *stored->twin, progress);
    });
    readPart("The saved map's pin", map.leftOut, [&] {
        const std::shared_ptr<const Snapshot> pin = std::exchange(map.pin, nullptr);
        if (!pin)
            return;
        const auto taken = std::make_shared<Snapshot>(Run::resumed(run.stages(), stateOf(*pin), progress).snapshot());
        taken->source = pin->source;
        taken->measurable = pin->measurable;
        map.pin = taken;
    });
    map.setRuns(std::move(run), std::move(twin));
}

Map resumed(Map map, Dataset data, const Progress& progress) {
    const Stages stages = attachData(map, std::move(data), progress);
    resumeRuns(map, stages, progress);
    return map;
}

} // namespace driftmap
