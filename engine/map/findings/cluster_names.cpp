#include "engine/map/findings/cluster_names.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/map/cells/unicode_words.h"
#include "engine/map/findings/texts.h"
#include "engine/map/interpret/number_kinds.h"
#include "engine/map/trust/islands.h"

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

/// Of a cluster's members, so many are looked at, and of their texts so many bytes: in all, and at the start of each.
constexpr std::size_t mostSampledMembers = 1000;
constexpr std::size_t mostSampledBytes = 400'000;
constexpr std::size_t mostBytesOfText = 4000;

/// Some of each described cluster's points in random order, and last some of all smaller clusters'.
struct MemberSamples {
    std::vector<std::vector<Index>> points;
    std::vector<double> shares; ///< of all points, that each sample stands for

    MemberSamples(std::span<const Index> of, std::size_t described) : points(described + 1), shares(described + 1) {
        for (const Index i : Random(0).permutation(of.size())) {
            const std::size_t c = std::min<std::size_t>(of[i], described);
            shares[c] += 1 / double(of.size());
            if (points[c].size() < mostSampledMembers)
                points[c].push_back(i);
        }
    }
    std::size_t described() const { return points.size() - 1; }
};

/// Calls `take` for each word in lower case. Bytes beyond ASCII count as letters, but for typographic punctuation. An
/// apostrophe within a word is part of it, unless it makes a genitive.
template <typename Take>
void forEachWord(std::string_view cell, const Take& take) {
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
    const std::string text = lowered(cell.substr(0, mostBytesOfText)) + (cell.size() > mostBytesOfText ? "" : " ");
    std::string word;
    for (std::size_t at = 0; at < text.size(); ++at) {
        char c = text[at];
        if (const std::string_view rest = std::string_view(text).substr(at); rest.starts_with("\xE2\x80")) {
            c = rest.starts_with("’") ? '\'' : ' ';
            at += 2;
        }
        if (isLetter(c) || (c >= '0' && c <= '9') || ((c == '+' || c == '\'') && !word.empty())) {
            word += c;
            continue;
        }
        word.resize(word.ends_with("'s") ? word.size() - 2 : word.find_last_not_of('\'') + 1);
        if (word.size() < 40 && std::ranges::any_of(word, isLetter))
            take(word);
        word.clear();
    }
}

