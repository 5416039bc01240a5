#include "engine/formats/labels_join.h"

#include "engine/map/cells/numbers.h"

#include "engine/formats/text/record_sample.h"
#include "engine/formats/text/separator.h"
#include <fmt/format.h>
#include <unordered_map>

namespace driftmap {

namespace {

using LabelRows = std::vector<std::vector<std::string>>;

/// R turns the hyphens in names into dots, and pandas the whole numbers beside a gap into fractions.
std::string joinKey(std::string id) {
    if (id.ends_with(".0") && parseNumber(id))
        id.resize(id.size() - 2);
    if (!parseNumber(id))
        std::ranges::replace(id, '.', '-');
    return id;
}

/// None unless the file has two or more columns.
LabelRows splitLabelRows(const TextFile& file, const Progress& progress) {
    std::string_view text = file.text();
    const std::string_view firstLine = takeLine(text);
    const char separator = firstLine.find('\t') != std::string_view::npos ? '\t' : detectSeparator(file.text(), false);
    const char* badQuote = nullptr;
    LabelRows rows;
    for (const std::string_view record : splitRecords(file.text(), separator, SIZE_MAX, &badQuote, progress)) {
        const std::vector<Cell> cells = splitCells(record, separator);
        if (cells.size() < 2 || record.starts_with("# ") || record.starts_with("#q2:"))
            continue;
        std::vector<std::string>& row = rows.emplace_back();
        for (const Cell& cell : cells)
            row.push_back(cell.text());
    }
    if (rows.size() > 1 && rows[0].size() + 1 == rows[1].size()) // R has no name above its row names
        rows[0].insert(rows[0].begin(), "");
    const auto isRagged = [&](const std::vector<std::string>& row) { return row.size() != rows[0].size(); };
    return badQuote || (separator == ' ' && std::ranges::any_of(rows, isRagged)) ? LabelRows() : rows;
}

struct Match {
    const Column* ids = nullptr;
    std::size_t column = 0;
    double merit = 0;
};

Match bestMatch(const Table& table, const LabelRows& rows) {
    Match best;
    for (const Column& ids : table.columns) {
        if (ids.cells.empty())
            continue;
        std::unordered_map<std::string, std::size_t> seenIn; // the last column that had the id, from 1
        for (const std::string& id : ids.cells)
            if (!isMissing(id))
                seenIn.emplace(joinKey(id), 0);
        if (10 * seenIn.size() < 9 * table.rows)
            continue;
        // Numbers, and counters above all, also match by chance.
        const bool numeric = parseNumber(ids.cells[0]).has_value();
        for (std::size_t j = 0; j < rows[0].size(); ++j) {
            std::size_t hits = 0;
            std::size_t matched = 0;
            for (const std::vector<std::string>& row : rows) {
                if (const auto found = j < row.size() ? seenIn.find(joinKey(row[j])) : seenIn.end();
                    found != seenIn.end()) {
                    ++hits;
                    matched += std::exchange(found->second, j + 1) == j + 1 ? 0 : 1;
                }
            }
            const double share = double(matched) / double(std::min(table.rows, rows.size()));
            const double merit = share + (numeric ? 0 : 1) + (ids.name == rows[0][j] && !ids.name.empty() ? 0.5 : 0);
            if (matched >= 2 && 2 * matched > hits && share >= (numeric ? 0.5 : 0.02) && merit > best.merit)
                best = {&ids, j, merit};
        }
    }
    return best;
}

} // namespace

std::vector<Column> joinLabels(const TextFile& file, Table& table, const Progress& progress) {
    const LabelRows rows = splitLabelRows(file, progress);
    const Match match = rows.empty() ? Match() : bestMatch(table, rows);
    if (!match.ids)
        return {};
    const std::size_t width = rows[0].size();
    const std::size_t other = match.column == 0 ? 1 : 0;
    std::unordered_multimap<std::string, std::size_t> places;
    for (std::size_t i = 0; i < table.rows; ++i)
        places.emplace(joinKey(match.ids->cells[i]), i);
    const auto repeatsFirst = [&](const std::vector<std::string>& row) { return row[other] == rows[0][other]; };
    const bool header = !places.contains(joinKey(rows[0][match.column])) &&
                        std::none_of(rows.begin() + 1, rows.end(), repeatsFirst) &&
                        !(parseNumber(rows[0][0]) && parseNumber(rows[0][1]));

    std::vector<Column> columns;
    for (const std::string& name : rows[0])
        columns.push_back(
            {header && !name.empty() ? name : "label", Role::Label, std::vector<std::string>(table.rows)});
    std::vector<bool> labelled(table.rows);
    std::size_t extra = 0;
    std::size_t repeated = 0;
    for (const std::vector<std::string>& row : std::span(rows).subspan(header ? 1 : 0)) {
        const auto [begin, end] = places.equal_range(match.column < row.size() ? joinKey(row[match.column]) : "");
        extra += begin == end ? 1 : 0;
        if (begin != end && labelled[begin->second]) {
            ++repeated;
            continue;
        }
        for (auto place = begin; place != end; ++place) {
            labelled[place->second] = true;
            for (std::size_t j = 0; j < std::min(width, row.size()); ++j)
                columns[j].cells[place->second] = row[j];
        }
    }
    const auto without = std::size_t(std::ranges::count(labelled, false));
    std::string note = fmt::format("Joined {} to {} by its column {}.", file.path(), match.ids->name,
                                   header && !rows[0][match.column].empty() ? rows[0][match.column]
                                                                            : std::to_string(match.column + 1));
    if (without + extra > 0)
        note +=
            fmt::format(" It labels {} of {}, and has {} for ids that the data lacks.", grouped(table.rows - without),
                        counted(table.rows, table.graph ? "node" : table.pointNoun), counted(extra, "line"));
    if (repeated > 0)
        note += fmt::format(" Where an id comes again, as on {}, the first counts.", counted(repeated, "line"));
    table.notes.emplace_back(note);
    columns.erase(columns.begin() + std::ptrdiff_t(match.column));
    return columns;
}

} // namespace driftmap
