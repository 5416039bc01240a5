#include "engine/map/dataset/row_keys.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"

#include "engine/map/dataset/column_kinds.h"
#include "engine/map/interpret/names.h"

#include <array>
#include <bit>
#include <fmt/format.h>
#include <numeric>
#include <unordered_map>

namespace driftmap {

namespace {

/// FNV-1a.
std::uint64_t hashOfText(std::string_view text) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char c : text)
        hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
    return hash;
}

/// The hashes of its parts are added up, so that sparse and dense rows agree, and the order of the columns does not
/// count. `names` has a hash for each feature.
std::uint64_t hashOfRow(const Dataset& data, std::span<const std::uint64_t> names,
                        std::span<const Column* const> encoded, std::size_t row) {
    const Table& table = *data.table;
    std::uint64_t sum = 0;
    if (table.graph) {
        for (const Index neighbor : table.graph->targetsOf(row))
            sum += hashed(0, hashOfText(data.id(neighbor)));
    } else if (!table.distances || !data.idColumn) { // a new row changes every other row's distances
        table.forEachStored(row, [&](std::size_t j, float stored) {
            const float value = table.codings[j] == Coding() ? stored : float(table.value(row, j));
            if (value != 0)
                sum += hashed(names[j], std::isnan(value) ? 0 : std::bit_cast<std::uint32_t>(value));
        });
    }
    for (const Column* column : encoded) {
        // By its pixels alone, so that a picture is still known once it has been moved to another folder.
        const std::span pixels = column->pictures ? column->pictures->of(row) : std::span<const std::uint8_t>();
        sum += hashed(hashOfText(column->name),
                      hashOfText(pixels.empty() ? column->cells[row] : std::string(pixels.begin(), pixels.end())));
    }
    return sum | 1;
}

std::vector<RowKey> keysOfRows(const Dataset& data) {
    std::vector<RowKey> keys;
    for (const std::uint64_t hash : rowHashes(data))
        keys.push_back({data.idColumn ? data.id(keys.size()) : "", hash});
    return keys;
}

bool idsOnlyCount(const std::vector<RowKey>& keys) {
    const double first = parseDouble(keys.front().id).value_or(NAN);
    return (first == 0 || first == 1) && std::ranges::all_of(spreadRows(keys.size(), 1000), [&](std::size_t row) {
               return parseDouble(keys[row].id) == first + double(row);
           });
}

/// Pairs the rows that are still free and have one value of `keyOf`, which is 0 for a row that cannot be paired so.
template <typename KeyOf>
void pairRows(std::span<const RowKey> earlier, std::span<const RowKey> later, std::vector<Index>& successors,
              const KeyOf& keyOf) {
    std::vector<bool> taken(later.size());
    for (const Index row : successors)
        if (row != RowMatch::none)
            taken[row] = true;
    std::vector<std::pair<std::uint64_t, Index>> free;
    for (Index row = 0; row < later.size(); ++row)
        if (!taken[row])
            free.emplace_back(keyOf(later[row]), row);
    std::ranges::sort(free);
    std::unordered_map<std::uint64_t, std::size_t> used; // how many of the free rows with a key have been paired
    for (std::size_t row = 0; row < earlier.size(); ++row) {
        const std::uint64_t key = successors[row] == RowMatch::none ? keyOf(earlier[row]) : 0;
        const auto next = std::ranges::lower_bound(free, std::pair(key, Index{0})) + std::ptrdiff_t(used[key]);
        if (key != 0 && next != free.end() && next->first == key) {
            successors[row] = next->second;
            ++used[key];
        }
    }
}

/// For each earlier and each later row, a hash of its labels in the columns that both have. None if those are all
/// alike.
std::array<std::vector<std::uint64_t>, 2> hashesOfLabels(const Dataset& earlier, const Dataset& later) {
    std::array hashes{std::vector<std::uint64_t>(earlier.table->rows), std::vector<std::uint64_t>(later.table->rows)};
    for (const Column& column : earlier.table->columns) {
        const auto other = std::ranges::find(later.table->columns, column.name, &Column::name);
        if (!column.describesPoints() || other == later.table->columns.end() || !other->describesPoints())
            continue;
        for (const auto& [own, cells] : {std::tie(hashes[0], column.cells), std::tie(hashes[1], other->cells)})
            for (std::size_t row = 0; row < cells.size(); ++row)
                own[row] = hashed(own[row], hashOfText(cells[row]));
    }
    if (std::ranges::count(hashes[1], hashes[1][0]) == std::ssize(hashes[1]))
        return {};
    return hashes;
}

