#include "engine/map/dataset/row_keys.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/text.h"

#include <bit>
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

/// The hashes of its parts are added up, so that sparse and dense rows agree.
std::uint64_t hashOfRow(const Dataset& data, std::span<const Column* const> encoded, std::size_t row) {
    const Table& table = *data.table;
    std::uint64_t sum = 0;
    if (table.graph) {
        for (const Index neighbor : table.graph->targetsOf(row))
            sum += hashed(0, hashOfText(data.id(neighbor)));
    } else if (!table.distances || !data.idColumn) { // a new row changes every other row's distances
        table.forEachStored(row, [&](std::size_t j, float stored) {
            const float value = table.codings[j] == Coding() ? stored : float(table.value(row, j));
            if (value != 0)
                sum += hashed(std::uint64_t{j} << 32, std::isnan(value) ? 0 : std::bit_cast<std::uint32_t>(value));
        });
    }
    for (std::size_t j = 0; j < encoded.size(); ++j)
        sum += hashed(j, hashOfText(encoded[j]->cells[row]));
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
        const auto equal = std::ranges::equal_range(free, key, {}, &std::pair<std::uint64_t, Index>::first);
        if (key != 0 && used[key] < equal.size())
            successors[row] = equal[std::ptrdiff_t(used[key]++)].second;
    }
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

} // namespace

std::vector<std::uint64_t> rowHashes(const Dataset& data) {
    const Table& table = *data.table;
    if (table.points() != table.rows) // it is a saved map's, and has no features
        return data.savedHashes ? *data.savedHashes : std::vector<std::uint64_t>(table.rows);
    std::vector<const Column*> encoded;
    for (const Column& column : table.columns)
        if (column.role == Role::EncodedFeature)
            encoded.push_back(&column);
    std::vector<std::uint64_t> hashes(table.rows);
    parallelFor(table.rows, 1024, [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = begin; row < end; ++row)
            hashes[row] = hashOfRow(data, encoded, row);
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
    if (!byId || idsOnlyCount(after))
        pairRows(before, after, match.successors, [](const RowKey& key) { return key.content; });
    if (later.idColumn)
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
