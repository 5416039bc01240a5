#include "engine/map/dataset/source_choice.h"

#include "engine/base/core/error.h"
#include "engine/base/core/ranges.h"
#include "engine/embedding/prepare/missing.h"
#include "engine/embedding/prepare/sparse.h"
#include "engine/map/cells/unicode_words.h"
#include "engine/map/dataset/column_kinds.h"
#include "engine/map/dataset/column_roles.h"
#include "engine/map/dataset/matching.h"
#include "engine/map/dataset/things_and_times.h"
#include "engine/map/interpret/cytometry.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/summary_rows.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {
namespace {

void requireSomething(const Dataset& data) {
    if (data.table->featureCount() == 0 && data.table->rows > 0) {
        const Message last = data.notes.empty() ? Message() : data.notes.back();
        throw InputError(fmt::format("{} has no column to measure distances with.{}{}", data.path,
                                     last.text.empty() ? "" : " ", last.text),
                         last.remedies);
    }
    if (data.points() < 3)
        throw InputError(fmt::format("{} has {} of data{}, and a map needs at least 3.", data.path,
                                     counted(data.points(), "row"), data.points() < data.table->rows ? " left" : ""));
}

std::vector<std::size_t> likelyBatches(const Table& table) {
    std::vector<std::size_t> found;
    for (std::size_t j = 0; j < table.columns.size(); ++j)
        if (const Column& column = table.columns[j];
            column.role != Role::Id && !(table.oneUnit && column.role == Role::Feature) && isBatchName(column.name))
            found.push_back(j);
    return found;
}

Preprocessing choosePreprocessing(Dataset& data, bool counts) {
    const ImportOptions& options = data.options;
    const double suited = data.table->cofactor;
    Preprocessing chosen{options.scale, counts, options.pca};
    if (options.cofactor > 0 && options.scale != Scale::Auto && options.scale != Scale::Arcsinh)
        throw UsageError("A cofactor has an effect only with arcsinh.", {{"scale", "arcsinh", "uses it"}});
    if (options.cofactor > 0 || suited > 0)
        chosen.cofactor = options.cofactor > 0 ? options.cofactor : suited;
    if (options.scale == Scale::Auto && (options.cofactor > 0 || (suited > 0 && !counts))) {
        chosen.scale = Scale::Arcsinh;
        if (options.cofactor == 0)
            data.notes.push_back(
                {fmt::format("Took arcsinh with the cofactor {}, since these are channels of {} cytometry.", suited,
                             suited == massCofactor ? "mass" : "flow"),
                 {{"cofactor", "", "sets another"}, {"scale", "none", "keeps the values as they are"}}});
    }
    return chosen;
}

void requireNoTableOptions(const ImportOptions& options) {
    std::vector<Remedy> remedies;
    for (const auto& [name, given] : {std::pair{"scale", options.scale > Scale::None},
                                      {"pca", options.pca > 0},
                                      {"cofactor", options.cofactor > 0},
                                      {"counts", options.counts == Answer::Yes},
                                      {"over", !options.read.over.empty()},
                                      {"missing", options.missing != Missing::Impute}})
        if (given)
            remedies.push_back({name, "", "is for tables of features"});
    if (!remedies.empty())
        throw UsageError("This is a graph or a matrix of distances.", remedies);
}

std::vector<Index> rowsAskedFor(const Table& table, const ImportOptions& options) {
    std::vector<Index> rows = options.rows.empty() ? allIndices(table.rows) : parseRanges(options.rows, table.rows);
    std::erase_if(rows, [&](Index row) { return table.isSummaryRow(row); });
    if (options.where.empty())
        return rows;
    const std::vector<Index> all = allIndices(table.rows); // so that a value is known even if `rows` lack it
    const std::vector<bool> fits = rowsMatching(options.where, QueryScope::of({table, all, options.dates}));
    std::erase_if(rows, [&](Index row) { return !fits[row]; });
    if (rows.size() < 3)
        throw InputError(
            fmt::format("{} {}, and a map needs at least 3.",
                        rows.empty() ? "No row fits"
                                     : "Only " + counted(rows.size(), "row") + (rows.size() == 1 ? " fits" : " fit"),
                        excerpt(options.where)));
    return rows;
}

bool takesAsCounts(const NumericData& values, const ImportOptions& options) {
    return options.counts == Answer::Auto ? holdsCounts(values) : options.counts == Answer::Yes;
}

/// Estimated counts, TPM and intensities have fractions, and yet grow with the depth of sequencing as counts do.
/// Logarithms stay small, percentages stay near their mean, and scaled values have signs.
bool holdsAbundances(const NumericData& values) {
    constexpr double largestLogarithm = 40;
    constexpr double largestPercentage = 100;
    double largest = 0;
    double smallest = values.sparse ? 0 : INFINITY;
    double sum = 0;
    bool negative = false;
    for (std::size_t i = 0; i < values.points() && !negative; ++i) {
        values.forEachStored(i, [&](std::size_t j, float stored) {
            const double value = std::isnan(stored) ? 0 : values.codings[j].decode(stored);
            negative |= value < 0;
            largest = std::max(largest, value);
            smallest = std::min(smallest, value);
            sum += value;
        });
    }
    const double mean = sum / double(values.points()) / double(values.codings.size());
    return !negative && largest < 1e15 && largest > 4 * smallest &&
           (largest > largestPercentage || (largest > largestLogarithm && largest > 20 * mean));
}

bool chooseCounts(Dataset& data) {
    const ImportOptions& options = data.options;
    if (options.counts != Answer::Auto || !data.table->genes)
        return options.counts == Answer::Yes;
    const NumericData values = data.table->selectRows(data.rows);
    if (holdsCounts(values))
        return true;
    if (options.scale != Scale::Auto || options.cofactor > 0 || !holdsAbundances(values))
        return false;
    data.notes.push_back({"The values are not all whole numbers, but are too large for logarithms, so they were taken "
                          "as estimated counts or intensities.",
                          {{"counts", "no", "keeps them as they are"}}});
    return true;
}

/// Sparse rows that stay sparse cannot have any.
Gaps gapsIn(NumericData values, const ImportOptions& options, const Progress& progress) {
    if (values.sparse && !takesAsCounts(values, options) && isBetterDense(values))
        densify(values);
    return Gaps(values.features, progress);
}

void keepPoints(Dataset& data, std::span<const Index> points) {
    for (std::size_t i = 0; i < points.size(); ++i)
        data.rows[i] = data.rows[points[i]];
    data.rows.resize(points.size());
}

void dropRowsWithGaps(Dataset& data, const Gaps& gaps) {
    if (gaps.total() == 0)
        return;
    data.notes.emplace_back(gaps.describe({data.table->featureNames(), data.rows}) + " Those rows are not embedded.");
    keepPoints(data, gaps.complete);
}

/// Filling a row that has no value at all would invent a point.
void dropEmptyRows(Dataset& data) {
    const Matrix& features = data.table->features;
    const auto isEmpty = [&](Index row) {
        return std::none_of(features.row(row), features.row(row + 1), [](float value) { return std::isfinite(value); });
    };
    std::vector<std::string> dropped;
    for (const Index row : data.rows)
        if (isEmpty(row))
            dropped.push_back(std::to_string(row + 1));
    if (dropped.empty())
        return;
    std::erase_if(data.rows, isEmpty);
    data.notes.emplace_back(
        fmt::format("Left out {} with no value at all: {}.", counted(dropped.size(), "row"), listed(dropped)));
}

void dropUnreadablePictures(Dataset& data) {
    for (const Column& column : data.table->columns)
        if (column.pictures)
            std::erase_if(data.rows, [&](Index row) { return !column.pictures->readable[row]; });
}

} // namespace