/// For rows without true ids whose features have changed. Labels that no other row has are as good as an id. A row's
/// number is believed only if the other rows have kept theirs, and the labels bear it out.
void pairChangedRows(const Dataset& earlier, const Dataset& later, bool counted, std::vector<Index>& successors) {
    const auto [before, after] = hashesOfLabels(earlier, later);
    std::vector<bool> taken(later.table->rows);
    for (const Index row : successors)
        if (row != RowMatch::none)
            taken[row] = true;
    const auto pair = [&](Index row, Index next) {
        if (successors[row] == RowMatch::none && next < taken.size() && !taken[next])
            taken[successors[row] = next] = true;
    };
    const bool anyKept = std::ranges::count(taken, true) > 0;
    std::unordered_map<std::uint64_t, std::array<Index, 3>> uses; // how many earlier and later rows, and a later one
    for (const std::uint64_t hash : before)
        ++uses[hash][0];
    for (Index row = 0; row < after.size(); ++row)
        uses[after[row]] = {uses[after[row]][0], uses[after[row]][1] + 1, row};
    for (Index row = 0; row < before.size() && 2 * uses.size() > before.size(); ++row)
        if (const auto [earlierRows, laterRows, next] = uses[before[row]]; earlierRows == 1 && laterRows == 1)
            pair(row, next);

    std::vector<Index> open;
    std::size_t renumbered = 0;
    std::size_t agreeing = 0;
    for (const Index row : earlier.rows) {
        renumbered += successors[row] != RowMatch::none && successors[row] != row ? 1 : 0;
        if (successors[row] == RowMatch::none && row < taken.size() && !taken[row]) {
            open.push_back(row);
            agreeing += !before.empty() && before[row] == after[row] ? 1 : 0;
        }
    }
    const bool borneOut = before.empty() ? counted && taken.size() >= earlier.table->rows
                                         : (counted || !anyKept) && 10 * agreeing >= 9 * open.size();
    for (const Index row : borneOut&& renumbered == 0 ? open : std::vector<Index>())
        pair(row, row);
}

/// Another release may have read more or fewer lines at the top as data. The cells that a saved map has kept tell.
std::ptrdiff_t shiftOfNumbers(const Dataset& earlier, const Dataset& later) {
    const auto agreeingCells = [&](std::ptrdiff_t shift) {
        std::size_t most = 0;
        for (const Column& kept : earlier.table->columns) {
            for (const Column& column : later.table->columns) {
                const auto agrees = [&](Index row) {
                    const auto moved = std::size_t(row + shift);
                    return row < kept.cells.size() && moved < column.cells.size() &&
                           column.cells[moved] == kept.cells[row];
                };
                most = std::max(most, std::size_t(std::ranges::count_if(earlier.rows, agrees)));
            }
        }
        return most;
    };
    const std::ptrdiff_t atTop = std::ptrdiff_t(later.table->rows) - std::ptrdiff_t(earlier.table->rows);
    return earlier.checksum == later.checksum && agreeingCells(atTop) >= agreeingCells(0) ? atTop : 0;
}

/// The row of each id that is not blank. Throws InputError if one repeats.
std::unordered_map<std::string_view, Index> rowsById(const Dataset& data, const Column& ids) {
    std::unordered_map<std::string_view, Index> rows;
    for (Index row = 0; row < ids.cells.size(); ++row) {
        const std::string_view id = trimmed(ids.cells[row]);
        if (const auto [first, isNew] = rows.emplace(id, row); !isNew && !id.empty() && !data.table->isSummaryRow(row))
            throw InputError(fmt::format("The id {} repeats in the column {} of {}: rows {} and {}. Rows cannot be "
                                         "matched by it.",
                                         excerpt(id), ids.name, data.path, first->second + 1, row + 1));
    }
    rows.erase("");
    return rows;
}

