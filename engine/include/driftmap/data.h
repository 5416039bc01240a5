// What is to be mapped, from arrays in memory.
#pragma once

#include "driftmap/message.h"
#include "driftmap/progress.h"

#include <cstdint>
#include <memory>
#include <span>

namespace driftmap {

/// Robust keeps codes for gaps, stray cells, skew, units and the steps of single columns from deciding the map, and
/// says in notes what it did. Auto is that, unless the features are known to be alike, as pixels are.
enum class Scale { Auto, None, Standard, Log1p, Arcsinh, Robust };

/// In place of what `Scale` would do to one column. Linear keeps its values in proportion, with all their steps.
enum class ColumnScale { Linear, Log, Rank };

/// What is done to features before distances are measured in them.
struct Preprocessing {
    Scale scale = Scale::Auto;
    bool counts = false;         ///< normalizes raw counts of single cells: equal totals, log1p, variable genes, PCA
    std::size_t components = 0;  ///< of PCA; 0 reduces only counts, to 50. Sparse rows are searched as they are
    double cofactor = 150;       ///< what values are divided by before arcsinh
    bool refusesMissing = false; ///< NaN and infinity are an InputError that names the cell, also in new rows
    std::size_t firstRow = 1;    ///< what notes count the rows from, where they list some
};

struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    double weight = 1;
};

struct Guidance;
struct PreparedData;

/// Immutable, and cheap to copy. Each function but `borrowed` copies its arrays. All throw InputError if they make no
/// map.
class Data {
public:
    /// Row after row. NaN and infinity count as missing, and are filled in.
    static Data dense(std::span<const float> values, std::size_t columns, const Preprocessing& preprocessing = {},
                      Monitor* monitor = nullptr);
    /// The same, without a copy if no value has to be scaled or filled in. `values` must stay as they are for as long
    /// as any copy of `owner` lives.
    static Data borrowed(std::span<const float> values, std::size_t columns, std::shared_ptr<const void> owner,
                         const Preprocessing& preprocessing = {}, Monitor* monitor = nullptr);

    /// Compressed rows (CSR): row i has the entries from offsets[i] up to offsets[i + 1].
    static Data sparse(std::span<const std::size_t> offsets, std::span<const std::uint32_t> indices,
                       std::span<const float> values, std::size_t columns, const Preprocessing& preprocessing = {},
                       Monitor* monitor = nullptr);
    /// `k` neighbors for each point, in any order. If the lists hold their own points, those are left out. An infinite
    /// distance stands for no neighbor, whatever its index.
    static Data neighbors(std::span<const std::uint32_t> indices, std::span<const float> distances, std::size_t k,
                          Monitor* monitor = nullptr);
    /// A square matrix. Where the two directions differ, their mean counts.
    static Data distances(std::span<const float> values, std::size_t points);
    /// Undirected. The weights of repeated and reversed edges add up, and self-loops are dropped.
    static Data graph(std::size_t nodes, std::span<const Edge> edges, Monitor* monitor = nullptr);

    /// With the start that `Init::Auto` stands for: point after point, `dimensions` numbers each. Its size does not
    /// count.
    Data withStart(std::span<const float> coordinates, int dimensions) const;
    /// With a class for each point, negative where it is unknown. Classes draw apart by `weight`, from 0 to 1.
    Data withLabels(std::span<const std::int32_t> labels, double weight = 0.5) const;

    /// In place of classes, with `columns` numbers for each point. Points that differ in them draw apart.
    Data withTargets(std::span<const float> values, std::size_t columns, double weight = 0.5) const;

    std::size_t points() const;

private:
    friend class Embedding;
    friend struct Inner;
    explicit Data(std::shared_ptr<const PreparedData> data);
    Data guidedBy(Guidance guidance) const;

    std::shared_ptr<const PreparedData> data_;
    std::shared_ptr<const Guidance> guidance_;
};

} // namespace driftmap
