// Turns texts into vectors by their words: TF-IDF, and its leading principal components.
#pragma once

#include "engine/embedding/prepare/sparse_pca.h"
#include "engine/embedding/table/source.h"

#include <unordered_map>

namespace driftmap {

/// A word counts (1 + ln tf) × (1 + ln((1 + n) / (1 + df))), where tf is how often the text has it, and df how many of
/// the n texts do. Each text's vector then gets length 1. A word that only one text has links none, and is left out.
class TextEncoding {
public:
    /// Fits the words of these rows, and gives their vectors in `terms`.
    TextEncoding(const Column& column, std::span<const Index> rows, WordSplitter splitter, SparseRows& terms,
                 const Progress& progress);

    std::size_t vocabularySize() const { return rarities_.size(); }
    /// Words that were not fitted do not count.
    SparseRows terms(const Column& column, std::span<const Index> rows, const Progress& progress) const;
    /// The components, at length 1.
    Matrix components(const SparseRows& terms, const Progress& progress) const;

private:
    using Texts = std::vector<std::vector<std::string>>;

    Texts split(const Column& column, std::span<const Index> rows, const Progress& progress) const;
    SparseRows weigh(const Texts& texts) const;

    WordSplitter splitter_;
    std::unordered_map<std::string, Index> vocabulary_;
    std::vector<float> rarities_; // the inverse document frequencies
    SparsePca pca_;
};

} // namespace driftmap