/// Its ids, or else the column that is named as the other's are, or like an id that most rows have to themselves.
const Column* idsFor(const Dataset& data, const Dataset& other) {
    if (data.idColumn)
        return &data.table->columns[*data.idColumn];
    for (const Column& column : data.table->columns) {
        if (column.cells.empty())
            continue;
        if (other.idColumn ? other.table->columns[*other.idColumn].name == column.name
                           : isIdName(column.name) && 2 * Classes(column.cells).names.size() > data.table->rows)
            return &column;
    }
    return nullptr;
}

/// Labels may change between two files, but hardly so that each class keeps its size.
void requireUnshuffled(const Dataset& earlier, const Dataset& later) {
    for (const Column& own : earlier.table->columns) {
        const auto other = std::ranges::find(later.table->columns, own.name, &Column::name);
        if (other == later.table->columns.end() || own.cells.size() != other->cells.size())
            continue;
        const std::size_t differing = std::inner_product(own.cells.begin(), own.cells.end(), other->cells.begin(),
                                                         std::size_t{0}, std::plus(), std::not_equal_to());
        if (4 * differing > own.cells.size() && std::multiset(own.cells.begin(), own.cells.end()) ==
                                                    std::multiset(other->cells.begin(), other->cells.end()))
            throw InputError(fmt::format("{} has the values of {} in another order than {}, so the rows cannot be "
                                         "matched by their order. Give both files a column of ids.",
                                         later.path, briefName(own.name), earlier.path));
    }
}

} // namespace

RowMatch matchOtherRows(const Dataset& earlier, const Dataset& later, std::span<const RowKey> further) {
    RowMatch match{allIndices(earlier.table->rows), std::vector<bool>(later.table->rows), {}, {}};
    if (!earlier.checksum.empty() && haveSameRows(earlier, later))
        return match;
    const Column* const after = idsFor(later, earlier);
    const Column* before = idsFor(earlier, later);
    for (const Column& column : earlier.table->columns)
        before = after && column.name == after->name && !column.cells.empty() ? &column : before;
    if (!before || !after) {
        if (earlier.table->rows != later.table->rows)
            throw InputError(fmt::format(
                "{} has {} and {} has {}, so they cannot be matched by their order, and {}.", earlier.path,
                counted(earlier.table->rows, "row"), later.path, grouped(later.table->rows),
                before || after ? "only " + (before ? earlier : later).path + " has ids" : "neither has ids"));
        requireUnshuffled(earlier, later);
        return match;
    }
    rowsById(earlier, *before);
    const auto rows = rowsById(later, *after);
    const auto rowOf = [&rows](std::string_view id) {
        const auto found = rows.find(trimmed(id));
        return found == rows.end() ? RowMatch::none : found->second;
    };
    match.byId = true;
    match.keys = keysOfRows(earlier);
    std::ranges::transform(before->cells, match.successors.begin(), rowOf);
    if (std::ranges::count(match.successors, RowMatch::none) == std::ssize(match.successors))
        throw InputError(fmt::format("{} and {} have no ids in common. The one has such as {}, and the other {}.",
                                     earlier.path, later.path, excerpt(before->cells[0]), excerpt(after->cells[0])));
    for (const RowKey& key : further)
        if (const Index row = rowOf(key.id); row != RowMatch::none)
            match.returned.emplace(key, row);
    return match;
}

Dataset withColumnsOf(const Dataset& earlier, const std::vector<std::string>& columns, Dataset later,
                      std::span<const Index> successors) {
    std::shared_ptr<Table> table;
    for (std::size_t j = 0; j < earlier.table->columns.size() && !columns.empty(); ++j) {
        const Column& own = earlier.table->columns[j];
        const bool isId = earlier.idColumn == j;
        if (std::ranges::count(columns, own.name) == 0 || (isId && later.idColumn) ||
            std::ranges::count(later.table->columns, own.name, &Column::name) > 0)
            continue;
        table = table ? table : std::make_shared<Table>(sharingCopy(later.table));
        Column column{own.name, isId ? Role::Id : Role::Label, std::vector<std::string>(table->rows), true};
        column.order = own.order;
        column.decimal = own.decimal;
        column.quoted = own.quoted;
        for (std::size_t row = 0; row < successors.size(); ++row)
            if (successors[row] != RowMatch::none)
                column.cells[successors[row]] = own.cells[row];
        classifyColumn(*table, column);
        if (isId || earlier.labelColumn == j)
            (isId ? later.idColumn : later.labelColumn) = table->columns.size();
        later.carried.push_back(own.name);
        table->columns.push_back(std::move(column));
    }
    later.table = table ? table : later.table;
    return later;
}

