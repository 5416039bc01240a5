// The one registry of what each point has a value of. The legend, the exports and the page all read it.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/findings/findings.h"
#include "engine/map/findings/value_cache.h"
#include "engine/map/findings/value_key.h"

namespace driftmap {

/// A class for each point, or a number for each, or neither if there are no values yet.
struct PointValues {
    std::string title{};
    Classes classes{};
    std::vector<std::uint32_t> classColors{}; ///< as Labeling::Class::color, for the classes that have their own
    std::vector<double> numbers{};            ///< NaN for a gap
    std::optional<std::pair<double, double>> range{}; ///< if the numbers have a natural one
    bool ofGene = false;
    /// What a style knows each class by, where the user's labels may show in its name. Else empty.
    std::vector<std::string> styleKeys{};
    bool areUsersLabels = false;
};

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
    /// and genes.
    std::vector<Entry> entries() const;
    /// By its name in exports or its title, whose case counts only between equals. Throws UsageError.
    ValueKey keyNamed(const std::string& name) const;
    /// The user's labels, or else the data's, or else the clusters, or else the groups.
    ValueKey usualKey() const;

    /// The input's own values for a column or a gene. Numbers of which there are only a few are taken as classes.
    PointValues values(const ValueKey& key, const Maps& maps, const Progress& progress = {}) const;
    PointValues values(const ValueKey& key) const { return values(key, Maps()); }

    /// The input's columns that are not features, but for an id that has no name of its own; then the findings; then,
    /// if asked for, the features. A column of the input whose name is `taken` gets "_input" after it.
    std::vector<ExportColumn> exportColumns(std::set<std::string> taken, bool withFeatures) const;
    /// The findings' columns alone, under their plain names.
    std::vector<ExportColumn> findingColumns() const;

private:
    PointValues columnValues(const std::string& name) const;
    PointValues labelValues() const;
    PointValues clusterValues() const;
    PointValues networkValues(const std::string& measure, const Progress& progress) const;
    PointValues groupValues(const Grouping& grouping) const;

    const Dataset& data_;
    Annotations annotations_;
    std::shared_ptr<ValueCache> cache_;
};

} // namespace driftmap