void dropColumnsWithGaps(Table& table, const ImportOptions& options) {
    const std::vector<Index> rows = rowsAskedFor(table, options);
    const Gaps gaps = gapsIn(table.selectRows(rows), options, {});
    if (gaps.total() == 0)
        return;
    table.notes.emplace_back(gaps.describe({table.featureNames(), rows}) + " Those columns are left out.");
    demoteFeatures(table, [&](const Column& column, std::size_t j) {
        if (gaps.byColumn[j] == 0)
            return Role::Feature;
        table.fileRoles[column.name] = Role::Ignored; // so that it stays out of the maps of fewer rows too
        return Role::Ignored;
    });
    classifyColumns(table);
}

Source chooseSource(Dataset& data, const Progress& progress) {
    const ImportOptions& options = data.options;
    const Table& table = *data.table;
    if (data.kind() != DataKind::Table)
        requireNoTableOptions(options);
    data.rows = rowsAskedFor(table, options);
    if (!table.summaryRows.empty())
        data.notes.push_back(noteOnSummaryRows(table));
    if (table.graph)
        return {.table = data.table, .rows = data.rows, .notes = data.notes};
    requireSomething(data);
    if (table.distances && table.codings.size() != table.rows)
        throw InputError(Place{data.path}, "a matrix of distances needs all of its columns.");

    dropUnreadablePictures(data);
    const bool counts = chooseCounts(data);
    if (options.missing == Missing::DropRows)
        dropRowsWithGaps(data, gapsIn(table.selectRows(data.rows), options, progress));
    else if (options.missing == Missing::Impute && !table.distances && !table.sparse &&
             table.featureCount() == table.codings.size() &&
             (options.rows.empty() || !options.read.rolesAreDecided)) // a map that Python saved has all its rows
        dropEmptyRows(data);
    requireSomething(data);
    if (!options.read.over.empty())
        chooseTimes(data);
    const Preprocessing preprocessing = choosePreprocessing(data, counts);
    return {data.table, data.rows,     preprocessing,    namesSayOneUnit(table.featureNames()),
            data.notes, unicodeWords,  data.labelColumn, likelyBatches(table),
            data.times, data.findModel};
}

} // namespace driftmap