std::vector<std::uint64_t> rowHashes(const Dataset& data) {
    const Table& table = *data.table;
    if (table.points() != table.rows) // it is a saved map's, and has no features
        return data.savedHashes ? *data.savedHashes : std::vector<std::uint64_t>(table.rows);
    std::vector<const Column*> encoded;
    for (const Column& column : table.columns)
        if (column.role == Role::EncodedFeature)
            encoded.push_back(&column);
    std::vector<std::uint64_t> names;
    for (const std::string& name : table.featureNames())
        names.push_back(hashOfText(name));
    names.resize(table.codings.size());
    std::vector<std::uint64_t> hashes(table.rows);
    parallelFor(table.rows, 1024, [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = begin; row < end; ++row)
            hashes[row] = hashOfRow(data, names, encoded, row);
    });
    return hashes;
}

bool haveSameRows(const Dataset& one, const Dataset& other) {
    const auto partOf = [](const Dataset& data) {
        const ReadOptions& read = data.decided.read;
        return std::tie(read.transpose, read.sheet, read.pivot);
    };
    return one.checksum == other.checksum && one.table->rows == other.table->rows && partOf(one) == partOf(other);
}

RowMatch matchRows(const Dataset& earlier, const Dataset& later, std::span<const RowKey> further, bool keepsNumbers) {
    RowMatch match{
        std::vector<Index>(earlier.table->rows, RowMatch::none), std::vector<bool>(later.table->rows), {}, {}};
    if (haveSameRows(earlier, later)) {
        match.successors = allIndices(earlier.table->rows);
        return match;
    }
    match.keys = keysOfRows(earlier);
    const bool byId = earlier.idColumn && later.idColumn;
    if (!byId && match.keys[earlier.rows.front()].content == 0) {
        if (!keepsNumbers)
            throw InputError(
                "The rows have no ids, and an earlier release saved this map without their hashes, so they "
                "can be matched only if lines were appended. Open it with the data that it was made from, "
                "and save it again.");
        const std::ptrdiff_t shift = shiftOfNumbers(earlier, later);
        for (Index row = 0; row < earlier.table->rows; ++row)
            if (const auto moved = std::size_t(row + shift); moved < later.table->rows)
                match.successors[row] = Index(moved);
        return match;
    }

    std::vector<RowKey> before = match.keys;
    before.insert(before.end(), further.begin(), further.end());
    match.successors.resize(before.size(), RowMatch::none);
    const std::vector<RowKey> after = keysOfRows(later);
    const auto ofId = [](const RowKey& key) { return key.id.empty() ? 0 : hashOfText(key.id); };
    if (byId)
        pairRows(before, after, match.successors,
                 [&](const RowKey& key) { return key.content == 0 ? 0 : hashed(ofId(key), key.content); });
    const bool counted = later.idColumn && idsOnlyCount(after);
    if (!byId || counted) {
        pairRows(before, after, match.successors, [](const RowKey& key) { return key.content; });
        pairChangedRows(earlier, later, byId, match.successors);
    }
    if (later.idColumn && !counted)
        pairRows(before, after, match.successors, ofId);
    for (std::size_t row = 0; row < before.size(); ++row)
        if (const Index next = match.successors[row]; next != RowMatch::none && before[row].content != 0)
            match.changed[next] = before[row].content != after[next].content;
    for (std::size_t row = match.keys.size(); row < before.size(); ++row)
        if (match.successors[row] != RowMatch::none)
            match.returned.emplace(before[row], match.successors[row]);
    match.successors.resize(match.keys.size());
    return match;
}

} // namespace driftmap
