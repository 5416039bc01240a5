#include "engine/formats/inspection.h"

#include "engine/base/core/error.h"
#include "engine/formats/formats.h"
#include "engine/formats/read.h"

#include "engine/map/json.h"
#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

namespace {

std::vector<Column> firstCells(const Table& table) {
    std::vector<Column> columns;
    for (const Column& column : table.columns)
        columns.push_back({column.name, column.role});
    for (std::size_t i = 0; i < std::min(table.rows, Table::previewRows); ++i) {
        std::vector<float> sparseRow(table.sparse ? table.codings.size() : 0);
        for (std::size_t e = table.sparse ? table.sparse->offsets[i] : 0;
             table.sparse && e < table.sparse->offsets[i + 1]; ++e)
            sparseRow[table.sparse->targets[e]] += table.sparse->weights[e];
        for (std::size_t j = 0, feature = 0; j < columns.size(); ++j) {
            if (columns[j].role != Role::Feature)
                columns[j].cells.push_back(table.columns[j].cells[i]);
            else if (!table.firstRows.empty())
                columns[j].cells.push_back(table.firstRows[i][j]);
            else
                columns[j].cells.push_back(
                    fmt::format("{:.7g}", table.sparse ? sparseRow[feature++] : table.feature(i, feature++)));
        }
    }
    return columns;
}

bool optionApplies(std::string_view option, const Table& table, const ImportOptions& options) {
    const bool hasFeatures = !table.graph && !table.distances;
    if (const auto offered = table.choices.find(option); offered != table.choices.end())
        return !offered->second.empty();
    if (option == "over")
        return table.kind() == DataKind::Table &&
               std::ranges::any_of(table.columns, [](const Column& column) { return !column.cells.empty(); });
    if (option == "where")
        return true;
    if (option == "dates")
        return !ambiguousDateColumns(table).empty();
    if (option == "cofactor")
        return hasFeatures && (options.scale == Scale::Arcsinh || (options.scale == Scale::Auto && table.cofactor > 0));
    if (option == "totals")
        return hasFeatures && !table.sparse && table.pointNoun != "cell" && table.cofactor == 0;
    if (option == "counts")
        return hasFeatures && table.cofactor == 0;
    if (option == "transpose" || option.starts_with("missing") || option == "scale" || option == "pca")
        return hasFeatures;
    if (option == "pivot") { // which needs columns with names
        const bool named = std::ranges::any_of(
            table.columns, [](const Column& column) { return column.role != Role::Feature && !column.attached; });
        return formatTakes(table, "header") || !table.detectedAs("pivot").empty() ||
               !table.detectedAs("weight").empty() || (hasFeatures && named && table.pointNoun == "row");
    }
    return formatTakes(table, option);
}

} // namespace

Inspection::Inspection(const std::string& path, const ImportOptions& options, const Progress& progress) {
    Dataset data = describeTable(readTable(path, options.read, progress), path, options);
    columns = firstCells(*data.table);
    std::shared_ptr<const PreparedData> prepared;
    try {
        choosePoints(data, progress);
        prepared = stagesOf(data, {}, progress).data();
    } catch (const InputError& error) {
        problem = error.message();
    }
    rows = data.table->rows - data.table->summaryRows.size();
    features = prepared ? prepared->featureCount() : data.table->featureCount();
    detected = data.table->detected;
    if (data.labelColumn)
        detected.emplace_back("label", columns[*data.labelColumn].name);
    notes = prepared ? prepared->notes : data.notes;
    choices = data.table->choices;
    for (const ImportOption& option : importOptions())
        if (optionApplies(option.name, *data.table, options))
            applicable.insert(option.name);
}

std::string Inspection::json(const Wording& wording) const {
    Json json{{"rows", rows},
              {"features", features},
              {"columns", Json::array()},
              {"notes", worded(notes, wording)},
              {"detected", Json::object()},
              {"preview", Json::array()}};
    for (const auto& [name, value] : detected)
        json["detected"][name] = value;
    json["choices"] = choices;
    for (const Column& column : columns) {
        json["columns"].push_back({{"name", column.name}, {"role", roleName(column.role)}});
        for (std::size_t i = 0; i < column.cells.size() && json["preview"][i].size() < 100; ++i)
            json["preview"][i].push_back(column.cells[i]);
    }
    if (problem)
        json["problem"] = problem->worded(wording);
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace driftmap
