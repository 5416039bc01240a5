// Everything in a file by which a group of points can be described, as numbers.
#pragma once

#include "engine/map/dataset/dataset.h"
#include "engine/map/findings/log_base.h"
#include "engine/map/findings/value_key.h"

namespace driftmap {

/// A category or a word is 1 where a point has it, and else 0.
struct Variable {
    enum Kind { Number, Gene, Category, Word };

    Kind kind = Number;
    ValueKey key; ///< what to color by to see it
    std::string category{};

    /// "age", "plan: basic", or a word in quotes.
    std::string title() const;
    bool isShare() const { return kind == Category || kind == Word; }
};

struct Observation {
    Index point = 0;
    double own = 0; ///< in the file's units. NaN for a gap
    /// After the logarithm or arcsinh of the preparation. Raw counts are normalized first.
    double compared = 0;
};

/// The features, the other columns but the ids and the ignored ones, and the words of the texts. Genes stand in for the
/// components that a map is made from, and words for the axes of an embedding. Sparse values stay sparse.
class Variables {
public:
    /// `prepared` is the data as its run has it. `genes` are as from readGenes, or null.
    Variables(const Dataset& data, const PreparedData& prepared, std::shared_ptr<const Table> genes,
              const Progress& progress = {});

    std::size_t size() const { return all_.size(); }
    std::size_t points() const { return rows_.size(); }
    const Variable& operator[](std::size_t j) const { return all_[j]; }
    /// Of the genes' compared values.
    const ExpressionScale& geneScale() const { return geneScale_; }

    /// The points at which a variable is not zero, in their order.
    void observe(std::size_t j, std::vector<Observation>& found) const;

private:
    void chooseComparison(const Preparation& preparation, const Progress& progress);
    void addFeatures(const Dataset& data, const PreparedData& prepared, const Progress& progress);
    void addColumn(const Dataset& data, std::size_t number);
    void addWords(const Column& column, const Progress& progress);
    double compared(double own, Index point) const;

    /// Where a variable's values are.
    struct Storage {
        enum Kind { DenseFeature, SparseFeature, NumbersColumn, Members };
        Kind kind;
        std::size_t number;
    };

    std::shared_ptr<const Table> table_;
    std::shared_ptr<const Table> features_; // the table, or its genes
    std::vector<Index> rows_;
    std::vector<Variable> all_;
    std::vector<Storage> storage_;
    Graph byFeature_;                         // the sparse features' points and values
    std::vector<std::vector<Index>> members_; // of the categories and words
    std::vector<double> totals_;              // of each point, if the values are raw counts
    double medianTotal_ = 0;
    bool takesLogarithms_ = false;
    double cofactor_ = 0;
    ExpressionScale geneScale_;
};

} // namespace driftmap
