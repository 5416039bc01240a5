#include "engine/formats/saved/migration.h"

#include "engine/base/core/ranges.h"
#include "engine/formats/saved/saved_data.h"

#include <cmath>

namespace driftmap {

namespace {

/// The rows of totals among a map's possible points, as its plan records them. They are never many more than the
/// others.
std::vector<Index> recordedTotals(const ReadOptions& read, std::size_t otherRows) {
    const ReadPlan::Decisions decisions = read.plan.decisions();
    const auto found = decisions.find(read.asksForPivot() ? "summary-points" : "summary-rows");
    return found == decisions.end() || found->second.empty() ? std::vector<Index>()
                                                             : parseRanges(found->second, 3 * otherRows + 20);
}

/// `numbers` has each value's new place.
template <typename Value>
void spread(std::vector<Value>& values, std::span<const Index> numbers, std::size_t size, const Value& blank) {
    if (values.empty())
        return;
    std::vector<Value> all(size, blank);
    for (std::size_t row = 0; row < numbers.size(); ++row)
        all[numbers[row]] = std::move(values[row]);
    values = std::move(all);
}

} // namespace

void completeDecisions(Dataset& data, int rules) {
    ReadOptions& read = data.decided.read;
    if (rules == 1) {
        data.decided = data.options;
        const std::size_t features = data.table->codings.size();
        if (read.input == Input::Auto && features != data.table->rows) // a square may have been distances
            read.input = features == 0 ? Input::Graph : Input::Table;
        read.transpose = read.transpose == Answer::Auto ? Answer::No : read.transpose;
        for (const Column& column : data.table->columns)
            if (read.input != Input::Graph && read.transpose == Answer::No)
                read.roles[column.name] = column.role;
        if (data.labelColumn)
            read.label = data.table->columns[*data.labelColumn].name;
    }
    if (rules <= 2) {
        read.pivot = "none";
        read.totals = Totals::Keep;
    }
    // Release 0.3 had a route of its own for pairs under a title, and another name for the Korean code page.
    if (ReadPlan::Decisions made = read.plan.decisions(); made["table-of-pairs"] == "yes" || made["encoding"] == "UHC")
        read.plan = {};
}

void restoreRowsOfTotals(Map& map) {
    Dataset data = *map.data;
    // The rows of a table that was turned had become features, unless a file of labels put that off.
    if (data.decided.read.transpose == Answer::Yes && data.options.read.labelsFile.empty())
        return;
    const Table& saved = *map.data->table;
    Table table;
    table.summaryRows = recordedTotals(data.decided.read, saved.rows);
    if (table.summaryRows.empty())
        return;
    table.rows = saved.rows + table.summaryRows.size();
    expect(table.summaryRows.back() < table.rows, "a row of totals lies beyond its data");
    std::vector<Index> numbers = allIndices(table.rows);
    std::erase_if(numbers, [&](Index row) { return table.isSummaryRow(row); });
    table.columns = saved.columns;
    table.codings = saved.codings;
    table.notes = saved.notes;
    table.mapsIds = saved.mapsIds;
    for (Column& column : table.columns) {
        spread(column.cells, numbers, table.rows, {});
        spread(column.numbers, numbers, table.rows, double(NAN));
    }
    if (map.labels) {
        Labeling moved = *map.labels;
        spread(moved.of, numbers, table.rows, Labeling::none);
        map.labels = std::make_shared<Labeling>(std::move(moved));
    }
    for (Index& row : data.rows)
        row = numbers[row];
    if (!data.options.rows.empty())
        data.options.rows = data.decided.rows = formatRanges(data.rows);
    data.table = std::make_shared<Table>(std::move(table));
    data.abridged = true;
    map.data = std::make_shared<Dataset>(std::move(data));
}

void restyleClusters(Map& map, Map& open) {
    const ValueKey key{ValueKey::Clusters};
    if (!map.findings.clusters || !map.view.styles->contains(key))
        return;
    const std::vector<std::string> titles = Annotations{map.findings, open.labels}.clusterTitles(*map.data);
    const std::vector<std::string> keys = Annotations{map.findings}.clusterTitles(*map.data);
    const auto styles = std::make_shared<ColorStyles>(*map.view.styles);
    ColorStyle& style = (*styles)[key];
    for (std::size_t c = 0; c < keys.size(); ++c) {
        std::ranges::replace(style.order, titles[c], keys[c]);
        const auto former = style.classes.extract(titles[c]);
        if (former.empty())
            continue;
        ColorStyle::Class& own = style.classes[keys[c]] = former.mapped();
        std::vector<Index> rows;
        for (std::size_t i = 0; i < map.data->points() && !own.name.empty(); ++i)
            if (map.findings.clusters->of(i) == c)
                rows.push_back(map.data->rows[i]);
        if (!rows.empty() && (!open.labels || open.labels->classesAmong(rows).empty()))
            open.relabel([&](Labeling& labels) { labels.assign(rows, {std::exchange(own.name, {}), own.color}); });
    }
    map.view.styles = styles;
}

} // namespace driftmap
