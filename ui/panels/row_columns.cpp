#include "ui/panels/row_columns.h"

#include "engine/map/cells/numbers.h"
#include "ui/draw/theme.h"

namespace driftmap {

namespace {

RowColumn columnOfFile(const std::shared_ptr<const Dataset>& data, const Column& column, Index feature) {
    return {qtText(column.name).simplified(),
            [data, &column, feature](Index i) {
                return qtText(column.role == Role::Feature ? data->table->valueText(data->rows[i], feature)
                                                           : column.cells[data->rows[i]]);
            },
            [data, &column] { return columnValues(data->mappedRows(), column.name); }};
}

} // namespace

std::vector<RowColumn> rowColumns(const std::shared_ptr<const Dataset>& data,
                                  const std::shared_ptr<const Labeling>& labels, const ValueKey& color,
                                  const std::shared_ptr<const Coloring>& coloring) {
    const Table& table = *data->table;
    const std::vector<Index> features = table.featureNumbers();
    std::vector<RowColumn> columns;
    if (data->idColumn)
        columns.push_back(columnOfFile(data, table.columns[*data->idColumn], 0));
    else
        columns.push_back({"row", [data](Index i) { return qtText(data->id(data->rows[i])); },
                           [data] {
                               return PointValues{.numbers = {data->rows.begin(), data->rows.end()}};
                           }});

    const std::shared_ptr<const PointValues> shown = coloring ? coloring->values : std::make_shared<PointValues>();
    const bool isDoubt = !shown->likely.of.empty();
    const std::string leading = isDoubt ? shown->doubted : color.kind == ValueKey::Column ? color.column : "";
    if (!shown->isEmpty() && color.kind != ValueKey::Column && !shown->areUsersLabels)
        columns.push_back({isDoubt ? "doubt" : qtText(coloring->title),
                           [coloring](Index i) { return qtText(coloring->valueText(i)); }, [shown] { return *shown; },
                           !shown->numbers.empty()});
    for (std::size_t j = 0; j < table.columns.size(); ++j)
        if (table.columns[j].name == leading && data->idColumn != j)
            columns.push_back(columnOfFile(data, table.columns[j], features[j]));
    if (isDoubt)
        columns.push_back({"likely", [shown](Index i) { return qtText(shown->likely.names[shown->likely.of[i]]); },
                           [shown] { return PointValues{.classes = shown->likely}; }});
    if (labels)
        columns.push_back({Annotations::labelsTitle,
                           [data, labels](Index i) { return qtText(labels->nameOfRow(data->rows[i])); },
                           [data, labels] {
                               return ValueRegistry(*data, {{}, labels}).values({ValueKey::Labels});
                           }});
    for (std::size_t j = 0; j < table.columns.size(); ++j)
        if (const Column& column = table.columns[j];
            data->idColumn != j && column.name != leading && !(table.distances && column.role == Role::Feature))
            columns.push_back(columnOfFile(data, column, features[j]));
    return columns;
}

std::vector<Index> pointsSortedBy(const PointValues& values, bool descending) {
    std::vector<double> ranks;
    for (const std::string& name : values.classes.names)
        ranks.push_back(isMissing(name) ? NAN : double(ranks.size()));
    std::vector<double> keys = values.numbers.empty() ? valuesAt(ranks, values.classes.of) : values.numbers;
    for (double& key : keys)
        key = std::isnan(key) ? INFINITY : descending ? -key : key;
    std::vector<Index> points = allIndices(keys.size());
    std::ranges::stable_sort(points, {}, [&keys](Index i) { return keys[i]; });
    return points;
}

} // namespace driftmap