/// The best few, of those that reach an eighth of the best's score. With `stems`, "font" and "fonts" count as one.
std::string bestTerms(ScoredTerms terms, std::size_t most, bool stems) {
    const auto best = terms.begin() + std::min<std::ptrdiff_t>(std::ssize(terms), 50);
    std::ranges::partial_sort(terms, best, [](const auto& a, const auto& b) {
        return std::tie(b.first, a.second) < std::tie(a.first, b.second);
    });
    terms.erase(best, terms.end());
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
ClusterNames namesFromText(const Dataset& data, const Column& text, const MemberSamples& samples,
                           const Progress& progress) {
    struct Tally {
        double texts = 0;
        double lastText = 0;
    };
    std::vector<std::unordered_map<std::string, Tally>> within(samples.points.size());
    std::vector<double> texts(within.size());
    const auto countWords = [&](std::size_t c, std::size_t) {
        std::size_t bytes = 0;
        for (const Index i : samples.points[c]) {
            const std::string& cell = text.cells[data.rows[i]];
            forEachWord(cell, [&, number = ++texts[c]](const std::string& word) {
                Tally& tally = within[c][word];
                tally.texts += std::exchange(tally.lastText, number) != number ? 1 : 0;
            });
            bytes += std::min(cell.size(), mostBytesOfText);
            if (bytes > mostSampledBytes)
                break;
        }
    };
    parallelFor(within.size(), 1, countWords, progress);
    std::unordered_map<std::string_view, double> overall;
    for (std::size_t c = 0; c < within.size(); ++c)
        for (const auto& [word, tally] : within[c])
            overall[word] += samples.shares[c] * tally.texts / texts[c];

    ClusterNames names;
    for (std::size_t c = 0; c < samples.described(); ++c) {
        ScoredTerms terms;
        for (const auto& [word, tally] : within[c])
            if (const double share = tally.texts / texts[c]; tally.texts > 1 && !isStopWord(word))
                terms.emplace_back(share * std::log(share / overall[word]) - 1e-9, word);
        names.push_back(bestTerms(std::move(terms), 3, true));
    }
    return names;
}

/// A feature scores by the gap between its mean in the cluster and overall, in its standard deviations. `rows` are the
/// points' rows in `table`. A feature without a name is passed over.
ClusterNames namesFromFeatures(const NumericData& table, const std::vector<std::string>& features,
                               std::span<const Index> rows, const MemberSamples& samples, bool onlyHigh,
                               const Progress& progress) {
    const std::size_t width = table.codings.size();
    std::vector<std::vector<double>> means(samples.points.size(), std::vector<double>(width));
    std::vector<double> overall(width);
    std::vector<double> squares(width);
    for (std::size_t c = 0; c < means.size(); ++c) {
        progress.check();
        for (const Index i : samples.points[c])
            table.forEachStored(rows[i], [mean = means[c].data(), square = squares.data(),
                                          each = 1 / double(samples.points[c].size()),
                                          share = samples.shares[c]](std::size_t j, double value) {
                mean[j] += each * value;
                square[j] += each * share * value * value;
            });
        for (std::size_t j = 0; j < width; ++j)
            overall[j] += samples.shares[c] * means[c][j];
    }

    const auto gapOf = [&](std::size_t c, std::size_t j) {
        const double variance = squares[j] - overall[j] * overall[j];
        return variance > 1e-10 * squares[j] ? (means[c][j] - overall[j]) / std::sqrt(variance) : 0;
    };
    std::vector<std::array<double, 2>> extremes(width); // the lowest and the highest gap of any cluster
    for (std::size_t c = 0; c < samples.described(); ++c)
        for (std::size_t j = 0; j < width; ++j)
            extremes[j] = {std::min(extremes[j][0], gapOf(c, j)), std::max(extremes[j][1], gapOf(c, j))};

    ClusterNames names;
    for (std::size_t c = 0; c < samples.described(); ++c) {
        ScoredTerms leading; // in which no other cluster goes clearly further
        ScoredTerms following;
        for (std::size_t j = 0; j < width; ++j) {
            const double gap = gapOf(c, j);
            if (features[j].empty() || (onlyHigh ? gap <= 1e-6 : std::abs(gap) <= leastTellingGap))
                continue;
            if (gap / extremes[j][gap > 0 ? 1 : 0] > 0.9)
                leading.emplace_back(std::abs(gap), (onlyHigh ? "" : gap > 0 ? "high " : "low ") + features[j]);
            else
                following.emplace_back(std::abs(gap), (onlyHigh  ? "some "
                                                       : gap > 0 ? "fairly high "
                                                                 : "fairly low ") +
                                                          features[j]);
        }
        std::string name = bestTerms(leading.empty() ? following : leading, onlyHigh ? 3 : 2, false);
        if (std::ranges::count(names, name) > 0) {
            leading.insert(leading.end(), following.begin(), following.end());
            name = bestTerms(leading, 4, false);
        }
        names.push_back(name);
    }
    return names;
}

/// Codes have no order, and so are neither high nor low.
bool holdsCodes(const Dataset& data, std::size_t feature) {
    std::vector<double> values;
    for (const std::size_t at : spreadRows(data.points(), 500))
        values.push_back(data.table->feature(data.rows[at], feature));
    std::erase_if(values, [](double value) { return std::isnan(value); });
    return areFlagsOrCodes(values) && std::set(values.begin(), values.end()).size() > 2;
}

ClusterNames namesFromContents(const Dataset& data, const PreparedData& prepared, const MemberSamples& samples,
                               const Progress& progress) {
    const Table& table = *data.table;
    if (table.graph || data.mapsIds())
        return {};
    if (const Column* text = subjectText(data, prepared))
        return namesFromText(data, *text, samples, progress);
    if (table.distances)
        return {};
    if (!table.otherGenes.empty()) {
        const Table genes = data.readGenes(progress.quiet());
        return namesFromFeatures(genes, genes.featureNames(), data.rows, samples, true, progress);
    }
    std::vector<std::string> features = table.featureNames();
    std::ranges::transform(features, prepared.featureWeights(), features.begin(),
                           [](const std::string& name, double weight) { return weight > 0 ? name : ""; });
    for (std::size_t j = 0; j < features.size() && mayHaveIslands(prepared); ++j)
        if (holdsCodes(data, j))
            features[j].clear();
    return namesFromFeatures(prepared, features, allIndices(data.points()), samples,
                             table.genes || prepared.sparse || table.bits, progress);
}

} // namespace

std::vector<std::string> nameClusters(const Dataset& data, const PreparedData& prepared, const Graph& graph,
                                      std::span<const Index> of, const Progress& progress) {
    std::vector<std::pair<double, Index>> hubs(std::ranges::max(of) + 1, {-1, 0});
    for (Index i = 0; i < of.size(); ++i) {
        double within = 0;
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            within += of[graph.targets[e]] == of[i] ? graph.weights[e] : 0;
        if (within > hubs[of[i]].first)
            hubs[of[i]] = {within, i};
    }
    ClusterNames names =
        namesFromContents(data, prepared, MemberSamples(of, std::min(hubs.size(), mostDescribed)), progress);
    names.resize(hubs.size());
    for (std::size_t c = 0; c < names.size(); ++c)
        if (names[c].empty())
            names[c] = data.mapsIds() ? data.id(data.rows[hubs[c].second])
                                      : fmt::format("around row {}",
                                                    data.rows[hubs[c].second] + prepared.source.preprocessing.firstRow);
    return names;
}

} // namespace driftmap
