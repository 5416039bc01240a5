// The user's own labels, as opposed to those that came with the data.
#pragma once

#include "engine/map/dataset/dataset.h"

#include "engine/map/dataset/row_keys.h"
#include <cstdint>
#include <memory>
#include <span>

namespace driftmap {

/// It goes by the rows of the input, so it also fits a map of only some of them.
struct Labeling {
    struct Class {
        std::string name;
        std::uint32_t color = 0; ///< opaque ARGB, or 0 for the palette's
        bool operator==(const Class&) const = default;
    };
    static constexpr Index none = ~Index{0};

    std::vector<Class> classes;
    std::vector<Index> of; ///< each row's class
    /// Rows that the data has lost since they were labeled. They get their class back if they return.
    std::vector<std::pair<RowKey, Index>> missing;

    explicit Labeling(std::size_t rows) : of(rows, none) {}

    std::optional<Index> find(std::string_view name) const;
    /// Empty for a row without a class.
    const std::string& nameOfRow(std::size_t row) const;

    /// For each class that has some of these rows, its name and how many.
    std::vector<std::pair<std::string, std::size_t>> classesAmong(std::span<const Index> rows) const;

    /// The rows join the class of that name, or else a new one. A class that loses its last row is dropped.
    void assign(std::span<const Index> rows, const Class& to);
    /// Taking another class's name merges the two.
    void rename(Index c, const std::string& name);
    void remove(Index c);
    void dropEmptyClasses();

    bool operator==(const Labeling&) const = default;

private:
    /// Gives each class its number in `numbers`, which may be `none`.
    void renumber(std::span<const Index> numbers);
};

} // namespace driftmap
