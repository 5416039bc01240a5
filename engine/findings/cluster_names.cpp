#include "engine/findings/cluster_names.h"

#include "engine/core/error.h"
#include "engine/core/text.h"
#include "engine/dataset/genes.h"

#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unordered_map>

namespace driftmap {
namespace {

using ClusterNames = std::vector<std::string>;
using ScoredTerms = std::vector<std::pair<double, std::string>>;

/// The smaller ones beyond these are named after a member, which takes no memory for each feature.
constexpr std::size_t mostDescribed = 300;

/// In standard deviations. A cluster that is average in every feature is named after a member.
constexpr double leastTellingGap = 0.25;

/// Lower case, each once, and without those that any text has. Bytes beyond ASCII count as letters.
std::vector<std::string> tellingWordsOf(std::string_view cell) {
    static const std::set<std::string_view> common{
        "a",    "i",    "s",    "t",     "about", "all",  "also",  "an",    "and",  "are",  "as",  "at",  "be",
        "been", "but",  "by",   "can",   "do",    "for",  "from",  "had",   "has",  "have", "he",  "her", "his",
        "how",  "if",   "in",   "into",  "is",    "it",   "its",   "me",    "my",   "no",   "not", "of",  "on",
        "or",   "our",  "she",  "so",    "that",  "the",  "their", "these", "they", "this", "to",  "was", "we",
        "were", "what", "when", "which", "who",   "will", "with",  "would", "you",  "your"};
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
    std::vector<std::string> words;
    std::string word;
    for (const char c : lowered(cell) + ' ') {
        if (isLetter(c) || (c >= '0' && c <= '9') || (c == '+' && !word.empty())) {
            word += c;
            continue;
        }
        if (word.size() < 40 && std::ranges::any_of(word, isLetter) && !common.contains(word))
            words.push_back(word);
        word.clear();
    }
    std::ranges::sort(words);
    words.erase(std::unique(words.begin(), words.end()), words.end());
    return words;
}

/// The best few, of those that reach an eighth of the best's score. With `stems`, "font" and "fonts" count as one.
std::string bestTerms(ScoredTerms terms, std::size_t most, bool stems) {
    std::ranges::sort(
        terms, [](const auto& a, const auto& b) { return std::tie(b.first, a.second) < std::tie(a.first, b.second); });
    std::vector<std::string> chosen;
    for (const auto& term : terms) {
        if (chosen.size() == most || term.first <= std::max(0.0, terms[0].first / 8))
            break;
        const auto sharesStem = [&](const std::string& other) {
            const std::size_t length = std::max<std::size_t>(4, std::min(other.size(), term.second.size()) - 1);
            return other.substr(0, length) == term.second.substr(0, length);
        };
        if (!stems || std::ranges::none_of(chosen, sharesStem))
            chosen.push_back(term.second);
    }
    return fmt::format("{}", fmt::join(chosen, ", "));
}

/// A word scores p log(p / q), where p and q are the shares of the cluster's texts and of all texts that have it.
ClusterNames namesFromText(const Dataset& data, const Column& text, std::span<const Index> of,
                           std::span<const double> sizes, const Progress& progress) {
    std::unordered_map<std::string, double> overall;
    std::vector<std::unordered_map<std::string, double>> within(sizes.size());
    const std::vector<std::size_t> sample = spreadRows(data.points(), 100'000);
    std::vector<double> texts(sizes.size());
    for (const std::size_t i : sample) {
        progress.check();
        const bool described = of[i] < sizes.size();
        if (described)
            ++texts[of[i]];
        for (const std::string& word : tellingWordsOf(text.cells[data.rows[i]])) {
            ++overall[word];
            if (described)
                ++within[of[i]][word];
        }
    }
    ClusterNames names;
    for (std::size_t c = 0; c < sizes.size(); ++c) {
        ScoredTerms terms;
        for (const auto& [word, count] : within[c])
            if (const double share = count / texts[c]; count > 1)
                terms.emplace_back(share * std::log(share * double(sample.size()) / overall[word]), word);
        names.push_back(bestTerms(std::move(terms), 3, true));
    }
    return names;
}

/// A feature scores by the gap between its mean in the cluster and overall, in its standard deviations. `rows` are the
/// points' rows in `table`.
ClusterNames namesFromFeatures(const NumericData& table, const std::vector<std::string>& features,
                               std::span<const Index> rows, std::span<const Index> of, std::span<const double> sizes,
                               bool onlyHigh, const Progress& progress) {
    const std::size_t width = table.codings.size();
    std::vector<std::vector<double>> sums(sizes.size() + 1,
                                          std::vector<double>(width)); // the last is for all smaller clusters
    std::vector<double> squares(width);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        progress.check();
        table.forEachStored(rows[i], [sum = sums[std::min<std::size_t>(of[i], sizes.size())].data(),
                                      square = squares.data()](std::size_t j, double value) {
            sum[j] += value;
            square[j] += value * value;
        });
    }
    std::vector<double> totals(width);
    for (const std::vector<double>& sum : sums)
        std::ranges::transform(totals, sum, totals.begin(), std::plus());
    const auto points = double(rows.size());

    ClusterNames names;
    for (std::size_t c = 0; c < sizes.size(); ++c) {
        ScoredTerms terms;
        for (std::size_t j = 0; j < width; ++j) {
            const double gap = (sums[c][j] / sizes[c] - totals[j] / points) /
                               std::sqrt(squares[j] / points - std::pow(totals[j] / points, 2));
            if (std::isfinite(gap) && (onlyHigh ? gap > 0 : std::abs(gap) > leastTellingGap))
                terms.emplace_back(std::abs(gap), (onlyHigh ? "" : gap > 0 ? "high " : "low ") + features[j]);
        }
        std::string name = bestTerms(terms, onlyHigh ? 3 : 2, false);
        if (std::ranges::count(names, name) > 0)
            name = bestTerms(terms, 4, false);
        names.push_back(name);
    }
    return names;
}

ClusterNames namesFromContents(const Dataset& data, std::span<const Index> of, std::span<const double> sizes,
                               const Progress& progress) {
    const Table& table = *data.table;
    if (table.graph)
        return {};
    if (const Column* text = data.textColumn())
        return namesFromText(data, *text, of, sizes, progress);
    if (table.distances)
        return {};
    if (!table.genesInX.empty()) {
        const Table genes = readGenes(data, progress.quiet());
        return namesFromFeatures(genes, genes.featureNames(), data.rows, of, sizes, true, progress);
    }
    return namesFromFeatures(*data.prepared, table.featureNames(), allIndices(data.points()), of, sizes,
                             table.genes || data.prepared->sparse || table.bits, progress);
}

} // namespace

std::vector<std::string> nameClusters(const Dataset& data, const Graph& graph, std::span<const Index> of,
                                      const Progress& progress) {
    std::vector<double> sizes(std::ranges::max(of) + 1);
    std::vector<std::pair<double, Index>> hubs(sizes.size(), {-1, 0});
    for (Index i = 0; i < of.size(); ++i) {
        ++sizes[of[i]];
        double within = 0;
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            within += of[graph.targets[e]] == of[i] ? graph.weights[e] : 0;
        if (within > hubs[of[i]].first)
            hubs[of[i]] = {within, i};
    }
    ClusterNames names =
        namesFromContents(data, of, std::span(sizes).first(std::min(sizes.size(), mostDescribed)), progress);
    names.resize(sizes.size());
    for (std::size_t c = 0; c < names.size(); ++c)
        if (names[c].empty())
            names[c] = (data.idColumn ? "" : "around row ") + data.id(data.rows[hubs[c].second]);
    return names;
}

} // namespace driftmap
