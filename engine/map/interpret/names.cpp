#include "engine/map/interpret/names.h"

#include "engine/base/core/text.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace driftmap {

namespace {

bool matchesWildcards(std::string_view text, std::string_view pattern) {
    const std::size_t star = pattern.find('*');
    if (star == std::string_view::npos)
        return text == pattern;
    if (!text.starts_with(pattern.substr(0, star)))
        return false;
    for (std::size_t rest = star; rest <= text.size(); ++rest)
        if (matchesWildcards(text.substr(rest), pattern.substr(star + 1)))
            return true;
    return false;
}

} // namespace

std::vector<std::string> wordsOf(std::string_view name) {
    std::vector<std::string> words;
    char before = ' ';
    const auto isLetter = [](char c) { return ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 0x80) != 0; };
    for (const char c : name) {
        if (isLetter(c) && (!isLetter(before) || (c >= 'A' && c <= 'Z' && before >= 'a')))
            words.emplace_back();
        if (isLetter(c))
            words.back() += lowered({&c, 1});
        before = c;
    }
    return words;
}

bool endsInOneOf(std::string_view name, std::initializer_list<std::string_view> choices) {
    const std::vector<std::string> words = wordsOf(name);
    const bool counts =
        words.size() > 1 && (words[0] == "n" || words[0] == "num" || words[0] == "number" || words.end()[-2] == "per");
    return !words.empty() && !counts && std::ranges::find(choices, words.back()) != choices.end();
}

bool isOneOf(std::string_view name, std::initializer_list<std::string_view> choices) {
    return wordsOf(name).size() == 1 && endsInOneOf(name, choices);
}

std::string phraseOf(std::string_view name) {
    constexpr std::size_t longestName = 200;
    std::string phrase;
    for (const std::string& word : wordsOf(name.substr(0, longestName)))
        phrase += (phrase.empty() ? "" : " ") + word;
    return phrase;
}

bool matchesPattern(std::string_view text, std::string_view pattern) {
    while (!pattern.empty() && !text.empty()) {
        const std::string_view alternative = pattern.substr(0, pattern.find('|'));
        if (matchesWildcards(text, alternative))
            return true;
        pattern.remove_prefix(std::min(pattern.size(), alternative.size() + 1));
    }
    return false;
}

bool isNamedLike(std::string_view name, std::string_view pattern) {
    return matchesPattern(phraseOf(name), pattern);
}

bool isOutcomeName(std::string_view name) {
    return endsInOneOf(name, {"label", "labels", "target", "outcome", "diagnosis", "churn", "churned", "attrition",
                              "cluster", "species"}) ||
           isOneOf(name, {"class", "classes", "survived", "exited", "default", "fraud", "sentiment", "prognosis"});
}

bool isLabelName(std::string_view name) {
    return isOutcomeName(name) ||
           endsInOneOf(name, {"label", "labels", "class", "target", "cluster", "clusters", "group", "category", "type",
                              "celltype", "species", "digit", "batch", "outcome", "diagnosis", "condition", "louvain",
                              "leiden"}) ||
           isOneOf(name, {"part", "object", "kind", "cultivar", "variety", "fold", "split", "community", "subject",
                          "classes"});
}

bool isIdName(std::string_view name) {
    return endsInOneOf(name, {"id", "uid", "uuid", "rowid", "barcode"}) || name == "#" || name == "row names" ||
           name == "Unnamed: 0" || isOneOf(name, {"index", "idx", "row", "nr", "key", "name", "sample"});
}

bool isKnownName(std::string_view name) {
    return isLabelName(name) || isIdName(name);
}

bool isLongerIdName(std::string_view name) {
    const std::vector<std::string> words = wordsOf(name);
    if (words.empty())
        return false;
    const bool numbered =
        words.size() > 1 && (name.ends_with('#') || endsInOneOf(name, {"no", "nr", "number", "num", "code"}));
    return words[0] == "id" || words.back() == "identifier" ||
           isOneOf(name, {"fid", "iid", "cid", "pid", "sid", "eid", "pmid", "seqn", "mrn", "accession", "serial",
                          "geoid", "fips", "zip", "zipcode"}) ||
           ((numbered || name.ends_with('#')) &&
            isOneOf(words[0],
                    {"sample",    "patient",     "subject",  "case", "serial", "record",  "customer", "client",
                     "account",   "participant", "specimen", "row",  "order",  "invoice", "student",  "employee",
                     "accession", "zip",         "postal",   "s",    "sl",     "sr"}));
}

bool isBatchName(std::string_view name) {
    std::vector<std::string> words = wordsOf(name);
    if (words.size() > 1 && isOneOf(words.back(), {"id", "name", "no", "number", "label"}))
        words.pop_back();
    return phraseOf(name) == "orig ident" ||
           (!words.empty() &&
            isOneOf(words.back(),
                    {"batch", "sample",     "donor",      "patient",  "subject",   "individual", "replicate", "dataset",
                     "study", "experiment", "library",    "lane",     "run",       "plate",      "chip",      "site",
                     "lab",   "tech",       "technology", "platform", "chemistry", "protocol",   "scanner"}));
}

bool isClusteringName(std::string_view name) {
    return isNamedLike(name, "*cluster|*clusters|*clustering|cluster id|cluster name|cluster input|*leiden*|*louvain*|"
                             "* snn res|*phenograph*|*pheno graph*|*flowsom*|*flow som*|*kmeans*|*k means*|*dbscan*|"
                             "*my label|driftmap *");
}

bool isTimeName(std::string_view name) {
    return endsInOneOf(name, {"time", "timestamp", "date", "datetime", "ts", "t", "unixts", "epoch", "year", "created",
                              "at", "start", "end"});
}

bool isComponentName(std::string_view name) {
    return !name.empty() && name.back() >= '0' && name.back() <= '9' &&
           endsInOneOf(name, {"pc", "pca", "comp", "component", "dim", "emb", "embed", "embedding", "latent", "harmony",
                              "lsi", "svd", "ica", "vi", "scvi", "eigenvec", "ev"});
}

bool namesSayOneUnit(const std::vector<std::string>& names) {
    const auto isAxis = [](const std::string& name) {
        return name.size() == 1 ? std::strchr("xyzXYZ", name[0]) != nullptr
                                : isOneOf(name, {"lat", "lon", "lng", "long", "latitude", "longitude"});
    };
    const auto isSeries = [](const std::string& name) {
        std::string stem = lowered(name);
        stem.erase(stem.find_last_not_of("0123456789_ .-") + 1);
        constexpr std::array stems{"pc", "pca", "x_pca", "comp", "component", "dim", "pixel", "px", "pix"};
        return stem.size() < name.size() && std::ranges::find(stems, stem) != stems.end();
    };
    return std::ranges::all_of(names, isAxis) || std::ranges::all_of(names, isSeries);
}

} // namespace driftmap
