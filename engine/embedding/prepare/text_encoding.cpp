#include "engine/embedding/prepare/text_encoding.h"

#include "engine/base/core/parallel.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace driftmap {

TextEncoding::TextEncoding(const Column& column, std::span<const Index> rows, WordSplitter splitter, SparseRows& terms,
                           const Progress& progress)
    : splitter_(splitter) {
    if (!splitter)
        throw UsageError("Texts cannot be split into words here.");
    const Texts texts = split(column, rows, progress.part(0, 0.4));
    std::unordered_map<std::string_view, std::size_t> textsWith;
    for (const std::vector<std::string>& words : texts)
        for (std::size_t w = 0; w < words.size(); ++w)
            if (w == 0 || words[w] != words[w - 1])
                ++textsWith[words[w]];
    // Numbered as they first occur, and not in the hash table's order, which differs between systems.
    for (const std::vector<std::string>& words : texts)
        for (const std::string& word : words)
            if (const std::size_t count = textsWith[word];
                count > 1 && vocabulary_.try_emplace(word, Index(rarities_.size())).second)
                rarities_.push_back(float(1 + std::log(double(1 + texts.size()) / double(1 + count))));
    terms = weigh(texts);
    constexpr std::size_t width = 64;
    pca_ = fitSparsePca(terms, std::vector<float>(rarities_.size(), 1), width, progress.part(0.5, 1));
}

/// Each text's words are sorted.
TextEncoding::Texts TextEncoding::split(const Column& column, std::span<const Index> rows,
                                        const Progress& progress) const {
    Texts texts(rows.size());
    const auto splitSome = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            texts[i] = splitter_(column.cells[rows[i]]);
            std::ranges::sort(texts[i]);
        }
    };
    parallelFor(rows.size(), 128, splitSome, progress);
    return texts;
}

SparseRows TextEncoding::weigh(const Texts& texts) const {
    SparseRows terms;
    for (const std::vector<std::string>& words : texts) {
        for (auto first = words.begin(); first != words.end();) {
            const auto last = std::upper_bound(first, words.end(), *first);
            if (const auto known = vocabulary_.find(*first); known != vocabulary_.end())
                terms.add(known->second, float(1 + std::log(last - first)) * rarities_[known->second]);
            first = last;
        }
        const std::span own = std::span(terms.weights).subspan(terms.offsets.back());
        const float length = std::sqrt(std::inner_product(own.begin(), own.end(), own.begin(), 0.0F));
        for (float& weight : own)
            weight /= length;
        terms.endPoint();
    }
    return terms;
}

SparseRows TextEncoding::terms(const Column& column, std::span<const Index> rows, const Progress& progress) const {
    return weigh(split(column, rows, progress));
}

Matrix TextEncoding::components(const SparseRows& terms, const Progress& progress) const {
    Matrix rows = pca_.apply(terms, progress);
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        const float length = std::sqrt(std::inner_product(rows.row(i), rows.row(i + 1), rows.row(i), 0.0F));
        for (float& value : std::span(rows.row(i), rows.columns()))
            value = length > 0 ? value / length : 0;
    }
    return rows;
}

} // namespace driftmap
