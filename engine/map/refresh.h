// Carries a map over to data that has changed.
#pragma once

#include "engine/map/map.h"

namespace driftmap {

/// A map of other data, before it has the labels and the view of the map that it follows.
struct Successor {
    Map map;
    RowMatch match;
    std::string summary{}; ///< one sentence that counts the new, changed and missing rows

    /// `map` with the labels and the view of `earlier`, which may have been edited since the match was made. A labeled
    /// row that is gone is kept by its key.
    Map after(const Map& earlier) const;
};

/// The keys of the labeled rows that the map's data has lost.
std::vector<RowKey> missingRowsOf(const Map& map);

/// For each later point, the earlier one that it is, or noPoint.
std::vector<Index> predecessorsOf(const Dataset& earlier, const Dataset& later, const RowMatch& match);

/// Without what they say about columns that the table lacks.
Settings withoutGoneColumns(Settings settings, const Table& table);

/// Goes on with a later state of the data, here and in all wider maps. `read` is its table, by the decided options.
/// Points stay where they are, new ones start beside their neighbors, and the run settles from there. The map of a
/// selection gains no rows. `keepsNumbers` is as for matchRows. Throws InputError if no row is left.
Successor refreshed(const Map& map, const Dataset& read, bool keepsNumbers, const Progress& progress = {});

/// Begins anew with the same file under other import options, and with the present settings if they suit it.
Successor reread(const Map& map, Dataset data, const Progress& progress = {});

} // namespace driftmap
