// The one registry of what each point has a value of. The legend, the exports and the page all read it.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/dataset/matching.h"
#include "engine/map/findings/findings.h"
#include "engine/map/findings/value_cache.h"
#include "engine/map/findings/value_key.h"

namespace driftmap {

/// A column of an exported table.
struct ExportColumn {
    std::string name;
    std::function<std::string(Index row)> cell;
    bool holdsNumbers = false; ///< as opposed to names, which may be numerals too
};

class ValueRegistry {
public:
    struct Entry {
        ValueKey key;
        std::string title;          ///< in a list to choose from
        std::string name{};         ///< in exports; empty for what follows the map, and is not exported
        std::optional<Role> role{}; ///< of a column. A gene is a feature
        bool available = true;      ///< false for clusters and labels while there are none
    };

    /// The run that values are measured in, and the maps for those that follow a map.
    struct Maps {
        std::optional<Stages> stages{};
        std::shared_ptr<const Layout> layout{};
        std::shared_ptr<const Layout> second{};
    };

    /// The data must outlive the registry and its export columns.
    explicit ValueRegistry(const Dataset& data, Annotations annotations = {});

    const Annotations& annotations() const { return annotations_; }

    /// The map's own measures, the findings, a network's measures, and then the ids, labels, ignored columns, features
    /// and genes. A column of dates is followed by its years and its months.
    std::vector<Entry> entries() const;
    /// By its name in exports or its title, whose case counts only between equals. Throws UsageError.
    ValueKey keyNamed(const std::string& name) const;
    /// The user's labels, or else the data's, or else the clusters, or else the groups.
    ValueKey usualKey() const;

    /// The input's own values for a column or a gene. Numbers of which there are only a few are taken as classes.
    PointValues values(const ValueKey& key, const Maps& maps, const Progress& progress = {}) const;
    PointValues values(const ValueKey& key) const { return values(key, Maps()); }

    /// The labels that a key of doubt is about: its column's, or else the data's, or else the user's. Throws InputError
    /// if there are none, or if they are numbers.
    PointValues doubtedLabels(const ValueKey& doubt) const;

    /// All entries, by their titles and by their names, and the map's `color` if it is a score or a doubt. `valuesOf`
    /// gets the key that a query means.
    QueryScope queryScope(const ValueKey& color,
                          const std::function<std::shared_ptr<const PointValues>(const ValueKey&)>& valuesOf) const;
    /// What a query calls it, or nothing if it cannot.
    std::string nameInQuery(const ValueKey& key) const;

    /// The input's columns that are not features, but for an id that has no name of its own; then the findings; then,
    /// if asked for, the features. A column of the input whose name is `taken` gets "_input" after it.
    std::vector<ExportColumn> exportColumns(std::set<std::string> taken, bool withFeatures) const;
    /// The findings' columns alone, under their plain names.
    std::vector<ExportColumn> findingColumns() const;

private:
    PointValues doubtValues(const ValueKey& key, const Progress& progress) const;
    PointValues labelValues() const;
    PointValues clusterValues() const;
    PointValues networkValues(const std::string& measure, const Progress& progress) const;
    PointValues groupValues(const Grouping& grouping) const;

    const Dataset& data_;
    Annotations annotations_;
    std::shared_ptr<ValueCache> cache_;
};

} // namespace driftmap
